//! The lower bound on boards too wide for the sweep. Exact values are out of reach there, so this
//! goes no further than single queens.

use crate::engine::driver::{Options, solve};
use crate::model::board::{Instance, Square, Symmetry};
use crate::runtime::Limits;
use crate::studies::construct;
use std::collections::HashSet;

const MAX_N_FOR_SINGLES: u32 = 2048;

/// The largest size whose placements were all completed, and the completions used.
pub fn lower_bound(n: u32, limits: &Limits) -> (u32, Vec<Vec<u32>>) {
    if n <= MAX_N_FOR_SINGLES
        && let Some(pool) = completions_of_single_queens(n, limits)
    {
        return (1, pool);
    }
    // One completion is what makes qc(n) defined.
    (0, vec![construct::solution(n)])
}

fn completions_of_single_queens(n: u32, limits: &Limits) -> Option<Vec<Vec<u32>>> {
    let leader = |square: Square| {
        Symmetry::all().map(|symmetry| symmetry.square(square, n)).fold(square, Square::min)
    };
    let (mut pool, mut seen) = (Vec::new(), HashSet::new());
    for queen in
        (1..=n.div_ceil(2)).flat_map(|column| (1..=column).map(move |row| Square::new(row, column)))
    {
        if !seen.contains(&queen) {
            let options = Options { seed: pool.len() as u64, ..Options::inside(limits) };
            let columns = solve(&Instance::placement(n, [queen]), &options).completion()?.to_vec();
            seen.extend((1..).zip(&columns).map(|(row, &column)| leader(Square::new(row, column))));
            pool.push(columns);
        }
    }
    Some(pool)
}
