//! An anytime search for small blockers.
//!
//! It works in numbered rounds, each with a random stream of its own and each trying for one queen
//! fewer than the record. It starts from nothing: no stored seed or blocker is used.

mod blocker;
mod entry;
mod record;
mod rounds;
mod seeds;
mod walk;

pub use blocker::Blocker;
pub use entry::{FoundSeed, HuntOptions, hunt, hunt_seed};
pub(crate) use entry::{SEED_SIZES, refuse_unless_start};

use crate::formats::checkpoint::Shard;
use crate::model::board::Instance;
use crate::runtime::{Limits, Stopped, Work, in_order};
use crate::studies::construct::{best_from, limits_for_first_answer};
use crate::studies::threshold::{Job, Study};
use record::Record;
use rounds::Round;
use std::sync::{Mutex, PoisonError};

/// Up to here, going through all smaller placements takes seconds, and proves the result smallest.
const MAX_N_TO_EXHAUST: u32 = 23;
/// The search that a user's placement, or one with a queen dropped, may take.
const PATIENT_WORK: Work = Work::of_seconds(3);
/// The share of the time limit that is kept for shrinking.
const SHRINKING_SHARE: f64 = 0.15;
/// Beyond this, completing every placement with a queen dropped would take many minutes.
const MAX_N_TO_SHRINK: u32 = 600;

/// The rounds `first`, `first + step`, ... below `end`.
#[derive(Clone, Copy)]
struct Rounds {
    pub first: u64,
    pub step: u64,
    pub end: u64,
}

impl Rounds {
    /// Deals the rounds out to threads of its own, until they or the time run out. On the shared pool it
    /// would keep a program's other searches waiting.
    fn play(self, limits: &Limits, play: impl Fn(u64, &Limits) -> Result<(), Stopped> + Sync) {
        let mut rounds = (self.first..self.end).step_by(self.step as usize);
        let alone = limits.on_one_thread();
        // Running out of time is the usual way to end.
        let _: Result<(), Stopped> = in_order(
            limits.thread_count(),
            |_| Vec::from_iter(rounds.next()),
            |round| {
                alone.check()?;
                play(round, &alone)
            },
            |results| results.collect(),
        );
    }
}

struct Hunt<'a> {
    pub n: u32,
    /// Placements to begin with, blockers or not.
    pub starts: &'a [Instance],
    pub rounds: Rounds,
    pub limits: &'a Limits,
    pub on_improvement: &'a (dyn Fn(&Blocker) + Sync),
}

impl Hunt<'_> {
    pub fn run(&self) -> Option<Blocker> {
        let (record, limits) = (Record::new(self.on_improvement), self.limits);
        let shrinks = self.n <= MAX_N_TO_SHRINK;
        let searching = match limits.time_left() {
            Some(time) if shrinks => limits.within(Some(time.mul_f64(1.0 - SHRINKING_SHARE))),
            _ => limits.clone(),
        };
        for start in self.starts {
            record.offer_trimmed(start.clone(), "the start", PATIENT_WORK, &searching);
        }
        let (building, refuting) = limits_for_first_answer(self.n, limits);
        if let Ok(first) = best_from(self.n, Vec::new(), &building) {
            record.offer(first, "construction", PATIENT_WORK, &refuting);
        }
        if !self.exhaust(&record, &searching) {
            self.rounds.play(&searching, |number, limits| {
                Round { number, record: &record, starts: self.starts, limits }.play()
            });
            if shrinks {
                // Running out of time only leaves minimality unproven.
                let _ = record.shrink(PATIENT_WORK, limits);
            }
        }
        record.finish()
    }

    /// Tells whether the record is now proven smallest.
    fn exhaust(&self, record: &Record, limits: &Limits) -> bool {
        let study = Study {
            job: Job::new(self.n, Shard::default(), false),
            start: None,
            checkpoint: None,
            limits,
            progress: &|_, _| {},
        };
        let mut least_size = 0;
        if self.n <= MAX_N_TO_EXHAUST
            && let Ok(bounds) = study.bounds()
        {
            least_size = bounds.lower as usize + 1;
            if let Some(witness) = bounds.witness {
                record.enter(witness.placement, witness.outcome, "exhaustive search");
            }
        }
        let mut best = record.best();
        let Some(best) = best.as_mut() else { return true };
        if best.size() == least_size {
            (best.is_minimal, best.is_smallest) = (true, true);
        }
        best.is_smallest
    }
}

/// The solution of least spread that the rounds find, and the first round that found it.
fn best_seed(
    size: u32,
    rounds: Rounds,
    limits: &Limits,
    on_improvement: impl Fn(&FoundSeed) + Sync,
) -> Option<FoundSeed> {
    let best: Mutex<Option<FoundSeed>> = Mutex::new(None);
    let rank = |found: &FoundSeed| (found.seed.spread(), found.round);
    rounds.play(limits, |round, limits| {
        let Some(seed) = seeds::find_seed(size, round, limits)? else { return Ok(()) };
        let found = FoundSeed { seed, round };
        let mut best = best.lock().unwrap_or_else(PoisonError::into_inner);
        if best.as_ref().is_none_or(|old| rank(&found) < rank(old)) {
            on_improvement(best.insert(found));
        }
        Ok(())
    });
    best.into_inner().unwrap_or_else(PoisonError::into_inner)
}
