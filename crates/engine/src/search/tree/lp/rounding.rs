//! Turns duals into a bound in integers, if floating point says that it would achieve something.

use super::bound::{Bound, Relaxed};
use super::model::Model;
use super::node::Node;
use super::vectors::dot;

/// The duals are scaled so that the bound's margin is about so many units, and then rounded. Small numbers make
/// short proofs, so the coarsest scale is tried first.
const UNITS_PER_MARGIN: [f64; 3] = [16.0, 128.0, 4096.0];
const LARGEST_DUAL: f64 = (1 << 30) as f64;
const LEAST_MARGIN: f64 = 1e-9;
/// A bound must rule out one variable in this many. A weaker one does not repay solving the LP again.
const VARIABLES_PER_PRUNED: usize = 25;
/// A square counts as ruled out only if it exceeds the gap by this part, so that it still does after rounding.
const PRUNING_MARGIN: f64 = 0.1;

pub struct Proposal<'a> {
    model: &'a Model,
    node: &'a Node,
    duals: &'a [f64],
    costs: &'a [f64],
    /// For each open row.
    cheapest: Vec<f64>,
    gap: f64,
}

impl<'a> Proposal<'a> {
    pub fn new(model: &'a Model, node: &'a Node, duals: &'a [f64], costs: &'a [f64]) -> Self {
        let least = |least: f64, &cost: &f64| if cost < least { cost } else { least };
        let cheapest: Vec<_> =
            model.by_row(node, costs).map(|row| row.iter().fold(f64::MAX, least)).collect();
        let slack: f64 = costs[model.squares.len()..].iter().map(|cost| cost.min(0.0)).sum();
        let gap = dot(duals, &model.right_sides) - cheapest.iter().sum::<f64>() - slack;
        Self { model, node, duals, costs, cheapest, gap }
    }

    pub fn refute(&self) -> Option<Relaxed> {
        if self.gap < -LEAST_MARGIN { self.rounded_to_achieve(usize::MAX, -self.gap) } else { None }
    }

    pub fn prune(&self) -> Option<Relaxed> {
        let margin = PRUNING_MARGIN * self.gap.abs() + LEAST_MARGIN;
        let too_dear = self.gap + margin;
        let slack_costs = &self.costs[self.model.squares.len()..];
        let mut pruned = slack_costs.iter().filter(|cost| cost.abs() > too_dear).count();
        for (row, cheapest) in self.model.by_row(self.node, self.costs).zip(&self.cheapest) {
            pruned += row.iter().filter(|&cost| cost - cheapest > too_dear).count();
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
        let largest = self.duals.iter().fold(0.0, |largest, dual| dual.abs().max(largest));
        let scale = scale.min(LARGEST_DUAL / largest);
        let round = |dual: &f64| (dual * scale).round() as i32;
        let (of_lines, of_sums) = self.duals.split_at(self.model.lines.len());
        let mut duals = vec![0; self.node.uses.len()];
        for (&line, dual) in self.model.lines.iter().zip(of_lines) {
            duals[usize::from(line)] = round(dual);
        }
        // A row's dual adds as much to the budget as to its cheapest square.
        for &row in self.model.rows(self.node) {
            duals[usize::from(row)] = 0;
        }
        Bound { duals, multipliers: of_sums.iter().map(round).collect() }
    }
}
