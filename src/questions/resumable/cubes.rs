//! Settles cubes. Each gets a slice of time, and one that needs more is split on a row or column.

use super::deal::{can_split, dealt_cubes, share_of};
use super::job::Question;
use super::ledger::{Cube, Entry, Fact};
use super::worker::{Halt, Worker};
use crate::engine::driver::{Options, Search, solve};
use crate::engine::search::cp::Splitting;
use crate::model::board::{Instance, Residual};
use crate::model::evidence::{Evidence, Refutation};
use crate::runtime::Stopped;
use std::time::{Duration, Instant};

impl Worker {
    /// Settles a cube, or of a shard's run only that shard's share of it.
    pub fn work_on(&mut self, whole: &Cube, options: &Options) -> Result<(), Halt> {
        let (question, shard) = (self.ledger.job.question, self.ledger.job.shard);
        if shard.count == 1 {
            return self.settle_all(whole, options);
        }
        self.siblings.read_into(&mut self.ledger);
        // Counting loses nothing by a split, but a search may. A board that cannot be split
        // falls to the first shard, but in `first` all need its answer.
        let is_worth_a_try = match question {
            Question::Count => false,
            Question::Solve => can_split(&self.ledger.job, whole),
            Question::First => true,
        } && self.ledger.cases(whole).is_none();
        if self.ledger.is_settled(whole) || (is_worth_a_try && self.attempt(whole, options)?) {
            return Ok(());
        }
        let cubes = self.deal(whole)?;
        // The next row of `first` depends on all shards, so each goes on to the cubes that are left.
        let turns = if question == Question::First { shard.count } else { 1 };
        for turn in 0..turns {
            let mut share: Vec<_> =
                share_of(&cubes, (shard.index + turn) % shard.count, shard.count).collect();
            if turn > 0 {
                share.reverse();
            }
            let portion = 1.0 / f64::from(turns) / share.len() as f64;
            for (at, cube) in share.into_iter().enumerate() {
                self.siblings.read_into(&mut self.ledger);
                if self.ledger.completion(whole).is_some() {
                    return Ok(());
                }
                self.settle(
                    cube,
                    options,
                    f64::from(turn) / f64::from(turns) + at as f64 * portion,
                    portion,
                )?;
            }
        }
        Ok(())
    }

    pub fn settle_all(&mut self, whole: &Cube, options: &Options) -> Result<(), Halt> {
        self.settle(whole, options, 0.0, 1.0)
    }

    /// Splits until every shard can have its number of cubes.
    fn deal(&mut self, whole: &Cube) -> Result<Vec<Cube>, Halt> {
        // Thousands of splits cannot each afford an LP to find out that it is of no use.
        let rule = self.rule_for(whole)?;
        dealt_cubes(&self.ledger.job.clone(), whole, |cube| {
            if self.ledger.cases(cube).is_none() {
                self.split(cube, rule, 0.0)?;
            }
            Ok(self.ledger.cases(cube).unwrap_or_default())
        })
    }

    /// `done` and `portion` place the cube within the whole, for the progress shown.
    fn settle(
        &mut self,
        cube: &Cube,
        options: &Options,
        done: f64,
        portion: f64,
    ) -> Result<(), Halt> {
        if self.ledger.is_settled(cube) {
            return Ok(());
        }
        options.report(done);
        if self.ledger.cases(cube).is_none() && self.attempt(cube, options)? {
            return Ok(());
        }
        let cases = self.ledger.cases(cube).unwrap_or_default();
        let portion = portion / cases.len() as f64;
        // Each case needs its slice anyway, and a completion is likelier in the next than far down in one.
        for case in &cases {
            let is_new = !self.ledger.is_settled(case) && self.ledger.cases(case).is_none();
            if is_new && self.ledger.completion(cube).is_none() {
                self.attempt(case, options)?;
            }
        }
        for (at, case) in cases.iter().enumerate() {
            if self.ledger.completion(cube).is_none() {
                self.settle(case, options, done + at as f64 * portion, portion)?;
            }
        }
        Ok(())
    }

    /// Tells whether one slice settled the cube. If not, it is split.
    fn attempt(&mut self, cube: &Cube, options: &Options) -> Result<bool, Halt> {
        let (start, instance) = (Instant::now(), self.ledger.instance_of(cube));
        let may_split = can_split(&self.ledger.job, cube);
        let slice = self.slice_for(cube);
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
            Question::Count => self.ledger.new_count(cube, &options),
            Question::Solve | Question::First => decide(&instance, &options),
        };
        let seconds = start.elapsed().as_secs_f64();
        match found {
            Ok(fact) => self.note(Entry { cube: cube.clone(), seconds, fact }).map(|()| true),
            Err(_) if may_split => self.split(cube, self.rule_for(cube)?, seconds).map(|()| false),
            Err(stopped) => Err(self.limits.check().err().unwrap_or(stopped).into()),
        }
    }

    fn slice_for(&self, cube: &Cube) -> f64 {
        let shard = self.ledger.job.shard;
        // Every shard tries the whole board first, so all but one are brief about it.
        if cube.is_empty() && shard.index > 0 && self.ledger.job.question == Question::Solve {
            return self.least_slice_seconds / f64::from(shard.count);
        }
        self.slice_seconds()
    }

    fn rule_for(&self, cube: &Cube) -> Result<Splitting, Stopped> {
        match self.ledger.job.question {
            Question::Count => Ok(Splitting::OnScarcestLine),
            Question::Solve | Question::First => {
                Splitting::suited_to(&self.board_of(cube)?, &self.limits)
            }
        }
    }

    /// The line depends on the board alone, so that all shards choose the same.
    fn split(&mut self, cube: &Cube, rule: Splitting, seconds: f64) -> Result<(), Halt> {
        self.limits.check()?;
        let line = rule.line(&self.board_of(cube)?, &self.limits)?;
        self.note(Entry { cube: cube.clone(), seconds, fact: Fact::Split(line) })
    }

    fn board_of(&self, cube: &Cube) -> Result<Residual, Stopped> {
        self.ledger.board_of(cube).ok_or_else(|| Stopped::GaveUp("a queen breaks a rule".into()))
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
