//! The finite part of the theorem that qc(n) <= t n for all large n. See docs/theorem.md.

use super::{Rejection, queens, require};
use crate::board::{Instance, Square};
use num_rational::BigRational;

pub struct TheoremFacts {
    pub spread: u64,
    /// (spread + 2) / size^2, which bounds the spread per squared size of every expansion.
    pub constant: BigRational,
    /// (1 + t)^2 - 2 (1 - t)^2 - 8 c t^2, which is positive.
    pub slack: BigRational,
}

/// `seed` is the column of each row's queen.
pub fn verify_theorem(seed: &[u32], t: &BigRational) -> Result<TheoremFacts, Rejection> {
    let whole = |number: u64| BigRational::from_integer(number.into());
    let size = seed.len() as u32;
    queens::completion(&Instance::new(size).map_err(|error| Rejection(error.to_string()))?, seed)?;
    require!(whole(0) < *t && *t < whole(1), "t = {t} is not between 0 and 1");
    let distances = |Square { row, column }| {
        u64::from(row.abs_diff(column)) + u64::from((row + column).abs_diff(size + 1))
    };
    let spread = (1..).zip(seed).map(|(row, &column)| distances(Square::new(row, column))).sum();
    let constant = whole(spread + 2) / whole(size.into()).pow(2);
    let slack =
        (whole(1) + t).pow(2) - whole(2) * (whole(1) - t).pow(2) - whole(8) * &constant * t.pow(2);
    require!(
        slack > whole(0),
        "with c = {constant} and t = {t}, (1 + t)^2 - 2 (1 - t)^2 - 8 c t^2 = {slack} is not positive"
    );
    Ok(TheoremFacts { spread, constant, slack })
}
