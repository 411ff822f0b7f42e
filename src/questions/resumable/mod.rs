//! `solve`, `count` and `first` as runs that can resume, and be spread over machines.
//!
//! The method is cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011). A *cube* is the instance with some
//! queens added. What is found out about each cube goes into the `ledger`, and from there into the checkpoint. A
//! *shard* works on its own share of the cubes, and a merge joins the ledgers of all shards.
//!
//! Invariant: a verdict or a count comes from the ledger alone, and only once it holds every case.

mod counts;
mod cube_log;
mod deal;
mod decisions;
mod job;
mod ledger;
pub(crate) mod long_run;
mod lp_tree;
mod merging;
mod siblings;
mod slices;
#[cfg(test)]
mod tests;
mod worker;

pub use job::{Job, Question};
pub(crate) use merging::Shards;

use crate::formats::checkpoint::{CheckpointLog, Reader, Shard};
use crate::questions::count::Counting;
use crate::questions::first::first_by;
use deal::{dealt_cubes, dealt_subproblems, share_of};
use ledger::{Cube, Ledger};
use long_run::LongRun;
use nqc_check::evidence::{Evidence, Verdict};
use nqc_engine::board::{Instance, Residual};
use nqc_engine::driver::{Label, Options, Outcome, Search, Spending, concluded};
use nqc_engine::error::Error;
use nqc_engine::runtime::Stopped;
use nqc_engine::search::tree::Subproblem;
use siblings::Siblings;
use std::io;
use std::path::{Path, PathBuf};
use worker::{Halt, LEAST_SLICE_SECONDS, Worker};

/// What one or more checkpoints hold, and why the run that added to them stopped.
pub struct Findings {
    ledger: Ledger,
    stopped: Stopped,
    /// A merge needs the checkpoint even of a shard that has nothing to do.
    is_started: bool,
    /// What the methods spent in the latest run. Earlier runs are not included, here or in `method`.
    spending: Spending,
    method: Option<&'static str>,
}

impl LongRun for Job {
    type Findings = Findings;

    fn file_name(&self) -> String {
        self.file_name()
    }

    fn run(&self, checkpoint: &Path, options: &Options) -> Result<Findings, Error> {
        refuse_unless_tree_search(options)?;
        run_in_slices(self.clone(), checkpoint, options, LEAST_SLICE_SECONDS)
            .map_err(Error::reading(checkpoint))
    }

    fn run_shard(&self, checkpoint: &Path, options: &Options) -> Result<bool, Error> {
        Ok(self.run(checkpoint, options)?.is_shard_finished())
    }

    fn is_shard_finished(&self, checkpoint: &Path, _: &Options) -> Result<bool, Error> {
        Ok(look_at(self, checkpoint)?.is_shard_finished())
    }

    fn merge(&self, checkpoints: &[PathBuf], options: &Options) -> Result<Findings, Error> {
        merge(self.question, &self.instance, checkpoints, options)
    }
}

fn run_in_slices(
    job: Job,
    checkpoint: &Path,
    options: &Options,
    least_slice_seconds: f64,
) -> io::Result<Findings> {
    let mut ledger = Ledger::new(job.clone());
    let log = CheckpointLog::open(checkpoint, &job, |reader| ledger.load(reader))?;
    let mut worker = Worker {
        log: Some(log),
        siblings: Some(Siblings::beside(checkpoint)),
        least_slice_seconds,
        ..Worker::without_checkpoint(ledger, options.limits())
    };
    let mut worked = Ok(());
    if job.question == Question::First {
        first_by(
            &job.instance,
            &Options { record_proof: false, ..options.clone() },
            |instance, options| {
                let cube = cube_of(&job.instance, instance);
                if !breaks_a_rule(instance) {
                    worked = worker.decide(&cube, job.shard, options);
                }
                outcome_in(&worker.ledger, &cube, options, &Stopped::interrupt())
            },
        );
    } else if !breaks_a_rule(&job.instance) {
        worked = match job.question {
            Question::Count => worker.count_share(options),
            _ => worker.decide(&Cube::new(), job.shard, options),
        };
    }
    Findings::after(worker, worked)
}

fn look_at(job: &Job, checkpoint: &Path) -> Result<Findings, Error> {
    let (mut ledger, about) = (Ledger::new(job.clone()), Error::reading(checkpoint));
    let is_started = checkpoint.try_exists().map_err(&about)?;
    if is_started {
        ledger.load(&mut Reader::of_job(checkpoint, job).map_err(&about)?).map_err(&about)?;
        if job.question == Question::First {
            Siblings::beside(checkpoint).read_into(&mut ledger);
        }
    }
    Ok(Findings { is_started, ..Findings::stored_in(ledger) })
}

/// The instance that a checkpoint is about.
pub fn instance_in(checkpoint: &Path) -> Result<Instance, Error> {
    Ok(Reader::<Job>::open(checkpoint).map_err(Error::reading(checkpoint))?.job.instance)
}

