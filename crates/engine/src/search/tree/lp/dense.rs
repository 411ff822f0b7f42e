//! Cholesky's method on a small dense matrix.
//!
//! The factor only steers, so single precision will do. Only basic operations in a fixed order are
//! used, so every CPU computes the same bits.

use crate::runtime::simd_level;
use fearless_simd::{Simd, dispatch, f32x16, prelude::*};

/// The factor grows by tiles of this many rows and one strip, which fit in the registers.
pub const TILE_ROWS: usize = 4;
/// The columns in a strip, which is one vector and one cache line.
const STRIP: usize = 16;
/// Adding this and subtracting it again rounds tiny entries to 0. Otherwise their products would be subnormal
/// floats, which are slow.
const CLEARING: f32 = 1e-12;

/// The upper half of a symmetric matrix, below `lead` rows of its factor that are already known.
/// Entries left of the diagonal hold nothing of use.
#[derive(Default)]
pub struct Matrix {
    entries: Vec<f32>,
    /// Where the first row starts, so that rows start on cache lines.
    origin: usize,
    lead: usize,
    width: usize,
    relevant: Vec<RelevantRow>,
}

/// A row of the factor that matters to the current row of tiles.
#[derive(Clone, Copy, Default)]
struct RelevantRow {
    first_strip: usize,
    /// Its entries in the columns that belong to the tiles' rows.
    factors: [f32; TILE_ROWS],
}

