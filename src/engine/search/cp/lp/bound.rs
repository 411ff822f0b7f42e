//! Prices in integers, and what follows from them exactly.
//!
//! A square costs the tolls of its lines. A completion pays at least for each row's cheapest square,
//! and at most a budget that the lines and sums allow. A negative slack between the two refutes the
//! node. Otherwise whatever would waste more than the slack is ruled out.

use super::node::{Crossing, Grid, Node, Use};
use crate::model::evidence::{Prices, Step};

pub struct Bound {
    /// For each line. Rows and closed lines have none.
    pub tolls: Vec<i32>,
    /// For each sum.
    pub multipliers: Vec<i32>,
}

/// What a bound says about a node.
pub struct Consequences {
    slack: i64,
    /// What each square costs above the cheapest of its row.
    excesses: Vec<i64>,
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
        let mut worths: Vec<_> = self.tolls.iter().map(|&toll| i64::from(toll)).collect();
        let mut slack = 0;
        for (sum, &multiplier) in node.sums.iter().zip(&self.multipliers) {
            for &line in sum.lines.iter() {
                worths[usize::from(line)] += i64::from(multiplier);
            }
            slack -= i64::from(multiplier) * i64::from(sum.queens);
        }
        for (&worth, own) in worths.iter().zip(&node.uses) {
            slack += match own {
                Use::Needed | Use::Filled => worth,
                Use::Optional => worth.max(0),
                Use::Empty => 0,
            };
        }
        let mut excesses = Vec::with_capacity(node.squares.len());
        for row in node.squares.chunk_by(|a, b| a[0] == b[0]) {
            let start = excesses.len();
            excesses.extend(row.iter().map(|&square| self.price(square)));
            let cheapest = excesses[start..].iter().copied().min().unwrap_or(0);
            for excess in &mut excesses[start..] {
                *excess -= cheapest;
            }
            slack -= cheapest;
        }
        Consequences { slack, excesses, worths }
    }

    fn price(&self, square: Crossing) -> i64 {
        square.iter().map(|&line| i64::from(self.tolls[usize::from(line)])).sum()
    }

    pub fn to_step(&self, grid: &Grid) -> Step {
        let tolls = self.tolls.iter().enumerate().filter(|&(_, &toll)| toll != 0);
        Step::Prices(Prices {
            tolls: tolls.map(|(line, &toll)| (grid.line(line), toll)).collect(),
            multipliers: self.multipliers.clone(),
        })
    }
}

impl Consequences {
    pub fn refute(&self) -> bool {
        self.slack < 0
    }

    /// The number of squares ruled out and lines settled.
    pub fn count(&self, node: &Node) -> usize {
        let dead = self.excesses.iter().filter(|&&excess| excess > self.slack);
        let is_settled =
            |&(worth, &own): &(&i64, &Use)| own == Use::Optional && worth.abs() > self.slack;
        dead.count() + self.worths.iter().zip(&node.uses).filter(is_settled).count()
    }

    pub fn apply(&self, node: &mut Node) {
        let mut excesses = self.excesses.iter();
        node.squares.retain(|_| excesses.next().is_some_and(|&excess| excess <= self.slack));
        for (&worth, own) in self.worths.iter().zip(&mut node.uses) {
            if *own == Use::Optional && worth.abs() > self.slack {
                *own = if worth > 0 { Use::Needed } else { Use::Empty };
            }
        }
    }
}
