//! Which stage runs when, and with what budget.
//!
//! Budgets are work: rough nanoseconds counted by formula, so that a run repeats exactly. A stage
//! breaks off the run with a verdict or at a limit, and otherwise lets the next one start.

mod first;
mod interludes;
mod options;
mod outcome;
mod run;
mod stages;

pub use first::first;
pub(crate) use first::first_by;
pub use options::{Options, Search};
pub use outcome::Outcome;
pub(crate) use outcome::StageRecord;

use crate::board::{Instance, Residual, Square};
use crate::evidence::{Evidence, Stage};
use crate::runtime::Stopped;
use crate::search::cp::{Goal, Progress, Tree, TreeSearch, dive_work, is_exhaustible};
use interludes::tree_search;
use run::{Decision, End, Flow, Run};
use std::ops::ControlFlow::{Break, Continue};

/// From this many open rows on, a short local search is cheaper than looking for a cover.
const LARGE: usize = 23;
const FIRST_LOCAL_WORK_PER_ROW: u64 = 4000;
/// Enough rounds of scaling for a margin of a tenth of a queen. Where search has little hope of
/// refuting, thinner margins are worth waiting for, but never for more than about a minute.
const COVER_ROUNDS_IF_EXHAUSTIBLE: u64 = 1000;
const COVER_ROUNDS: u64 = 10_000;
const MAX_FIRST_COVER_WORK: u64 = 60_000_000_000;
/// Before the tree search, local search gets about one part in this many of one dive's work.
const DIVE_DIVISOR: u64 = 8;

/// Decides whether the instance can be completed.
pub fn solve(instance: &Instance, options: &Options) -> Outcome {
    Run::conduct(instance, options, |run| match options.search {
        Search::Sat => {
            first_cover(run)?;
            run.sat(u64::MAX)
        }
        Search::Cp => {
            run.propagation()?;
            first_cover(run)?;
            tree_search(run)
        }
        Search::Local => {
            local_and_cover_in_turn(run)?;
            first_cover(run)?;
            run.local_to_the_end()
        }
        Search::Auto => {
            local_and_cover_in_turn(run)?;
            run.propagation()?;
            run.complete_if_tiny()?;
            first_cover(run)?;
            tree_search(run)?;
            run.cheap_cover(u64::MAX)?;
            run.highs_if_undecided(u64::MAX)?;
            run.local_to_the_end()
        }
    })
}

/// Like [`solve`], but gives up after about `work` nanoseconds of tree search.
pub(crate) fn solve_within(instance: &Instance, options: &Options, work: u64) -> Outcome {
    Run::conduct(instance, options, |run| {
        first_cover(run)?;
        if work > 0 { run.cp_within(Tree::Guided, work) } else { Continue(()) }
    })
}

/// The outcome for a result that was reached elsewhere. It is checked like any other.
pub(crate) fn concluded(
    instance: &Instance,
    result: Result<(Stage, Option<Evidence>), Stopped>,
) -> Outcome {
    Run::conduct(instance, &Options::default(), |_| match result {
        Ok((stage, evidence)) => Break(End::Decided(Decision { stage, evidence })),
        Err(stopped) => Break(End::Stopped(stopped)),
    })
}

/// Tries the cover certificate alone. The verdict is never [`Completable`](crate::Verdict).
pub fn certify(instance: &Instance, options: &Options) -> Outcome {
    Run::conduct(instance, options, |run| run.cover_in_detail())
}

/// Most large boards fall to one of the two at once, so both start small.
fn local_and_cover_in_turn(run: &Run) -> Flow {
    if run.board.missing() < LARGE {
        return Continue(());
    }
    run.cheap_cover(0)?;
    let most = (dive_work(run.board) / DIVE_DIVISOR).min(MAX_FIRST_COVER_WORK / 4);
    let mut work = FIRST_LOCAL_WORK_PER_ROW * run.board.missing() as u64;
    run.local(work)?;
    while 4 * work <= most {
        work *= 4;
        run.cheap_cover(4 * work)?;
        run.local(work)?;
    }
    Continue(())
}

fn first_cover(run: &Run) -> Flow {
    let rounds = if is_exhaustible(run.board) { COVER_ROUNDS_IF_EXHAUSTIBLE } else { COVER_ROUNDS };
    let work_per_round = 500 + run.board.area() / 2;
    run.named_cover()?;
    run.cheap_cover(work_per_round.saturating_mul(rounds).min(MAX_FIRST_COVER_WORK))
}

/// The number of completions, or `None` if a limit was reached first.
pub fn count(instance: &Instance, options: &Options) -> Option<u64> {
    enumerate(instance, options, Goal::Count).ok()
}

pub(crate) fn enumerate(
    instance: &Instance,
    options: &Options,
    goal: Goal,
) -> Result<u64, Stopped> {
    let limits = options.limits();
    let supervisor = &|progress: Progress| {
        options.report(progress.done);
        true
    };
    let search =
        TreeSearch { prunes_by_cover: options.use_cover, supervisor, ..TreeSearch::new(&limits) };
    Residual::new(instance).map_or(Ok(0), |board| search.enumerate(&board, goal))
}

/// The column of each row's queen, given and added, or 0 for a row with none.
pub(crate) fn columns_of(instance: &Instance, added: &[Square]) -> Vec<u32> {
    let mut columns = vec![0; instance.n() as usize];
    for queen in instance.queens().iter().chain(added) {
        columns[queen.row as usize - 1] = queen.column;
    }
    columns
}