impl Matrix {
    /// All zeros, with room for `size` columns, of which the first `rows` have their rows too.
    pub fn reset(&mut self, lead: usize, rows: usize, size: usize) {
        self.lead = lead;
        self.width = size.next_multiple_of(STRIP);
        self.entries.clear();
        self.entries.resize((lead + rows.next_multiple_of(TILE_ROWS)) * self.width + STRIP, 0.0);
        self.origin = self.entries.as_ptr().align_offset(size_of::<[f32; STRIP]>()).min(STRIP);
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// Row `row`, where the lead rows count too.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f32] {
        &self.entries[self.origin + row * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [f32] {
        &mut self.entries[self.origin + row * self.width..][..self.width]
    }

    /// Turns the first `pivots` rows after the lead into rows of the factor, and the rest of the
    /// first `rows` into their Schur complement. `pivots` is a multiple of [`TILE_ROWS`].
    pub fn eliminate(&mut self, pivots: usize, rows: usize, least_pivot: f32) {
        dispatch!(simd_level(), simd => for first in (0..rows).step_by(TILE_ROWS) {
            self.find_relevant_rows(first, self.lead + first.min(pivots));
            self.subtract_relevant_rows(simd, first);
            if first < pivots {
                self.finish_rows(simd, first, least_pivot);
            }
        });
    }

    /// Among the first `known` rows of the factor. The early ones are sparse.
    #[inline(always)]
    fn find_relevant_rows(&mut self, first: usize, known: usize) {
        self.relevant.resize(known, RelevantRow::default());
        let mut count = 0;
        let rows = self.entries[self.origin..].chunks_exact(self.width);
        for (row, entries) in rows.take(known).enumerate() {
            let factors = entries.as_chunks().0[first / TILE_ROWS];
            self.relevant[count] = RelevantRow { first_strip: row * (self.width / STRIP), factors };
            count +=
                usize::from(factors.iter().fold(0, |bits, factor| bits | factor.to_bits()) != 0);
        }
        self.relevant.truncate(count);
    }

    /// Subtracts the contributions of the relevant rows from one row of tiles.
    #[inline(always)]
    fn subtract_relevant_rows<S: Simd>(&mut self, simd: S, first: usize) {
        let strips = self.width / STRIP;
        let all = self.entries[self.origin..].as_chunks_mut().0;
        let (above, tiles) = all.split_at_mut((self.lead + first) * strips);
        for strip in first / STRIP..strips {
            let mut sums = [f32x16::splat(simd, 0.0); TILE_ROWS];
            for row in &self.relevant {
                let entries = f32x16::load_array(simd, above[row.first_strip + strip]);
                for (sum, factor) in sums.iter_mut().zip(row.factors) {
                    *sum += entries * factor;
                }
            }
            for (own, sum) in sums.into_iter().enumerate() {
                let entries = &mut tiles[own * strips + strip];
                (f32x16::load_array(simd, *entries) - sum).store_array(entries);
            }
        }
    }

    #[inline(always)]
    fn finish_rows<S: Simd>(&mut self, simd: S, first: usize, least_pivot: f32) {
        let (top, strips) = (self.lead + first, self.width / STRIP);
        let mut corner = [[0.0; TILE_ROWS]; TILE_ROWS];
        for (own, entries) in corner.iter_mut().enumerate() {
            *entries = self.row(top + own).as_chunks().0[first / TILE_ROWS];
        }
        let scales = factor_corner(&mut corner, least_pivot);
        let tiles = self.entries[self.origin + top * self.width..].as_chunks_mut().0;
        for strip in first / STRIP..strips {
            let mut finished = [f32x16::splat(simd, 0.0); TILE_ROWS];
            for own in 0..TILE_ROWS {
                let stored = &mut tiles[own * strips + strip];
                let mut entries = f32x16::load_array(simd, *stored);
                for earlier in 0..own {
                    entries -= finished[earlier] * corner[earlier][own];
                }
                finished[own] = entries * scales[own] + CLEARING - CLEARING;
                finished[own].store_array(stored);
            }
        }
        for (own, entries) in corner.iter().enumerate() {
            self.row_mut(top + own)[first + own] = entries[own];
        }
    }

    /// For each column from `first` on, the sum of the squares in the factor's rows.
    pub fn explained(&self, pivots: usize, first: usize) -> Vec<f32> {
        let mut sums = vec![0.0; self.width - first];
        dispatch!(simd_level(), _ => for row in 0..self.lead + pivots {
            for (sum, entry) in sums.iter_mut().zip(&self.row(row)[first..]) {
                *sum += entry * entry;
            }
        });
        sums
    }

    /// Solves the system whose right side was column `pivots`, given the factor's diagonal in the lead.
    pub fn solve(&self, lead_pivots: &[f32], pivots: usize) -> Vec<f32> {
        let mut solution = vec![0.0; self.lead + self.width];
        let (in_lead, after_lead) = solution.split_at_mut(self.lead);
        dispatch!(simd_level(), simd => {
            for at in (0..pivots).rev() {
                let (row, start) = (self.row(self.lead + at), at / STRIP * STRIP);
                let known = dot_of_strips(simd, &row[start..], &after_lead[start..]);
                after_lead[at] = (row[pivots] - known) / row[at];
            }
            for (at, pivot) in lead_pivots.iter().enumerate() {
                let row = self.row(at);
                in_lead[at] = (row[pivots] - dot_of_strips(simd, row, after_lead)) / pivot;
            }
        });
        solution.truncate(self.lead + pivots);
        solution
    }
}

/// Factors the square in which a row of tiles meets the diagonal. Returns one over each pivot.
#[inline(always)]
fn factor_corner(corner: &mut [[f32; TILE_ROWS]; TILE_ROWS], least_pivot: f32) -> [f32; TILE_ROWS] {
    let mut scales = [0.0; TILE_ROWS];
    for own in 0..TILE_ROWS {
        let (above, rest) = corner.split_at_mut(own);
        let row = &mut rest[0];
        for earlier in above {
            for (entry, other) in row.iter_mut().zip(*earlier) {
                *entry -= earlier[own] * other;
            }
        }
        // Only rounding makes a pivot negative, and then the rest of its row is noise of that size.
        let pivot = row[own].abs().max(least_pivot).sqrt();
        scales[own] = 1.0 / pivot;
        for entry in row.iter_mut() {
            *entry *= scales[own];
        }
        row[own] = pivot;
    }
    scales
}

#[inline(always)]
fn dot_of_strips<S: Simd>(simd: S, left: &[f32], right: &[f32]) -> f32 {
    let mut sums = f32x16::splat(simd, 0.0);
    for (&left, &right) in left.as_chunks().0.iter().zip(right.as_chunks().0) {
        sums += f32x16::load_array(simd, left) * f32x16::load_array(simd, right);
    }
    sums.reduce_sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::random;
    use rand::Rng;

    #[test]
    fn the_solution_fits_the_system() {
        let mut rng = random(0, 0);
        for (lead, size) in [(0, 4), (0, 16), (3, 44), (21, 20)] {
            let unknowns = lead + size;
            // A random factor whose lead is diagonal, beside the right side as it is after elimination.
            let mut draw = |row: usize, column: usize| match column {
                _ if column == row => rng.random_range(1.0..2.0),
                _ if column < row.max(lead) => 0.0,
                _ => rng.random_range(-0.3..0.3f32),
            };
            let factor: Vec<Vec<_>> = (0..unknowns)
                .map(|row| (0..=unknowns).map(|column| draw(row, column)).collect())
                .collect();
            let entry = |i: usize, j: usize| factor.iter().map(|row| row[i] * row[j]).sum::<f32>();
            let mut matrix = Matrix::default();
            matrix.reset(lead, size, size + 1);
            for (i, known) in factor.iter().enumerate() {
                for (j, &own) in known.iter().enumerate().skip(i.max(lead)) {
                    matrix.row_mut(i)[j - lead] = if i < lead { own } else { entry(i, j) };
                }
            }
            matrix.eliminate(size, size, 0.0);
            let lead_pivots: Vec<_> = (0..lead).map(|at| factor[at][at]).collect();
            let solution = matrix.solve(&lead_pivots, size);
            for i in 0..unknowns {
                let found: f32 = (0..unknowns).map(|j| entry(i, j) * solution[j]).sum();
                assert!((found - entry(i, unknowns)).abs() < 1e-4, "row {i} of {unknowns}");
            }
        }
    }
}
