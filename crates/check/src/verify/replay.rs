//! What is known at one point of a case tree.
//!
//! Invariant: every completion that agrees with the open cases uses only live squares, has a queen
//! on each needed line, and keeps each sum within its bounds. At a dead end there is no such
//! completion. A queen stays live and kills the other squares of her lines, so two queens that
//! attack each other leave a row with no live square.

use super::geometry::{line_count, lines_through};
use super::problem::Problem;
use super::{Rejection, require};
use crate::board::Square;
use crate::evidence::{Claim, Line};
use std::ops::Range;

pub struct Sum {
    pub terms: Vec<(usize, i64)>,
    pub least: i64,
    pub most: i64,
}

enum Change {
    Killed(usize),
    Needed(usize),
    Filled(usize),
    AddedSum,
    /// The latest sum had these bounds.
    Narrowed(i64, i64),
    DeadEnd,
}

/// A square is its place in `squares`, and a line its place in `lines`.
pub struct Replay {
    squares: Vec<Square>,
    /// Those that are needed at the start or have a square, sorted.
    lines: Vec<usize>,
    rows: Range<usize>,
    columns: Range<usize>,
    /// Those that are needed at the start.
    required: Vec<usize>,
    lines_of: Vec<[u32; 4]>,
    squares_on: Vec<Vec<u32>>,
    live: Vec<bool>,
    live_count: Vec<u32>,
    needed: Vec<bool>,
    filled: Vec<bool>,
    sums: Vec<Sum>,
    is_dead_end: bool,
    /// Needed lines with at most one live square, for `propagate` to look at.
    scarce: Vec<usize>,
    trail: Vec<Change>,
}

impl Replay {
    pub fn new(Problem { n, squares, needed }: Problem) -> Self {
        let mut matters = vec![false; line_count(n)];
        for line in
            squares.iter().flat_map(|&square| lines_through(square, n)).chain(needed.clone())
        {
            matters[line] = true;
        }
        let lines: Vec<_> = (0..matters.len()).filter(|&line| matters[line]).collect();
        let place_of = |line| lines.partition_point(|&earlier| earlier < line);
        let lines_of: Vec<_> = squares
            .iter()
            .map(|&square| lines_through(square, n).map(|line| place_of(line) as u32))
            .collect();
        let mut squares_on = vec![Vec::new(); lines.len()];
        for (id, own) in (0..).zip(&lines_of) {
            for &line in own {
                squares_on[line as usize].push(id);
            }
        }
        let mut board = Self {
            rows: 0..place_of(n as usize),
            columns: place_of(n as usize)..place_of(2 * n as usize),
            required: needed.into_iter().map(place_of).collect(),
            live: vec![true; squares.len()],
            live_count: squares_on.iter().map(|on_line| on_line.len() as u32).collect(),
            needed: vec![false; lines.len()],
            filled: vec![false; lines.len()],
            sums: Vec::new(),
            is_dead_end: false,
            scarce: Vec::new(),
            trail: Vec::new(),
            squares,
            lines,
            lines_of,
            squares_on,
        };
        for line in board.required.clone() {
            board.need(line);
        }
        board.propagate();
        board
    }

    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// Those that were needed at the start, or had a square.
    pub fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    pub fn columns(&self) -> Range<usize> {
        self.columns.clone()
    }

    /// The lines that were needed at the start, ascending.
    pub fn required(&self) -> &[usize] {
        &self.required
    }

    /// Whether each row and column needs a queen. That is so on a whole board, but not in every core.
    pub fn needs_all_rows_and_columns(&self) -> bool {
        self.required.partition_point(|&line| line < self.columns.end) == self.columns.end
    }

    pub fn square_count(&self) -> usize {
        self.squares.len()
    }

    /// Those that were free at the start.
    pub fn squares_on(&self, line: usize) -> &[u32] {
        &self.squares_on[line]
    }

    /// A live square of the line that has the fewest, among those that still need a queen.
    pub fn square_of_scarcest_line(&self) -> Option<Square> {
        let waiting = (0..self.lines.len()).filter(|&line| self.needed[line] && !self.filled[line]);
        let scarcest = waiting.min_by_key(|&line| self.live_count[line])?;
        self.live_on(scarcest).next().map(|id| self.squares[id])
    }

    pub fn square(&self, id: usize) -> Square {
        self.squares[id]
    }

