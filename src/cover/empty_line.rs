//! The simplest cover: if a row has no free square, the other rows cover everything. Likewise for
//! columns. Finding one takes O(n) time on boards far too large for any other method.

use crate::board::{Family, Residual, Square};
use crate::evidence::Cover;
use crate::runtime::{Limits, Stopped};

const NANOSECONDS_PER_PROBE: u64 = 10;
/// A prime above the largest n. Steps of this size visit every line, and soon leave an attacked run.
const STRIDE: usize = 2_654_435_761;

/// Gives up after about `work` nanoseconds.
pub fn cover(board: &Residual, work: u64, limits: &Limits) -> Result<Option<Cover>, Stopped> {
    let (missing, mut probes_left) = (board.missing(), work / NANOSECONDS_PER_PROBE);
    let (rows, columns) = (board.rows(), board.columns());
    for (family, lines, others) in [(Family::Row, rows, columns), (Family::Column, columns, rows)] {
        for (at, &line) in lines.iter().enumerate() {
            limits.check()?;
            let crossings =
                std::iter::successors(Some(at), |at| Some((at + STRIDE % missing) % missing));
            let mut squares = crossings.take(missing).map(|at| match family {
                Family::Row => Square::new(line, others[at]),
                _ => Square::new(others[at], line),
            });
            let Some(probes) = squares.position(|square| board.is_free(square)) else {
                let is_other =
                    |number: u32| number != line && board.open(family)[number as usize - 1];
                return Ok(Some(Cover::from_fn(board.n(), 1, |own, number| {
                    u64::from(own == family && is_other(number))
                })));
            };
            let Some(left) = probes_left.checked_sub(probes as u64 + 1) else { return Ok(None) };
            probes_left = left;
        }
    }
    Ok(None)
}
