//! The checker's own view of which squares an added queen may use.
//!
//! If the given queens break a rule, every refutation has a true conclusion, so the refutation
//! checkers may assume that they do not.

use super::{Rejection, require};
use crate::board::{Family, Instance, Line, Square};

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
        let mut open = vec![true; Line::count(n)];
        let attacked = instance.queens().iter().flat_map(|queen| queen.lines(n));
        for line in attacked.chain(instance.excluded_lines()) {
            open[line.index()] = false;
        }
        Self { instance, n, open }
    }

    pub fn place(&mut self, queen: Square) {
        for line in queen.lines(self.n) {
            self.open[line.index()] = false;
        }
    }

    pub fn open(&self, family: Family) -> &[bool] {
        &self.open[family.range(self.n)]
    }

    pub fn open_numbers(&self, family: Family) -> impl Iterator<Item = u32> + '_ {
        (1..).zip(self.open(family)).filter(|(_, open)| **open).map(|(number, _)| number)
    }

    pub fn contains(&self, square: Square) -> bool {
        square.lines(self.n).iter().all(|line| self.open[line.index()])
            && self.instance.blocked().binary_search(&square).is_err()
    }

    /// The open rows and columns, each of which needs a queen.
    pub fn required_lines(&self) -> Vec<Line> {
        (0..2 * self.n).map(Line).filter(|line| self.open[line.index()]).collect()
    }

    /// Every free square, row by row.
    pub fn list(&self) -> Result<Vec<Square>, Rejection> {
        let [rows, columns] = [Family::Row, Family::Column]
            .map(|family| self.open_numbers(family).collect::<Vec<_>>());
        require!(
            rows.len().max(columns.len()) <= MAX_LISTED_OPEN_ROWS,
            "a proof by search is limited to {MAX_LISTED_OPEN_ROWS} open rows"
        );
        let squares = rows
            .iter()
            .flat_map(|&row| columns.iter().map(move |&column| Square::new(row, column)));
        Ok(squares.filter(|&square| self.contains(square)).collect())
    }
}
