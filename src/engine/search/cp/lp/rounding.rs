//! Turns tolls into a bound in integers, if floating point says that it would achieve something.

use super::bound::{Bound, Relaxed};
use super::dense::dot;
use super::model::Model;
use super::node::Node;

/// Small numbers keep proofs short. So the margin that rounding must not eat up is made as few
/// units as will do.
const UNITS_PER_MARGIN: [f64; 3] = [16.0, 128.0, 4096.0];
const LARGEST_TOLL: f64 = (1 << 30) as f64;
const LEAST_MARGIN: f64 = 1e-9;
/// A bound that rules out less than one variable in this many is not worth a new start.
const VARIABLES_PER_PRUNED: usize = 25;
/// Pruning counts only what exceeds the slack by this part of it.
const PRUNING_MARGIN: f64 = 0.1;

pub struct Proposal<'a> {
    model: &'a Model,
    node: &'a Node,
    tolls: &'a [f64],
    prices: &'a [f64],
    /// For each open row.
    cheapest: Vec<f64>,
    slack: f64,
}

impl<'a> Proposal<'a> {
    pub fn new(model: &'a Model, node: &'a Node, tolls: &'a [f64], prices: &'a [f64]) -> Self {
        let least = |least: f64, &price: &f64| if price < least { price } else { least };
        let cheapest: Vec<_> =
            model.by_row(node, prices).map(|row| row.iter().fold(f64::MAX, least)).collect();
        let idle: f64 = prices[model.squares.len()..].iter().map(|price| price.min(0.0)).sum();
        let slack = dot(tolls, &model.right_sides) - cheapest.iter().sum::<f64>() - idle;
        Self { model, node, tolls, prices, cheapest, slack }
    }

    pub fn refute(&self) -> Option<Relaxed> {
        if self.slack < -LEAST_MARGIN {
            self.rounded_to_achieve(usize::MAX, -self.slack)
        } else {
            None
        }
    }

    pub fn prune(&self) -> Option<Relaxed> {
        let margin = PRUNING_MARGIN * self.slack.abs() + LEAST_MARGIN;
        let too_dear = self.slack + margin;
        let idle_prices = &self.prices[self.model.squares.len()..];
        let mut pruned = idle_prices.iter().filter(|price| price.abs() > too_dear).count();
        for (row, cheapest) in self.model.by_row(self.node, self.prices).zip(&self.cheapest) {
            pruned += row.iter().filter(|&price| price - cheapest > too_dear).count();
        }
        let enough = 1 + self.model.variables() / VARIABLES_PER_PRUNED;
        if pruned >= enough { self.rounded_to_achieve(enough, margin) } else { None }
    }

    /// A bound that refutes the node, or rules out that many variables.
    fn rounded_to_achieve(&self, pruned: usize, margin: f64) -> Option<Relaxed> {
        for units in UNITS_PER_MARGIN {
            let bound = self.rounded(units / margin);
            let consequences = bound.consequences(self.node);
            if consequences.refute() || consequences.count(self.node) >= pruned {
                return Some(Relaxed::Bounded(bound, consequences));
            }
        }
        None
    }

    fn rounded(&self, scale: f64) -> Bound {
        let largest = self.tolls.iter().fold(0.0, |largest, toll| toll.abs().max(largest));
        let scale = scale.min(LARGEST_TOLL / largest);
        let round = |toll: &f64| (toll * scale).round() as i32;
        let (of_lines, of_sums) = self.tolls.split_at(self.model.lines.len());
        let mut tolls = vec![0; self.node.uses.len()];
        for (&line, toll) in self.model.lines.iter().zip(of_lines) {
            tolls[usize::from(line)] = round(toll);
        }
        // A row's toll adds as much to the budget as to its cheapest square.
        for &row in self.model.rows(self.node) {
            tolls[usize::from(row)] = 0;
        }
        Bound { tolls, multipliers: of_sums.iter().map(round).collect() }
    }
}
