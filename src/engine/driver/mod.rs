//! Which stage runs when, and with what budget.
//!
//! A stage breaks off the run with a verdict or at a limit, and otherwise lets the next one start.

mod budgets;
mod many;
mod notes;
mod options;
mod outcome;
mod portfolio;
mod reasons;
mod report;
mod run;
mod stages;

pub use many::solve_many;
pub use options::{Options, Search};
pub use outcome::Outcome;

use crate::engine::search::cp::{Journal, Tree};
use crate::model::board::{Instance, Square};
use crate::model::evidence::{Evidence, Stage, Subproblem};
use crate::runtime::{Stopped, Work};
use portfolio::{guided_search, in_portfolio, tree_search};
use run::{Decision, End, Flow, Run};
use std::ops::ControlFlow::{Break, Continue};

/// From this many open rows on, a short local search is cheaper than looking for a cover.
const LARGE: usize = 23;
/// While local search and the cover take turns, each budget is this many times the last.
const GROWTH: u64 = 4;

/// Decides whether the instance can be completed.
pub fn solve(instance: &Instance, options: &Options) -> Outcome {
    Run::conduct(instance, options, |run| match options.search {
        Search::Sat => {
            first_cover(run)?;
            run.sat(Work::UNLIMITED)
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
            run.batch_dives(budgets::first_batch_dives(run.board))?;
            first_cover(run)?;
            tree_search(run)?;
            run.cheap_cover(Work::UNLIMITED)?;
            run.highs_if_undecided(Work::UNLIMITED)?;
            run.local_to_the_end()
        }
    })
}

/// Like [`solve`], but gives up after about this much tree search.
pub(crate) fn solve_within(instance: &Instance, options: &Options, work: Work) -> Outcome {
    Run::conduct(instance, options, |run| {
        first_cover(run)?;
        if work == Work::NONE {
            return Continue(());
        }
        run.cp_within(Tree::Guided, work)
    })
}

/// Like [`solve`] with [`Search::Cp`], but gives up where the LP search would take over.
pub(crate) fn solve_unless_tight(instance: &Instance, options: &Options) -> Outcome {
    Run::conduct(instance, options, |run| {
        run.propagation()?;
        first_cover(run)?;
        guided_search(run).map_continue(drop)
    })
}

/// The LP search on some subproblems, whose results go to the journal. The portfolio beside it works on
/// the whole board. So there is a verdict only if that has one, or if a completion turns up.
pub(crate) fn solve_in_slices(
    instance: &Instance,
    options: &Options,
    subproblems: &[Subproblem],
    journal: &dyn Journal,
) -> Outcome {
    Run::conduct(instance, options, |run| {
        in_portfolio(run, Tree::Lp, |monitor| run.cp_in_slices(subproblems, journal, monitor))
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
    run.cheap_cover(Work::NONE)?;
    let (mut work, mut cover_work) = (budgets::first_local_search(run.board), Work::NONE);
    let longest_cover = budgets::cover_before_batch_dives(run.board);
    run.local(work)?;
    while work * GROWTH <= budgets::longest_local_search_before_tree(run.board) {
        work = work * GROWTH;
        if Some(cover_work) != longest_cover {
            cover_work = (work * GROWTH).min(longest_cover.unwrap_or(Work::UNLIMITED));
            run.cheap_cover(cover_work)?;
        }
        run.local(work)?;
    }
    match longest_cover {
        Some(longest) if longest > cover_work * 2 => run.cheap_cover(longest),
        _ => Continue(()),
    }
}

fn first_cover(run: &Run) -> Flow {
    run.named_cover()?;
    run.cheap_cover(budgets::first_cover(run.board))
}

/// The column of each row's queen, given and added, or 0 for a row with none.
pub(crate) fn columns_of(instance: &Instance, added: &[Square]) -> Vec<u32> {
    let mut columns = vec![0; instance.n() as usize];
    for queen in instance.queens().iter().chain(added) {
        columns[queen.row as usize - 1] = queen.column;
    }
    columns
}
