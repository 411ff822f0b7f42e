//! Checks a cover in time n x pieces, where a piece is a run of lines whose open members have
//! weights in arithmetic progression.
//!
//! Along a stretch of a row that stays within one piece of each family, the weight of a free
//! square is a linear function of its column. So if the function is below 1 at some free square,
//! it is so at the first or the last free square of the stretch.

use super::free::FreeSquares;
use super::geometry::Family;
use crate::board::Square;
use crate::evidence::Cover;

/// Lines `first..=last`, of which the open ones weigh `start + slope * (number - first)`.
struct Piece {
    first: i64,
    last: i64,
    start: i128,
    slope: i128,
}

impl Piece {
    fn at(&self, number: i64) -> i128 {
        self.start + self.slope * i128::from(number - self.first)
    }
}

pub struct Pieces<'a> {
    free: &'a FreeSquares<'a>,
    cover: &'a Cover,
    /// Of the columns, the diagonals and the anti-diagonals.
    families: [Vec<Piece>; 3],
}

impl<'a> Pieces<'a> {
    pub fn of(free: &'a FreeSquares<'a>, cover: &'a Cover) -> Self {
        let families = [Family::Column, Family::Diagonal, Family::AntiDiagonal]
            .map(|family| split(free.open_numbers(family), family.entries(cover)));
        Self { free, cover, families }
    }

    pub fn count(&self) -> usize {
        self.families.iter().map(Vec::len).sum()
    }

    /// The row must be open.
    pub fn uncovered_in_row(&self, row: u32) -> Option<Square> {
        let needed =
            i128::from(self.cover.denominator) - i128::from(self.cover.rows[row as usize - 1]);
        if needed <= 0 {
            return None;
        }
        // The line of each family through a square of this row is its column plus an offset.
        let offsets = [0, i64::from(self.free.n - row), i64::from(row - 1)];
        let mut rests = self.families.each_ref().map(Vec::as_slice);
        loop {
            let pieces = [rests[0].first()?, rests[1].first()?, rests[2].first()?];
            let first = (0..3).map(|family| pieces[family].first - offsets[family]).max()?;
            let (last, ending) =
                (0..3).map(|family| (pieces[family].last - offsets[family], family)).min()?;
            let is_light = |&column: &i64| {
                (0..3).map(|family| pieces[family].at(column + offsets[family])).sum::<i128>()
                    < needed
            };
            let square = |column: i64| Square::new(row, column as u32);
            let from_left = (first..=last).take_while(is_light);
            let from_right = (first..=last).rev().take_while(is_light);
            for light in from_left.chain(from_right).map(square) {
                if self.free.contains(light) {
                    return Some(light);
                }
            }
            rests[ending] = &rests[ending][1..];
        }
    }
}

fn split(open_numbers: impl Iterator<Item = u32>, entries: &[u64]) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    for number in open_numbers {
        let (number, entry) = (i64::from(number), i128::from(entries[number as usize - 1]));
        if let Some(piece) = pieces.last_mut() {
            if piece.first == piece.last {
                piece.slope = (entry - piece.start) / i128::from(number - piece.first);
            }
            if piece.at(number) == entry {
                piece.last = number;
                continue;
            }
        }
        pieces.push(Piece { first: number, last: number, start: entry, slope: 0 });
    }
    pieces
}
