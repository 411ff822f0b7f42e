//! Brings the two bounds on the added queens together.
//!
//! The LP gives the first upper bound, and annealing the lower one. If they differ, `solve` decides whether
//! all missing queens fit, and below that branch and bound lowers the upper bound by one at a time. So a
//! run that is stopped has proven as much as it could.

use super::least_cover::{self, Relaxation};
use nqc_check::evidence::{BranchAndBound, Cover, FractionalPlacement, Refutation, Verdict};
use nqc_engine::board::{Incidence, Instance, Residual, Square};
use nqc_engine::cover::PrimalDual;
use nqc_engine::driver::{Options, Outcome, solve, solve_within};
use nqc_engine::runtime::{Limits, Stopped, Work};
use nqc_engine::search::Answer;
use nqc_engine::search::annealing::Annealing;
use nqc_engine::search::local::LocalSearch;
use nqc_engine::search::tree::{self, Progress, TreeSearch};
use std::sync::{Mutex, PoisonError};

/// A board with completions needs no LP, so the search first gets a small part of what that would cost.
const FIRST_SEARCH_PER_SQUARE: Work = Work::of_nanos(200);
/// With fewer squares the LP takes about a millisecond at most, so that search is not worth its cost.
const FEW_SQUARES: usize = 1 << 10;
/// On a board with so many squares `solve` is quicker than the LP even where it fails, so it goes first.
const MANY_SQUARES: usize = 1 << 16;
/// The annealing gets one part in so many of the work of the branch and bound.
const ANNEALING_DIVISOR: u64 = 2;
/// Where no search can lower the upper bound, a run without a time limit looks for queens so long.
const PATIENCE: Work = Work::of_seconds(10);

/// What is proven so far. The queens and the bound leave out the given ones.
#[derive(Default)]
pub struct Bounds {
    pub added: Vec<Square>,
    pub upper: usize,
    pub upper_by: UpperBy,
    pub cover: Option<Cover>,
    pub fractional_placement: Option<FractionalPlacement>,
}

/// A search has its proof only if that was asked for.
#[derive(Default)]
pub enum UpperBy {
    #[default]
    Size,
    Cover,
    Refutation(Option<Refutation>),
    BranchAndBound(Option<BranchAndBound>),
}

pub struct Narrowing<'a> {
    pub instance: &'a Instance,
    pub board: &'a Residual,
    pub options: &'a Options,
    pub limits: &'a Limits,
    pub bounds: Bounds,
}

