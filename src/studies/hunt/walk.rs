//! Improves a placement that is not yet a blocker, keeping its number of queens.
//!
//! The least cover is flat at the number of missing queens until it suddenly refutes. The entropy
//! of the fractional completion is not: it falls as the completions thin out. So that is the score.

use crate::engine::cover::{Scaled, Sinkhorn};
use crate::model::board::{Family, Instance, Line, Residual, Square};
use crate::runtime::{Limits, Random, Stopped};
use crate::studies::construct::LineWeights;
use rand::Rng;

const ROUNDS: u64 = 150;
const TOLERANCE: f32 = 0.02;
/// In bits of entropy.
const TEMPERATURE: f64 = 0.4;

pub struct Scored {
    pub placement: Instance,
    /// Minus infinity once a cover refutes the placement.
    pub entropy: f64,
    board: Residual,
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
            board,
            scaling,
        }))
    }

    pub fn work(&self) -> u64 {
        self.scaling.work()
    }

    /// The duals as weights, which a queen on a closed line would earn too: each closed row and
    /// column gets what it would need to cover its squares, had the queens not closed them.
    pub fn weights(&self) -> LineWeights {
        let n = self.board.n();
        let mut weights = vec![0.0; Line::count(n)];
        for (family, duals) in [Family::Column, Family::Diagonal, Family::AntiDiagonal]
            .into_iter()
            .zip(self.scaling.duals())
        {
            weights[family.range(n)].copy_from_slice(duals);
        }
        for &row in self.board.rows() {
            let cheapest = self
                .board
                .free_in_row(row)
                .map(|square| self.scaling.cost(square))
                .min_by(f32::total_cmp);
            weights[Family::Row.line(row, n).index()] = -cheapest.unwrap_or(0.0);
        }
        for family in Family::ALL {
            bridge_gaps(&mut weights[family.range(n)], self.board.open(family));
        }
        LineWeights::from_fn(n, |family, number| weights[family.line(number, n).index()])
    }

    /// Tries one small change, and returns it if the walk moves there.
    pub fn step(&self, rng: &mut Random, limits: &Limits) -> Result<Option<Self>, Stopped> {
        let (n, mut queens) = (self.board.n(), self.placement.queens().to_vec());
        let (first, second) =
            (rng.random_range(0..queens.len()), rng.random_range(0..queens.len()));
        if first != second && rng.random_bool(0.3) {
            (queens[first].column, queens[second].column) =
                (queens[second].column, queens[first].column);
        } else {
            let reach = [2, queens.len() as u32, n][rng.random_range(0..5) / 2];
            let [row, column] = [queens[first].row, queens[first].column]
                .map(|at| rng.random_range(at.saturating_sub(reach).max(1)..=(at + reach).min(n)));
            queens[first] = Square::new(row, column);
        }
        let moved = Instance::placement(n, queens);
        if moved.queens().len() < self.placement.queens().len() || moved == self.placement {
            return Ok(None);
        }
        let allowance = -TEMPERATURE * rng.random::<f64>().ln();
        Ok(Self::new(moved, Some(self), limits)?
            .filter(|next| next.entropy < self.entropy + allowance))
    }
}

/// Fills each run of closed lines from its open neighbours, carrying on the slopes that lead up to it.
fn bridge_gaps(weights: &mut [f32], open: &[bool]) {
    let known: Vec<_> = (0..weights.len()).filter(|&line| open[line]).collect();
    let slope = |from: usize, to: usize| {
        if from == to {
            0.0
        } else {
            (weights[known[to]] - weights[known[from]]) / (known[to] as f32 - known[from] as f32)
        }
    };
    let reach = (weights.len() / 20).max(2);
    let mut filled = weights.to_vec();
    for (at, pair) in known.windows(2).enumerate() {
        let (rising, falling) = (
            slope(at.saturating_sub(reach), at),
            slope(at + 1, (at + 1 + reach).min(known.len() - 1)),
        );
        for (line, weight) in filled.iter_mut().enumerate().take(pair[1]).skip(pair[0] + 1) {
            let from_left = weights[pair[0]] + rising * (line - pair[0]) as f32;
            *weight = from_left.min(weights[pair[1]] - falling * (pair[1] - line) as f32);
        }
    }
    weights.copy_from_slice(&filled);
}
