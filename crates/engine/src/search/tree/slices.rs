//! The LP search with a checkpoint: it runs in slices of work, and a journal stores what each slice proved.
//!
//! Once a slice is used up, the search stops branching, and stores each node that it still meets as an open
//! case. Those get slices in turn. So stopping loses at most one slice, and any run or shard can take up a
//! case.

use super::lp::{self, Handover};
use super::shared::{Explored, Path, Shared};
use crate::board::Residual;
use crate::runtime::{Stopped, Work};
use crate::search::tree::{PartialTree, Subproblem};

/// Knows which subproblems of a board have had a slice, and what came of it.
pub trait Journal: Sync {
    fn next(&self, subproblem: &Subproblem) -> Result<Next, Stopped>;

    fn note(&self, subproblem: &Subproblem, tree: PartialTree) -> Result<(), Stopped>;
}

/// What is to be done about a subproblem.
pub enum Next {
    /// Search it for this much work. Even with none, the search branches once.
    Slice(Work),
    Cases(Vec<Subproblem>),
}

pub struct Slices<'a> {
    pub shared: &'a Shared<'a>,
    pub board: &'a Residual,
    pub journal: &'a dyn Journal,
}

impl Slices<'_> {
    /// `Ok` does not mean that the subproblems are refuted, only that the journal has no more work for this
    /// run.
    pub fn explore(&self, path: &mut Path, subproblems: &[Subproblem]) -> Explored {
        if subproblems.is_empty() {
            return Ok(());
        }
        let (whole, parts) = (path.divide(1) as f64, Subproblem::likely_parts(subproblems));
        let settle = |at: usize, path: &mut Path| {
            path.within((whole * parts[at]) as u64, |path| self.settle(path, &subproblems[at]))
        };
        for done in 0..subproblems.len() {
            let left = subproblems.len() - done;
            if left > 1 && self.shared.should_split() {
                return self.shared.split(path, left, |at, path| settle(done + at, path));
            }
            settle(done, path)?;
        }
        Ok(())
    }

    fn settle(&self, path: &mut Path, subproblem: &Subproblem) -> Explored {
        let Self { shared, board, journal } = *self;
        loop {
            match journal.next(subproblem).map_err(|cause| shared.stop(cause))? {
                Next::Cases(cases) => return self.explore(path, &cases),
                Next::Slice(work) => {
                    let tree = path.slice(|path| {
                        lp::explore_for(shared, path, board, subproblem, work, Handover::MEASURED)
                    })?;
                    journal.note(subproblem, tree).map_err(|cause| shared.stop(cause))?;
                }
            }
        }
    }
}