fn merge(
    question: Question,
    instance: &Instance,
    checkpoints: &[PathBuf],
    options: &Options,
) -> Result<Findings, Error> {
    refuse_unless_tree_search(options)?;
    let shard = Shards::<Job>::first_job(checkpoints)?.shard;
    let job = Job { question, instance: instance.clone(), shard };
    let mut ledger = Ledger::new(job.clone());
    let shards = Shards::read(job, checkpoints, |reader| ledger.load(reader))?;
    ledger.unmix_counts(options)?;
    let findings = Findings::stored_in(ledger);
    if question == Question::Solve && findings.ledger.completion(&Cube::new()).is_some() {
        return Ok(findings);
    }
    shards.refuse_if_any_is_missing()?;
    // At a time limit, `first` still reports the rows that it has settled.
    if question == Question::First || findings.has_answer() {
        return Ok(findings);
    }
    shards.refuse_unless_finished(|path, job| Ok(look_at(job, path)?.is_shard_finished()))?;
    // All shards are finished, so they come from releases that split differently.
    let mut worker = Worker::without_checkpoint(findings.ledger, options.limits());
    let worked = match question {
        Question::Count => worker.count_all(options),
        _ => worker.decide(&Cube::new(), Shard::default(), options),
    };
    Findings::after(worker, worked).map_err(Error::input)
}

impl Findings {
    fn stored_in(ledger: Ledger) -> Self {
        Self {
            ledger,
            stopped: unfinished(),
            is_started: true,
            spending: Spending::default(),
            method: None,
        }
    }

    fn after(mut worker: Worker, worked: Result<(), Halt>) -> io::Result<Self> {
        let stopped = match worked {
            Err(Halt::Checkpoint(error)) => return Err(error),
            Err(Halt::Stopped(stopped)) => stopped,
            Ok(()) => unfinished(),
        };
        worker.commit()?;
        Ok(Self {
            stopped,
            spending: worker.spending,
            method: worker.method,
            ..Self::stored_in(worker.ledger)
        })
    }

    /// The answer of a job of `solve` or `first`.
    pub fn outcome(&self, options: &Options) -> Outcome {
        let Job { question, instance, .. } = &self.ledger.job;
        let look_up = |own: &Instance, options: &Options| {
            outcome_in(&self.ledger, &cube_of(instance, own), options, &self.stopped)
        };
        let mut outcome = match question {
            Question::First => {
                first_by(instance, &Options { log: None, ..options.clone() }, look_up)
            }
            _ => look_up(instance, options),
        };
        if self.method.is_some() || outcome.method.is_none() {
            (outcome.method, outcome.spending) =
                (outcome.method.and(self.method), self.spending.clone());
        }
        outcome.logged(options)
    }

    /// The answer of a job of `count`. Classes take a further search, which is short next to the job.
    pub fn count(&self, counting: Counting, options: &Options) -> Result<u64, Error> {
        Ok(self.count_or_stopped(counting, options)?)
    }

    pub(crate) fn count_or_stopped(
        &self,
        counting: Counting,
        options: &Options,
    ) -> Result<u64, Stopped> {
        counting.given_total(&self.ledger.job.instance, self.total()?, &options.limits())
    }

    fn total(&self) -> Result<u64, Stopped> {
        if breaks_a_rule(&self.ledger.job.instance) {
            return Ok(0);
        }
        self.ledger.count(&Cube::new()).ok_or_else(|| self.stopped.clone())
    }

    /// Whether running the job's shard again would add nothing.
    pub fn is_shard_finished(&self) -> bool {
        self.is_started
            && (self.has_answer()
                || (self.ledger.job.question != Question::First && self.has_own_share()))
    }

    fn has_answer(&self) -> bool {
        match self.ledger.job.question {
            Question::Count => self.total().is_ok(),
            Question::Solve | Question::First => {
                self.outcome(&Options::default()).verdict != Verdict::Unknown
            }
        }
    }

    fn has_own_share(&self) -> bool {
        let (whole, shard @ Shard { index, count }) = (Cube::new(), self.ledger.job.shard);
        if let Some(tree) = self.ledger.lp_tree(&whole) {
            let is_refuted = |share: Vec<Subproblem>| share.iter().all(|own| tree.is_refuted(own));
            return dealt_subproblems(shard, |own| tree.cases(own).ok_or(())).is_ok_and(is_refuted);
        }
        let is_settled = |cubes: Vec<Cube>| {
            share_of(&cubes, index, count).all(|cube| self.ledger.is_settled(cube))
        };
        let stored_split = |cube: &Cube| self.ledger.cases(cube).ok_or(());
        count > 1 && dealt_cubes(&self.ledger.job, &whole, stored_split).is_ok_and(is_settled)
    }
}

fn refuse_unless_tree_search(options: &Options) -> Result<(), Error> {
    if matches!(options.search, Search::Sat | Search::Local) {
        return Err(Error::input("only the tree searches, auto and cp, can be resumed or sharded"));
    }
    Ok(())
}

fn unfinished() -> Stopped {
    Stopped::gave_up("the checkpoints end here; run the shards again to resume")
}

fn breaks_a_rule(instance: &Instance) -> bool {
    Residual::new(instance).is_err()
}

fn cube_of(whole: &Instance, instance: &Instance) -> Cube {
    let is_added = |queen: &&_| whole.queens().binary_search(queen).is_err();
    instance.queens().iter().filter(is_added).copied().collect()
}

fn outcome_in(ledger: &Ledger, cube: &Cube, options: &Options, stopped: &Stopped) -> Outcome {
    let stored = |stage| Label { name: "checkpoint", stage };
    let found = if let Some((stage, columns)) = ledger.completion(cube) {
        Ok((stored(*stage), Evidence::Completion(columns.clone())))
    } else if let Some((stage, refutation)) = ledger.refutation(cube) {
        Ok((stored(stage), Evidence::from(refutation)))
    } else {
        Err(stopped.clone())
    };
    let mut outcome = concluded(&ledger.instance_of(cube), found);
    // As in a plain run, the proof of a search is there only if it was asked for.
    outcome.evidence.take_if(|evidence| !options.record_proof && evidence.is_proof_by_search());
    outcome
}
