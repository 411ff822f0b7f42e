//! A short search from one square, which steers its other queens to squares that are still undecided.
//!
//! It is set up once for all squares, and on a loose board needs microseconds for each. It is complete, so
//! a square whose tree it finishes is dead.

mod levels;
#[cfg(test)]
mod tests;

pub use levels::Levels;

use super::survey::Survey;
use levels::{Bits, Branch, Places};
use nqc_engine::board::Square;
use nqc_engine::cover::Sinkhorn;
use nqc_engine::runtime::{Limits, Random, Stopped, random, vectorised};
use rand::Rng;

const SCALING_ROUNDS: u64 = 40;
const SCALING_TOLERANCE: f32 = 0.1;
/// Once squares are drawn by weight, an undecided one is favoured by this factor. A larger one settles more squares
/// per completion, but makes more searches fail.
const UNDECIDED_BOOST: f32 = 4.0;

pub enum Sample {
    /// The added queens.
    Completion(Vec<Square>),
    Dead,
    OutOfNodes,
}

pub struct Sampler {
    /// The board at each depth. It has the squares that are not known to be dead.
    levels: Levels,
    rows: usize,
    /// For each open row, its undecided squares.
    undecided: Vec<Bits>,
    /// How many of the survey's viable and dead squares are taken into account.
    seen: [usize; 2],
    /// For each square, row by row. Empty while all squares are equally likely.
    weights: Vec<f32>,
    /// The queen at each depth.
    queens: Vec<Places>,
    nodes_left: u64,
    rng: Random,
}

impl Sampler {
    /// The board must have at most [`Levels::MAX_OPEN_ROWS`] open rows.
    pub fn new(survey: &Survey, seed: u64) -> Self {
        let rows = survey.board.missing();
        let with_places = |square| (square, survey.places_of(square));
        let squares: Vec<_> = survey.board.free_squares().map(with_places).collect();
        Self {
            levels: Levels::new(survey.board, &squares),
            rows,
            undecided: vec![Bits::MAX; rows],
            seen: [0; 2],
            weights: Vec::new(),
            queens: vec![(0, 0); rows],
            nodes_left: 0,
            rng: random(seed, 2),
        }
    }

    pub fn sample(&mut self, survey: &Survey, square: Square, nodes: u64) -> Sample {
        self.catch_up(survey);
        let (row, column) = survey.places_of(square);
        self.levels.start_in(row);
        self.nodes_left = nodes;
        if self.completes(0, Branch { row, squares: 1 << column }) {
            let (rows, columns) = (survey.board.rows(), survey.board.columns());
            let square = |&(row, column): &Places| Square::new(rows[row], columns[column]);
            Sample::Completion(self.queens.iter().map(square).collect())
        } else if self.nodes_left == 0 {
            Sample::OutOfNodes
        } else {
            Sample::Dead
        }
    }

    /// From now on it favours the squares that the fractional completion does.
    pub fn take_weights(&mut self, survey: &Survey, limits: &Limits) -> Result<(), Stopped> {
        let mut scaling = Sinkhorn::new(survey.board).with_slack_weight(1.0);
        scaling.run(SCALING_ROUNDS, SCALING_TOLERANCE, false, limits)?;
        self.weights = vec![0.0; self.rows * self.rows];
        for square in survey.board.free_squares() {
            let (row, column) = survey.places_of(square);
            self.weights[row * self.rows + column] = scaling.share(square).powi(2);
        }
        Ok(())
    }

    pub fn has_weights(&self) -> bool {
        !self.weights.is_empty()
    }

    fn catch_up(&mut self, survey: &Survey) {
        for &square in &survey.viable[self.seen[0]..] {
            let (row, column) = survey.places_of(square);
            self.undecided[row] &= !(1 << column);
        }
        for &square in &survey.dead[self.seen[1]..] {
            self.levels.strike(survey.places_of(square));
        }
        self.seen = [survey.viable.len(), survey.dead.len()];
    }

    /// False proves that there is no completion only if `nodes_left` is not 0 afterwards.
    fn completes(&mut self, depth: usize, mut untried: Branch) -> bool {
        while untried.squares != 0 && self.nodes_left > 0 {
            self.nodes_left -= 1;
            let column = self.choose(untried);
            untried.squares &= !(1 << column);
            self.queens[depth] = (untried.row, column);
            if depth + 1 == self.rows {
                return true;
            }
            let next = vectorised(
                #[inline(always)]
                || self.levels.place(depth, column),
            );
            if next.is_some_and(|next| self.completes(depth + 1, next)) {
                return true;
            }
        }
        false
    }

    fn choose(&mut self, Branch { row, squares }: Branch) -> usize {
        if squares.is_power_of_two() {
            return squares.trailing_zeros() as usize;
        }
        let wanted = squares & self.undecided[row];
        if self.weights.is_empty() {
            return self.any_of(if wanted == 0 { squares } else { wanted });
        }
        let weights = &self.weights[row * self.rows..];
        let (mut rest, mut best) = (squares, (-1.0, squares.trailing_zeros() as usize));
        while rest != 0 {
            let bit = rest.trailing_zeros() as usize;
            let boost = if wanted >> bit & 1 == 0 { 1.0 } else { UNDECIDED_BOOST };
            let merit = weights[bit] * boost * self.rng.random::<f32>();
            if merit > best.0 {
                best = (merit, bit);
            }
            rest &= rest - 1;
        }
        best.1
    }

    /// The first bit from a random one on.
    fn any_of(&mut self, squares: Bits) -> usize {
        let start = (u32::from(self.rng.random::<u16>()) * self.rows as u32) >> 16;
        ((start + squares.rotate_right(start).trailing_zeros()) % Bits::BITS) as usize
    }
}
