//! Finds good seed solutions: those of little *spread*, the total distance of the queens from the two main
//! diagonals.
//!
//! Each diagonal gets a cost that grows with its distance from the main ones, and scaling solves the LP under
//! those costs. That gives a fractional completion of nearly the least spread. A dive then turns it into whole
//! queens, one at a time. Its last rows are where it does worst, so they are redone many times, and the very
//! last are searched exhaustively.

use crate::studies::construct::{Seed, spread};
use nqc_engine::board::{Instance, Residual, Square};
use nqc_engine::cover::Sinkhorn;
use nqc_engine::runtime::{Limits, Random, Stopped, random};
use nqc_engine::search::dive::{Dive, Steering, likeliest};
use rand::Rng;

/// A diagonal's cost for each unit of distance, in bits, is this over the square root of the size. Steeper
/// costs bring the LP nearer to the least spread, but make scaling slower and leave the dive less choice.
const STEEPNESS: f32 = 25.0;
const FIRST_ROUNDS: u64 = 5000;
const STEERING: Steering = Steering { rounds: 20, tolerance: 0.3, noise: 0.65, may_refute: false };
/// A dive ends with so many rows left, and branch and bound finds the best way to fill those.
const LAST_ROWS: usize = 11;
/// Pairs of rows left and repeats: the best solution so far is cut back to that many open rows, and the dive is
/// redone from there that often.
const ENDGAMES: [(usize, u32); 4] = [(120, 4), (60, 12), (36, 40), (22, 100)];

/// One round of the search, which depends on its arguments alone.
pub(crate) fn find_seed(size: u32, round: u64, limits: &Limits) -> Result<Option<Seed>, Stopped> {
    let mut rng = random(limits.seed, round);
    let board =
        Residual::new(&Instance::placement(size, [])).expect("an empty board has no conflict");
    let mut scaling = Sinkhorn::new(&board);
    let steepness = STEEPNESS * rng.random_range(0.7..1.4) / (size as f32).sqrt();
    scaling.penalise_diagonals(|distance| steepness * distance as f32);
    scaling.run(FIRST_ROUNDS, STEERING.tolerance / 6.0, false, limits)?;
    let mut start = Path { board, dive: Dive { scaling, steering: STEERING }, queens: Vec::new() };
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
struct Path {
    board: Residual,
    dive: Dive,
    queens: Vec<Square>,
}

impl Path {
    /// Places the given queen, or a likely one. Returns false at a dead end.
    fn place(
        &mut self,
        given: Option<Square>,
        rng: &mut Random,
        limits: &Limits,
    ) -> Result<bool, Stopped> {
        self.dive.follow(&self.board, limits)?;
        let Some(queen) = given.or_else(|| self.likely_square(rng)) else { return Ok(false) };
        self.board.place(queen);
        self.queens.push(queen);
        Ok(true)
    }

    fn likely_square(&self, rng: &mut Random) -> Option<Square> {
        let squares = self.board.free_in_row(self.dive.surest_row(Some(rng))?);
        likeliest(squares.map(|square| (square, self.dive.merit(square, Some(rng)))))
    }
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
