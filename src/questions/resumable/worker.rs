//! Settles parts. Each gets a slice of time, and one that needs more is split on a row or column.

use super::job::Question;
use super::ledger::{Entry, Fact, Ledger, Part};
use super::siblings::Siblings;
use crate::engine::driver::{Options, Search, solve};
use crate::engine::search::cp::{line_to_split, scarcest_line};
use crate::formats::checkpoint::Journal;
use crate::model::board::{Instance, Residual};
use crate::model::evidence::{Evidence, Refutation};
use crate::runtime::{Limits, Stopped};
use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

/// A slice is this part of the time spent so far. A split wastes one, and a kill loses at most one.
const SLICE_SHARE: f64 = 1.0 / 8.0;
pub const LEAST_SLICE_SECONDS: f64 = 1.0;
const MAX_SLICE_SECONDS: f64 = 60.0;
/// One more queen makes a larger board hardly any easier, so it is never split.
const MAX_OPEN_ROWS_TO_SPLIT: usize = 200;
/// Stored shards depend on this number.
const PARTS_PER_SHARD: usize = 32;

pub enum Halt {
    Stopped(Stopped),
    Checkpoint(io::Error),
}

impl From<Stopped> for Halt {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        Self::Checkpoint(error)
    }
}

pub struct Worker {
    pub ledger: Ledger,
    pub journal: Journal,
    pub siblings: Siblings,
    pub limits: Limits,
    pub least_slice_seconds: f64,
}

impl Worker {
    /// Settles a part, or of a shard's run only that shard's share of it.
    pub fn work_on(&mut self, whole: &Part, options: &Options) -> Result<(), Halt> {
        let (question, shard) = (self.ledger.job.question, self.ledger.job.shard);
        if shard.count == 1 {
            return self.settle(whole, options, 0.0, 1.0);
        }
        self.siblings.read_into(&mut self.ledger);
        // Counting loses nothing by a split, but a search may.
        let is_worth_a_try = question != Question::Count && self.ledger.cases(whole).is_none();
        if self.ledger.is_settled(whole) || (is_worth_a_try && self.attempt(whole, options)?) {
            return Ok(());
        }
        let parts = self.deal(whole)?;
        // The next row of `first` depends on all shards, so each goes on to the parts that are left.
        let turns = if question == Question::First { shard.count } else { 1 };
        for turn in 0..turns {
            let mut share: Vec<_> =
                share_of(&parts, (shard.index + turn) % shard.count, shard.count).collect();
            if turn > 0 {
                share.reverse();
            }
            let portion = 1.0 / f64::from(turns) / share.len() as f64;
            for (at, part) in share.into_iter().enumerate() {
                self.siblings.read_into(&mut self.ledger);
                if self.ledger.completion(whole).is_some() {
                    return Ok(());
                }
                self.settle(
                    part,
                    options,
                    f64::from(turn) / f64::from(turns) + at as f64 * portion,
                    portion,
                )?;
            }
        }
        Ok(())
    }

    /// Splits until every shard can have its number of parts.
    fn deal(&mut self, whole: &Part) -> Result<Vec<Part>, Halt> {
        loop {
            match dealt_parts(&self.ledger, whole) {
                Ok(parts) => return Ok(parts),
                Err(unsplit) => self.split(unsplit, 0.0)?,
            }
        }
    }

    /// `done` and `portion` place the part within the whole, for the progress shown.
    fn settle(
        &mut self,
        part: &Part,
        options: &Options,
        done: f64,
        portion: f64,
    ) -> Result<(), Halt> {
        if self.ledger.is_settled(part) {
            return Ok(());
        }
        options.report(done);
        if self.ledger.cases(part).is_none() && self.attempt(part, options)? {
            return Ok(());
        }
        let cases = self.ledger.cases(part).unwrap_or_default();
        let portion = portion / cases.len() as f64;
        // Each case needs its slice anyway, and a completion is likelier in the next than far down in one.
        for (_, case) in &cases {
            let is_new = !self.ledger.is_settled(case) && self.ledger.cases(case).is_none();
            if is_new && self.ledger.completion(part).is_none() {
                self.attempt(case, options)?;
            }
        }
        for (at, (_, case)) in cases.iter().enumerate() {
            if self.ledger.completion(part).is_none() {
                self.settle(case, options, done + at as f64 * portion, portion)?;
            }
        }
        Ok(())
    }

