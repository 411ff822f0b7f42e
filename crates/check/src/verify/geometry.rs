//! The checker's own geometry. From the rest of the program it takes only plain data, so a mistake in
//! how the solvers number lines or turn the board shows as a rejection.

use crate::board::{Instance, Square};
use crate::evidence::Cover;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Row,
    Column,
    Diagonal,
    AntiDiagonal,
}

impl Family {
    pub const ALL: [Self; 4] = [Self::Row, Self::Column, Self::Diagonal, Self::AntiDiagonal];

    /// Its lines, which count from 0 through all four families.
    pub fn span(self, n: u32) -> Range<usize> {
        let (straight, slanted) = (n as usize, 2 * n as usize - 1);
        let lengths = [straight, straight, slanted, slanted];
        let start: usize = lengths[..self as usize].iter().sum();
        start..start + lengths[self as usize]
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Row => "row",
            Self::Column => "column",
            Self::Diagonal => "diagonal",
            Self::AntiDiagonal => "anti-diagonal",
        }
    }

    pub fn entries(self, cover: &Cover) -> &[u64] {
        match self {
            Self::Row => &cover.rows,
            Self::Column => &cover.columns,
            Self::Diagonal => &cover.diagonals,
            Self::AntiDiagonal => &cover.anti_diagonals,
        }
    }
}

pub fn line_count(n: u32) -> usize {
    Family::AntiDiagonal.span(n).end
}

/// In the order of [`Family::ALL`].
#[inline]
pub fn lines_through(square: Square, n: u32) -> [usize; 4] {
    let (i, j, n) = (square.row as usize, square.column as usize, n as usize);
    [i - 1, n + j - 1, 3 * n + j - i - 1, 4 * n + i + j - 3]
}

pub fn excluded_lines(instance: &Instance) -> impl Iterator<Item = usize> + '_ {
    let line = |family: Family, number: u32| family.span(instance.n()).start + number as usize - 1;
    let diagonals = instance.excluded_diagonals().iter();
    let anti_diagonals = instance.excluded_anti_diagonals().iter();
    diagonals
        .map(move |&number| line(Family::Diagonal, number))
        .chain(anti_diagonals.map(move |&number| line(Family::AntiDiagonal, number)))
}

pub fn is_blocked(instance: &Instance, square: Square) -> bool {
    instance.blocked().binary_search(&square).is_ok()
        || instance.allowed().is_some_and(|allowed| allowed.binary_search(&square).is_err())
}

pub fn is_forbidden(instance: &Instance, square: Square) -> bool {
    let Square { row, column } = square;
    is_blocked(instance, square)
        || instance.excluded_diagonals().binary_search(&(instance.n() + column - row)).is_ok()
        || instance.excluded_anti_diagonals().binary_search(&(row + column - 1)).is_ok()
}

pub fn all_squares(n: u32) -> impl Iterator<Item = Square> {
    (1..=n).flat_map(move |row| (1..=n).map(move |column| Square::new(row, column)))
}

/// The square under each symmetry of the board: four rotations, and then their mirror images.
#[inline]
pub fn images_of(square: Square, n: u32) -> [Square; 8] {
    let (top, left) = (square.row, square.column);
    let (bottom, right) = (n + 1 - top, n + 1 - left);
    [
        (top, left),
        (left, bottom),
        (bottom, right),
        (right, top),
        (top, right),
        (left, top),
        (bottom, left),
        (right, bottom),
    ]
    .map(Square::from)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn squares_share_a_line_exactly_if_they_attack_each_other_in_every_image() {
        let n = 5;
        for (a, b) in all_squares(n).flat_map(|a| all_squares(n).map(move |b| (a, b))) {
            let (down, right) = (a.row.abs_diff(b.row), a.column.abs_diff(b.column));
            for (a, b) in images_of(a, n).into_iter().zip(images_of(b, n)) {
                let shares =
                    lines_through(a, n).iter().any(|line| lines_through(b, n).contains(line));
                assert_eq!(shares, down == 0 || right == 0 || down == right);
            }
        }
        assert_eq!(BTreeSet::from(images_of(Square::new(1, 2), n)).len(), 8);
    }
}
