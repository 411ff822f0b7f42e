//! Finds solutions of least spread.
//!
//! A penalty on distant diagonals makes the fractional completion approach the LP optimum. A dive
//! rounds it one queen at a time, and its last rows are then redone many times and solved exactly.

use crate::engine::cover::Sinkhorn;
use crate::model::board::{Instance, Residual, Square};
use crate::runtime::{Limits, Random, Stopped, random};
use crate::studies::construct::{Seed, spread};
use rand::Rng;

/// The penalty per unit of distance, in bits, times the square root of the size.
const STEEPNESS: f32 = 25.0;
const FIRST_ROUNDS: u64 = 5000;
const ROUNDS_PER_QUEEN: u64 = 20;
const TOLERANCE: f32 = 0.3;
/// Shares are multiplied by a random factor between this and 1.
const NOISE: f32 = 0.65;
/// The rows left to exhaustive search, if most of the board is gone by then.
const LAST_ROWS: usize = 11;
/// Each pair redoes the dive this many times from the best path's board with that many rows left.
const ENDGAMES: [(usize, u32); 4] = [(120, 4), (60, 12), (36, 40), (22, 100)];

/// One round of the search, which depends on its arguments alone.
pub(crate) fn find_seed(size: u32, round: u64, limits: &Limits) -> Result<Option<Seed>, Stopped> {
    let mut rng = random(limits.seed, round);
    let board =
        Residual::new(&Instance::placement(size, [])).expect("an empty board has no conflict");
    let mut scaling = Sinkhorn::new(&board);
    let steepness = STEEPNESS * rng.random_range(0.7..1.4) / (size as f32).sqrt();
    scaling.penalise_diagonals(|distance| steepness * distance as f32);
    scaling.run(FIRST_ROUNDS, TOLERANCE / 6.0, false, limits)?;
    let mut start = Dive { board, scaling, queens: Vec::new() };
    let mut best = Best { spread: u64::MAX, queens: Vec::new() };
    let last_rows = LAST_ROWS.min(size as usize / 2 + 3);
    for (rows, repeats) in ENDGAMES {
        let mut path = best.queens.clone().into_iter().skip(start.queens.len());
        while start.board.missing() > rows && start.place(path.next(), &mut rng, limits)? {}
        for _ in 0..repeats {
            let mut dive = start.clone();
            while dive.board.missing() > last_rows && dive.place(None, &mut rng, limits)? {}
            if dive.board.missing() <= last_rows {
                let so_far = dive.queens.iter().map(|&queen| u64::from(spread(queen, size))).sum();
                best.improve(
                    &dive.board.free_squares().collect::<Vec<_>>(),
                    size,
                    &mut dive.queens,
                    so_far,
                );
            }
        }
    }
    best.queens.sort_unstable();
    Ok((!best.queens.is_empty())
        .then(|| Seed(best.queens.iter().map(|queen| queen.column).collect())))
}

#[derive(Clone)]
struct Dive {
    board: Residual,
    scaling: Sinkhorn,
    queens: Vec<Square>,
}

impl Dive {
    /// Places the given queen, or a likely one. Returns false at a dead end.
    fn place(
        &mut self,
        given: Option<Square>,
        rng: &mut Random,
        limits: &Limits,
    ) -> Result<bool, Stopped> {
        self.scaling.follow(&self.board);
        self.scaling.run(ROUNDS_PER_QUEEN, TOLERANCE, false, limits)?;
        let mut noisy = |share: f32| share * rng.random_range(NOISE..1.0);
        let Some(queen) = given.or_else(|| {
            let (row, _) = likeliest(self.scaling.peaks().map(|(row, share)| (row, noisy(share))))?;
            likeliest(
                self.board
                    .free_in_row(row)
                    .map(|square| (square, noisy(self.scaling.share(square)))),
            )
            .map(|(square, _)| square)
        }) else {
            return Ok(false);
        };
        self.board.place(queen);
        self.queens.push(queen);
        Ok(true)
    }
}

fn likeliest<T>(choices: impl Iterator<Item = (T, f32)>) -> Option<(T, f32)> {
    choices.max_by(|a, b| a.1.total_cmp(&b.1))
}

struct Best {
    spread: u64,
    /// In the order in which they were placed.
    queens: Vec<Square>,
}

impl Best {
    /// Branch and bound over the free squares, which are sorted.
    fn improve(&mut self, free: &[Square], size: u32, queens: &mut Vec<Square>, so_far: u64) {
        let cost = |square: &Square| u64::from(spread(*square, size));
        let rows = || free.chunk_by(|a, b| a.row == b.row);
        let least = so_far + rows().flat_map(|row| row.iter().map(cost).min()).sum::<u64>();
        if least >= self.spread || queens.len() + rows().count() < size as usize {
            return;
        }
        let Some(row) = rows().min_by_key(|row| row.len()) else {
            return *self = Self { spread: so_far, queens: queens.clone() };
        };
        for queen in row {
            let left: Vec<_> =
                free.iter().copied().filter(|square| square.is_safe_from(*queen)).collect();
            queens.push(*queen);
            self.improve(&left, size, queens, so_far + cost(queen));
            queens.pop();
        }
    }
}
