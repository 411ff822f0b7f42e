//! One pass over the squares: spreads each row's queen by cost, and adds up what each line gets.

use super::lanes::{LANES, chunks, chunks_mut, exp2};
use super::layout::Layout;
use super::{CLOSED, Row};
use crate::board::Listing;
use crate::runtime::{Limits, Stopped, simd_level};
use fearless_simd::{Simd, dispatch, f32x16, prelude::*};
use std::sync::{Arc, Mutex, PoisonError};

/// Below this many squares, handing rows to other threads costs more than it saves.
const LEAST_SQUARES_OF_PART: usize = 1 << 18;
/// Each part of a pass has its own loads to clear and to add up. That pays only if it has so many squares for
/// each line.
const LEAST_SQUARES_PER_LINE: usize = 32;
const MAX_PARTS: usize = 64;
const SQUARES_BETWEEN_CHECKS: usize = 1 << 24;

/// Room for the parts of a pass. Fresh memory in each round would cost a tenth of the time.
#[derive(Clone, Debug, Default)]
pub struct SpareRoom(Arc<Mutex<Vec<Vec<f32>>>>);

impl SpareRoom {
    fn with_zeros<R>(&self, len: usize, work: impl FnOnce(&mut [f32]) -> R) -> R {
        let spare = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut room = spare().pop().unwrap_or_default();
        room.clear();
        room.resize(len, 0.0);
        let result = work(&mut room);
        spare().push(room);
        result
    }
}

pub struct LoadPass<'a> {
    pub layout: &'a Layout,
    pub listing: &'a Listing,
    pub costs: &'a [f32],
    pub spare: &'a SpareRoom,
    pub limits: &'a Limits,
}

