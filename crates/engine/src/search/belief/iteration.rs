//! One iteration: each block of rows in turn hears its lines, and answers them.
//!
//! With S the sum of the odds that a line's *other* squares told it, a row or column answers 1 / S,
//! since it needs a queen, and a diagonal 1 / (1 + S). Only basic operations in a fixed order are
//! used, so every CPU computes the same bits.

use super::messages::{Block, EVEN_ODDS, Heard, Messages, Slot};
use crate::runtime::simd_level;
use fearless_simd::{Simd, dispatch, f32x16, i32x16, prelude::*, u32x16};

/// Added to each S of a row or column, so that no answer is infinite and a choice can be undone.
const SOFTNESS: f32 = 1.0 / 4096.0;
const LEAST_RATIO: f32 = 1e-12;

impl Messages {
    /// Returns the doubt: the number of rows whose queen is expected off their likeliest square.
    pub fn iteration(&mut self, reinforcement: f32) -> f32 {
        dispatch!(simd_level(), simd => {
            let mut doubt = f32x16::splat(simd, 0.0);
            for block in &mut self.blocks {
                let slots = &mut self.slots[block.slots.clone()];
                let row = listen(simd, block, slots, &self.sums, &mut self.heard);
                answer(row, slots, &mut self.sums, &self.heard, reinforcement);
                doubt += row.rest / (row.top + row.rest);
            }
            doubt.reduce_sum()
        })
    }
}

/// The merits in each row: the largest, and apart from it the sum of all others.
#[derive(Clone, Copy)]
struct Merits<S: Simd> {
    top: f32x16<S>,
    rest: f32x16<S>,
}

#[inline(always)]
fn listen<S: Simd>(
    simd: S,
    block: &mut Block,
    slots: &[Slot],
    sums: &[i32],
    heard: &mut [Heard],
) -> Merits<S> {
    let (mut top, mut rest) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 0.0));
    let mut choices = u32x16::load_array(simd, slots[0].lines[0]);
    for (slot, heard) in slots.iter().zip(heard) {
        let columns = u32x16::load_array(simd, slot.lines[0]);
        let mut product = f32x16::splat(simd, 1.0);
        for (family, floor) in [SOFTNESS, 1.0, 1.0].into_iter().enumerate() {
            let sums = i32x16::load_array(
                simd,
                std::array::from_fn(|lane| sums[slot.lines[family][lane] as usize]),
            );
            let others =
                (sums - i32x16::load_array(simd, slot.told[family])).to_float::<f32x16<S>>();
            // If a sum has overflowed, this attempt is misled and fails. Nothing else depends on it.
            let cavity = others.abs() * (1.0 / EVEN_ODDS) + floor;
            cavity.store_array(&mut heard.cavities[family]);
            product *= cavity;
        }
        let merit = f32x16::load_array(simd, slot.weight) / product;
        merit.store_array(&mut heard.merit);
        choices = merit.simd_gt(top).select(columns, choices);
        (top, rest) = (top.max(merit), rest + top.min(merit));
    }
    choices.store_array(&mut block.choices);
    // A lane without a row has no merit at all, and must not lead to a division by 0.
    Merits { top: top.max(f32::MIN_POSITIVE), rest }
}

#[inline(always)]
fn answer<S: Simd>(
    row: Merits<S>,
    slots: &mut [Slot],
    sums: &mut [i32],
    heard: &[Heard],
    reinforcement: f32,
) {
    let simd = row.top.simd;
    let per_top = f32x16::splat(simd, 1.0) / row.top;
    for (slot, heard) in slots.iter_mut().zip(heard) {
        let merit = f32x16::load_array(simd, heard.merit);
        let odds = merit * EVEN_ODDS / ((row.top - merit) + row.rest + SOFTNESS);
        for family in 0..3 {
            let told =
                (odds * f32x16::load_array(simd, heard.cavities[family])).to_int::<i32x16<S>>();
            let changes = told - i32x16::load_array(simd, slot.told[family]);
            told.store_array(&mut slot.told[family]);
            for (&line, &change) in slot.lines[family].iter().zip(changes.as_slice()) {
                sums[line as usize] = sums[line as usize].wrapping_add(change);
            }
        }
        let ratio = (merit * per_top).max(LEAST_RATIO);
        (rough_power(ratio, reinforcement) * f32x16::load_array(simd, slot.bias))
            .store_array(&mut slot.weight);
    }
}

/// The bits of a float are nearly its logarithm.
#[inline(always)]
fn rough_power<S: Simd>(base: f32x16<S>, exponent: f32) -> f32x16<S> {
    const ONE: i32 = 1f32.to_bits() as i32;
    let logarithm = (base.bitcast::<i32x16<S>>() - ONE).to_float::<f32x16<S>>();
    ((logarithm * exponent).to_int::<i32x16<S>>() + ONE).bitcast()
}