impl Narrowing<'_> {
    /// Returns once the bounds meet.
    pub fn run(&mut self) -> Result<(), Stopped> {
        self.bounds.upper = self.board.missing();
        let squares = self.board.free_squares().take(MANY_SQUARES).count();
        let options = self.options.for_step(&self.half_of_the_time());
        match squares {
            ..FEW_SQUARES => {}
            MANY_SQUARES => self.take_outcome(solve(self.instance, &options)),
            _ => {
                let work = FIRST_SEARCH_PER_SQUARE * squares as u64;
                self.take_outcome(solve_within(self.instance, &options, work));
            }
        }
        if self.bounds.added.len() == self.board.missing() {
            return Ok(());
        }
        match Incidence::of(self.board, PrimalDual::MAX_SQUARES) {
            Some(incidence) => self.run_with_lp(&incidence),
            None => self.run_local_search(),
        }
    }

    fn half_of_the_time(&self) -> Limits {
        self.limits.within(self.limits.time_left().map(|time| time / 2))
    }

    fn run_with_lp(&mut self, incidence: &Incidence) -> Result<(), Stopped> {
        let Relaxation { lp, cover, fractional_placement } =
            least_cover::of(incidence, &self.half_of_the_time());
        self.bounds.fractional_placement = Some(fractional_placement);
        let (board, seed) = (self.board, self.options.seed);
        let mut annealing = Annealing::new(board, incidence, self.take_cover(cover), seed);
        if self.bounds.upper < board.missing() {
            // The upper bound may be out of reach, so the rest of the annealing runs beside the branch and bound.
            let work = annealing.work_per_setting();
            self.anneal(&mut annealing, self.bounds.upper, work)?;
        } else {
            // Whether the last queen fits is for `solve`, which is far better at that.
            let work = annealing.work_per_cycle();
            self.anneal(&mut annealing, board.missing() - 1, work)?;
            let outcome = solve(self.instance, &self.options.for_step(self.limits));
            let stopped = (outcome.verdict == Verdict::Unknown).then(|| outcome.stopped());
            self.take_outcome(outcome);
            stopped.map_or(Ok(()), Err)?;
        }
        if !self.are_apart() {
            return Ok(());
        }
        if !tree::packing_fits(incidence) {
            self.anneal(&mut annealing, self.bounds.upper, self.patience())?;
            return self.give_up_if_apart();
        }
        while self.are_apart() {
            self.branch_and_bound(incidence, &lp, &mut annealing)?;
        }
        Ok(())
    }

    fn anneal(
        &mut self,
        annealing: &mut Annealing,
        wanted: usize,
        work: Work,
    ) -> Result<(), Stopped> {
        let ended = annealing.run(wanted, work, self.limits);
        self.take_queens(annealing.best());
        ended
    }

    /// Finds a placement that meets the upper bound, or lowers that by one. The annealing goes on meanwhile.
    fn branch_and_bound(
        &mut self,
        incidence: &Incidence,
        lp: &PrimalDual,
        annealing: &mut Annealing,
    ) -> Result<(), Stopped> {
        let (wanted, limits, shared) = (self.bounds.upper, self.limits, Mutex::new((annealing, 0)));
        let monitor = &|progress: Progress| {
            self.options.report(progress.done);
            let Ok(mut shared) = shared.try_lock() else { return true };
            let (annealing, paid_for) = &mut *shared;
            let due = progress.work.saturating_sub(*paid_for);
            *paid_for += due;
            // The tree search notices a limit by itself.
            let _ = annealing.run(wanted, Work::of_nanos(due) / ANNEALING_DIVISOR, limits);
            annealing.best().len() < wanted
        };
        let search =
            TreeSearch { records: self.options.record_proof, monitor, ..TreeSearch::new(limits) };
        let answer = search.pack(incidence, lp, wanted);
        self.take_queens(shared.into_inner().unwrap_or_else(PoisonError::into_inner).0.best());
        match answer {
            Ok(Answer::Found(queens)) => self.take_queens(&queens),
            Ok(Answer::Refuted(proof)) => {
                self.take_upper(wanted - 1, UpperBy::BranchAndBound(Some(proof)))
            }
            Ok(Answer::Exhausted(_)) => self.take_upper(wanted - 1, UpperBy::BranchAndBound(None)),
            Err(stopped) if self.are_apart() => return Err(stopped),
            Err(_) => {}
        }
        Ok(())
    }

    fn run_local_search(&mut self) -> Result<(), Stopped> {
        let mut search = LocalSearch::new(self.board, self.options.seed);
        let ended = search.run(self.bounds.upper, self.patience().nanos(), self.limits);
        self.take_queens(&search.queens());
        ended?;
        self.give_up_if_apart()
    }

    fn patience(&self) -> Work {
        if self.limits.deadline.is_some() { Work::UNLIMITED } else { PATIENCE }
    }

    fn are_apart(&self) -> bool {
        self.bounds.added.len() < self.bounds.upper
    }

    fn give_up_if_apart(&self) -> Result<(), Stopped> {
        match self.are_apart() {
            true => Err(Stopped::too_large(
                "the board is too large for branch and bound; with a time limit it looks longer for queens",
            )),
            false => Ok(()),
        }
    }

    fn take_outcome(&mut self, outcome: Outcome) {
        if let Some(columns) = outcome.completion() {
            let queen = |&row: &u32| Square::new(row, columns[row as usize - 1]);
            self.take_queens(&self.board.rows().iter().map(queen).collect::<Vec<_>>());
        } else if outcome.verdict == Verdict::NotCompletable {
            match outcome.evidence.and_then(Refutation::of) {
                Some(Refutation::Cover(cover)) => _ = self.take_cover(cover),
                other => self.take_upper(self.board.missing() - 1, UpperBy::Refutation(other)),
            }
        }
    }

    fn take_queens(&mut self, queens: &[Square]) {
        if queens.len() > self.bounds.added.len() {
            self.bounds.added = queens.to_vec();
        }
    }

    /// Returns the lightest so far. A cover is the simplest proof, so it also replaces one that shows as much.
    fn take_cover(&mut self, cover: Cover) -> &Cover {
        let most = (cover.numerator() / u128::from(cover.denominator)) as usize;
        if most <= self.bounds.upper && most < self.board.missing() {
            self.take_upper(most, UpperBy::Cover);
        }
        let earlier = self.bounds.cover.take().filter(|earlier| earlier.total() < cover.total());
        self.bounds.cover.insert(earlier.unwrap_or(cover))
    }

    fn take_upper(&mut self, upper: usize, by: UpperBy) {
        debug_assert!(self.bounds.added.len() <= upper && upper <= self.bounds.upper);
        (self.bounds.upper, self.bounds.upper_by) = (upper, by);
    }
}
