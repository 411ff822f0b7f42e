//! Sums over the LP's variables, in a fixed order, so that every CPU computes the same bits.

use crate::runtime::simd_level;
use fearless_simd::{dispatch, f64x8, prelude::*};

pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks(), right.as_chunks());
    let rest: f64 = left_rest.iter().zip(right_rest).map(|(left, right)| left * right).sum();
    dispatch!(simd_level(), simd => {
        let mut sums = f64x8::splat(simd, 0.0);
        for (&left, &right) in left.iter().zip(right) {
            sums += f64x8::load_array(simd, left) * f64x8::load_array(simd, right);
        }
        sums.reduce_sum() + rest
    })
}

/// Sets each share to e^-(cost + step * slope), within a part in 10^9, and returns their total.
pub fn shares_at(costs: &[f64], slopes: &[f64], step: f64, shares: &mut [f64]) -> f64 {
    dispatch!(simd_level(), simd => {
        for ((share, cost), slope) in shares.iter_mut().zip(costs).zip(slopes) {
            *share = exp(-(cost + step * slope));
        }
        let (chunks, rest) = shares.as_chunks();
        let mut sums = f64x8::splat(simd, 0.0);
        for &chunk in chunks {
            sums += f64x8::load_array(simd, chunk);
        }
        sums.reduce_sum() + rest.iter().sum::<f64>()
    })
}

#[inline(always)]
fn exp(x: f64) -> f64 {
    // Adding this leaves the nearest integer in the low bits.
    const ROUNDER: f64 = 6_755_399_441_055_744.0;
    const TAYLOR: [f64; 9] =
        [1. / 40320., 1. / 5040., 1. / 720., 1. / 120., 1. / 24., 1. / 6., 0.5, 1., 1.];
    let x = x.clamp(-50.0, 30.0);
    let shifted = x * std::f64::consts::LOG2_E + ROUNDER;
    let rest = x - (shifted - ROUNDER) * std::f64::consts::LN_2;
    let power = TAYLOR.iter().fold(0.0, |sum, term| sum * rest + term);
    f64::from_bits(power.to_bits().wrapping_add(shifted.to_bits() << 52))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponential_is_close() {
        for x in (-5000..3000).map(|step| f64::from(step) / 100.0) {
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-9, "at {x}");
        }
    }
}
