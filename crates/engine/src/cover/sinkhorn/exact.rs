//! Turns duals into an integer cover.
//!
//! The duals are rounded and become the weights of the columns and diagonals. Each row then gets
//! exactly what its lightest free square lacks, so the result covers whatever the rounding did.

use super::lanes::LANES;
use super::{Row, Sinkhorn};
use crate::board::Family;
use crate::cover::empty_line;
use crate::runtime::{Limits, Stopped, vectorised};
use nqc_check::evidence::SparseCover;

const LARGEST_ENTRY: f64 = (1 << 26) as f64;
/// The weight of a closed line. It exceeds the sum of any three real entries, and three times it still fits in
/// 32 bits.
const CLOSED_ENTRY: u32 = 1 << 29;

impl Sinkhorn {
    /// The cover that the current duals give, if it refutes the board.
    pub(super) fn exact_cover(&self, limits: &Limits) -> Result<Option<SparseCover>, Stopped> {
        let cover = self.integer_cover(limits)?;
        let total: u64 = cover.weights.iter().map(|&(_, entry)| entry).sum();
        Ok((total < self.rows.len() as u64 * cover.denominator).then_some(cover))
    }

    /// The cover that the current duals give.
    pub(super) fn integer_cover(&self, limits: &Limits) -> Result<SparseCover, Stopped> {
        let entries = self.rounded_duals();
        let mut lightest = Vec::with_capacity(self.rows.len());
        for rows in self.rows.chunks(256) {
            limits.check()?;
            lightest.extend(rows.iter().map(|row| self.lightest_square(&entries, row)));
        }
        let one = lightest.iter().copied().max().unwrap_or(0).max(1);
        let row_line = |row: &Row| Family::Row.line(row.number, self.layout.n);
        if let Some(empty) = lightest.iter().position(|&weight| weight >= CLOSED_ENTRY) {
            let rows: Vec<_> = self.rows.iter().map(|row| row.number).collect();
            return Ok(empty_line::other_lines(Family::Row, &rows, rows[empty], self.layout.n));
        }
        let rows =
            self.rows.iter().zip(lightest).map(|(row, weight)| (row_line(row), one - weight));
        let others =
            self.open_indices().map(|index| (self.layout.line(index), entries[index].min(one)));
        let weights: Vec<_> = rows
            .chain(others)
            .filter(|&(_, entry)| entry > 0)
            .map(|(line, entry)| (line, u64::from(entry)))
            .collect();
        Ok(SparseCover { denominator: one.into(), weights })
    }

    pub(super) fn open_indices(&self) -> impl Iterator<Item = usize> + '_ {
        self.active
            .iter()
            .flat_map(|&start| start..start + LANES)
            .filter(|&index| self.capacities[index] > 0.0)
    }

    fn rounded_duals(&self) -> Vec<u32> {
        // Column duals may be negative. Raising them all alike changes nothing.
        let columns = self.open_indices().take_while(|&index| index < self.layout.width);
        let lowest = columns.map(|index| self.duals[index]).fold(f32::INFINITY, f32::min);
        let dual = |index: usize| {
            f64::from(self.duals[index])
                - f64::from(if index < self.layout.width { lowest } else { 0.0 })
        };
        let scale = LARGEST_ENTRY / self.open_indices().map(dual).fold(1.0, f64::max);
        let mut entries = vec![0; self.layout.len()];
        for &start in &self.active {
            entries[start..start + LANES].fill(CLOSED_ENTRY);
        }
        for index in self.open_indices() {
            entries[index] = (dual(index) * scale).clamp(0.0, LARGEST_ENTRY) as u32;
        }
        entries
    }

    fn lightest_square(&self, entries: &[u32], row: &Row) -> u32 {
        let listed = self.listing.squares()[row.listed.clone()].iter();
        if self.listing.is_of_allowed() {
            let weight = |&square| self.layout.indices(square).iter().map(|&at| entries[at]).sum();
            return listed.map(weight).fold(CLOSED_ENTRY, u32::min);
        }
        let mut blocked = listed.map(|square| square.column as usize - 1).peekable();
        vectorised(
            #[inline(always)]
            || {
                let mut least = CLOSED_ENTRY;
                for run in &self.layout.runs {
                    let mut start = run.start;
                    while start < run.end {
                        let end = blocked.next_if(|&column| column < run.end).unwrap_or(run.end);
                        if end > start {
                            let [columns, diagonals, anti_diagonals] =
                                self.layout.slices(entries, row.number, &(start..end));
                            least = columns
                                .iter()
                                .zip(diagonals)
                                .zip(anti_diagonals)
                                .fold(least, |least, ((a, b), c)| least.min(a + b + c));
                        }
                        start = start.max(end + 1);
                    }
                }
                least
            },
        )
    }
}
