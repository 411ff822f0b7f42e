//! Cholesky's method on a small dense matrix.
//!
//! Only basic operations in a fixed order are used, so every CPU computes the same bits.

use super::vectors::dot_on;
use crate::runtime::simd_level;
use fearless_simd::{Simd, dispatch, f64x8, prelude::*};

const LANES: usize = 8;
/// The factor grows by tiles of this many rows and columns, which fit in the registers.
pub const TILE_ROWS: usize = 4;
const TILE_COLUMNS: usize = 2 * LANES;

/// The upper half of a symmetric matrix, below `lead` rows of its factor that are already known.
/// Entries left of the diagonal hold nothing of use.
#[derive(Default)]
pub struct Matrix {
    entries: Vec<f64>,
    /// Where the first row starts, so that rows start on cache lines.
    origin: usize,
    lead: usize,
    width: usize,
    /// Where the rows of the factor start that matter to the current row of tiles.
    relevant: Vec<usize>,
}

impl Matrix {
    /// All zeros, with room for `size` columns, of which the first `rows` have their rows too.
    pub fn reset(&mut self, lead: usize, rows: usize, size: usize) {
        self.lead = lead;
        self.width = size.next_multiple_of(TILE_COLUMNS);
        self.entries.clear();
        self.entries.resize((lead + rows.next_multiple_of(TILE_ROWS)) * self.width + LANES, 0.0);
        self.origin = self.entries.as_ptr().align_offset(size_of::<[f64; LANES]>()).min(LANES);
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// Row `row`, where the lead rows count too.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.entries[self.origin + row * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.entries[self.origin + row * self.width..][..self.width]
    }

    /// Turns the first `pivots` rows after the lead into rows of the factor, and the rest of the
    /// first `rows` into their Schur complement. `pivots` is a multiple of [`TILE_ROWS`].
    pub fn eliminate(&mut self, pivots: usize, rows: usize, least_pivot: f64) {
        dispatch!(simd_level(), simd => for first in (0..rows).step_by(TILE_ROWS) {
            self.subtract_factor(simd, first, self.lead + first.min(pivots));
            if first < pivots {
                self.finish_rows(first, least_pivot);
            }
        });
    }

    /// Takes the part that the first `known` rows of the factor explain out of one row of tiles.
    #[inline(always)]
    fn subtract_factor<S: Simd>(&mut self, simd: S, first: usize, known: usize) {
        let width = self.width;
        let (above, below) = self.entries[self.origin..].split_at_mut((self.lead + first) * width);
        // The factor's first rows are sparse.
        self.relevant.resize(known, 0);
        let mut count = 0;
        for start in (0..known).map(|row| row * width) {
            let factors = &above[start + first..][..TILE_ROWS];
            self.relevant[count] = start;
            count +=
                usize::from(factors.iter().fold(0, |bits, factor| bits | factor.to_bits()) != 0);
        }
        // A whole tile would take all sixteen registers of AVX2, and leave none for its factors.
        if S::f64s::LEN < LANES {
            subtract_products::<S, 1>(simd, above, &self.relevant[..count], below, first, width);
        } else {
            subtract_products::<S, 2>(simd, above, &self.relevant[..count], below, first, width);
        }
    }

    #[inline(always)]
    fn finish_rows(&mut self, first: usize, least_pivot: f64) {
        let (width, start) = (self.width, first / TILE_COLUMNS * TILE_COLUMNS);
        let tile = &mut self.entries[self.origin + (self.lead + first) * width..];
        for own in 0..TILE_ROWS {
            let (above, rest) = tile.split_at_mut(own * width);
            let row = &mut rest[..width];
            for earlier in above.chunks_exact(width) {
                let factor = earlier[first + own];
                for (entry, &other) in row[start..].iter_mut().zip(&earlier[start..]) {
                    *entry -= factor * other;
                }
            }
            let pivot = row[first + own].max(least_pivot).sqrt();
            let scale = 1.0 / pivot;
            for entry in &mut row[start..] {
                *entry *= scale;
            }
            row[first + own] = pivot;
        }
    }

    /// For each column from `first` on, the sum of the squares in the factor's rows.
    pub fn explained(&self, pivots: usize, first: usize) -> Vec<f64> {
        let mut sums = vec![0.0; self.width - first];
        dispatch!(simd_level(), _ => for row in 0..self.lead + pivots {
            for (sum, entry) in sums.iter_mut().zip(&self.row(row)[first..]) {
                *sum += entry * entry;
            }
        });
        sums
    }

    /// Solves the system whose right side was column `pivots`. The solution has a row's length.
    pub fn solve(&self, pivots: usize) -> Vec<f64> {
        let mut solution = vec![0.0; self.width];
        dispatch!(simd_level(), simd => for at in (0..pivots).rev() {
            let (row, start) = (self.row(self.lead + at), at / LANES * LANES);
            solution[at] = (row[pivots] - dot_on(simd, &row[start..], &solution[start..])) / row[at];
        });
        solution
    }
}

/// From the tile rows at the start of `below`, in columns from `first` on, `VECTORS` vectors at a time.
#[inline(always)]
fn subtract_products<S: Simd, const VECTORS: usize>(
    simd: S,
    above: &[f64],
    row_starts: &[usize],
    below: &mut [f64],
    first: usize,
    width: usize,
) {
    let step = VECTORS * LANES;
    for column in (first / step * step..width).step_by(step) {
        let mut sums = [[f64x8::splat(simd, 0.0); VECTORS]; TILE_ROWS];
        for &start in row_starts {
            let row = &above[start..start + width];
            let (entries, factors) = (&row[column..column + step], &row[first..first + TILE_ROWS]);
            for vector in 0..VECTORS {
                let entries = f64x8::from_slice(simd, &entries[vector * LANES..][..LANES]);
                for own in 0..TILE_ROWS {
                    sums[own][vector] += entries * factors[own];
                }
            }
        }
        for own in 0..TILE_ROWS {
            for vector in 0..VECTORS {
                let entries = &mut below[own * width + column + vector * LANES..][..LANES];
                (f64x8::from_slice(simd, entries) - sums[own][vector]).store_slice(entries);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::vectors::dot;
    use super::*;
    use crate::runtime::random;
    use rand::Rng;

    #[test]
    fn the_solution_fits_the_system() {
        let mut rng = random(0, 0);
        for size in [4, 16, 44] {
            let mut vector = || (0..size).map(|_| rng.random_range(-1.0..1.0)).collect::<Vec<_>>();
            let (vectors, right_side) = (Vec::from_iter((0..size).map(|_| vector())), vector());
            let entry = |i: usize, j: usize| dot(&vectors[i], &vectors[j]) + f64::from(i == j);
            let mut matrix = Matrix::default();
            matrix.reset(0, size, size + 1);
            for (i, &wanted) in right_side.iter().enumerate() {
                for j in i..size {
                    matrix.row_mut(i)[j] = entry(i, j);
                }
                matrix.row_mut(i)[size] = wanted;
            }
            matrix.eliminate(size, size, 0.0);
            let solution = matrix.solve(size);
            for (i, expected) in right_side.iter().enumerate() {
                let found: f64 = (0..size).map(|j| entry(i, j) * solution[j]).sum();
                assert!((found - expected).abs() < 1e-10, "row {i} of {size}");
            }
        }
    }
}
