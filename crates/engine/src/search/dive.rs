//! A dive: it places queen after queen without backtracking, each on the square that the fractional completion
//! makes likeliest, and updates that completion by scaling. A dive that fails proves nothing.
//!
//! The guided search takes the same steps, and backtracks.

use crate::board::{Residual, Square};
use crate::cover::{Scaled, Sinkhorn};
use crate::runtime::{Limits, Random, Stopped};
use rand::Rng;

/// How closely a dive follows the fractional completion.
#[derive(Clone, Copy)]
pub struct Steering {
    /// The scaling after each queen ends after these rounds, or at this overload.
    pub rounds: u64,
    pub tolerance: f32,
    /// Each share is multiplied by a random factor between this and 1.
    pub noise: f32,
    /// Whether to look for a cover on the way.
    pub may_refute: bool,
}

#[derive(Clone)]
pub struct Dive {
    pub scaling: Sinkhorn,
    pub steering: Steering,
}

impl Dive {
    /// Rescales for the board, from the duals of the last one.
    pub fn follow(&mut self, board: &Residual, limits: &Limits) -> Result<Scaled, Stopped> {
        let Steering { rounds, tolerance, may_refute, .. } = self.steering;
        self.scaling.follow(board);
        self.scaling.run(rounds, tolerance, may_refute, limits)
    }

    /// The row whose queen is most nearly settled.
    pub fn surest_row(&self, mut rng: Option<&mut Random>) -> Option<u32> {
        let peaks = self.scaling.peaks();
        likeliest(peaks.map(|(row, share)| (row, share * self.noise(rng.as_deref_mut()))))
    }

    pub fn merit(&self, square: Square, rng: Option<&mut Random>) -> f32 {
        self.scaling.share(square) * self.noise(rng)
    }

    fn noise(&self, rng: Option<&mut Random>) -> f32 {
        rng.map_or(1.0, |rng| rng.random_range(self.steering.noise..1.0))
    }
}

pub fn likeliest<T>(merits: impl Iterator<Item = (T, f32)>) -> Option<T> {
    merits.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(choice, _)| choice)
}