    /// Tells whether one slice settled the part. If not, it is split.
    fn attempt(&mut self, part: &Part, options: &Options) -> Result<bool, Halt> {
        let (start, instance) = (Instant::now(), self.ledger.instance_of(part));
        let may_split = can_split(&self.ledger, part);
        let slice =
            (self.ledger.seconds * SLICE_SHARE).clamp(self.least_slice_seconds, MAX_SLICE_SECONDS);
        let limits = self.limits.within(may_split.then(|| Duration::from_secs_f64(slice)));
        let options = Options {
            // A case tree has no room for a SAT proof.
            search: if may_split { Search::Cp } else { options.search },
            time_limit: limits.time_left(),
            record_proof: true,
            progress: None,
            ..options.clone()
        };
        let found = match self.ledger.job.question {
            Question::Count => self.ledger.new_count(part, &options),
            Question::Solve | Question::First => decide(&instance, &options),
        };
        let seconds = start.elapsed().as_secs_f64();
        match found {
            Ok(fact) => self.note(Entry { part: part.clone(), seconds, fact }).map(|()| true),
            Err(_) if may_split => self.split(part.clone(), seconds).map(|()| false),
            Err(stopped) => Err(self.limits.check().err().unwrap_or(stopped).into()),
        }
    }

    /// The line depends on the board alone, so that all shards choose the same.
    fn split(&mut self, part: Part, seconds: f64) -> Result<(), Halt> {
        self.limits.check()?;
        let board = Residual::new(&self.ledger.instance_of(&part));
        let board =
            board.map_err(|queen| Stopped::GaveUp(format!("queen {queen} breaks a rule")))?;
        let line = match self.ledger.job.question {
            Question::Count => scarcest_line(&board),
            Question::Solve | Question::First => line_to_split(&board, &self.limits)?,
        };
        self.note(Entry { part, seconds, fact: Fact::Split(line) })
    }

    fn note(&mut self, entry: Entry) -> Result<(), Halt> {
        self.journal.append(&entry, &[])?;
        Ok(self.ledger.enter(entry)?)
    }
}

fn decide(instance: &Instance, options: &Options) -> Result<Fact, Stopped> {
    let outcome = solve(instance, options);
    match (outcome.decided_by, outcome.evidence) {
        (Some(stage), Some(Evidence::Completion(columns))) => Ok(Fact::Completed(stage, columns)),
        (Some(stage), Some(evidence)) => Refutation::of(evidence)
            .map(|refutation| Fact::Refuted(stage, refutation))
            .ok_or(Stopped::GaveUp(outcome.reason)),
        _ => Err(Stopped::GaveUp(outcome.reason)),
    }
}

fn can_split(ledger: &Ledger, part: &Part) -> bool {
    (1..=MAX_OPEN_ROWS_TO_SPLIT)
        .contains(&ledger.job.instance.missing_queens().saturating_sub(part.len()))
}

/// The parts that the shards share out, by splitting breadth first. Fails with the first part whose
/// split the ledger lacks.
pub fn dealt_parts(ledger: &Ledger, whole: &Part) -> Result<Vec<Part>, Part> {
    let mut parts = VecDeque::from([whole.clone()]);
    while parts.len() < PARTS_PER_SHARD * ledger.job.shard.count as usize
        && parts.front().is_some_and(|part| can_split(ledger, part))
        && let Some(part) = parts.pop_front()
    {
        parts.extend(ledger.cases(&part).ok_or(part)?.into_iter().map(|(_, case)| case));
    }
    Ok(parts.into())
}

pub fn share_of(parts: &[Part], index: u32, count: u32) -> impl Iterator<Item = &Part> {
    parts.iter().skip(index as usize).step_by(count as usize)
}
