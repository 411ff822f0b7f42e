//! The exact number of completions through each square.

use super::Weights;
use crate::pictures::{self, Picture};
use nqc_engine::board::{Base, Instance, Residual, Square};
use nqc_engine::driver::Options;
use nqc_engine::error::Error;
use nqc_engine::runtime::{Stopped, Work, counted};
use serde::Serialize;
use serde_json::json;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// The result of [`count_by_square`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SquareCounts {
    /// The number of completions.
    pub count: u64,
    /// The squares that some completion uses, the given queens' too, row by row. Each has the number that do.
    pub by_square: Vec<(Square, u64)>,
    /// Wall time.
    pub seconds: f64,
    n: u32,
    base: Base,
}

/// Counts the completions through each square. It visits them all, and so takes a few times as long as
/// [`count`](crate::count).
///
/// ```
/// use queens_completion::{Instance, Options, Square, count_by_square};
///
/// let counts = count_by_square(&Instance::new(8)?, &Options::default())?;
/// assert_eq!((counts.count, counts.by_square[0]), (92, (Square::new(1, 1), 4)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn count_by_square(instance: &Instance, options: &Options) -> Result<SquareCounts, Error> {
    Ok(or_stopped(instance, options)?)
}

pub(crate) fn or_stopped(instance: &Instance, options: &Options) -> Result<SquareCounts, Stopped> {
    let start = Instant::now();
    let counts = match Residual::new(instance) {
        Ok(board) => within(instance, &Weights::of(board), options, Work::UNLIMITED)?,
        Err(_) => SquareCounts::default(),
    };
    let seconds = start.elapsed().as_secs_f64();
    Ok(SquareCounts { n: instance.n(), base: options.base, seconds, ..counts })
}

pub(super) fn within(
    instance: &Instance,
    weights: &Weights,
    options: &Options,
    work: Work,
) -> Result<SquareCounts, Stopped> {
    let (board, n) = (&weights.board, instance.n());
    board.refuse_unless_listable("CP")?;
    // For each row, its free columns with their totals. Each thread has a table of its own.
    let mut blank = vec![Vec::new(); n as usize + 1];
    board.free_squares().for_each(|square| blank[square.row as usize].push((square.column, 0)));
    let threads = options.limits().thread_count();
    let tables: Vec<_> = (0..threads).map(|_| Mutex::new(None)).collect();
    let count = weights.visit(options, work, &|queens, weight| {
        let own = &tables[rayon::current_thread_index().unwrap_or(0) % threads];
        let mut own = own.lock().unwrap_or_else(PoisonError::into_inner);
        let table = own.get_or_insert_with(|| blank.clone());
        for queen in queens {
            let row: &mut Vec<(u32, u64)> = &mut table[queen.row as usize];
            let at = row.partition_point(|&(column, _)| column < queen.column);
            row[at].1 += weight;
        }
    })?;

    // A visited completion also stands for images of itself, so each total is spread over the square's.
    let (group, mut totals) = (board.symmetries(), BTreeMap::<Square, u128>::new());
    let tables = tables.into_iter().filter_map(|table| table.into_inner().ok()?);
    for (row, entries) in tables.flat_map(|table| (0..).zip(table)) {
        for (column, total) in entries.into_iter().filter(|&(_, total)| total > 0) {
            for symmetry in &group {
                let image = symmetry.square(Square::new(row, column), n);
                *totals.entry(image).or_default() += u128::from(total);
            }
        }
    }
    let mean = |(square, total): (Square, u128)| (square, (total / group.len() as u128) as u64);
    let mut by_square: Vec<_> = totals.into_iter().map(mean).collect();
    by_square.extend(instance.queens().iter().map(|&queen| (queen, count)).filter(|_| count > 0));
    by_square.sort_unstable();
    Ok(SquareCounts { count, by_square, ..SquareCounts::default() })
}

impl SquareCounts {
    pub(super) fn shares(&self) -> Vec<(Square, f64)> {
        let share = |&(square, own): &(Square, u64)| (square, own as f64 / self.count as f64);
        self.by_square.iter().map(share).collect()
    }

    /// The fields of `nqc count --by-square --json`, with rows and columns counted from `base`.
    pub fn report(&self, base: Base) -> impl Serialize + use<> {
        json!({"n": self.n, "count": self.count, "by_square": base.triples(&self.by_square), "seconds": self.seconds})
    }

    /// The heat map.
    pub fn picture(&self, instance: &Instance) -> Picture {
        pictures::shares(instance, &self.shares(), &counted(self.count, "completion"), self.base)
    }
}
