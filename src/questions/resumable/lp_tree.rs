//! What the slices of the LP search have found out about one cube.

use nqc_check::evidence::CaseTree;
use nqc_engine::search::tree::{PartialTree, Subproblem};
use std::collections::HashMap;
use std::sync::OnceLock;

#[derive(Default)]
pub struct LpTree {
    searched: HashMap<Subproblem, Searched>,
}

#[derive(Default)]
struct Searched {
    /// Shards that take up the same subproblem may end their slices in different places.
    slices: Vec<PartialTree>,
    /// The index of a slice whose open cases are all refuted, once one is known.
    refuting_slice: OnceLock<usize>,
}

impl LpTree {
    /// The open cases must be narrower than the subproblem.
    pub fn enter(&mut self, subproblem: Subproblem, mut slice: PartialTree) {
        let slices = &mut self.searched.entry(subproblem).or_default().slices;
        if !slices.iter().any(|known| known.open_cases().eq(slice.open_cases())) {
            slice.put_away();
            slices.push(slice);
        }
    }

    /// The cases that the first slice of this subproblem left open. `None` if it has had no slice.
    pub fn cases(&self, subproblem: &Subproblem) -> Option<Vec<Subproblem>> {
        Some(self.searched.get(subproblem)?.slices.first()?.open_cases().cloned().collect())
    }

    pub fn is_refuted(&self, subproblem: &Subproblem) -> bool {
        self.refuting_slice(subproblem).is_some()
    }

    pub fn refutation(&self, subproblem: &Subproblem) -> Option<CaseTree> {
        self.refuting_slice(subproblem)?.filled_by(|case| self.refutation(case))
    }

    fn refuting_slice(&self, subproblem: &Subproblem) -> Option<&PartialTree> {
        let Searched { slices, refuting_slice } = self.searched.get(subproblem)?;
        let refutes = |slice: &PartialTree| slice.open_cases().all(|case| self.is_refuted(case));
        let at = refuting_slice.get().copied().or_else(|| slices.iter().position(refutes))?;
        Some(&slices[*refuting_slice.get_or_init(|| at)])
    }
}
