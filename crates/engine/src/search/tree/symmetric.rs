//! The guided search on a board with symmetries: a refuted square refutes its images too.
//!
//! The squares that are ruled out always make whole orbits, so the board stays symmetric. The proof has
//! the image of each subtree written out, and its checker needs to know nothing of symmetry.

use super::forced::{Forced, place_forced};
use super::shared::{Explored, Path, Shared};
use crate::board::{Line, Residual, Square, Symmetry};
use nqc_check::evidence::{CaseTree, Claim};
use std::collections::BTreeMap;

/// For estimating the size of a subtree: it doubles when the product of the lines' numbers of free squares
/// grows by so many bits.
const BITS_PER_DOUBLING: f64 = 3.75;

/// `below` explores the board of one case.
pub fn explore(
    shared: &Shared,
    path: &mut Path,
    board: &Residual,
    below: impl Fn(&mut Path, Residual) -> Explored,
) -> Explored {
    let mut board = board.clone();
    match place_forced(&mut board, &mut path.queens, shared.limits)
        .map_err(|cause| shared.stop(cause))?
    {
        Forced::Completed => return shared.found(path),
        Forced::EmptyLine => return path.close_by_dead_end(shared),
        Forced::Open { .. } => {}
    }
    let (group, n, cases) = (board.symmetries(), board.n(), cheapest_cases(&board));
    let portion = path.divide(cases.len());
    let mut refuted = Vec::new();
    for queen in cases {
        if refuted.contains(&queen) {
            continue;
        }
        let mut case = board.without(&refuted);
        case.place(queen);
        let earlier = std::mem::take(&mut path.proof.last_steps);
        path.case(shared, Claim::Queen(queen), portion, |path| below(path, case))?;
        let own = std::mem::replace(&mut path.proof.last_steps, earlier);
        for &symmetry in &group {
            let image = symmetry.square(queen, n);
            if !refuted.contains(&image) {
                refuted.push(image);
                append_image(shared, path, &own, symmetry, n)?;
            }
        }
    }
    path.close_by_dead_end(shared)
}

fn append_image(
    shared: &Shared,
    path: &mut Path,
    tree: &CaseTree,
    symmetry: Symmetry,
    n: u32,
) -> Explored {
    for step in tree.steps() {
        let step = step.map_err(|cause| shared.give_up(cause))?;
        // Under a transposition, dual bounds keep their force only if they are a cover.
        let image = step.moved(|square| symmetry.square(square, n), |line| symmetry.line(line, n));
        path.proof.last_steps.push(&image);
    }
    Ok(())
}

/// The squares of the line whose subtrees look smallest. The largest comes last, when most is ruled out.
fn cheapest_cases(board: &Residual) -> Vec<Square> {
    let squares: Vec<_> = board.free_squares().collect();
    let costs: Vec<_> = squares.iter().map(|&queen| cost_below(queen, &squares, board)).collect();
    let cost = |square: &Square| costs[squares.partition_point(|other| other < square)];
    let total = |squares: &[Square]| squares.iter().map(cost).sum::<f64>();
    let mut lines: BTreeMap<Line, Vec<Square>> = BTreeMap::new();
    for &square in &squares {
        let [row, column, ..] = square.lines(board.n());
        lines.entry(row).or_default().push(square);
        lines.entry(column).or_default().push(square);
    }
    let mut cases =
        lines.into_values().min_by(|a, b| total(a).total_cmp(&total(b))).unwrap_or_default();
    cases.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
    cases
}

fn cost_below(queen: Square, free: &[Square], board: &Residual) -> f64 {
    let n = board.n();
    let mut counts = vec![0u32; 2 * n as usize];
    for &square in free {
        if square.is_safe_from(queen) {
            let [row, column, ..] = square.lines(n);
            counts[row.index()] += 1;
            counts[column.index()] += 1;
        }
    }
    let own = queen.lines(n);
    let others = board.required_lines().filter(|line| !own.contains(line));
    let product: f64 = others.map(|line| f64::from(counts[line.index()])).product();
    product.powf(1.0 / BITS_PER_DOUBLING)
}
