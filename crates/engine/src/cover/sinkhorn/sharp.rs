//! A start from which scaling finds covers that only just refute a large board.
//!
//! Say that the best cover totals d less than the missing queens. Scaling spreads each row's queen over several
//! squares, which costs about 1 per row more than its cheapest square, so n in all. The cover shows only once
//! the duals are so large that d times their size exceeds that: at about n / d. Left alone, they take some n /
//! d rounds to get there. So this start takes only the shape of the duals from coarser boards, and multiplies
//! them up to that size at once.

use super::Sinkhorn;
use super::coarse::SHRINK;
use crate::runtime::{Limits, Stopped};

/// The diagonals of the coarsest board hold only this much of a queen at first. So its duals take the shape of
/// a cover even if, by its rounding, it has none.
const SQUEEZE: f32 = 0.98;
/// The rounds on the finest coarse board. Each coarser one is cheaper, and gets `MORE_ROUNDS` times as many, up
/// to `MAX_ROUNDS`.
const ROUNDS_OF_FINEST: u64 = 120;
const MORE_ROUNDS: u64 = 6;
const MAX_ROUNDS: u64 = 2000;

impl Sinkhorn {
    /// Makes the highest dual of a diagonal `sharpness` times n. The board must have a coarser one.
    pub fn sharp_start(&mut self, sharpness: f32, limits: &Limits) -> Result<(), Stopped> {
        self.sharpen(sharpness, ROUNDS_OF_FINEST, limits)
    }

    fn sharpen(&mut self, sharpness: f32, rounds: u64, limits: &Limits) -> Result<(), Stopped> {
        let mut coarse = self.coarsened(self.layout.n / SHRINK);
        if coarse.has_coarser_board() {
            coarse.sharpen(sharpness, (rounds * MORE_ROUNDS).min(MAX_ROUNDS), limits)?;
        } else {
            coarse.drift(sharpness * coarse.layout.n as f32, limits)?;
        }
        for _ in 0..rounds {
            coarse.read(limits)?;
            coarse.advance();
        }
        let factor = sharpness * self.layout.n as f32 / coarse.highest_dual().max(1.0);
        for dual in &mut coarse.duals {
            *dual *= factor;
        }
        self.interpolate(&coarse);
        self.work += coarse.work;
        Ok(())
    }

    fn drift(&mut self, highest_dual: f32, limits: &Limits) -> Result<(), Stopped> {
        let capacities = self.capacities.clone();
        for capacity in &mut self.capacities[self.layout.width..] {
            *capacity *= SQUEEZE;
        }
        while self.rounds < MAX_ROUNDS && self.highest_dual() < highest_dual {
            self.read(limits)?;
            self.advance();
        }
        self.capacities = capacities;
        self.momentum_age = 0.0;
        Ok(())
    }

    fn highest_dual(&self) -> f32 {
        self.duals[self.layout.width..].iter().copied().fold(0.0, f32::max)
    }
}
