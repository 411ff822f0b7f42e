//! Budgets that do not depend on the machine, so that a run repeats exactly.

use std::ops::{Add, Div, Mul, Sub};

/// Rough nanoseconds, counted by formula. Arithmetic stops at [`Self::NONE`] and [`Self::UNLIMITED`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Work(u64);

impl Work {
    pub const NONE: Self = Self(0);
    pub const UNLIMITED: Self = Self(u64::MAX);

    pub const fn of_nanos(nanos: u64) -> Self {
        Self(nanos)
    }

    pub const fn of_micros(micros: u64) -> Self {
        Self(micros * 1000)
    }

    pub const fn of_millis(millis: u64) -> Self {
        Self::of_micros(millis * 1000)
    }

    pub const fn of_seconds(seconds: u64) -> Self {
        Self::of_millis(seconds * 1000)
    }

    pub const fn nanos(self) -> u64 {
        self.0
    }

    /// How often this pays for something that costs so much.
    pub fn pays_for(self, cost: Self) -> u64 {
        self.0 / cost.0.max(1)
    }
}

impl Add for Work {
    type Output = Self;

    fn add(self, more: Self) -> Self {
        Self(self.0.saturating_add(more.0))
    }
}

impl Sub for Work {
    type Output = Self;

    fn sub(self, less: Self) -> Self {
        Self(self.0.saturating_sub(less.0))
    }
}

impl Mul<u64> for Work {
    type Output = Self;

    fn mul(self, factor: u64) -> Self {
        Self(self.0.saturating_mul(factor))
    }
}

impl Div<u64> for Work {
    type Output = Self;

    fn div(self, divisor: u64) -> Self {
        Self(self.0 / divisor)
    }
}
