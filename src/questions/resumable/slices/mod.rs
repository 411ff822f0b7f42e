//! Decides tight cubes by the LP search, in a way that can resume.
//!
//! The search runs in *slices* of limited work. A slice starts at one subproblem, and ends with a partial tree
//! whose open leaves are further subproblems. Each such tree is stored in the ledger.

use super::deal::dealt_subproblems;
use super::job::Question;
use super::ledger::{Cube, Entry, Fact};
use super::worker::{Halt, Worker};
use crate::formats::checkpoint::Shard;
use nqc_engine::driver::{Options, solve_in_slices};
use nqc_engine::runtime::{Stopped, Work, random};
use nqc_engine::search::tree::{Journal, Next};
use nqc_engine::search::tree::{PartialTree, Subproblem};
use rand::seq::SliceRandom;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// The LP search's work on each thread in a slice of one second. The other methods get the rest of that second.
const WORK_PER_SECOND: Work = Work::of_millis(250);

/// How far to go below a subproblem.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Stop after one branching. That does not depend on timing, so every shard gets the same cases.
    OneBranching,
    ToTheEnd,
    /// For a shard that helps with the others' shares. It shuffles the cases, so that two helpers seldom take the
    /// same one.
    ToTheEndAsHelper,
}

impl Worker {
    pub fn work_on_subproblems(
        &mut self,
        whole: &Cube,
        shard: Shard,
        options: &Options,
    ) -> Result<(), Halt> {
        let quiet = Options { progress: None, log: None, ..options.clone() };
        let share = dealt_subproblems(shard, |subproblem| {
            self.search(whole, std::slice::from_ref(subproblem), Reach::OneBranching, &quiet)?;
            let cases = self.ledger.lp_tree(whole).and_then(|tree| tree.cases(subproblem));
            Ok::<_, Halt>(cases.unwrap_or_default())
        })?;
        self.search(whole, &share, Reach::ToTheEnd, options)?;
        if self.ledger.job.question == Question::First {
            self.search(whole, &[Subproblem::default()], Reach::ToTheEndAsHelper, options)?;
        }
        Ok(())
    }

    pub fn search(
        &mut self,
        cube: &Cube,
        subproblems: &[Subproblem],
        reach: Reach,
        options: &Options,
    ) -> Result<(), Halt> {
        let instance = self.ledger.instance_of(cube);
        let mut options = self.with_time_left(options);
        if *cube != self.whole {
            // The proofs of these methods are not case trees, so they could not be joined into the proof of the
            // whole board.
            options.without.extend(["learning", "cores", "blocks", "sat"]);
        }
        let state = Mutex::new(SliceState { worker: self, last_note: Instant::now(), halt: None });
        let journal = CubeJournal { cube, reach, state };
        let outcome = solve_in_slices(&instance, &options, subproblems, &journal);
        let SliceState { last_note, halt, .. } =
            journal.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        halt.map_or(Ok(()), Err)?;
        self.method = Some("lp");
        let found = self.fact_of(outcome);
        let is_done =
            |own| matches!(self.next(cube, own, reach), Next::Cases(left) if left.is_empty());
        match found {
            Ok(fact) => self.note(Entry::since(last_note, cube, fact)),
            Err(_) if subproblems.iter().all(is_done) => Ok(()),
            Err(stopped) => Err(self.limits.reason_or(stopped).into()),
        }
    }

    fn next(&self, cube: &Cube, subproblem: &Subproblem, reach: Reach) -> Next {
        let tree = self.ledger.lp_tree(cube);
        if self.is_done_with(cube) || tree.is_some_and(|tree| tree.is_refuted(subproblem)) {
            return Next::Cases(Vec::new());
        }
        match (tree.and_then(|tree| tree.cases(subproblem)), reach) {
            (None, Reach::OneBranching) => Next::Slice(Work::NONE),
            (None, _) => {
                let work = self.slice_seconds() * WORK_PER_SECOND.nanos() as f64;
                Next::Slice(Work::of_nanos(work as u64) * self.limits.thread_count() as u64)
            }
            (Some(_), Reach::OneBranching) => Next::Cases(Vec::new()),
            (Some(cases), Reach::ToTheEnd) => Next::Cases(cases),
            (Some(mut cases), Reach::ToTheEndAsHelper) => {
                cases.shuffle(&mut random(0, self.ledger.job.shard.index.into()));
                Next::Cases(cases)
            }
        }
    }
}

struct CubeJournal<'a> {
    cube: &'a Cube,
    reach: Reach,
    state: Mutex<SliceState<'a>>,
}

/// The state that the search's threads share, behind one lock.
struct SliceState<'a> {
    worker: &'a mut Worker,
    last_note: Instant,
    /// An error in writing the checkpoint. The search cannot return one, so it is kept here until the search ends.
    halt: Option<Halt>,
}

impl<'a> CubeJournal<'a> {
    fn state(&self) -> MutexGuard<'_, SliceState<'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl SliceState<'_> {
    fn stop_for(&mut self, halt: Halt) -> Stopped {
        self.halt.get_or_insert(halt);
        Stopped::interrupt()
    }
}

impl Journal for CubeJournal<'_> {
    fn next(&self, subproblem: &Subproblem) -> Result<Next, Stopped> {
        let mut state = self.state();
        state.worker.catch_up().map_err(|halt| state.stop_for(halt))?;
        Ok(state.worker.next(self.cube, subproblem, self.reach))
    }

    fn note(&self, subproblem: &Subproblem, tree: PartialTree) -> Result<(), Stopped> {
        let mut state = self.state();
        let start = std::mem::replace(&mut state.last_note, Instant::now());
        let entry = Entry::since(start, self.cube, Fact::Searched(subproblem.clone(), tree));
        state.worker.note(entry).map_err(|halt| state.stop_for(halt))
    }
}

#[cfg(test)]
mod tests;
