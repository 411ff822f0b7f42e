//! A short search from one square, which steers its other queens to squares that are still undecided.
//!
//! It is set up once for all squares, and on a loose board needs microseconds for each. It is complete, so
//! a square whose tree it finishes is dead.

mod levels;
mod narrow;
#[cfg(test)]
mod tests;
mod wide;

pub use levels::Levels;
pub use narrow::Narrow;
pub use wide::Wide;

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

pub struct Sampler<L> {
    /// The board at each depth. It has the squares that are not known to be dead.
    levels: L,
    rows: usize,
    /// For each lane (see `levels`), its undecided squares.
    undecided: Vec<Bits>,
    /// How many of the survey's viable and dead squares are taken into account.
    seen: [usize; 2],
    /// For each bit of each lane. Empty while all squares are equally likely.
    weights: Vec<f32>,
    /// The queen at each depth.
    queens: Vec<Places>,
    nodes_left: u64,
    rng: Random,
}

impl<L: Levels> Sampler<L> {
    /// The board must have at most [`Levels::MAX_OPEN_ROWS`] open rows.
    pub fn new(survey: &Survey, seed: u64) -> Self {
        let rows = survey.board.missing();
        let with_places = |square| (square, survey.places_of(square));
        let squares: Vec<_> = survey.board.free_squares().map(with_places).collect();
        Self {
            levels: L::new(survey.board, &squares),
            rows,
            undecided: vec![Bits::MAX; 2 * rows],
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
        if self.completes(0, Branch { lane: row, squares: 1 << column }) {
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
        self.weights = vec![0.0; 2 * self.rows * self.rows];
        for square in survey.board.free_squares() {
            let weight = scaling.share(square).powi(2);
            for (lane, bit) in self.bits_of(survey.places_of(square)) {
                self.weights[lane * self.rows + bit] = weight;
            }
        }
        Ok(())
    }

    pub fn has_weights(&self) -> bool {
        !self.weights.is_empty()
    }

    /// A square's two lanes, each with its bit there.
    fn bits_of(&self, (row, column): Places) -> [(usize, usize); 2] {
        [(row, column), (self.rows + column, row)]
    }

    fn catch_up(&mut self, survey: &Survey) {
        for &square in &survey.viable[self.seen[0]..] {
            for (lane, bit) in self.bits_of(survey.places_of(square)) {
                self.undecided[lane] &= !(1 << bit);
            }
        }
        for &square in &survey.dead[self.seen[1]..] {
            self.levels.strike(survey.places_of(square));
        }
        self.seen = [survey.viable.len(), survey.dead.len()];
    }

    /// False proves that there is no completion only if `nodes_left` is not 0 afterwards.
    fn completes(&mut self, depth: usize, mut untried: Branch) -> bool {
        let lane = untried.lane;
        while untried.squares != 0 && self.nodes_left > 0 {
            self.nodes_left -= 1;
            let bit = self.choose(untried);
            untried.squares &= !(1 << bit);
            let queen = if lane < self.rows { (lane, bit) } else { (bit, lane - self.rows) };
            self.queens[depth] = queen;
            if depth + 1 == self.rows {
                return true;
            }
            let next = vectorised(
                #[inline(always)]
                || self.levels.place(depth, queen),
            );
            if next.is_some_and(|next| self.completes(depth + 1, next)) {
                return true;
            }
        }
        false
    }

    fn choose(&mut self, Branch { lane, squares }: Branch) -> usize {
        if squares.is_power_of_two() {
            return squares.trailing_zeros() as usize;
        }
        let wanted = squares & self.undecided[lane];
        if self.weights.is_empty() {
            return self.any_of(if wanted == 0 { squares } else { wanted });
        }
        let weights = &self.weights[lane * self.rows..];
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
