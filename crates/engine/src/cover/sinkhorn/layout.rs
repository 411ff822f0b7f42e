//! Where the columns and both kinds of diagonal sit in one flat array.
//!
//! Along a row all three indices rise by one per square, so a row reads three contiguous slices.
//! Only chunks that hold an open column are visited, which makes the cost follow the residual board.

use super::lanes::LANES;
use crate::board::{Family, Line, Square};
use std::ops::Range;

pub const FAMILIES: [Family; 3] = [Family::Column, Family::Diagonal, Family::AntiDiagonal];

#[derive(Clone, Debug)]
pub struct Layout {
    pub n: u32,
    /// `n` rounded up to whole chunks.
    pub width: usize,
    /// Whole chunks of column indices that together hold every open column.
    pub runs: Vec<Range<usize>>,
}

impl Layout {
    pub fn new(n: u32, open_columns: &[u32]) -> Self {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for start in open_columns.iter().map(|&column| (column as usize - 1) / LANES * LANES) {
            match runs.last_mut() {
                Some(run) if run.end >= start => run.end = start + LANES,
                _ => runs.push(start..start + LANES),
            }
        }
        Self { n, width: (n as usize).next_multiple_of(LANES), runs }
    }

    pub fn len(&self) -> usize {
        5 * self.width
    }

    /// The index of line 1 of each of [`FAMILIES`].
    pub fn starts(&self) -> [usize; 3] {
        [0, self.width, 3 * self.width]
    }

    /// The indices of the three lines through the first square of a row.
    #[inline(always)]
    pub fn offsets(&self, row: u32) -> [usize; 3] {
        [0, self.width + (self.n - row) as usize, 3 * self.width + row as usize - 1]
    }

    pub fn indices(&self, square: Square) -> [usize; 3] {
        self.offsets(square.row).map(|offset| offset + square.column as usize - 1)
    }

    /// The family and number of the line at an index. Padding has numbers past the family's end.
    pub fn line_at(&self, index: usize) -> (Family, u32) {
        let family = (index / self.width).div_ceil(2);
        (FAMILIES[family], (index - self.starts()[family]) as u32 + 1)
    }

    /// The index must not be padding.
    pub fn line(&self, index: usize) -> Line {
        let (family, number) = self.line_at(index);
        family.line(number, self.n)
    }

    /// The entries of the three lines through each square of a run.
    #[inline(always)]
    pub fn slices<'a, T>(&self, values: &'a [T], row: u32, run: &Range<usize>) -> [&'a [T]; 3] {
        let [_, diagonal, anti_diagonal] = self.offsets(row);
        [
            &values[run.clone()],
            &values[diagonal..][run.clone()],
            &values[anti_diagonal..][run.clone()],
        ]
    }

    pub fn squares_per_row(&self) -> usize {
        self.runs.iter().map(Range::len).sum()
    }

    /// The first index of every chunk that the given rows read, ascending.
    pub fn chunks_read(&self, rows: impl Iterator<Item = u32>) -> Vec<usize> {
        let mut is_read = vec![false; self.len() / LANES];
        let has_few_gaps = 2 * self.squares_per_row() > self.width;
        if has_few_gaps {
            is_read.fill(true);
        } else {
            for offset in rows.flat_map(|row| self.offsets(row)) {
                for run in &self.runs {
                    is_read[(offset + run.start) / LANES..(offset + run.end).div_ceil(LANES)]
                        .fill(true);
                }
            }
        }
        (0..is_read.len()).filter(|&chunk| is_read[chunk]).map(|chunk| chunk * LANES).collect()
    }
}
