//! The completions found so far, and an index of those that matter to the current phase.

use super::rows::{MAX_N, Solution, place};
use fearless_simd::{dispatch, prelude::*, u8x32};
use nqc_engine::board::{Square, Symmetry};
use nqc_engine::runtime::{bits, simd_level};

/// The images of the pool's completions that contain a phase's first queen.
pub struct Index {
    n: usize,
    /// For each symmetry, the square that it takes to the first queen.
    sources: Vec<(Symmetry, (usize, usize))>,
    images: Vec<Solution>,
    /// The same images again, row by row, to be scanned in vectors.
    by_row: Vec<Vec<u8>>,
}

impl Index {
    pub fn new(n: u32, first: Square) -> Self {
        let source = |symmetry: Symmetry| (symmetry, place(symmetry.inverse().square(first, n)));
        let sources = Symmetry::all().map(source).collect();
        Self { n: n as usize, sources, images: Vec::new(), by_row: vec![Vec::new(); n as usize] }
    }

    /// `completions` has one byte per queen, counted from 1.
    pub fn add(&mut self, completions: &[u8]) {
        for columns in completions.chunks_exact(self.n) {
            for &(symmetry, _) in self
                .sources
                .iter()
                .filter(|(_, (row, column))| usize::from(columns[*row]) == column + 1)
            {
                let mut image = [0; MAX_N];
                for (row, &column) in (1..).zip(columns) {
                    let (row, column) =
                        place(symmetry.square(Square::new(row, column.into()), self.n as u32));
                    image[row] = column as u8;
                }
                self.by_row.iter_mut().zip(image).for_each(|(row, column)| row.push(column));
                self.images.push(image);
            }
        }
    }

    /// The images that contain the first queen, and the second if there is one.
    pub fn containing(&self, second: Option<Square>) -> Vec<Solution> {
        let Some((row, column)) = second.map(place) else {
            return self.images.clone();
        };
        let (blocks, rest) = self.by_row[row].as_chunks::<32>();
        let mut found = Vec::with_capacity(2 * self.images.len() / self.n);
        dispatch!(simd_level(), simd => for (&block, images) in blocks.iter().zip(self.images.chunks(32)) {
            for at in bits(u8x32::load_array(simd, block).simd_eq(column as u8).to_bitmask() as u32) {
                found.push(images[at]);
            }
        });
        found.extend(
            self.images[self.images.len() - rest.len()..]
                .iter()
                .filter(|image| usize::from(image[row]) == column),
        );
        found
    }
}
