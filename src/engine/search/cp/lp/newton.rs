//! Solves a node's LP for the fractional completion of greatest entropy, by Newton's method.
//!
//! Each variable gets the share e^-price, and the tolls descend on the total of all shares plus the
//! tolls times the right sides. That function is convex, and flat where every equation holds. If
//! the equations cannot hold, or only with some shares at 0, the tolls run off, and they or their
//! direction propose a bound.

use super::bound::Relaxed;
use super::dense::{dot, shares_at};
use super::hessian::{Hessian, Spread};
use super::model::Model;
use super::node::{Grid, Node};
use super::rounding::Proposal;

const MAX_STEPS: usize = 40;
/// The last step is the first that descends less steeply than this.
const CONVERGED: f64 = 0.2;
/// Pruning starts the descent again, so in the first steps only a refutation is worth it.
const STEPS_BEFORE_PRUNING: usize = 4;
/// A step must gain this part of what its slope promises.
const LEAST_GAIN: f64 = 0.1;
const SHORTEST_STEP: f64 = 1e-12;
/// Tolls that run off get there sooner by longer steps than Newton's.
const LENGTHENING: f64 = 1.5;
const MAX_LENGTHENINGS: usize = 4;

/// The floating point part of a node: where its parent's descent ended.
#[derive(Clone)]
pub struct Tolls {
    lines: Vec<f64>,
    sums: Vec<f64>,
}

impl Tolls {
    /// Each row gets about one queen, spread evenly.
    pub fn at_root(grid: &Grid, node: &Node) -> Self {
        let squares_per_row = node.squares.len() / node.missing.max(1) + 1;
        let mut lines = vec![0.0; node.uses.len()];
        let [rows, ..] = grid.families.clone();
        lines[rows].fill(f64::from(squares_per_row.ilog2()) * std::f64::consts::LN_2);
        Self { lines, sums: Vec::new() }
    }
}

/// Holds the last solution, and the memory that the next one will need.
#[derive(Default)]
pub struct Newton {
    model: Model,
    hessian: Hessian,
    /// For each equation.
    tolls: Vec<f64>,
    direction: Vec<f64>,
    /// For each variable. A slope is the change of its price along the direction.
    prices: Vec<f64>,
    slopes: Vec<f64>,
    shares: Vec<f64>,
    trial_shares: Vec<f64>,
    total_share: f64,
}

impl Newton {
    /// The node must have had its forced moves. `spend` is told the work of each step.
    pub fn relax<Halt>(
        &mut self,
        grid: &Grid,
        node: &Node,
        tolls: &mut Tolls,
        spend: impl FnMut(u64) -> Result<(), Halt>,
    ) -> Result<Relaxed, Halt> {
        self.model.rebuild(grid, node);
        tolls.sums.resize(node.sums.len(), 0.0);
        self.tolls.clear();
        self.tolls.extend(self.model.lines.iter().map(|&line| tolls.lines[usize::from(line)]));
        self.tolls.extend(&tolls.sums);
        let relaxed = self.descend(node, spend);
        for (&line, &toll) in self.model.lines.iter().zip(&self.tolls) {
            tolls.lines[usize::from(line)] = toll;
        }
        tolls.sums.copy_from_slice(&self.tolls[self.model.lines.len()..]);
        relaxed
    }

    fn descend<Halt>(
        &mut self,
        node: &Node,
        mut spend: impl FnMut(u64) -> Result<(), Halt>,
    ) -> Result<Relaxed, Halt> {
        self.model.price(&self.tolls, &mut self.prices);
        self.shares.resize(self.model.variables(), 0.0);
        self.trial_shares.resize(self.model.variables(), 0.0);
        self.total_share = shares_at(&self.prices, &self.prices, 0.0, &mut self.shares);
        for steps in 0..MAX_STEPS {
            let descent =
                self.hessian.find_direction(&self.model, &self.shares, &mut self.direction);
            self.model.price(&self.direction, &mut self.slopes);
            self.step(descent);
            spend(std::mem::take(&mut self.hessian.work))?;
            let is_converged = descent < CONVERGED;
            let proposals = [(&self.direction, &self.slopes), (&self.tolls, &self.prices)]
                .map(|(tolls, prices)| Proposal::new(&self.model, node, tolls, prices));
            if let Some(refuted) = proposals.iter().find_map(Proposal::refute) {
                return Ok(refuted);
            }
            if (is_converged || steps >= STEPS_BEFORE_PRUNING)
                && let Some(pruned) = proposals.iter().find_map(Proposal::prune)
            {
                return Ok(pruned);
            }
            if is_converged {
                break;
            }
        }
        Ok(Relaxed::Fractional)
    }

    /// Moves along the direction about as far as that descends.
    fn step(&mut self, descent: f64) {
        let cost = dot(&self.direction, &self.model.right_sides);
        let mut step = self.longest_safe_step();
        let mut total = shares_at(&self.prices, &self.slopes, step, &mut self.shares);
        let gain = |step: f64, total: f64| self.total_share - total - step * cost;
        while gain(step, total) < LEAST_GAIN * step * descent && step > SHORTEST_STEP {
            step /= 2.0;
            total = shares_at(&self.prices, &self.slopes, step, &mut self.shares);
        }
        for _ in 0..MAX_LENGTHENINGS {
            let longer = step * LENGTHENING;
            let its_total = shares_at(&self.prices, &self.slopes, longer, &mut self.trial_shares);
            if gain(longer, its_total) <= gain(step, total) {
                break;
            }
            (step, total) = (longer, its_total);
            std::mem::swap(&mut self.shares, &mut self.trial_shares);
        }
        for (toll, change) in self.tolls.iter_mut().zip(&self.direction) {
            *toll += step * change;
        }
        for (price, slope) in self.prices.iter_mut().zip(&self.slopes) {
            *price += step * slope;
        }
        self.total_share = total;
    }

    /// Newton's step, unless that makes a share much larger than 1.
    fn longest_safe_step(&self) -> f64 {
        let mut step = 1.0;
        for (price, slope) in self.prices.iter().zip(&self.slopes) {
            let room = price.max(0.0) + 1.0;
            if -slope * step > room {
                step = room / -slope;
            }
        }
        step
    }

    /// Those of the node's squares, and then the idle ones.
    pub fn shares(&self) -> &[f64] {
        &self.shares
    }

    /// See [`Hessian::spread`].
    pub fn spread(&mut self, squares: &[usize]) -> (Spread, Vec<f64>) {
        self.hessian.spread(&self.model, &self.shares, squares)
    }
}