    /// Each with its lines, the row first.
    pub fn live_squares(&self) -> impl Iterator<Item = (usize, [usize; 4])> + '_ {
        let ids = (0..self.squares.len()).filter(|&id| self.live[id]);
        ids.map(|id| (id, self.lines_of(id)))
    }

    pub fn lines_of(&self, id: usize) -> [usize; 4] {
        self.lines_of[id].map(|line| line as usize)
    }

    pub fn live_on(&self, line: usize) -> impl Iterator<Item = usize> + '_ {
        self.squares_on[line].iter().map(|&id| id as usize).filter(|&id| self.live[id])
    }

    pub fn is_filled(&self, line: usize) -> bool {
        self.filled[line]
    }

    pub fn must_be_used(&self, line: usize) -> bool {
        self.needed[line] || self.filled[line]
    }

    pub fn may_be_used(&self, line: usize) -> bool {
        self.live_count[line] > 0
    }

    pub fn sums(&self) -> &[Sum] {
        &self.sums
    }

    pub fn is_dead_end(&self) -> bool {
        self.is_dead_end
    }

    pub fn place_of(&self, line: Line) -> Result<usize, Rejection> {
        let place = self.lines.binary_search(&(line.0 as usize));
        place.map_err(|_| Rejection(format!("line {} has no free square", line.0)))
    }

    pub fn id_of(&self, square: Square) -> Result<usize, Rejection> {
        let id = self.squares.binary_search(&square);
        id.map_err(|_| Rejection(format!("{square} is not a free square")))
    }

    pub fn assume(&mut self, claim: Claim) -> Result<(), Rejection> {
        match claim {
            Claim::Queen(square) => self.place(self.id_of(square)?),
            Claim::Used(line) => self.need(self.place_of(line)?),
            Claim::Empty(line) => self.clear(self.place_of(line)?),
            Claim::AtMost(most) => self.narrow(i64::MIN, most.into())?,
            Claim::AtLeast(least) => self.narrow(least.into(), i64::MAX)?,
        }
        self.propagate();
        Ok(())
    }

    pub fn deny(&mut self, claim: Claim) -> Result<(), Rejection> {
        match claim {
            Claim::Queen(square) => self.kill(self.id_of(square)?),
            Claim::Used(line) => self.clear(self.place_of(line)?),
            Claim::Empty(line) => self.need(self.place_of(line)?),
            Claim::AtMost(most) => self.narrow(i64::from(most) + 1, i64::MAX)?,
            Claim::AtLeast(least) => self.narrow(i64::MIN, i64::from(least) - 1)?,
        }
        self.propagate();
        Ok(())
    }

    /// A line holds at most one queen, which gives the first bounds.
    pub fn add_sum(&mut self, terms: &[(Line, i16)]) -> Result<(), Rejection> {
        let mut sum = Sum { terms: Vec::new(), least: 0, most: 0 };
        for &(line, coefficient) in terms {
            let coefficient = i64::from(coefficient);
            sum.terms.push((self.place_of(line)?, coefficient));
            sum.least += coefficient.min(0);
            sum.most += coefficient.max(0);
        }
        self.sums.push(sum);
        self.trail.push(Change::AddedSum);
        Ok(())
    }

    fn narrow(&mut self, least: i64, most: i64) -> Result<(), Rejection> {
        require!(!self.sums.is_empty(), "no sum is in force");
        let latest = self.sums.len() - 1;
        let sum = &mut self.sums[latest];
        self.trail.push(Change::Narrowed(sum.least, sum.most));
        sum.least = sum.least.max(least);
        sum.most = sum.most.min(most);
        if sum.least > sum.most {
            self.end();
        }
        Ok(())
    }

    /// Marks a dead end.
    pub fn end(&mut self) {
        if !self.is_dead_end {
            self.is_dead_end = true;
            self.trail.push(Change::DeadEnd);
        }
    }

    pub fn kill(&mut self, id: usize) {
        if !self.live[id] {
            return;
        }
        self.live[id] = false;
        self.trail.push(Change::Killed(id));
        for line in self.lines_of(id) {
            self.live_count[line] -= 1;
            if self.live_count[line] <= 1 && self.needed[line] {
                self.scarce.push(line);
            }
        }
    }

    pub fn need(&mut self, line: usize) {
        if self.needed[line] {
            return;
        }
        self.needed[line] = true;
        self.trail.push(Change::Needed(line));
        if self.live_count[line] <= 1 {
            self.scarce.push(line);
        }
    }

    pub fn clear(&mut self, line: usize) {
        self.kill_others(line, None);
    }

    fn kill_others(&mut self, line: usize, spared: Option<usize>) {
        for at in 0..self.squares_on[line].len() {
            let id = self.squares_on[line][at] as usize;
            if Some(id) != spared {
                self.kill(id);
            }
        }
    }

    fn place(&mut self, queen: usize) {
        for line in self.lines_of(queen) {
            if !self.filled[line] {
                self.filled[line] = true;
                self.trail.push(Change::Filled(line));
            }
            self.kill_others(line, Some(queen));
        }
    }

    /// Makes the forced moves, up to a dead end.
    pub fn propagate(&mut self) {
        while let Some(line) = self.scarce.pop() {
            if self.live_count[line] == 0 {
                self.end();
            }
            if self.is_dead_end || self.filled[line] {
                continue;
            }
            let last = self.live_on(line).next();
            debug_assert!(self.needed[line] && self.live_on(line).count() == 1);
            if let Some(last) = last {
                self.place(last);
            }
        }
    }

    pub fn mark(&self) -> usize {
        debug_assert!(self.scarce.is_empty(), "a case starts only once all forced moves are made");
        self.trail.len()
    }

    pub fn undo_to(&mut self, mark: usize) {
        for change in self.trail.drain(mark..).rev() {
            match change {
                Change::Killed(id) => {
                    debug_assert!(!self.live[id]);
                    self.live[id] = true;
                    for line in self.lines_of[id] {
                        self.live_count[line as usize] += 1;
                    }
                }
                Change::Needed(line) => self.needed[line] = false,
                Change::Filled(line) => self.filled[line] = false,
                Change::AddedSum => self.sums.truncate(self.sums.len() - 1),
                Change::Narrowed(least, most) => {
                    let latest = self.sums.len() - 1;
                    self.sums[latest].least = least;
                    self.sums[latest].most = most;
                }
                Change::DeadEnd => self.is_dead_end = false,
            }
        }
    }
}
