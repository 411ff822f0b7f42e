//! One node of the LP search: its live squares, and what is known of its lines and sums.
//!
//! All of this is exact. The checker, replaying the recorded steps, knows at least as much.

use crate::board::{Family, Line, Residual, Square};
use std::ops::Range;
use std::sync::Arc;

/// A line, as its place among those that had a free square at the root.
pub type LineId = u16;

/// The row, column, diagonal and anti-diagonal of a square.
pub type Crossing = [LineId; 4];

/// The numbering of the lines.
pub struct LineTable {
    pub n: u32,
    lines: Vec<Line>,
    /// The ids of the rows, columns, diagonals and anti-diagonals.
    pub families: [Range<usize>; 4],
}

impl LineTable {
    pub fn line(&self, id: usize) -> Line {
        self.lines[id]
    }

    pub fn id_of(&self, line: Line) -> Option<LineId> {
        self.lines.binary_search(&line).ok().map(|id| id as LineId)
    }

    pub fn square(&self, [row, column, ..]: Crossing) -> Square {
        let number = |id: LineId| self.line(id.into()).0 % self.n + 1;
        Square::new(number(row), number(column))
    }
}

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
    pub fn root(board: &Residual) -> (LineTable, Self) {
        let n = board.n();
        let squares: Vec<_> = board.free_squares().map(|square| square.lines(n)).collect();
        let mut lines: Vec<_> = board.required_lines().collect();
        lines.extend(squares.iter().flat_map(|own| &own[2..]));
        lines.sort_unstable();
        lines.dedup();
        let id_of = |line: Line| lines.partition_point(|&earlier| earlier < line);
        let missing = board.missing();
        let mut uses = vec![Use::Optional; lines.len()];
        uses[..2 * missing].fill(Use::Needed);
        let node = Self {
            squares: squares.iter().map(|own| own.map(|line| id_of(line) as LineId)).collect(),
            counts: vec![0; lines.len()],
            sums: Vec::new(),
            uses,
            missing,
        };
        let families = Family::ALL.map(|family| {
            let Range { start, end } = family.range(n);
            id_of(Line(start as u32))..id_of(Line(end as u32))
        });
        (LineTable { n, lines, families }, node)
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
    pub fn place_forced(&mut self, table: &LineTable, queens: &mut Vec<Square>) -> Forced {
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
