//! One round of scaling: read the loads that the tolls cause, then move the tolls.

use super::lanes::{exp2, load, log2, store};
use super::sweep::Sweep;
use super::{CLOSED, Row, Scaling};
use crate::runtime::{Limits, Stopped, simd_level};
use fearless_simd::{Simd, dispatch, f32x16, prelude::*};

/// Three families move at once, so each corrects only a part of its overload.
const STEP: f32 = 0.5;
/// A line with no load at all lowers its toll as if it had this much.
const LEAST_LOAD: f32 = 1.0 / 16.0;

/// What one sweep shows about the current tolls.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    /// The rows' cheapest prices less all tolls. Positive means refuted.
    pub margin: f64,
    /// What the lines get beyond their capacities, in queens.
    pub overload: f32,
    tolls: f64,
    idle: f32,
}

impl Scaling {
    pub(super) fn read(&mut self, limits: &Limits) -> Result<(), Stopped> {
        dispatch!(simd_level(), simd => self.set_prices(simd));
        let sweep =
            Sweep { layout: &self.layout, blocked: &self.blocked, prices: &self.prices, limits };
        sweep.run(&mut self.rows, &mut self.loads, &mut self.shares)?;
        self.reading = dispatch!(simd_level(), simd => self.total_up(simd));
        self.rounds += 1;
        self.work += self.work_per_round();
        Ok(())
    }

    /// One step with momentum, which starts again whenever it points uphill.
    pub(super) fn advance(&mut self) {
        let downhill = dispatch!(simd_level(), simd => self.move_tolls(simd));
        self.momentum_age = if downhill < 0.0 { 0.0 } else { self.momentum_age + 1.0 };
    }

    /// The function descended. It falls as the board gets harder to complete.
    pub fn entropy(&self) -> f64 {
        let spread = |row: &Row| {
            f64::from(row.mass) * (f64::from(row.spread).log2() - f64::from(row.cheapest))
        };
        self.reading.tolls
            + f64::from(self.reading.idle) * std::f64::consts::LOG2_E
            + self.rows.iter().map(spread).sum::<f64>()
    }

    #[inline(always)]
    fn set_prices<S: Simd>(&mut self, simd: S) {
        for &start in &self.active {
            let price = load(simd, &self.tolls, start) + load(simd, &self.surcharges, start);
            let is_open = load(simd, &self.capacities, start).simd_gt(0.0);
            store(is_open.select(price, f32x16::splat(simd, CLOSED)), &mut self.prices, start);
            store(f32x16::splat(simd, 0.0), &mut self.loads, start);
        }
    }

    #[inline(always)]
    fn total_up<S: Simd>(&mut self, simd: S) -> Reading {
        let (mut tolls, mut overload, mut idle) =
            (0.0, f32x16::splat(simd, 0.0), f32x16::splat(simd, 0.0));
        for &start in &self.active {
            let (capacity, toll) =
                (load(simd, &self.capacities, start), load(simd, &self.tolls, start));
            let mut held = load(simd, &self.loads, start);
            if self.idleness > 0.0 && start >= self.layout.width {
                let empty = capacity * exp2(-toll) * self.idleness;
                (idle, held) = (idle + empty, held + empty);
                store(held, &mut self.loads, start);
            }
            overload += (held - capacity).max(0.0);
            tolls += f64::from((capacity * toll).reduce_sum());
        }
        let cheapest: f64 = self.rows.iter().map(|row| f64::from(row.mass * row.cheapest)).sum();
        Reading {
            margin: cheapest - tolls,
            overload: overload.reduce_sum(),
            tolls,
            idle: idle.reduce_sum(),
        }
    }

    /// Returns how far momentum agrees with the slope.
    #[inline(always)]
    fn move_tolls<S: Simd>(&mut self, simd: S) -> f32 {
        let momentum = self.momentum_age / (self.momentum_age + 3.0);
        let mut downhill = f32x16::splat(simd, 0.0);
        for &start in &self.active {
            let floor = if start < self.layout.width { -CLOSED } else { 0.0 };
            let (capacity, toll, anchor) = (
                load(simd, &self.capacities, start),
                load(simd, &self.tolls, start),
                load(simd, &self.anchors, start),
            );
            let pressure =
                log2((load(simd, &self.loads, start) / capacity.max(1e-9)).max(LEAST_LOAD));
            let next = capacity.simd_gt(0.0).select((toll + pressure * STEP).max(floor), anchor);
            downhill += capacity * (next - toll) * (next - anchor);
            store((next + (next - anchor) * momentum).max(floor), &mut self.tolls, start);
            store(next, &mut self.anchors, start);
        }
        downhill.reduce_sum()
    }
}
