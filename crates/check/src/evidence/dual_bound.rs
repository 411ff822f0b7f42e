//! Dual bounds in few bytes: as differences, each a base 64 VLQ as in source maps.

use crate::board::Line;
use serde::{Deserialize, Serialize};
use std::fmt::{self, Write};

const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/// A digit holds five bits, and this one if more follow.
const MORE: u64 = 32;
/// Far more than a difference of duals needs.
const MAX_BITS: u32 = 40;

/// A cover that need not refute. What is left of its budget rules out squares and settles lines.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct DualBound {
    pub duals: Vec<(Line, i32)>,
    /// One for each sum in force, oldest first.
    pub multipliers: Vec<i32>,
}

pub fn write(out: &mut impl Write, dual_bound: &DualBound) -> fmt::Result {
    write_number(out, dual_bound.multipliers.len() as i64)?;
    for &multiplier in &dual_bound.multipliers {
        write_number(out, multiplier.into())?;
    }
    let (mut next_line, mut last_dual) = (0, 0);
    for &(line, dual) in &dual_bound.duals {
        let (gap, change) = (i64::from(line.0) - next_line, i64::from(dual) - last_dual);
        write_number(out, 2 * change + i64::from(gap != 0))?;
        if gap != 0 {
            write_number(out, gap)?;
        }
        (next_line, last_dual) = (i64::from(line.0) + 1, dual.into());
    }
    Ok(())
}

pub fn parse(text: &str) -> Option<DualBound> {
    let (mut digits, mut dual_bound) = (text.bytes(), DualBound::default());
    for _ in 0..usize::try_from(read_number(&mut digits)?).ok()? {
        dual_bound.multipliers.push(read_number(&mut digits)?.try_into().ok()?);
    }
    let (mut line, mut dual) = (0, 0);
    while digits.len() > 0 {
        let number = read_number(&mut digits)?;
        dual += number.div_euclid(2);
        if number % 2 != 0 {
            line += read_number(&mut digits)?;
        }
        dual_bound.duals.push((Line(line.try_into().ok()?), dual.try_into().ok()?));
        line += 1;
    }
    Some(dual_bound)
}

fn write_number(out: &mut impl Write, number: i64) -> fmt::Result {
    let mut bits = 2 * number.unsigned_abs() + u64::from(number < 0);
    while bits >= MORE {
        out.write_char(DIGITS[(MORE + bits % MORE) as usize].into())?;
        bits /= MORE;
    }
    out.write_char(DIGITS[bits as usize].into())
}

fn read_number(digits: &mut impl Iterator<Item = u8>) -> Option<i64> {
    let mut bits = 0;
    for shift in (0..MAX_BITS).step_by(5) {
        let symbol = digits.next()?;
        let digit = DIGITS.iter().position(|&known| known == symbol)? as u64;
        bits |= (digit % MORE) << shift;
        if digit < MORE {
            let size = (bits / 2) as i64;
            return Some(if bits % 2 == 0 { size } else { -size });
        }
    }
    None
}
