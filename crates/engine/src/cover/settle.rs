//! Settles whether a cover refutes a board on which the quick methods found none.
//!
//! Scaling stops at a tolerance or after so many rounds, and either can hide a cover with a thin margin. So that
//! there is none needs more: a fractional completion that leaves room on every diagonal, or else the LP's optimum.

use super::{Bracket, PrimalDual, Sinkhorn};
use crate::board::{Incidence, Residual};
use crate::runtime::{Limits, Stopped};
use nqc_check::evidence::{Cover, SparseCover};

/// The parts of each diagonal that scaling tries to leave empty. It converges sooner for a larger one.
const ROOMS: [f32; 3] = [0.02, 0.002, 0.0002];
/// The LP's two sides agree to six places, as in `maximum`.
const PRECISION: f64 = 1e-6;
const DENOMINATOR: u64 = 1 << 44;

/// What is known about the covers of a board.
pub enum Settled {
    /// This one totals less than the missing queens. It is not checked yet.
    Refuted(Cover),
    /// A fractional completion exists.
    NoCover,
}

/// Giving up is an error, so that no caller can take it for [`Settled::NoCover`].
pub fn settle(board: &Residual, limits: &Limits) -> Result<Settled, Stopped> {
    let mut scaling = Sinkhorn::new(board);
    for room in ROOMS {
        if scaling.leaves_room(room, limits)? {
            return Ok(Settled::NoCover);
        }
    }
    let incidence = Incidence::of(board, PrimalDual::MAX_SQUARES)
        .ok_or_else(|| Stopped::too_large("the board is too large for the LP"))?;
    let mut lp = PrimalDual::new(incidence.squares, incidence.lines.len());
    let missing = board.missing() as f64;
    for _ in 0..lp.most_rounds(limits) {
        limits.check()?;
        let Bracket { placement, cover } = lp.round();
        if cover < missing - PRECISION / 2.0 {
            let weights =
                incidence.lines.iter().copied().zip(lp.integer_cover(DENOMINATOR)).collect();
            let cover = SparseCover { denominator: DENOMINATOR, weights }.to_cover(board.n());
            if cover.totals_less_than(board.missing()) {
                return Ok(Settled::Refuted(cover));
            }
        } else if placement > missing - PRECISION {
            return Ok(Settled::NoCover);
        }
    }
    Err(Stopped::gave_up("the LP stops after about a minute unless given a time limit"))
}
