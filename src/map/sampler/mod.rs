//! A short search from one square, which steers its other queens to squares that are still undecided.
//!
//! It is set up once for all squares, and on a loose board needs microseconds for each. It is complete, so
//! a square whose tree it finishes is dead.

use super::survey::{Mark, Survey};
use crate::board::Square;
use crate::cover::Scaling;
use crate::runtime::{Limits, Random, Stopped, random, vectorised};
use rand::Rng;

/// A bit for each open column.
type Columns = u128;

pub const MAX_OPEN_ROWS: usize = Columns::BITS as usize;
const SCALING_ROUNDS: u64 = 40;
/// With weights, an undecided square counts for so many others.
const UNDECIDED_BOOST: f32 = 4.0;
const SCALING_TOLERANCE: f32 = 0.1;
const CLOSED: u8 = u8::MAX;

pub enum Sample {
    /// The added queens.
    Completion(Vec<Square>),
    Dead,
    OutOfNodes,
}

#[derive(Clone, Copy, Default)]
struct Row {
    number: u32,
    place: u32,
    candidates: Columns,
}

pub struct Sampler {
    /// With the squares that are not known to be dead.
    rows: Vec<Row>,
    undecided: Vec<Columns>,
    column_numbers: Vec<u32>,
    /// For each column number, its place among the open ones, or [`CLOSED`].
    column_places: Vec<u8>,
    bit_of_place: [Columns; 256],
    /// How many of the survey's viable and dead squares are taken into account.
    seen: [usize; 2],
    /// The rows without a queen at each depth.
    levels: Vec<Vec<Row>>,
    /// For the open rows and columns, row by row. Empty while all squares are equally likely.
    weights: Vec<f32>,
    queens: Vec<Square>,
    nodes_left: u64,
    rng: Random,
}

/// The squares to try next, all in one row.
struct Branch {
    at: usize,
    columns: Columns,
}

impl Sampler {
    /// The survey must be new, and its board have at most [`MAX_OPEN_ROWS`] open rows.
    pub fn new(survey: &Survey, seed: u64) -> Self {
        let board = survey.board;
        let mut column_places = vec![CLOSED; board.n() as usize + 1];
        for (place, &column) in (0..).zip(board.columns()) {
            column_places[column as usize] = place;
        }
        let row = |(place, &number)| Row { number, place, candidates: 0 };
        let mut rows: Vec<Row> = (0..).zip(board.rows()).map(row).collect();
        for square in survey.marked(Mark::Undecided) {
            let (row, column) = survey.places_of(square);
            rows[row].candidates |= 1 << column;
        }
        Self {
            undecided: rows.iter().map(|row| row.candidates).collect(),
            levels: vec![Vec::new(); rows.len() + 1],
            rows,
            column_numbers: board.columns().to_vec(),
            column_places,
            bit_of_place: std::array::from_fn(|place| {
                Columns::checked_shl(1, place as u32).unwrap_or(0)
            }),
            seen: [0; 2],
            weights: Vec::new(),
            queens: Vec::new(),
            nodes_left: 0,
            rng: random(seed, 2),
        }
    }

    pub fn sample(&mut self, survey: &Survey, square: Square, nodes: u64) -> Sample {
        self.catch_up(survey);
        let (at, column) = survey.places_of(square);
        self.levels[0].clone_from(&self.rows);
        self.queens.clear();
        self.nodes_left = nodes;
        if self.completes(0, Branch { at, columns: 1 << column }) {
            Sample::Completion(self.queens.clone())
        } else if self.nodes_left == 0 {
            Sample::OutOfNodes
        } else {
            Sample::Dead
        }
    }

