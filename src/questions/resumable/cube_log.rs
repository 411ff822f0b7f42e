//! Turns what the guided search has finished into entries of the ledger.
//!
//! Refuted cases first wait in memory. When a larger case is refuted, it replaces the waiting ones inside it. About
//! once a second, all that are waiting are saved, with the splits that lead to them. So the search is never cut
//! short, and the checkpoint gets a few large entries instead of many small ones.

use super::deal::share_of;
use super::job::Question;
use super::ledger::{Cube, Entry, Fact};
use super::worker::{Halt, Worker};
use crate::formats::checkpoint::Shard;
use nqc_check::evidence::{CaseTree, Refutation, Stage};
use nqc_engine::board::{Line, Square};
use nqc_engine::runtime::Stopped;
use nqc_engine::search::Answer;
use nqc_engine::search::tree::{CubeLog, Position, propagate};
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

pub struct SearchLog<'a>(Mutex<LogState<'a>>);

/// A case, as its line and its queen, with its refutation.
type Finished = ((Line, Square), CaseTree);

/// The state that the search's threads share, behind one lock.
struct LogState<'a> {
    worker: &'a mut Worker,
    shard: Shard,
    /// The cubes assigned to this shard. `None` during its first try at the whole board.
    share: Option<Vec<Cube>>,
    /// For each case that is open, its finished cases that are not saved.
    waiting: HashMap<Position, Vec<Finished>>,
    may_save: bool,
    /// When the search first asked whether to go on.
    search_start: Option<Instant>,
    last_save: Instant,
    last_note: Instant,
    /// An error in writing the checkpoint. The search cannot return one, so it is kept here until the search ends.
    halt: Option<Halt>,
}

impl<'a> SearchLog<'a> {
    pub fn new(worker: &'a mut Worker, shard: Shard) -> Self {
        Self(Mutex::new(LogState {
            worker,
            shard,
            share: None,
            waiting: HashMap::new(),
            may_save: false,
            search_start: None,
            last_save: Instant::now(),
            last_note: Instant::now(),
            halt: None,
        }))
    }

    /// Returns the time of the last entry, and this shard's cubes if they were assigned.
    pub fn close(self, saves_the_rest: bool) -> Result<(Instant, Option<Vec<Cube>>), Halt> {
        let mut state = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        state.halt.take().map_or(Ok(()), Err)?;
        if saves_the_rest && state.may_save {
            state.save_all()?;
        }
        Ok((state.last_note, state.share))
    }

    fn state(&self) -> MutexGuard<'_, LogState<'a>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with_state<T>(
        &self,
        work: impl FnOnce(&mut LogState) -> Result<T, Halt>,
    ) -> Result<T, Stopped> {
        let mut state = self.state();
        work(&mut state).map_err(|halt| {
            state.halt.get_or_insert(halt);
            Stopped::interrupt()
        })
    }
}

impl CubeLog for SearchLog<'_> {
    fn share(&self) -> Result<Vec<Cube>, Stopped> {
        self.with_state(|state| {
            let share = state.deal()?;
            (state.share, state.may_save) = (Some(share.clone()), true);
            state.waiting.clear();
            Ok(share.iter().map(|cube| state.added_by(cube)).collect())
        })
    }

    fn open_cases(&self, added: &[Square]) -> Option<Vec<Cube>> {
        let state = self.state();
        let (cube, ledger) = (state.cube_with(added.iter().copied()), &state.worker.ledger);
        if state.worker.is_done_with(&cube) || ledger.is_sliced(&cube) {
            return Some(Vec::new());
        }
        let mut cases = ledger.cases(&cube)?;
        // A case that an earlier run had begun goes first, because that run judged it the likeliest.
        cases.sort_by_key(|case| !ledger.is_divided(case));
        Some(cases.iter().map(|case| state.added_by(case)).collect())
    }

    fn refuted(&self, position: &Position, proof: CaseTree) -> Result<(), Stopped> {
        self.with_state(
            |state| if state.is_first_try() { Ok(()) } else { state.finish(position, proof) },
        )
    }

    fn goes_on(&self, may_save: bool) -> bool {
        let goes_on = self.with_state(|state| {
            state.worker.catch_up()?;
            let searched = state.search_start.get_or_insert_with(Instant::now).elapsed();
            state.may_save |= may_save;
            if state.may_save
                && state.last_save.elapsed().as_secs_f64() >= state.worker.least_slice_seconds
            {
                state.save_all()?;
                state.worker.commit()?;
            }
            let is_try_over =
                state.is_first_try() && searched.as_secs_f64() >= state.first_try_seconds();
            Ok(!is_try_over && !state.worker.ledger.is_answered(&state.worker.whole))
        });
        goes_on == Ok(true)
    }
}

