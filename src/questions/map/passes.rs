//! The ways to settle squares, from the cheapest on.

use super::mapper::Mapper;
use super::survey::{Mark, Survey};
use super::{beliefs, repairs, sampling};
use nqc_check::evidence::Verdict;
use nqc_engine::board::Square;
use nqc_engine::driver::{Outcome, solve};
use nqc_engine::runtime::{Limits, Stopped, StoppedBy};
use nqc_engine::search::tree::{Progress, TreeSearch, is_exhaustible};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Each square gets a slice of time, which grows from pass to pass, so that hard ones wait for easy ones.
const FIRST_SLICE: Duration = Duration::from_millis(8);
const SLICE_GROWTH: u32 = 8;
/// Before each pass, it tries to list all completions, in one part in so many of the time that the pass may take.
const LISTING_DIVISOR: u32 = 8;
/// After one part in so many of its time, or after this many completions, the listing extrapolates from its
/// progress and stops if it would not finish.
const TRIAL_DIVISOR: u32 = 32;
const TRIAL_COMPLETIONS: usize = 32;
/// With more completions than this for each free square, it is quicker to aim at each square.
const MAX_COMPLETIONS_PER_SQUARE: usize = 16;

enum Listing {
    Finished,
    TooSlow,
    TooMany,
}

impl Mapper<'_> {
    /// Ends when every square is settled, or fails with the reason why not.
    pub fn run(&self) -> Result<(), Stopped> {
        repairs::run(&mut self.survey(), &self.limits)?;
        beliefs::run(&mut self.survey(), &self.limits)?;
        sampling::run(&mut self.survey(), &self.limits)?;
        self.decide_whole()?;
        let mut may_list = is_exhaustible(self.survey().board);
        let mut slice = FIRST_SLICE;
        while self.survey().undecided_count() > 0 {
            if may_list {
                match self.list_all(slice)? {
                    Listing::Finished => break,
                    Listing::TooMany => may_list = false,
                    Listing::TooSlow => {}
                }
            }
            self.decide_each(slice)?;
            slice = slice.saturating_mul(SLICE_GROWTH);
        }
        Ok(())
    }

    /// If no completion is known yet, it decides the board itself, because a refutation settles every square at
    /// once.
    fn decide_whole(&self) -> Result<(), Stopped> {
        let mut survey = self.survey();
        if !survey.viable.is_empty() || survey.undecided_count() == 0 {
            return Ok(());
        }
        let outcome = solve(survey.instance, &self.options.for_step(&self.limits));
        match outcome.verdict {
            Verdict::Completable => enter_completion(&mut survey, &outcome)?,
            Verdict::NotCompletable => survey.enter_rest_as_dead(),
            Verdict::Unknown => return Err(outcome.stopped()),
        }
        Ok(())
    }

    fn list_all(&self, slice: Duration) -> Result<Listing, Stopped> {
        let (board, time, most) = {
            let survey = self.survey();
            let time = slice.saturating_mul(survey.undecided_count() as u32) / LISTING_DIVISOR;
            (
                survey.board.without(&survey.dead),
                time,
                MAX_COMPLETIONS_PER_SQUARE * survey.free_count,
            )
        };
        let (start, found, failure) = (Instant::now(), AtomicUsize::new(0), Mutex::new(None));
        let has_too_many = |done: f64| {
            let found = found.load(Relaxed);
            found >= TRIAL_COMPLETIONS && found as f64 > most as f64 * done
        };
        let is_too_slow = |done: f64| {
            let spent = start.elapsed();
            spent > time / TRIAL_DIVISOR && spent.as_secs_f64() > time.as_secs_f64() * done
        };
        let monitor = &|Progress { done, .. }| !has_too_many(done) && !is_too_slow(done);
        let take = |queens: &[Square]| {
            found.fetch_add(1, Relaxed);
            let mut survey = self.survey();
            if let Err(rejection) = survey.enter_completion(queens) {
                *failure.lock().unwrap_or_else(PoisonError::into_inner) = Some(rejection);
            }
            survey.undecided_count() > 0
        };
        let listed = TreeSearch { monitor, ..TreeSearch::new(&self.limits) }.list(&board, &take);
        if let Some(rejection) = failure.into_inner().unwrap_or_else(PoisonError::into_inner) {
            return Err(rejection.into());
        }
        if listed.is_ok() {
            self.survey().enter_rest_as_dead();
            return Ok(Listing::Finished);
        }
        Ok(if found.into_inner() >= TRIAL_COMPLETIONS {
            Listing::TooMany
        } else {
            Listing::TooSlow
        })
    }

    fn decide_each(&self, slice: Duration) -> Result<(), Stopped> {
        let squares = self.survey().marked(Mark::Undecided);
        self.for_each(squares, |square, limits| self.decide(square, &limits.within(Some(slice))))
    }

    fn decide(&self, square: Square, slice: &Limits) -> Result<(), Stopped> {
        let instance = {
            let mut survey = self.survey();
            if !survey.is_undecided(square) {
                return Ok(());
            }
            survey.instance_without_dead().and_queen(square)
        };
        self.limits.check()?;
        let outcome = solve(&instance, &self.options.for_step(slice));
        let mut survey = self.survey();
        match outcome.verdict {
            Verdict::Completable => enter_completion(&mut survey, &outcome)?,
            Verdict::NotCompletable => survey.enter_dead(square),
            Verdict::Unknown if outcome.stopped_by == Some(StoppedBy::TimeLimit) => {}
            // More time would not help a search that has ended by itself.
            Verdict::Unknown => return Err(outcome.stopped()),
        }
        self.report(&survey);
        Ok(())
    }
}

fn enter_completion(survey: &mut Survey, outcome: &Outcome) -> Result<(), Stopped> {
    let Some(columns) = outcome.completion() else { return Ok(()) };
    let queen_in = |&row: &u32| Square::new(row, columns[row as usize - 1]);
    let added: Vec<_> = survey.board.rows().iter().map(queen_in).collect();
    Ok(survey.enter_completion(&added)?)
}