    /// From now on it favours the squares that the fractional completion does.
    pub fn take_weights(&mut self, survey: &Survey, limits: &Limits) -> Result<(), Stopped> {
        let mut scaling = Scaling::new(survey.board).with_idleness(1.0);
        scaling.run(SCALING_ROUNDS, SCALING_TOLERANCE, false, limits)?;
        self.weights = vec![0.0; survey.board.area() as usize];
        for square in survey.board.free_squares() {
            let (row, column) = survey.places_of(square);
            self.weights[row * self.rows.len() + column] = scaling.share(square).powi(2);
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
            let (row, column) = survey.places_of(square);
            self.rows[row].candidates &= !(1 << column);
        }
        self.seen = [survey.viable.len(), survey.dead.len()];
    }

    /// A false answer is a refutation only if nodes are left.
    fn completes(&mut self, depth: usize, Branch { at, columns: mut untried }: Branch) -> bool {
        let row = self.levels[depth][at];
        while untried != 0 && self.nodes_left > 0 {
            self.nodes_left -= 1;
            let column = self.choose(row.place as usize, untried);
            untried &= !self.bit_of_place[column];
            self.queens.push(Square::new(row.number, self.column_numbers[column]));
            if self.levels[depth].len() == 1 {
                return true;
            }
            let next = vectorised(
                #[inline(always)]
                || self.place(depth, at, column),
            );
            if next.is_some_and(|next| self.completes(depth + 1, next)) {
                return true;
            }
            self.queens.pop();
        }
        false
    }

    fn choose(&mut self, row: usize, columns: Columns) -> usize {
        let wanted = columns & self.undecided[row];
        if self.weights.is_empty() || columns.is_power_of_two() {
            return self.any_of(if wanted == 0 { columns } else { wanted });
        }
        let weights = &self.weights[row * self.rows.len()..];
        let (mut rest, mut best) = (columns, (-1.0, columns.trailing_zeros() as usize));
        while rest != 0 {
            let column = rest.trailing_zeros() as usize;
            let boost = if wanted & self.bit_of_place[column] == 0 { 1.0 } else { UNDECIDED_BOOST };
            let merit = weights[column] * boost * self.rng.random::<f32>();
            if merit > best.0 {
                best = (merit, column);
            }
            rest &= rest - 1;
        }
        best.1
    }

    /// The first column from a random one on.
    fn any_of(&mut self, columns: Columns) -> usize {
        let start = (u32::from(self.rng.random::<u16>()) * self.column_numbers.len() as u32) >> 16;
        ((start + columns.rotate_right(start).trailing_zeros()) % Columns::BITS) as usize
    }

    /// Fills the next level, and chooses its branch. `None` if a row or column has no square left.
    #[inline(always)]
    fn place(&mut self, depth: usize, at: usize, column: usize) -> Option<Branch> {
        let (above, below) = self.levels.split_at_mut(depth + 1);
        let (rows, next) = (&above[depth], &mut below[0]);
        let (queen_row, queen_column) = (rows[at].number, self.column_numbers[column]);
        let bit_of = |number: u32| {
            let place = self.column_places.get(number as usize).copied().unwrap_or(CLOSED);
            self.bit_of_place[usize::from(place)]
        };
        next.clone_from(rows);
        next.swap_remove(at);
        let (mut once, mut twice, mut scarcest): (Columns, Columns, _) = (0, 0, u32::MAX);
        for (at, row) in (0..).zip(next.iter_mut()) {
            let distance = row.number.abs_diff(queen_row);
            let slanted =
                bit_of(queen_column + distance) | bit_of(queen_column.wrapping_sub(distance));
            row.candidates &= !(self.bit_of_place[column] | slanted);
            twice |= once & row.candidates;
            once |= row.candidates;
            scarcest = scarcest.min(row.candidates.count_ones() << 8 | at);
        }
        let (fewest, at) = (scarcest >> 8, (scarcest & 0xFF) as usize);
        if fewest == 0 || (once.count_ones() as usize) < next.len() {
            return None;
        }
        let lonely = once & !twice;
        if fewest == 1 || lonely == 0 {
            return Some(Branch { at, columns: next[at].candidates });
        }
        let columns = lonely & lonely.wrapping_neg();
        Some(Branch { at: next.iter().position(|row| row.candidates & columns != 0)?, columns })
    }
}
