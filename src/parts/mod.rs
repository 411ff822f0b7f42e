//! `solve`, `count` and `first` in parts, so that they can resume and be spread over machines.

mod job;
mod ledger;
mod siblings;
#[cfg(test)]
mod tests;
mod worker;

pub(crate) use job::{Job, Question};

use crate::board::{Instance, Residual};
use crate::driver::{Options, Outcome, concluded, first_by};
use crate::evidence::{Evidence, Verdict};
use crate::journal::{Journal, Reader, Roll, list_of};
use crate::runtime::Stopped;
use ledger::{Ledger, Part};
use siblings::Siblings;
use std::io;
use std::path::{Path, PathBuf};
use worker::{Halt, LEAST_SLICE_SECONDS, Worker, dealt_parts, share_of};

/// What one or more checkpoints hold, and why the run that added to them stopped.
pub(crate) struct Findings {
    ledger: Ledger,
    stopped: Stopped,
}

/// Works until the job is done or a limit is reached, and resumes where its checkpoint ends.
pub(crate) fn run(job: Job, checkpoint: &Path, options: &Options) -> io::Result<Findings> {
    run_in_slices(job, checkpoint, options, LEAST_SLICE_SECONDS)
}

fn run_in_slices(
    job: Job,
    checkpoint: &Path,
    options: &Options,
    least_slice_seconds: f64,
) -> io::Result<Findings> {
    let mut ledger = Ledger::new(job.clone());
    let journal = Journal::open(checkpoint, &job, |reader| ledger.load(reader))?;
    let siblings = if job.question == Question::First {
        Siblings::beside(checkpoint)
    } else {
        Siblings::default()
    };
    let mut worker =
        Worker { ledger, journal, siblings, limits: options.limits(), least_slice_seconds };
    let mut worked = Ok(());
    if job.question == Question::First {
        first_by(
            &job.instance,
            &Options { record_proof: false, ..options.clone() },
            |instance, options| {
                let part = part_of(&job.instance, instance);
                if !breaks_a_rule(instance) {
                    worked = worker.work_on(&part, options);
                }
                outcome_in(&worker.ledger, &part, options, &Stopped::Interrupt)
            },
        );
    } else if !breaks_a_rule(&job.instance) {
        worked = worker.work_on(&Part::new(), options);
    }
    let stopped = match worked {
        Err(Halt::Checkpoint(error)) => return Err(error),
        Err(Halt::Stopped(stopped)) => stopped,
        Ok(()) => unfinished(),
    };
    worker.journal.commit()?;
    Ok(Findings { ledger: worker.ledger, stopped })
}

/// Only reads the checkpoint, so it is safe while the job runs, even without file locks.
pub(crate) fn look_at(job: Job, checkpoint: &Path) -> io::Result<Findings> {
    let mut ledger = Ledger::new(job.clone());
    if checkpoint.try_exists()? {
        ledger.load(&mut Reader::of_job(checkpoint, &job)?)?;
        if job.question == Question::First {
            Siblings::beside(checkpoint).read_into(&mut ledger);
        }
    }
    Ok(Findings { ledger, stopped: unfinished() })
}

pub(crate) fn instance_in(checkpoint: &Path) -> io::Result<Instance> {
    Ok(Reader::<Job>::open(checkpoint)?.job.instance)
}

/// Refuses shards that are repeated or of another run, and missing or unfinished ones unless the
/// others hold the answer to `solve` or `first`.
pub(crate) fn merge(
    question: Question,
    instance: &Instance,
    paths: &[PathBuf],
) -> Result<Findings, String> {
    let about = |path: &Path, cause: String| format!("{}: {cause}", path.display());
    let open =
        |path: &Path| Reader::<Job>::open(path).map_err(|error| about(path, error.to_string()));
    let shard = open(paths.first().ok_or("there are no shards to merge")?)?.job.shard;
    let job = Job { question, instance: instance.clone(), shard };
    let (mut ledger, mut roll) = (Ledger::new(job.clone()), Roll::new(job));
    for path in paths {
        let mut reader = open(path)?;
        roll.enter(path, &reader.job).map_err(|cause| about(path, cause))?;
        ledger.load(&mut reader).map_err(|error| about(path, error.to_string()))?;
    }
    let findings = Findings { ledger, stopped: unfinished() };
    if question == Question::Solve && findings.ledger.completion(&Part::new()).is_some() {
        return Ok(findings);
    }
    roll.refuse_if_any_is_missing()?;
    // Out of time, `first` has rows to show.
    if question == Question::First || findings.has_answer() {
        return Ok(findings);
    }
    let unfinished = (0..shard.count).filter(|&index| !findings.has_share(index));
    Err(format!(
        "unfinished shards of {}: {}; run them again to resume",
        shard.count,
        list_of(unfinished)
    ))
}

impl Findings {
    /// For `solve` and `first`.
    pub fn outcome(&self, options: &Options) -> Outcome {
        let Job { question, instance, .. } = &self.ledger.job;
        let look_up = |own: &Instance, options: &Options| {
            outcome_in(&self.ledger, &part_of(instance, own), options, &self.stopped)
        };
        if *question == Question::First {
            first_by(instance, options, look_up)
        } else {
            look_up(instance, options)
        }
    }

    pub fn count(&self) -> Result<u64, Stopped> {
        if breaks_a_rule(&self.ledger.job.instance) {
            return Ok(0);
        }
        self.ledger.count(&Part::new()).ok_or_else(|| self.stopped.clone())
    }

    /// Whether running the job's shard again would add nothing.
    pub fn is_shard_finished(&self) -> bool {
        self.has_answer()
            || (self.ledger.job.question != Question::First
                && self.has_share(self.ledger.job.shard.index))
    }

    fn has_answer(&self) -> bool {
        match self.ledger.job.question {
            Question::Count => self.count().is_ok(),
            Question::Solve | Question::First => {
                self.outcome(&Options::default()).verdict != Verdict::Unknown
            }
        }
    }

    fn has_share(&self, index: u32) -> bool {
        let count = self.ledger.job.shard.count;
        let is_settled = |parts: Vec<Part>| {
            share_of(&parts, index, count).all(|part| self.ledger.is_settled(part))
        };
        count > 1 && dealt_parts(&self.ledger, &Part::new()).is_ok_and(is_settled)
    }
}

fn unfinished() -> Stopped {
    Stopped::GaveUp("the checkpoints end here; run the shards again to resume".into())
}

fn breaks_a_rule(instance: &Instance) -> bool {
    Residual::new(instance).is_err()
}

fn part_of(whole: &Instance, instance: &Instance) -> Part {
    let is_added = |queen: &&_| whole.queens().binary_search(queen).is_err();
    instance.queens().iter().filter(is_added).copied().collect()
}

fn outcome_in(ledger: &Ledger, part: &Part, options: &Options, stopped: &Stopped) -> Outcome {
    let found = if let Some((stage, columns)) = ledger.completion(part) {
        Ok((*stage, Some(Evidence::Completion(columns.clone()))))
    } else if let Some((stage, refutation)) = ledger.refutation(part) {
        let evidence = Evidence::from(refutation);
        let is_wanted = options.record_proof || matches!(evidence, Evidence::Cover(_));
        Ok((stage, is_wanted.then_some(evidence)))
    } else {
        Err(stopped.clone())
    };
    concluded(&ledger.instance_of(part), found)
}
