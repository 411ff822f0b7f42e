//! One pass over the squares: spreads each row's queen by cost, and adds up what each line gets.

use super::lanes::{LANES, chunks, chunks_mut, exp2};
use super::layout::Layout;
use super::{CLOSED, Row};
use crate::model::board::Listing;
use crate::runtime::{Limits, Stopped, simd_level};
use fearless_simd::{Simd, dispatch, f32x16, prelude::*};
use rayon::prelude::*;

/// Below this many squares, handing rows to other threads costs more than it saves.
const SQUARES_PER_THREAD: usize = 1 << 18;
const SQUARES_BETWEEN_CHECKS: usize = 1 << 24;

pub struct LoadPass<'a> {
    pub layout: &'a Layout,
    pub listing: &'a Listing,
    pub costs: &'a [f32],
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
        let parts = (squares / SQUARES_PER_THREAD).clamp(1, self.limits.thread_count());
        if parts == 1 {
            return self.run_part(rows, loads, shares);
        }
        let own_loads = |rows: &mut [Row]| {
            let mut loads = vec![0.0; self.layout.len()];
            self.run_part(rows, &mut loads, &mut vec![0.0; self.layout.width]).map(|()| loads)
        };
        let rows_per_part = rows.len().div_ceil(parts);
        let parts: Result<Vec<_>, _> =
            self.limits.in_pool(|| rows.par_chunks_mut(rows_per_part).map(own_loads).collect());
        for part in parts? {
            loads.iter_mut().zip(part).for_each(|(load, share)| *load += share);
        }
        Ok(())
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
