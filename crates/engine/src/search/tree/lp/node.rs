//! One node of the LP search: its live squares, and what is known of its lines and sums.
//!
//! All of this is exact. The checker, replaying the recorded steps, knows at least as much.

use crate::board::{Incidence, Residual, Square};
use std::sync::Arc;

/// A line's id in the root's [`Incidence`]. It is narrow, because every node copies its squares.
pub type LineId = u16;

/// The row, column, diagonal and anti-diagonal of a square.
pub type Crossing = [LineId; 4];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    /// It must get a queen: a row, a column, or a diagonal known to be used.
    Needed,
    Optional,
    Filled,
    Empty,
}

impl Use {
    pub fn is_open(self) -> bool {
        matches!(self, Self::Needed | Self::Optional)
    }
}

/// A run of diagonals, and the number of queens on them.
#[derive(Clone)]
pub struct Sum {
    pub lines: Arc<[LineId]>,
    pub queens: i32,
}

#[derive(PartialEq, Eq)]
pub enum Forced {
    Completed,
    DeadEnd,
    Open,
}

#[derive(Clone)]
pub struct Node {
    /// Row by row.
    pub squares: Vec<Crossing>,
    pub uses: Vec<Use>,
    /// The live squares of each line, as of the last [`Self::place_forced`].
    pub counts: Vec<u16>,
    pub sums: Vec<Sum>,
    pub missing: usize,
}

impl Node {
    pub fn root(board: &Residual) -> (Incidence, Self) {
        let table = Incidence::new(board.n(), board.required_lines(), board.free_squares());
        let (missing, lines) = (board.missing(), table.lines.len());
        let mut uses = vec![Use::Optional; lines];
        uses[..2 * missing].fill(Use::Needed);
        let squares = table.squares.iter().map(|own| own.map(|line| line as LineId)).collect();
        (table, Self { squares, counts: vec![0; lines], sums: Vec::new(), uses, missing })
    }

    pub fn use_of(&self, line: LineId) -> Use {
        self.uses[usize::from(line)]
    }

    /// Her lines keep their squares until [`Self::place_forced`].
    pub fn place(&mut self, queen: Crossing) {
        for line in queen {
            self.uses[usize::from(line)] = Use::Filled;
        }
        self.missing -= 1;
    }

    pub fn kill(&mut self, square: Crossing) {
        self.squares.retain(|&other| other != square);
    }

    /// Places a queen wherever a needed line has one square left, and adds her to `queens`.
    pub fn place_forced(&mut self, table: &Incidence, queens: &mut Vec<Square>) -> Forced {
        loop {
            self.recount();
            let mut has_forced = false;
            for (own, &count) in self.uses.iter_mut().zip(&self.counts) {
                match (*own, count) {
                    (Use::Needed, 0) => return Forced::DeadEnd,
                    (Use::Needed, 1) => has_forced = true,
                    (Use::Optional, 0) => *own = Use::Empty,
                    _ => {}
                }
            }
            if !has_forced {
                return if self.missing == 0 { Forced::Completed } else { Forced::Open };
            }
            for at in 0..self.squares.len() {
                let square = self.squares[at];
                let is_last = |&line: &LineId| {
                    self.counts[usize::from(line)] == 1 && self.use_of(line) == Use::Needed
                };
                if square.iter().any(is_last) && self.is_on_open_lines(square) {
                    self.place(square);
                    queens.push(table.square(square));
                }
            }
        }
    }

    fn is_on_open_lines(&self, square: Crossing) -> bool {
        square.iter().fold(true, |so_far, &line| so_far & self.use_of(line).is_open())
    }

    /// Drops the squares of closed lines, and counts the rest.
    fn recount(&mut self) {
        let mut kept = 0;
        for at in 0..self.squares.len() {
            let square = self.squares[at];
            self.squares[kept] = square;
            kept += usize::from(self.is_on_open_lines(square));
        }
        self.squares.truncate(kept);
        self.counts.fill(0);
        for &line in self.squares.as_flattened() {
            self.counts[usize::from(line)] += 1;
        }
    }

    pub fn needed_lines(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.uses.len()).filter(|&line| self.uses[line] == Use::Needed)
    }
}
