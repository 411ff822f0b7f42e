//! A case tree with holes, as a slice of the LP search leaves it. Checkpoints store these.

use crate::board::Line;
use nqc_check::evidence::CaseTree;
use serde::{Deserialize, Serialize};

/// A board with all that is known in one case of its tree. The default is the whole board.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Subproblem {
    /// A bit for each free square of the board, row by row, which is set if it is ruled out. A queen
    /// that the case has placed is the last square of her row.
    pub dead: Vec<u64>,
    /// The diagonals that must get a queen.
    pub used: Vec<Line>,
    /// The sums that the tree has named on the way here, each with its number of queens.
    pub sums: Vec<(Vec<Line>, i32)>,
    /// Where Newton's method starts. Like the entropy, they only steer.
    pub duals: Vec<i32>,
    /// Of the fractional completion, in tenths.
    pub entropy: i32,
}

impl Subproblem {
    pub fn is_dead(&self, square: usize) -> bool {
        self.dead.get(square / 64).is_some_and(|bits| bits >> (square % 64) & 1 == 1)
    }

    /// Each branching makes it so. Hence no subproblem can be a case of itself.
    pub fn is_narrower_than(&self, other: &Self) -> bool {
        let knowledge = |own: &Self| {
            let dead: usize = own.dead.iter().map(|bits| bits.count_ones() as usize).sum();
            (dead, own.used.len() + own.sums.len())
        };
        knowledge(self) > knowledge(other)
    }

    /// The part of their work that each is likely to take.
    pub fn likely_parts(subproblems: &[Self]) -> Vec<f64> {
        /// A tree grows by this factor with each tenth of entropy, as measured on hard prefixes.
        const GROWTH: f64 = 1.02;
        let most = subproblems.iter().map(|own| own.entropy).max().unwrap_or(0);
        let size = |own: &Self| GROWTH.powi(own.entropy.saturating_sub(most));
        let total: f64 = subproblems.iter().map(size).sum();
        subproblems.iter().map(|own| size(own) / total).collect()
    }
}

/// It becomes a case tree once a refutation of each open case is put in.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PartialTree {
    /// Each open case, after the steps since the last one.
    pub open: Vec<(CaseTree, Subproblem)>,
    pub last_steps: CaseTree,
}

impl PartialTree {
    pub fn open_cases(&self) -> impl Iterator<Item = &Subproblem> {
        self.open.iter().map(|(_, case)| case)
    }

    pub fn leave_open(&mut self, case: Subproblem) {
        self.open.push((std::mem::take(&mut self.last_steps), case));
    }

    pub fn append(&mut self, other: Self) {
        for (steps, case) in other.open {
            self.last_steps.append(steps);
            self.leave_open(case);
        }
        self.last_steps.append(other.last_steps);
    }

    pub fn filled_by(
        &self,
        mut refutation: impl FnMut(&Subproblem) -> Option<CaseTree>,
    ) -> Option<CaseTree> {
        let mut tree = CaseTree::default();
        for (steps, case) in &self.open {
            tree.append(steps.clone());
            tree.append(refutation(case)?);
        }
        tree.append(self.last_steps.clone());
        Some(tree)
    }

    /// Frees the memory of a tree that is one of many.
    pub fn put_away(&mut self) {
        self.open.iter_mut().for_each(|(steps, _)| steps.put_away());
        self.last_steps.put_away();
    }
}
