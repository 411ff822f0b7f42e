//! Decides a cube by the same run as without a checkpoint, whose main search stores its work as it goes.

use super::cube_log::SearchLog;
use super::deal::can_split;
use super::job::Question;
use super::ledger::{Cube, Entry};
use super::slices::Reach;
use super::worker::{Halt, Worker};
use crate::formats::checkpoint::Shard;
use nqc_engine::driver::{InCubes, Options, solve, solve_in_cubes};
use nqc_engine::search::tree::Subproblem;
use std::time::Instant;

impl Worker {
    /// Settles this shard's share of a cube. With the default shard, that is all of it.
    pub fn decide(&mut self, whole: &Cube, shard: Shard, options: &Options) -> Result<(), Halt> {
        self.whole.clone_from(whole);
        self.catch_up()?;
        if self.ledger.is_settled(whole) {
            return Ok(());
        }
        if !can_split(&self.ledger.job, whole) {
            // A board that cannot be split is left to the first shard. But in `first` every shard needs its answer
            // to go on.
            let is_own = shard.index == 0 || self.ledger.job.question == Question::First;
            return if is_own { self.decide_in_one_piece(options) } else { Ok(()) };
        }
        if options.without.contains(&"guided") {
            return self.decide_in_one_piece(options);
        }
        if self.ledger.is_sliced(whole) || self.search_cubes(shard, options)? {
            return self.work_on_subproblems(whole, shard, options);
        }
        Ok(())
    }

    fn decide_in_one_piece(&mut self, options: &Options) -> Result<(), Halt> {
        let (start, whole) = (Instant::now(), self.whole.clone());
        let options = Options { record_proof: true, ..self.with_time_left(options) };
        let fact = self.fact_of(solve(&self.ledger.instance_of(&whole), &options))?;
        self.note(Entry::since(start, &whole, fact))
    }

    /// Runs the guided search on this shard's cubes. Returns true if it has stopped because the board is tight, so
    /// that the LP search must take over.
    fn search_cubes(&mut self, shard: Shard, options: &Options) -> Result<bool, Halt> {
        let (whole, timed) = (self.whole.clone(), self.with_time_left(options));
        let instance = self.ledger.instance_of(&whole);
        let log = SearchLog::new(self, shard);
        let InCubes { outcome, is_tight } = solve_in_cubes(&instance, &timed, &log);
        let (last_note, share) = log.close(outcome.method.is_none() && !is_tight)?;
        let stopped = match self.fact_of(outcome) {
            Ok(fact) => return self.note(Entry::since(last_note, &whole, fact)).map(|()| false),
            Err(stopped) if stopped.is_of_one_method() && is_tight => return Ok(true),
            Err(stopped) => stopped,
        };
        let Some(share) = share.filter(|_| stopped.is_of_one_method()) else {
            return Err(stopped.into());
        };
        self.method = Some("guided");
        // A stored checkpoint may have cubes inside this share that the LP search has begun. That search finishes
        // them.
        for cube in share.iter().flat_map(|cube| self.ledger.sliced_below(cube)).collect::<Vec<_>>()
        {
            self.search(&cube, &[Subproblem::default()], Reach::ToTheEnd, options)?;
        }
        if share.iter().all(|cube| self.is_done_with(cube)) {
            Ok(false)
        } else {
            Err(stopped.into())
        }
    }
}
