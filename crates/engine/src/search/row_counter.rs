//! Counts the ways to fill some rows from the top down, for many boards at a time.
//!
//! This is the classic backtracker on three bit masks (Richards, "Backtracking algorithms in MCPL using bit
//! patterns and recursion", 1997), turned so that it has no unpredictable branch. Each row has a queue of
//! the boards that wait for a queen there. A pass over the queue gives each board, one in each vector lane,
//! its leftmost untried square. The result moves to the next row's queue, unless a later row or a column has
//! lost all its squares.
//!
//! Invariant: every board in a queue has an untried square, so those in the last queue are completions.

use crate::runtime::simd_level;
use fearless_simd::{Simd, SimdIntElement, dispatch, prelude::*};

/// A queue waits until it has so many boards. More would spill the cache, and fewer leave lanes idle.
const BATCH: usize = 512;
/// A queue has less than a batch before a pass adds one. The rest is room for a vector's idle lanes.
const QUEUE: usize = 2 * BATCH + 16;
/// With more rows left, a board almost never loses a row or a column, so looking for that is wasted.
const MAX_ROWS_TO_CHECK: usize = 7;

/// The fields of a queued board. The masks are as the queue's row sees them.
const OPEN_COLUMNS: usize = 0;
const DIAGONALS: usize = 1;
const ANTI_DIAGONALS: usize = 2;
const UNTRIED: usize = 3;
const WEIGHT: usize = 4;

/// The integer that holds a mask, with a bit for each column. A vector has twice as many of the narrow one.
pub(crate) trait Lane: SimdIntElement + Into<u64> {
    type Vector<S: Simd>: SimdInt<S, Element = Self>;

    fn low_bits_of(mask: u64) -> Self;
}

impl Lane for u32 {
    type Vector<S: Simd> = S::u32s;

    fn low_bits_of(mask: u64) -> Self {
        mask as Self
    }
}

impl Lane for u64 {
    type Vector<S: Simd> = S::u64s;

    fn low_bits_of(mask: u64) -> Self {
        mask
    }
}

/// An open row.
#[derive(Clone, Copy)]
pub struct Row {
    /// Its distance from the open row before it, which is below the bits of a lane.
    pub gap: u32,
    pub free: u64,
}

/// Some queens above a row: the columns that they leave open, and the squares of that row that they attack.
#[derive(Clone, Copy)]
pub struct Attacks {
    pub open_columns: u64,
    pub diagonals: u64,
    pub anti_diagonals: u64,
}

impl Attacks {
    pub fn squares_left_in(self, row: Row) -> u64 {
        row.free & self.open_columns & !(self.diagonals | self.anti_diagonals)
    }

    /// As the next row sees them, with a queen on this bit of the current one.
    pub fn with_queen(self, bit: u64, next: Row) -> Self {
        Self {
            open_columns: self.open_columns ^ bit,
            diagonals: (self.diagonals | bit) << next.gap,
            anti_diagonals: (self.anti_diagonals | bit) >> next.gap,
        }
    }
}

#[derive(Clone)]
struct Queue<L, const FIELDS: usize> {
    fields: [[L; QUEUE]; FIELDS],
    len: usize,
}

#[derive(Default)]
pub(crate) struct Tally {
    pub completions: u64,
    /// The completions, each with the weight of the board that it came from.
    pub weight: f64,
    pub moves: u64,
}

pub(crate) struct RowCounter<'a, L, const FIELDS: usize> {
    rows: &'a [Row],
    queues: Vec<Queue<L, FIELDS>>,
    /// It lacks the boards that wait in the queues, until [`Self::finish`].
    pub tally: Tally,
}

/// Each field costs a fifth of the time, so only this kind carries a weight.
pub(crate) type WeighingCounter<'a, L> = RowCounter<'a, L, { WEIGHT + 1 }>;
pub(crate) type PlainCounter<'a> = RowCounter<'a, u32, WEIGHT>;

impl<'a, L: Lane, const FIELDS: usize> RowCounter<'a, L, FIELDS> {
    /// There must be a row.
    pub fn new(rows: &'a [Row]) -> Self {
        let queue = Queue { fields: [[L::low_bits_of(0); QUEUE]; FIELDS], len: 0 };
        Self { rows, queues: vec![queue; rows.len()], tally: Tally::default() }
    }

    /// The board must have as many open columns as there are rows.
    #[inline]
    pub fn add(&mut self, board: Attacks, weight: f32) {
        let (untried, queue) = (board.squares_left_in(self.rows[0]), &mut self.queues[0]);
        let Attacks { open_columns, diagonals, anti_diagonals } = board;
        let values = [open_columns, diagonals, anti_diagonals, untried, weight.to_bits().into()];
        for (field, value) in queue.fields.iter_mut().zip(values) {
            field[queue.len] = L::low_bits_of(value);
        }
        queue.len += usize::from(untried != 0);
        if queue.len == BATCH {
            dispatch!(simd_level(), simd => self.work_off(simd, 0, BATCH));
        }
    }

