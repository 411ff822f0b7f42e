//! Arithmetic on 16 floats at a time.
//!
//! Only basic operations in a fixed order are used, so every CPU computes the same bits.

use fearless_simd::{Simd, f32x16, i32x16, prelude::*};

pub const LANES: usize = 16;

#[inline(always)]
pub fn chunks(values: &[f32]) -> &[[f32; LANES]] {
    values.as_chunks().0
}

#[inline(always)]
pub fn chunks_mut(values: &mut [f32]) -> &mut [[f32; LANES]] {
    values.as_chunks_mut().0
}

#[inline(always)]
pub fn load<S: Simd>(simd: S, values: &[f32], start: usize) -> f32x16<S> {
    f32x16::from_slice(simd, &values[start..start + LANES])
}

#[inline(always)]
pub fn store<S: Simd>(chunk: f32x16<S>, values: &mut [f32], start: usize) {
    chunk.store_slice(&mut values[start..start + LANES]);
}

/// 2^x for x up to 60, within 4 parts in a million. Results below 2^-60 are raised to that.
#[inline(always)]
pub fn exp2<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    // Adding this leaves the nearest integer in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let x = x.max(-60.0);
    let shifted = x + ROUNDER;
    let f = x - (shifted - ROUNDER);
    let power =
        (((f * 0.009_582_853 + 0.055_906_426) * f + 0.240_240_99) * f + 0.693_124_2) * f + 1.0;
    (power.bitcast::<i32x16<S>>() + (shifted.bitcast::<i32x16<S>>() << 23)).bitcast()
}

/// The logarithm of positive, normal floats.
#[inline(always)]
pub fn log2<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    let bits = x.bitcast::<i32x16<S>>();
    let exponent = (bits - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa: f32x16<S> = (bits - (exponent << 23)).bitcast();
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    ((z * z * 0.598_978_6 + 0.961_470_6) * z * z + 2.885_39) * z + exponent.to_float::<f32x16<S>>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use fearless_simd::{Level, dispatch};

    #[test]
    fn approximations_are_close_and_the_same_on_every_unit() {
        for x in (-5000..500).map(|step| step as f32 / 100.0) {
            let on = |level| dispatch!(level, simd => (exp2(f32x16::splat(simd, x))[0], log2(f32x16::splat(simd, x.exp2()))[0]));
            let (power, logarithm) = on(Level::new());
            assert!(
                (power / x.exp2() - 1.0).abs() < 1e-5 && (logarithm - x).abs() < 1e-5,
                "at {x}"
            );
            assert_eq!((power, logarithm), on(Level::baseline()));
        }
    }
}
