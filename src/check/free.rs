//! The checker's own view of which squares an added queen may use.
//!
//! If the given queens break a rule, every refutation has a true conclusion, so the refutation
//! checkers may assume that they do not.

use super::geometry::{Family, excluded_lines, is_blocked, line_count, lines_through};
use super::{Rejection, require};
use crate::model::board::{Instance, Square};

/// Proofs by search are checked on an explicit list of squares.
const MAX_LISTED_OPEN_ROWS: usize = 8192;

pub struct FreeSquares<'a> {
    instance: &'a Instance,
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

    /// The open rows and columns, each of which needs a queen.
    pub fn required_lines(&self) -> Vec<usize> {
        (0..2 * self.n as usize).filter(|&line| self.open[line]).collect()
    }

    /// Every free square, row by row.
    pub fn list(&self) -> Result<Vec<Square>, Rejection> {
        let [rows, columns] = [Family::Row, Family::Column]
            .map(|family| self.open_numbers(family).collect::<Vec<_>>());
        require!(
            rows.len().max(columns.len()) <= MAX_LISTED_OPEN_ROWS,
            "a proof by search is limited to {MAX_LISTED_OPEN_ROWS} open rows"
        );
        if let Some(allowed) = self.instance.allowed() {
            return Ok(allowed.iter().copied().filter(|&square| self.contains(square)).collect());
        }
        let squares = rows
            .iter()
            .flat_map(|&row| columns.iter().map(move |&column| Square::new(row, column)));
        Ok(squares.filter(|&square| self.contains(square)).collect())
    }
}