impl LogState<'_> {
    /// Each shard first tries to decide the whole board by itself. That work is not saved, because its splits would
    /// differ from those that all shards must agree on.
    fn is_first_try(&self) -> bool {
        self.shard.count > 1 && self.share.is_none()
    }

    /// In `solve`, only the first shard tries for a whole slice, since the others would repeat its work.
    fn first_try_seconds(&self) -> f64 {
        match self.worker.ledger.job.question {
            Question::Solve if self.shard.index > 0 => {
                self.worker.least_slice_seconds / f64::from(self.shard.count)
            }
            _ => self.worker.slice_seconds(),
        }
    }

    fn deal(&mut self) -> Result<Vec<Cube>, Halt> {
        let (whole, Shard { index, count }) = (self.worker.whole.clone(), self.shard);
        if count == 1 || self.worker.is_done_with(&whole) {
            return Ok(vec![whole]);
        }
        let cubes = self.worker.deal(&whole)?;
        let mut share: Vec<_> = share_of(&cubes, index, count).cloned().collect();
        // `first` cannot go on to the next row until every shard is done. So a shard that has finished helps the
        // others, and takes their cubes in reverse order to keep out of their way.
        if self.worker.ledger.job.question == Question::First {
            for other in (1..count).map(|turn| (index + turn) % count) {
                share.extend(
                    share_of(&cubes, other, count).collect::<Vec<_>>().into_iter().rev().cloned(),
                );
            }
        }
        Ok(share)
    }

    fn cube_with(&self, added: impl Iterator<Item = Square>) -> Cube {
        let mut cube: Cube = self.worker.whole.iter().copied().chain(added).collect();
        cube.sort_unstable();
        cube
    }

    fn added_by(&self, cube: &Cube) -> Cube {
        cube.iter().copied().filter(|queen| !self.worker.whole.contains(queen)).collect()
    }

    fn cube_at(&self, cube: &[Square], branchings: &[(Line, Square)]) -> Cube {
        self.cube_with(cube.iter().copied().chain(branchings.iter().map(|&(_, queen)| queen)))
    }

    fn finish(&mut self, position: &Position, proof: CaseTree) -> Result<(), Halt> {
        let below = self.waiting.remove(position).unwrap_or_default();
        let cube = self.cube_at(&position.cube, &position.branchings);
        // Some cases of this cube are saved already. Saving only the others avoids storing those twice.
        if self.worker.ledger.is_divided(&cube) {
            self.save(position, below)?;
            self.refute_dead_cases(&cube)?;
            if self.worker.ledger.is_refuted(&cube) {
                return Ok(());
            }
        }
        let mut above = position.clone();
        match above.branchings.pop() {
            Some(branching) => self.waiting.entry(above).or_default().push((branching, proof)),
            None => self.note_refuted(&cube, proof)?,
        }
        Ok(())
    }

    /// A split has a case for each free square of its line, but the search skips those that forced moves rule out.
    fn refute_dead_cases(&mut self, cube: &Cube) -> Result<(), Halt> {
        for case in self.worker.ledger.cases(cube).unwrap_or_default() {
            if !self.worker.ledger.is_refuted(&case)
                && let Some(board) = self.worker.ledger.board_of(&case)
                && let Ok(Some(Answer::Refuted(proof))) = propagate(&board, &self.worker.limits)
            {
                self.note_refuted(&case, proof)?;
            }
        }
        Ok(())
    }

    fn save_all(&mut self) -> Result<(), Halt> {
        self.last_save = Instant::now();
        std::mem::take(&mut self.waiting)
            .into_iter()
            .try_for_each(|(position, cases)| self.save(&position, cases))
    }

    fn save(&mut self, position: &Position, cases: Vec<Finished>) -> Result<(), Halt> {
        for (last, proof) in cases {
            let branchings = [&position.branchings[..], &[last]].concat();
            for (depth, &(line, _)) in branchings.iter().enumerate() {
                let above = self.cube_at(&position.cube, &branchings[..depth]);
                if !self.worker.ledger.is_divided(&above) {
                    self.note(&above, Fact::Split(line))?;
                }
            }
            self.note_refuted(&self.cube_at(&position.cube, &branchings), proof)?;
        }
        Ok(())
    }

    fn note_refuted(&mut self, cube: &Cube, proof: CaseTree) -> Result<(), Halt> {
        self.note(cube, Fact::Refuted(Stage::Cp, Refutation::CaseTree(proof)))
    }

    fn note(&mut self, cube: &Cube, fact: Fact) -> Result<(), Halt> {
        let start = std::mem::replace(&mut self.last_note, Instant::now());
        self.worker.note(Entry::since(start, cube, fact))
    }
}
