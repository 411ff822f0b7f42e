//! One round of scaling: read the loads that the duals cause, then move the duals.

use super::lanes::{exp2, load, log2, store};
use super::loads::LoadPass;
use super::{CLOSED, Row, Sinkhorn};
use crate::runtime::{Limits, Stopped, simd_level};
use fearless_simd::{Simd, dispatch, f32x16, prelude::*};

/// The part of its overload that a line corrects in one round. All three families move at once, so full steps
/// would overshoot.
const STEP: f32 = 0.5;
/// A line with no load at all lowers its dual as if it had this much.
const LEAST_LOAD: f32 = 1.0 / 16.0;

/// What one pass shows about the current duals.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    /// The rows' cheapest costs less all duals. Positive means refuted.
    pub margin: f64,
    /// What the lines get beyond their capacities, in queens.
    pub overload: f32,
    duals: f64,
    slack: f32,
}

impl Sinkhorn {
    pub(super) fn read(&mut self, limits: &Limits) -> Result<(), Stopped> {
        dispatch!(simd_level(), simd => self.set_costs(simd));
        let pass = LoadPass {
            layout: &self.layout,
            listing: &self.listing,
            costs: &self.costs,
            spare: &self.spare,
            limits,
        };
        pass.run(&mut self.rows, &mut self.loads, &mut self.shares)?;
        self.reading = dispatch!(simd_level(), simd => self.total_up(simd));
        self.rounds += 1;
        self.work += self.work_per_round();
        Ok(())
    }

    /// One step with momentum, which starts again whenever it points uphill.
    pub(super) fn advance(&mut self) {
        let downhill = dispatch!(simd_level(), simd => self.move_duals(simd));
        self.momentum_age = if downhill < 0.0 { 0.0 } else { self.momentum_age + 1.0 };
    }

    /// The convex function that scaling minimises. At its minimum it is the entropy of the fractional
    /// completion, in bits, which falls as the board gets harder to complete.
    pub fn entropy(&self) -> f64 {
        let partition = |row: &Row| {
            f64::from(row.mass) * (f64::from(row.partition).log2() - f64::from(row.cheapest))
        };
        self.reading.duals
            + f64::from(self.reading.slack) * std::f64::consts::LOG2_E
            + self.rows.iter().map(partition).sum::<f64>()
    }

    #[inline(always)]
    fn set_costs<S: Simd>(&mut self, simd: S) {
        for &start in &self.active {
            let cost = load(simd, &self.duals, start) + load(simd, &self.penalties, start);
            let is_open = load(simd, &self.capacities, start).simd_gt(0.0);
            store(is_open.select(cost, f32x16::splat(simd, CLOSED)), &mut self.costs, start);
            store(f32x16::splat(simd, 0.0), &mut self.loads, start);
        }
    }

    #[inline(always)]
    fn total_up<S: Simd>(&mut self, simd: S) -> Reading {
        let (mut duals, mut overload, mut slack) =
            (0.0, f32x16::splat(simd, 0.0), f32x16::splat(simd, 0.0));
        for &start in &self.active {
            let (capacity, dual) =
                (load(simd, &self.capacities, start), load(simd, &self.duals, start));
            let mut held = load(simd, &self.loads, start);
            if self.slack_weight > 0.0 && start >= self.layout.width {
                let empty = capacity * exp2(-dual) * self.slack_weight;
                (slack, held) = (slack + empty, held + empty);
                store(held, &mut self.loads, start);
            }
            overload += (held - capacity).max(0.0);
            duals += f64::from((capacity * dual).reduce_sum());
        }
        let cheapest: f64 = self.rows.iter().map(|row| f64::from(row.mass * row.cheapest)).sum();
        Reading {
            margin: cheapest - duals,
            overload: overload.reduce_sum(),
            duals,
            slack: slack.reduce_sum(),
        }
    }

    /// Returns a positive number if the momentum points the same way as the new step.
    #[inline(always)]
    fn move_duals<S: Simd>(&mut self, simd: S) -> f32 {
        let momentum = self.momentum_age / (self.momentum_age + 3.0);
        let mut downhill = f32x16::splat(simd, 0.0);
        for &start in &self.active {
            let floor = load(simd, &self.floors, start);
            let (capacity, dual, anchor) = (
                load(simd, &self.capacities, start),
                load(simd, &self.duals, start),
                load(simd, &self.anchors, start),
            );
            let pressure =
                log2((load(simd, &self.loads, start) / capacity.max(1e-9)).max(LEAST_LOAD));
            let next = capacity.simd_gt(0.0).select((dual + pressure * STEP).max(floor), anchor);
            downhill += capacity * (next - dual) * (next - anchor);
            store((next + (next - anchor) * momentum).max(floor), &mut self.duals, start);
            store(next, &mut self.anchors, start);
        }
        downhill.reduce_sum()
    }
}
