//! Moves the queens of a placement one at a time, to bring it nearer to blocking.
//!
//! The least cover cannot guide this: its total equals the number of missing queens until it suddenly refutes.
//! The entropy of the fractional completion can, since it falls as the completions get fewer. So a move is
//! accepted by the Metropolis rule on that entropy.

use crate::studies::construct::Confinement;
use nqc_engine::board::{Instance, Residual, Square};
use nqc_engine::cover::{Scaled, Sinkhorn};
use nqc_engine::runtime::{Limits, Random, Stopped};
use rand::Rng;

const ROUNDS: u64 = 150;
const TOLERANCE: f32 = 0.02;
/// A move that raises the entropy by this many bits is accepted with chance 1 / e.
const TEMPERATURE: f64 = 0.4;

pub struct Scored {
    pub placement: Instance,
    /// Minus infinity once a cover refutes the placement.
    pub entropy: f64,
    scaling: Sinkhorn,
}

impl Scored {
    /// `None` if the queens attack each other.
    pub fn new(
        placement: Instance,
        near: Option<&Self>,
        limits: &Limits,
    ) -> Result<Option<Self>, Stopped> {
        let Ok(board) = Residual::new(&placement) else {
            return Ok(None);
        };
        let mut scaling = Sinkhorn::new(&board).with_slack_weight(1.0);
        match near {
            Some(near) => scaling.start_from(&near.scaling),
            None => drop(scaling.warm_start(u64::MAX, limits)?),
        }
        let is_refuted =
            matches!(scaling.run(ROUNDS, TOLERANCE, true, limits)?, Scaled::Refuted(_));
        Ok(Some(Self {
            placement,
            entropy: if is_refuted { f64::NEG_INFINITY } else { scaling.entropy() },
            scaling,
        }))
    }

    pub fn work(&self) -> u64 {
        self.scaling.work()
    }

    /// Tries one small change, and returns it if the walk moves there.
    pub fn step(
        &self,
        confinement: &Confinement,
        rng: &mut Random,
        limits: &Limits,
    ) -> Result<Option<Self>, Stopped> {
        let (n, mut queens) = (self.placement.n(), confinement.movable(&self.placement));
        let (first, second) =
            (rng.random_range(0..queens.len()), rng.random_range(0..queens.len()));
        if first != second && rng.random_bool(0.3) {
            (queens[first].column, queens[second].column) =
                (queens[second].column, queens[first].column);
        } else {
            let reach = [2, self.placement.queens().len() as u32, n][rng.random_range(0..5) / 2];
            let [row, column] = [queens[first].row, queens[first].column]
                .map(|at| rng.random_range(at.saturating_sub(reach).max(1)..=(at + reach).min(n)));
            queens[first] = confinement.nearest(Square::new(row, column));
        }
        let moved = confinement.placement_of(&queens);
        if moved.queens().len() != self.placement.queens().len() || moved == self.placement {
            return Ok(None);
        }
        let allowance = -TEMPERATURE * rng.random::<f64>().ln();
        Ok(Self::new(moved, Some(self), limits)?
            .filter(|next| next.entropy < self.entropy + allowance))
    }
}
