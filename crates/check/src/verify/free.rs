//! The checker's own view of which squares an added queen may use.
//!
//! If the given queens break a rule, every refutation has a true conclusion, so the refutation
//! checkers may assume that they do not.

use super::Rejection;
use super::geometry::{Family, excluded_lines, is_blocked, line_count, lines_through};
use crate::board::{Instance, Square};

pub struct FreeSquares<'a> {
    pub instance: &'a Instance,
    pub n: u32,
    open: Vec<bool>,
}

impl<'a> FreeSquares<'a> {
    pub fn of(instance: &'a Instance) -> Self {
        let n = instance.n();
        let mut free = Self { instance, n, open: vec![true; line_count(n)] };
        for &queen in instance.queens() {
            free.place(queen);
        }
        for line in excluded_lines(instance) {
            free.open[line] = false;
        }
        free
    }

    pub fn place(&mut self, queen: Square) {
        for line in lines_through(queen, self.n) {
            self.open[line] = false;
        }
    }

    pub fn open(&self, family: Family) -> &[bool] {
        &self.open[family.span(self.n)]
    }

    pub fn open_numbers(&self, family: Family) -> impl Iterator<Item = u32> + '_ {
        (1..).zip(self.open(family)).filter(|(_, open)| **open).map(|(number, _)| number)
    }

    pub fn contains(&self, square: Square) -> bool {
        lines_through(square, self.n).iter().all(|&line| self.open[line])
            && !is_blocked(self.instance, square)
    }

    pub fn is_open(&self, line: usize) -> bool {
        self.open[line]
    }

    /// The free squares among some columns of each open row. It takes time in proportion to those
    /// squares and the blocked ones, so it suits an instance without a list of allowed squares.
    pub fn among<'c>(
        &self,
        columns_of: impl Fn(u32) -> &'c [u32],
        mut visit: impl FnMut(Square) -> Result<(), Rejection>,
    ) -> Result<(), Rejection> {
        debug_assert!(self.instance.allowed().is_none());
        // For each column, the latest row in which it is blocked.
        let mut blocked_in = vec![0; self.n as usize + 1];
        let mut blocked = self.instance.blocked().iter().peekable();
        for row in self.open_numbers(Family::Row) {
            while let Some(square) = blocked.next_if(|square| square.row <= row) {
                blocked_in[square.column as usize] = square.row;
            }
            for &column in columns_of(row).iter().filter(|&&at| blocked_in[at as usize] != row) {
                let square = Square::new(row, column);
                if lines_through(square, self.n).iter().all(|&line| self.open[line]) {
                    visit(square)?;
                }
            }
        }
        Ok(())
    }
}
