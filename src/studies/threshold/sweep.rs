//! Goes through all placements by rising size, until a size has a blocker.
//!
//! Which completions are found depends on the timing of the threads. The verdict of each task, and
//! its blockers, do not, and the result is drawn from those alone.

use super::job::Job;
use super::ledger::Ledger;
use super::plan::{Phase, Task};
use super::pool::Index;
use super::rows::Attacks;
use super::task::Settler;
use crate::formats::checkpoint::CheckpointLog;
use nqc_engine::runtime::Limits;
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock};

/// Gets the size being swept, and the share of its placements that is settled.
pub(crate) type Progress<'a> = &'a (dyn Fn(u32, f64) + Sync);

pub struct Sweep<'a> {
    pub job: Job,
    pub attacks: &'a Attacks,
    pub limits: &'a Limits,
    pub progress: Progress<'a>,
}

/// What the threads share during a phase.
struct Shared<'a> {
    ledger: &'a mut Ledger,
    log: Option<&'a mut CheckpointLog>,
    waiting: std::vec::IntoIter<Task>,
    settled_share: &'a mut f64,
    failure: Option<std::io::Error>,
}

impl Sweep<'_> {
    /// Stops early, with the ledger as far as it got, when a limit is reached.
    pub fn run(
        &self,
        largest_size: u32,
        ledger: &mut Ledger,
        mut log: Option<&mut CheckpointLog>,
    ) -> std::io::Result<()> {
        for size in 1..=largest_size {
            self.sweep_size(size, ledger, log.as_deref_mut())?;
            if !ledger.finding(self.attacks, size, self.job).is_clean() {
                break;
            }
        }
        log.map_or(Ok(()), CheckpointLog::commit)
    }

    fn sweep_size(
        &self,
        size: u32,
        ledger: &mut Ledger,
        mut log: Option<&mut CheckpointLog>,
    ) -> std::io::Result<()> {
        let phases = self.job.phases(self.attacks, size);
        let total_weight: f64 =
            phases.iter().flat_map(|phase| &phase.tasks).map(|task| task.weight(size)).sum();
        let mut settled_share = 0.0;
        for phase in &phases {
            let (done, waiting): (Vec<Task>, Vec<Task>) =
                phase.tasks.iter().partition(|task| ledger.has(size, task.number));
            settled_share += done.iter().map(|task| task.weight(size) / total_weight).sum::<f64>();
            if self.limits.check().is_err()
                || !waiting.first().is_some_and(|task| self.is_needed(ledger, size, task))
            {
                continue;
            }
            let mut index = Index::new(self.job.n, phase.first);
            index.add(&ledger.pool);
            let index = RwLock::new(index);
            let log = log.as_deref_mut();
            let shared = Mutex::new(Shared {
                ledger,
                log,
                waiting: waiting.into_iter(),
                settled_share: &mut settled_share,
                failure: None,
            });
            self.limits.in_pool(|| {
                rayon::broadcast(|_| self.work(size, total_weight, phase, &index, &shared))
            });
            shared
                .into_inner()
                .unwrap_or_else(PoisonError::into_inner)
                .failure
                .map_or(Ok(()), Err)?;
        }
        Ok(())
    }

    /// The witness is the blocker of the earliest task, so that it does not depend on the threads. A task
    /// before a known blocker must therefore still run.
    fn is_needed(&self, ledger: &Ledger, size: u32, task: &Task) -> bool {
        self.job.finds_all
            || ledger.first_blocked_task(size).is_none_or(|blocked| task.number < blocked)
    }

    fn work<'a>(
        &self,
        size: u32,
        total_weight: f64,
        phase: &Phase,
        index: &RwLock<Index>,
        shared: &Mutex<Shared<'a>>,
    ) {
        let settler = Settler {
            attacks: self.attacks,
            limits: self.limits,
            size,
            finds_all: self.job.finds_all,
        };
        let lock =
            || -> MutexGuard<Shared<'a>> { shared.lock().unwrap_or_else(PoisonError::into_inner) };
        loop {
            let mut state = lock();
            let Some(task) = state
                .waiting
                .next()
                .filter(|task| state.failure.is_none() && self.is_needed(state.ledger, size, task))
            else {
                return;
            };
            drop(state);
            let known =
                index.read().unwrap_or_else(PoisonError::into_inner).containing(task.second);
            let Ok(result) = settler.settle(phase, task, known) else {
                return;
            };
            index.write().unwrap_or_else(PoisonError::into_inner).add(&result.completions);
            let mut state = lock();
            if let Some(Err(error)) =
                state.log.as_mut().map(|log| log.append(&result, &result.completions))
            {
                state.failure = Some(error);
            }
            state.ledger.enter(result);
            *state.settled_share += task.weight(size) / total_weight;
            (self.progress)(size, *state.settled_share);
        }
    }
}
