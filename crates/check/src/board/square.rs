//! Squares and the four families of lines through them.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::Range;

/// A square. Rows and columns count from 1, with row 1 at the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "(u32, u32)", into = "(u32, u32)")]
pub struct Square {
    /// The row, from the top.
    pub row: u32,
    /// The column, from the left.
    pub column: u32,
}

impl Square {
    /// The square in the given row and column.
    pub const fn new(row: u32, column: u32) -> Self {
        Self { row, column }
    }
}

/// For the solvers and the readers. The checker calls none of these.
#[doc(hidden)]
impl Square {
    #[inline]
    pub fn is_on_board(self, n: u32) -> bool {
        (1..=n).contains(&self.row) && (1..=n).contains(&self.column)
    }

    /// The lines through this square, in the order of [`Family::ALL`].
    #[inline]
    pub fn lines(self, n: u32) -> [Line; 4] {
        [
            Family::Row.line(self.row, n),
            Family::Column.line(self.column, n),
            Family::Diagonal.line(self.column + n - self.row, n),
            Family::AntiDiagonal.line(self.row + self.column - 1, n),
        ]
    }

    /// The family of the line on which two different squares lie, if there is one.
    #[inline]
    pub fn shared_family(self, other: Self) -> Option<Family> {
        let down = i64::from(other.row) - i64::from(self.row);
        let right = i64::from(other.column) - i64::from(self.column);
        let shared = [down == 0, right == 0, down == right, down == -right];
        let family = shared.iter().position(|&is_shared| is_shared)?;
        (self != other).then_some(Family::ALL[family])
    }

    /// Whether the square stays free when a queen is put on `queen`.
    #[inline]
    pub fn is_safe_from(self, queen: Self) -> bool {
        self != queen && self.shared_family(queen).is_none()
    }
}

/// Where the squares of a row are in a sorted list.
#[inline]
pub fn places_of_row(squares: &[Square], row: u32) -> Range<usize> {
    let first_from = |row| squares.partition_point(|square| square.row < row);
    first_from(row)..first_from(row + 1)
}

impl From<(u32, u32)> for Square {
    fn from((row, column): (u32, u32)) -> Self {
        Self { row, column }
    }
}

impl From<Square> for (u32, u32) {
    fn from(square: Square) -> Self {
        (square.row, square.column)
    }
}

impl fmt::Display for Square {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({}, {})", self.row, self.column)
    }
}

/// One of the four directions in which a queen attacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Row,
    Column,
    Diagonal,
    AntiDiagonal,
}

impl Family {
    pub const ALL: [Self; 4] = [Self::Row, Self::Column, Self::Diagonal, Self::AntiDiagonal];

    /// Where this family lies in an array with one entry per line.
    #[inline]
    pub fn range(self, n: u32) -> Range<usize> {
        let n = n as usize;
        match self {
            Self::Row => 0..n,
            Self::Column => n..2 * n,
            Self::Diagonal => 2 * n..4 * n - 1,
            Self::AntiDiagonal => 4 * n - 1..6 * n - 2,
        }
    }

    /// The line of this family with the given number, counted from 1.
    #[inline]
    pub fn line(self, number: u32, n: u32) -> Line {
        Line(self.range(n).start as u32 + number - 1)
    }

    pub fn name(self) -> &'static str {
        ["row", "column", "diagonal", "anti-diagonal"][self as usize]
    }
}

/// A line, as its place from 0 among the rows, then columns, diagonals and anti-diagonals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Line(pub u32);

impl Line {
    pub fn count(n: u32) -> usize {
        6 * n as usize - 2
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The rows, and then the columns, that hold none of these queens.
    pub fn left_empty_by(queens: &[Square], n: u32) -> Vec<Self> {
        let mut is_empty = vec![true; Family::Column.range(n).end];
        for queen in queens {
            queen.lines(n)[..2].iter().for_each(|line| is_empty[line.index()] = false);
        }
        (0..).zip(is_empty).filter(|&(_, is_empty)| is_empty).map(|(line, _)| Self(line)).collect()
    }

    /// The square of the board that two lines of different families share, if there is one.
    pub fn crossing(self, other: Self, n: u32) -> Option<Square> {
        let [(family, a), (later, b)] =
            [self.min(other), self.max(other)].map(|line| line.family_and_number(n));
        let (row, column) = match (family, later) {
            (Family::Row, Family::Column) => (a, b),
            (Family::Row, Family::Diagonal) => (a, (a + b).checked_sub(n)?),
            (Family::Row, Family::AntiDiagonal) => (a, (b + 1).checked_sub(a)?),
            (Family::Column, Family::Diagonal) => ((a + n).checked_sub(b)?, a),
            (Family::Column, Family::AntiDiagonal) => ((b + 1).checked_sub(a)?, a),
            (Family::Diagonal, Family::AntiDiagonal) if (a + b + n) % 2 == 1 => {
                ((b + 1 + n).checked_sub(a)? / 2, (a + b + 1).checked_sub(n)? / 2)
            }
            _ => return None,
        };
        Some(Square::new(row, column)).filter(|square| square.is_on_board(n))
    }

    /// The inverse of [`Family::line`].
    #[inline]
    pub fn family_and_number(self, n: u32) -> (Family, u32) {
        let family = Family::ALL
            .into_iter()
            .find(|family| self.index() < family.range(n).end)
            .unwrap_or(Family::AntiDiagonal);
        (family, self.0 + 1 - family.range(n).start as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_lines_cross_on_the_one_square_that_is_on_both() {
        for n in 1..=6 {
            let lines = || (0..Line::count(n) as u32).map(Line);
            for (a, b) in lines().flat_map(|a| lines().map(move |b| (a, b))) {
                let mut squares = (0..n * n).map(|at| Square::new(at / n + 1, at % n + 1));
                let is_on_both = |square: &Square| {
                    a != b && [a, b].iter().all(|line| square.lines(n).contains(line))
                };
                assert_eq!(a.crossing(b, n), squares.find(is_on_both));
            }
        }
    }
}