impl LoadPass<'_> {
    /// Adds to `loads`, and sets each row's `cheapest` and `partition`.
    pub fn run(
        &self,
        rows: &mut [Row],
        loads: &mut [f32],
        shares: &mut [f32],
    ) -> Result<(), Stopped> {
        if self.listing.is_of_allowed() {
            self.limits.check()?;
            dispatch!(simd_level(), simd => for row in rows { self.add_sparse_row(simd, row, loads, shares); });
            return Ok(());
        }
        let squares = rows.len() * self.layout.squares_per_row();
        let least = LEAST_SQUARES_OF_PART.max(LEAST_SQUARES_PER_LINE * self.layout.len());
        self.run_in_parts((squares / least).clamp(1, MAX_PARTS), rows, loads, shares)
    }

    /// Splits the rows among threads. The parts, and the order in which they are added up, depend on the board
    /// alone. So the floats are the same on any number of threads, and so are the queens that a dive places.
    fn run_in_parts(
        &self,
        parts: usize,
        rows: &mut [Row],
        loads: &mut [f32],
        shares: &mut [f32],
    ) -> Result<(), Stopped> {
        if parts < 2 {
            return self.run_part(rows, loads, shares);
        }
        let (upper_rows, lower_rows) = rows.split_at_mut(rows.len() / 2);
        self.spare.with_zeros(loads.len() + shares.len(), |room| {
            let (lower_loads, lower_shares) = room.split_at_mut(loads.len());
            let mut upper = || self.run_in_parts(parts / 2, upper_rows, loads, shares);
            let mut lower = || self.run_in_parts(parts / 2, lower_rows, lower_loads, lower_shares);
            let (upper, lower) = if self.limits.thread_count() > 1 {
                self.limits.in_any_pool(|| rayon::join(upper, lower))
            } else {
                (upper(), lower())
            };
            loads.iter_mut().zip(lower_loads).for_each(|(load, more)| *load += *more);
            upper.and(lower)
        })
    }

    fn run_part(
        &self,
        rows: &mut [Row],
        loads: &mut [f32],
        shares: &mut [f32],
    ) -> Result<(), Stopped> {
        let rows_per_batch = SQUARES_BETWEEN_CHECKS.div_ceil(self.layout.squares_per_row().max(1));
        for batch in rows.chunks_mut(rows_per_batch) {
            self.limits.check()?;
            dispatch!(simd_level(), simd => for row in batch { self.add_row(simd, row, loads, shares); });
        }
        Ok(())
    }

    #[inline(always)]
    fn add_sparse_row<S: Simd>(
        &self,
        simd: S,
        row: &mut Row,
        loads: &mut [f32],
        shares: &mut [f32],
    ) {
        let squares = &self.listing.squares()[row.listed.clone()];
        let shares = &mut shares[..squares.len().next_multiple_of(LANES).max(LANES)];
        shares[squares.len()..].fill(CLOSED);
        row.cheapest = CLOSED;
        for (cost, &square) in shares.iter_mut().zip(squares) {
            *cost = self.layout.indices(square).iter().map(|&index| self.costs[index]).sum();
            row.cheapest = if *cost < row.cheapest { *cost } else { row.cheapest };
        }
        let (cheapest, mut sums) = (f32x16::splat(simd, row.cheapest), f32x16::splat(simd, 0.0));
        for slot in chunks_mut(shares) {
            let powers = exp2(cheapest - f32x16::load_array(simd, *slot));
            sums += powers;
            powers.store_array(slot);
        }
        row.partition = sums.reduce_sum();
        let scale = row.mass / row.partition;
        for (&power, &square) in shares.iter().zip(squares) {
            for index in self.layout.indices(square) {
                loads[index] += power * scale;
            }
        }
    }

    #[inline(always)]
    fn add_row<S: Simd>(&self, simd: S, row: &mut Row, loads: &mut [f32], shares: &mut [f32]) {
        let runs = &self.layout.runs;
        let mut least = f32x16::splat(simd, CLOSED);
        for run in runs {
            let [columns, diagonals, anti_diagonals] =
                self.layout.slices(self.costs, row.number, run);
            let lines = chunks(columns).iter().zip(chunks(diagonals)).zip(chunks(anti_diagonals));
            for (slot, ((&a, &b), &c)) in chunks_mut(&mut shares[run.clone()]).iter_mut().zip(lines)
            {
                let costs = f32x16::load_array(simd, a)
                    + f32x16::load_array(simd, b)
                    + f32x16::load_array(simd, c);
                least = least.min(costs);
                costs.store_array(slot);
            }
        }
        if !row.listed.is_empty() {
            for square in &self.listing.squares()[row.listed.clone()] {
                shares[square.column as usize - 1] = CLOSED;
            }
            least = f32x16::splat(simd, CLOSED);
            for &costs in runs.iter().flat_map(|run| chunks(&shares[run.clone()])) {
                least = least.min(f32x16::load_array(simd, costs));
            }
        }
        row.cheapest = least.reduce_min();
        let (cheapest, mut sums) = (f32x16::splat(simd, row.cheapest), f32x16::splat(simd, 0.0));
        for run in runs {
            for slot in chunks_mut(&mut shares[run.clone()]) {
                let powers = exp2(cheapest - f32x16::load_array(simd, *slot));
                sums += powers;
                powers.store_array(slot);
            }
        }
        row.partition = sums.reduce_sum();
        let scale = row.mass / row.partition;
        for run in runs {
            for offset in self.layout.offsets(row.number) {
                for (slot, &powers) in chunks_mut(&mut loads[offset..][run.clone()])
                    .iter_mut()
                    .zip(chunks(&shares[run.clone()]))
                {
                    (f32x16::load_array(simd, *slot) + f32x16::load_array(simd, powers) * scale)
                        .store_array(slot);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::board::Residual;
    use crate::board::drawn;
    use crate::cover::Sinkhorn;
    use crate::runtime::Limits;

    #[test]
    fn a_pass_in_parts_spreads_every_row_and_rounds_alike_on_any_number_of_threads() {
        let board = Residual::new(&drawn::queens(2001, 301, 1)).unwrap();
        let [alone, together] = [1, 3].map(|threads| {
            let mut scaling = Sinkhorn::new(&board);
            scaling.run(5, 0.0, false, &Limits { threads, ..Limits::default() }).unwrap();
            scaling.loads
        });
        assert!(alone == together);
        let queens = alone.iter().copied().map(f64::from).sum::<f64>() / 3.0;
        assert!((queens - board.missing() as f64).abs() < 0.01, "{queens}");
    }
}
