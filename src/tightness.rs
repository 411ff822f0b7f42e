//! How far the LP is from refuting an instance.

use crate::board::{Instance, Residual};
use crate::check::covers_free_squares;
use crate::cover::{Scaling, cover_of_empty_line};
use crate::driver::Options;
use crate::error::Error;
use crate::evidence::Cover;
use serde::Serialize;

/// How hard a fractional completion presses on the diagonals.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Tightness {
    /// Every fractional completion puts at least this much of a queen on some diagonal. It rises as a
    /// placement gets closer to blocking, and above 1 a cover refutes. It is in floating point, and proves
    /// nothing. `None` if a row or column has no free square.
    pub load: Option<f64>,
    /// The checked cover that shows where the pressure is. It need not refute.
    pub cover: Cover,
}

/// Measures how close an instance is to being refuted by a cover. The least cover cannot tell: its total
/// equals the number of missing queens until it suddenly refutes.
///
/// ```
/// use queens_completion::{Options, construct::central, tightness};
///
/// let load = |n| tightness(&central(n, 7).unwrap(), &Options::default()).unwrap().load.unwrap();
/// assert!(load(61) < load(41) && load(41) < 1.0 && 1.0 < load(31));
/// ```
pub fn tightness(instance: &Instance, options: &Options) -> Result<Tightness, Error> {
    let limits = options.limits();
    let board = Residual::new(instance)
        .map_err(|queen| Error::Input(format!("queen {queen} is attacked or forbidden")))?;
    if board.missing() == 0 {
        return Err(Error::input("the board is full, so there is nothing to cover"));
    }
    let (load, cover) = match cover_of_empty_line(&board, u64::MAX, &limits)? {
        Some(cover) => (None, cover),
        None => {
            let (load, cover) = Scaling::new(&board).squeeze(&limits)?;
            (Some(load), cover.to_cover(instance.n()))
        }
    };
    covers_free_squares(instance, &cover, &|_| true)?;
    Ok(Tightness { load, cover })
}
