//! Settles cubes. Each gets a slice of time, and one that needs more is split on a row or column,
//! unless it is tight: see [`super::slices`].

use super::deal::{can_split, dealt_cubes, share_of};
use super::job::Question;
use super::ledger::{Cube, Entry, Fact};
use super::slices::Reach;
use super::worker::{Halt, LostSlice, Worker, fact_of};
use crate::engine::driver::{Options, Search, solve, solve_unless_tight};
use crate::engine::search::cp::is_tight;
use crate::model::board::{Line, Residual};
use crate::model::evidence::Subproblem;
use crate::runtime::Stopped;
use std::time::{Duration, Instant};

impl Worker {
    /// Settles a cube, or of a shard's run only that shard's share of it.
    pub fn work_on(&mut self, whole: &Cube, options: &Options) -> Result<(), Halt> {
        let (question, shard) = (self.ledger.job.question, self.ledger.job.shard);
        self.whole.clone_from(whole);
        if shard.count == 1 {
            return self.settle_all(whole, options);
        }
        // Counting loses nothing by a split, but a search may. A board that cannot be split
        // falls to the first shard, but in `first` all need its answer.
        let is_worth_a_try = match question {
            Question::Count => false,
            Question::Solve => can_split(&self.ledger.job, whole),
            Question::First => true,
        };
        if is_worth_a_try {
            self.attempt_if_new(whole, options)?;
        }
        if self.ledger.is_settled(whole) {
            return Ok(());
        }
        if self.ledger.is_sliced(whole) {
            return self.work_on_subproblems(whole, options);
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
        dealt_cubes(&self.ledger.job.clone(), whole, |cube| {
            if self.ledger.cases(cube).is_none() {
                self.split(cube, Instant::now())?;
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
        options.report(done);
        self.attempt_if_new(cube, options)?;
        if self.is_done_with(cube) {
            return Ok(());
        }
        if self.ledger.is_sliced(cube) {
            let outer = options.clone();
            let inner =
                options.clone().with_progress(move |own| outer.report(done + own * portion));
            return self.search(cube, &[Subproblem::default()], Reach::ToTheEnd, &inner);
        }
        let cases = self.ledger.cases(cube).unwrap_or_default();
        let portion = portion / cases.len() as f64;
        // Each case needs its slice anyway, and a completion is likelier in the next than far down in one.
        for case in &cases {
            self.attempt_if_new(case, options)?;
        }
        for (at, case) in cases.iter().enumerate() {
            self.settle(case, options, done + at as f64 * portion, portion)?;
        }
        Ok(())
    }

    fn attempt_if_new(&mut self, cube: &Cube, options: &Options) -> Result<(), Halt> {
        self.catch_up()?;
        if self.ledger.is_divided(cube) || self.is_done_with(cube) {
            Ok(())
        } else {
            self.attempt(cube, options)
        }
    }

    /// Settles the cube in one slice of time, or else divides it.
    fn attempt(&mut self, cube: &Cube, options: &Options) -> Result<(), Halt> {
        let (start, instance) = (Instant::now(), self.ledger.instance_of(cube));
        let may_split = can_split(&self.ledger.job, cube);
        let slice = self.slice_for(cube);
        if may_split
            && self.last_lost_slice.is_some_and(|lost| lost.foretells_loss(cube.len(), slice))
        {
            return self.split(cube, start);
        }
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
            Question::Count => self.ledger.new_count(cube, &options).inspect_err(|_| {
                self.last_lost_slice = Some(LostSlice { queens: cube.len(), seconds: slice });
            }),
            _ if may_split => fact_of(solve_unless_tight(&instance, &options)),
            _ => fact_of(solve(&instance, &options)),
        };
        match found {
            Ok(fact) => self.note(Entry::since(start, cube, fact)),
            Err(_) if may_split && self.suits_lp_search(cube, &options)? => {
                self.search(cube, &[Subproblem::default()], Reach::OneBranching, &options)
            }
            Err(_) if may_split => self.split(cube, start),
            Err(stopped) => Err(stopped.into()),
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

    fn suits_lp_search(&self, cube: &Cube, options: &Options) -> Result<bool, Stopped> {
        let board = self.board_of(cube)?;
        Ok(self.ledger.job.question != Question::Count
            && options.allow_lp_on(&board)
            && is_tight(&board, &self.limits)?)
    }

    /// On the scarcest line, so that all shards choose the same.
    fn split(&mut self, cube: &Cube, start: Instant) -> Result<(), Halt> {
        self.limits.check()?;
        let board = self.board_of(cube)?;
        let scarcest = board.free_counts().into_iter().zip(board.required_lines()).min();
        let line = scarcest.map_or(Line(0), |(_, line)| line);
        self.note(Entry::since(start, cube, Fact::Split(line)))
    }

    fn board_of(&self, cube: &Cube) -> Result<Residual, Stopped> {
        self.ledger.board_of(cube).ok_or_else(|| Stopped::gave_up("a queen breaks a rule"))
    }
}
