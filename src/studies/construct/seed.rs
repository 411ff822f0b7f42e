//! Seed solutions: solutions of small boards whose queens keep close to the two main diagonals. They expand
//! into blockers of large boards; see `best`. They have nothing to do with random seeds.

use nqc_engine::board::Square;

/// Each line is the round of `nqc hunt --seed-size M` that found the seed, a colon, and its columns.
const STORED: &str = include_str!("seeds.txt");

/// A solution of its own board, as the column of each row's queen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Seed(pub Vec<u32>);

impl Seed {
    /// The best seed found of each of many sizes.
    pub fn stored() -> Vec<Self> {
        let columns = |line: &str| line.split(' ').skip(1).flat_map(str::parse).collect();
        STORED.lines().map(columns).map(Self).collect()
    }

    /// The solution of the 1 x 1 board. It expands into the knight's-move solution of the paper.
    pub fn trivial() -> Self {
        Self(vec![1])
    }

    pub fn size(&self) -> u32 {
        self.0.len() as u32
    }

    pub fn queens(&self) -> impl Iterator<Item = Square> + '_ {
        (1..).zip(&self.0).map(|(row, &column)| Square::new(row, column))
    }

    /// The sum of [`spread`] over the queens.
    pub fn spread(&self) -> u64 {
        self.queens().map(|queen| u64::from(spread(queen, self.size()))).sum()
    }

    /// Its spread over the square of its size, in the limit of large expansions. The smaller, the fewer queens
    /// block.
    pub fn constant(&self) -> f64 {
        (self.spread() as f64 + 2.0 / 3.0) / f64::from(self.size()).powi(2)
    }

    /// The t for which its expansions of t n queens just block a large n x n board.
    pub fn threshold(&self) -> f64 {
        1.0 / (3.0 + (8.0 * (1.0 - self.constant())).max(0.0).sqrt())
    }

    /// Replaces each queen by a toroidal solution of `factor` queens, which is coprime to 6.
    pub fn expanded(&self, factor: u32) -> impl Iterator<Item = Square> + '_ {
        self.queens().flat_map(move |queen| {
            (1..=factor).map(move |row| {
                Square::new(
                    factor * (queen.row - 1) + row,
                    factor * (queen.column - 1) + (2 * row - 1) % factor + 1,
                )
            })
        })
    }
}

/// How far a square's diagonal and anti-diagonal are from the main ones, together.
pub(crate) fn spread(square: Square, n: u32) -> u32 {
    square.row.abs_diff(square.column) + (square.row + square.column).abs_diff(n + 1)
}
