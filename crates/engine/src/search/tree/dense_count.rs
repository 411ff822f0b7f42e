//! Counts the completions of a small board on which most squares are free, by the `row_counter`.
//!
//! There the order of the rows matters little, and a move of the row counter costs a quarter of the kernel's.

use super::shared::{Explored, Path, Shared};
use crate::board::{Residual, Square};
use crate::runtime::simd_level;
use crate::search::row_counter::{Attacks, PlainCounter, Row};
use fearless_simd::{Simd, dispatch, prelude::*};

/// The counter is quicker than the kernel only with its narrow masks.
const MAX_N: u32 = u32::BITS;
/// A smaller board does not fill the counter's queues.
pub const MIN_OPEN_ROWS: usize = 12;
/// Of the squares in open rows and columns. With fewer, the kernel's choice of lines saves more than it costs.
const MIN_FREE_PERCENT: u64 = 75;
/// The counter cannot be stopped or shared out, so it gets only the last rows: a batch of those takes a millisecond.
const COUNTED_ROWS: usize = 10;
/// A thread needs a counter of its own, which a smaller subtree does not repay.
const MIN_ROWS_TO_SHARE: usize = 14;
/// With narrower vectors a move is not cheap enough.
const MIN_LANES: usize = 8;
const WORK_PER_MOVE: u64 = 2;

/// It is for a whole board. Its cases and cubes have a smaller share of free squares, but the counter stays quicker on them.
pub fn suits(board: &Residual) -> bool {
    fn lanes<S: Simd>(_: S) -> usize {
        S::u32s::LEN
    }
    board.n() <= MAX_N
        && board.missing() >= MIN_OPEN_ROWS
        && dispatch!(simd_level(), simd => lanes(simd)) >= MIN_LANES
        && 100 * board.free_squares().count() as u64 >= MIN_FREE_PERCENT * board.area()
}

pub fn explore(shared: &Shared, path: &mut Path, board: &Residual) -> Explored {
    let (mut by_row, mut by_column) = ([0; MAX_N as usize], [0; MAX_N as usize]);
    for Square { row, column } in board.free_squares() {
        by_row[row as usize - 1] |= 1 << (column - 1);
        by_column[column as usize - 1] |= 1 << (row - 1);
    }
    // Filling the rows with few squares first leaves fewer dead ends, so it turns the board to suit.
    let lateness = |rows: &Vec<Row>| -> u32 {
        (0..).zip(rows).map(|(place, row)| place * row.free.count_ones()).sum()
    };
    let n = board.n() as usize;
    let both_ways = |masks: &[u64]| [rows_of(masks.iter()), rows_of(masks.iter().rev())];
    let turned = [&by_row[..n], &by_column[..n]].into_iter().flat_map(both_ways);
    let Some(rows) = turned.filter(|rows| rows.len() == board.missing()).max_by_key(lateness)
    else {
        return Ok(());
    };
    let open_columns = rows.iter().fold(0, |columns, row| columns | row.free);
    if open_columns.count_ones() as usize != rows.len() {
        return Ok(());
    }
    count(shared, path, &rows, Attacks { open_columns, diagonals: 0, anti_diagonals: 0 })
}

/// The rows that have a free square.
fn rows_of<'a>(masks: impl Iterator<Item = &'a u64>) -> Vec<Row> {
    let mut previous = 0;
    let row = |(place, free): (u32, u64)| Row {
        gap: place - std::mem::replace(&mut previous, place),
        free,
    };
    (0..).zip(masks.copied()).filter(|&(_, free)| free != 0).map(row).collect()
}

fn count(shared: &Shared, path: &mut Path, rows: &[Row], above: Attacks) -> Explored {
    let mut counter = PlainCounter::new(&rows[rows.len() - COUNTED_ROWS..]);
    feed(shared, path, rows, above, &mut counter)?;
    counter.finish();
    report(shared, path, &mut counter)
}

/// Hands the counter each way to fill the rows before its own.
fn feed(
    shared: &Shared,
    path: &mut Path,
    rows: &[Row],
    above: Attacks,
    counter: &mut PlainCounter,
) -> Explored {
    if rows.len() == COUNTED_ROWS {
        counter.add(above, 1.0);
        return report(shared, path, counter);
    }
    let mut untried = above.squares_left_in(rows[0]);
    let portion = path.divide(untried.count_ones().max(1) as usize);
    let with_first_of = |squares: u64| above.with_queen(squares & squares.wrapping_neg(), rows[1]);
    while untried != 0 {
        if rows.len() >= MIN_ROWS_TO_SHARE && shared.should_split() {
            return shared.split(path, untried.count_ones() as usize, |at, path| {
                let attacks = with_first_of((0..at).fold(untried, |rest, _| rest & (rest - 1)));
                path.within(portion, |path| count(shared, path, &rows[1..], attacks))
            });
        }
        path.within(portion, |path| {
            feed(shared, path, &rows[1..], with_first_of(untried), counter)
        })?;
        untried &= untried - 1;
    }
    Ok(())
}

fn report(shared: &Shared, path: &mut Path, counter: &mut PlainCounter) -> Explored {
    let tally = std::mem::take(&mut counter.tally);
    path.completions += tally.completions;
    path.spend(shared, WORK_PER_MOVE * (tally.moves + 1), tally.moves)
}
