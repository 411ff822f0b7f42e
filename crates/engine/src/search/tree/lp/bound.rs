//! Duals in integers, and what follows from them exactly.
//!
//! A square costs the duals of its lines. A completion pays at least for each row's cheapest square,
//! and at most a budget that the lines and sums allow. A negative gap between the two refutes the
//! node. Otherwise reduced-cost fixing rules out whatever would waste more than the gap.

use super::node::{Crossing, Node, Use};
use crate::board::Incidence;
use nqc_check::evidence::{DualBound, Step};

pub struct Bound {
    /// For each line. Rows and closed lines have none.
    pub duals: Vec<i32>,
    /// For each sum.
    pub multipliers: Vec<i32>,
}

/// What a bound says about a node.
pub struct Consequences {
    gap: i64,
    /// What each square costs above the cheapest of its row.
    reduced_costs: Vec<i64>,
    worths: Vec<i64>,
}

/// How the LP of a node ends.
pub enum Relaxed {
    /// It refutes the node, or rules out enough to start again.
    Bounded(Bound, Consequences),
    Fractional,
}

impl Bound {
    pub fn consequences(&self, node: &Node) -> Consequences {
        let mut worths: Vec<_> = self.duals.iter().map(|&dual| i64::from(dual)).collect();
        let mut gap = 0;
        for (sum, &multiplier) in node.sums.iter().zip(&self.multipliers) {
            for &line in sum.lines.iter() {
                worths[usize::from(line)] += i64::from(multiplier);
            }
            gap -= i64::from(multiplier) * i64::from(sum.queens);
        }
        for (&worth, own) in worths.iter().zip(&node.uses) {
            gap += match own {
                Use::Needed | Use::Filled => worth,
                Use::Optional => worth.max(0),
                Use::Empty => 0,
            };
        }
        let mut reduced_costs = Vec::with_capacity(node.squares.len());
        for row in node.squares.chunk_by(|a, b| a[0] == b[0]) {
            let start = reduced_costs.len();
            reduced_costs.extend(row.iter().map(|&square| self.cost(square)));
            let cheapest = reduced_costs[start..].iter().copied().min().unwrap_or(0);
            for reduced_cost in &mut reduced_costs[start..] {
                *reduced_cost -= cheapest;
            }
            gap -= cheapest;
        }
        Consequences { gap, reduced_costs, worths }
    }

    fn cost(&self, square: Crossing) -> i64 {
        square.iter().map(|&line| i64::from(self.duals[usize::from(line)])).sum()
    }

    pub fn to_step(&self, table: &Incidence) -> Step {
        let duals = self.duals.iter().enumerate().filter(|&(_, &dual)| dual != 0);
        Step::DualBound(DualBound {
            duals: duals.map(|(line, &dual)| (table.lines[line], dual)).collect(),
            multipliers: self.multipliers.clone(),
        })
    }
}

impl Consequences {
    pub fn refute(&self) -> bool {
        self.gap < 0
    }

    /// The number of squares ruled out and lines settled.
    pub fn count(&self, node: &Node) -> usize {
        let dead = self.reduced_costs.iter().filter(|&&reduced_cost| reduced_cost > self.gap);
        let is_settled =
            |&(worth, &own): &(&i64, &Use)| own == Use::Optional && worth.abs() > self.gap;
        dead.count() + self.worths.iter().zip(&node.uses).filter(is_settled).count()
    }

    pub fn apply(&self, node: &mut Node) {
        let mut reduced_costs = self.reduced_costs.iter();
        node.squares
            .retain(|_| reduced_costs.next().is_some_and(|&reduced_cost| reduced_cost <= self.gap));
        for (&worth, own) in self.worths.iter().zip(&mut node.uses) {
            if *own == Use::Optional && worth.abs() > self.gap {
                *own = if worth > 0 { Use::Needed } else { Use::Empty };
            }
        }
    }
}