    pub fn finish(&mut self) {
        for depth in 0..self.rows.len() {
            dispatch!(simd_level(), simd => self.work_off(simd, depth, 1));
        }
    }

    /// Passes over a queue until it has fewer boards than `least`.
    fn work_off<S: Simd>(&mut self, simd: S, depth: usize, least: usize) {
        if depth + 1 == self.rows.len() {
            let last = &mut self.queues[depth];
            let len = std::mem::take(&mut last.len);
            self.tally.completions += len as u64;
            if let Some(weights) = last.fields.get(WEIGHT) {
                let weight = |&bits: &L| f64::from(f32::from_bits(bits.into() as u32));
                self.tally.weight += weights[..len].iter().map(weight).sum::<f64>();
            }
            return;
        }
        while self.queues[depth].len >= least {
            simd.vectorize(
                #[inline(always)]
                || self.pass(simd, depth),
            );
            self.work_off(simd, depth + 1, BATCH);
        }
    }

    /// Takes one square from each of the last [`BATCH`] boards of a queue.
    #[inline(always)]
    fn pass<S: Simd>(&mut self, simd: S, depth: usize) {
        let [own, next, ..] = &mut self.queues[depth..] else { return };
        let (next_row, later_rows) = (self.rows[depth + 1], &self.rows[depth + 2..]);
        let is_checked = later_rows.len() < MAX_ROWS_TO_CHECK;
        let splat = |mask: u64| L::Vector::<S>::splat(simd, L::low_bits_of(mask));
        let (lanes, zero) = (L::Vector::<S>::LEN, splat(0));
        let (start, end) = (own.len.saturating_sub(BATCH), own.len);
        let (mut kept, mut moved) = (start, next.len);
        zero.store_slice(&mut own.fields[UNTRIED][end..end + lanes]);
        // Children are stored one turn late, so that the stores need not wait for the check of the later rows.
        // The second part is 0 for those that are dead.
        let mut waiting = ([zero; FIELDS], zero);
        for at in (start..end).step_by(lanes) {
            let mut board = [zero; FIELDS];
            for (vector, field) in board.iter_mut().zip(&own.fields) {
                *vector = L::Vector::<S>::from_slice(simd, &field[at % (2 * BATCH)..][..lanes]);
            }
            let untried = board[UNTRIED];
            board[UNTRIED] = untried & (untried - splat(1));
            let queen = untried ^ board[UNTRIED];
            moved += next.store::<S>(moved, waiting.0, waiting.1.simd_ne(zero));
            kept += own.store::<S>(kept, board, board[UNTRIED].simd_ne(zero));

            let columns = board[OPEN_COLUMNS] ^ queen;
            let mut diagonals = (board[DIAGONALS] | queen) << next_row.gap;
            let mut anti_diagonals = (board[ANTI_DIAGONALS] | queen) >> next_row.gap;
            let squares = columns & splat(next_row.free) & !(diagonals | anti_diagonals);
            board[..WEIGHT].copy_from_slice(&[columns, diagonals, anti_diagonals, squares]);
            // The least of these masks is 0 if any is empty. An idle lane has no queen.
            let mut least = queen.min(squares);
            if is_checked {
                let mut reached = squares;
                for row in later_rows {
                    (diagonals, anti_diagonals) = (diagonals << row.gap, anti_diagonals >> row.gap);
                    let squares = columns & splat(row.free) & !(diagonals | anti_diagonals);
                    (least, reached) = (least.min(squares), reached | squares);
                }
                least = reached.simd_eq(columns).select(least, zero);
            }
            waiting = (board, least);
        }
        moved += next.store::<S>(moved, waiting.0, waiting.1.simd_ne(zero));
        (own.len, next.len) = (kept, moved);
        self.tally.moves += (end - start) as u64;
    }
}

impl<L: Lane, const FIELDS: usize> Queue<L, FIELDS> {
    /// Writes the chosen lanes side by side, and returns their number.
    #[inline(always)]
    fn store<S: Simd>(
        &mut self,
        at: usize,
        mut board: [L::Vector<S>; FIELDS],
        chosen: <L::Vector<S> as SimdBase<S>>::Mask,
    ) -> usize {
        debug_assert!(at < 2 * BATCH);
        // All are compressed before any is written, so that they share the look-up of the permutation.
        for vector in &mut board {
            *vector = vector.compress(chosen);
        }
        for (vector, field) in board.iter().zip(&mut self.fields) {
            vector.store_slice(&mut field[at % (2 * BATCH)..][..L::Vector::<S>::LEN]);
        }
        chosen.to_bitmask().count_ones() as usize
    }
}
