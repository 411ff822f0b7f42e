//! An axis of a chart, with ticks at round numbers.

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use plotters::coord::types::RangedCoordf64;
use std::ops::Range;

const MAX_TICKS: usize = 8;
const MARGIN: f64 = 0.04;
const LEAST_SECONDS: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scale {
    Linear,
    /// With ticks at whole numbers only.
    Counts,
    /// Logarithmic, in seconds.
    Time,
}

impl Scale {
    /// Where a value lies on the axis.
    pub fn place(self, value: f64) -> f64 {
        if self == Self::Time { value.max(LEAST_SECONDS).log10() } else { value }
    }

    pub fn label(self, place: f64) -> String {
        if self != Self::Time {
            // Rounding hides the float errors in the ticks, and adding 0 the sign of a -0.
            return ((place * 1e9).round() / 1e9 + 0.0).to_string();
        }
        let power = place.round() as i32;
        let (unit, shift) = match power {
            ..-6 => ("ns", 9),
            -6..-3 => ("µs", 6),
            -3..0 => ("ms", 3),
            0.. => ("s", 0),
        };
        format!("{} {unit}", 10f64.powi(power + shift))
    }
}

pub struct Axis {
    scale: Scale,
    line: RangedCoordf64,
}

impl Axis {
    pub fn holding(values: impl Iterator<Item = f64> + Clone, scale: Scale) -> Self {
        let places = values.map(|value| scale.place(value));
        let mut low = places.clone().reduce(f64::min).unwrap_or(0.0);
        let mut high = places.reduce(f64::max).unwrap_or(1.0);
        if scale == Scale::Time {
            (low, high) = (low.floor(), high.ceil());
        }
        let margin = if high > low { (high - low) * MARGIN } else { 0.5 };
        Self { scale, line: (low - margin..high + margin).into() }
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, pixels: (i32, i32)) -> i32 {
        self.line.map(value, pixels)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            return Vec::new();
        }
        let Range { start, end } = self.range();
        let is_short = end - start < MAX_TICKS as f64;
        if self.scale == Scale::Time || (self.scale == Scale::Counts && is_short) {
            return (start.ceil() as i32..=end.floor() as i32).map(f64::from).collect();
        }
        self.line.key_points(MAX_TICKS)
    }

    fn range(&self) -> Range<f64> {
        self.line.range()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use plotters::coord::ranged1d::BoldPoints;

    #[test]
    fn times_have_ticks_at_powers_of_ten_with_units() {
        let axis = Axis::holding([3.2e-5, 4.0].into_iter(), Scale::Time);
        let labels =
            axis.key_points(BoldPoints(8)).into_iter().map(|place| Scale::Time.label(place));
        assert!(labels.eq(["10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s", "10 s"]));
    }
}
