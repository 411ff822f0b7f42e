//! Runs with a checkpoint, whose main search stores its work as it goes.
//!
//! The other methods take their usual turns on the whole board, and store nothing. Such a run returns a verdict
//! only if it finds a completion, or if one method refutes the whole board at once. A refutation in pieces is
//! concluded by the checkpoint's ledger, once it has them all.

use super::conclusion::outcome_of;
use super::method::Main;
use super::methods::{GUIDED, LP};
use super::portfolio::{LONGEST_UNLOGGED, Lp, guided_search, with_rounds};
use super::run::{Finding, Flow, Run, Scope};
use super::{Options, Outcome, decide_block, open};
use crate::board::Instance;
use crate::search::tree::Subproblem;
use crate::search::tree::{CubeLog, Journal, Progress, TreeSearch};
use std::ops::ControlFlow::Continue;

/// How a run in cubes has ended.
pub struct InCubes {
    pub outcome: Outcome,
    /// The LP search is to take over, by [`solve_in_slices`].
    pub is_tight: bool,
}

/// Runs like [`solve`](super::solve) until the log tells the guided search to leave the whole board. It then
/// searches the cubes that the log deals to this run. A resumed run starts with those at once.
pub fn solve_in_cubes(instance: &Instance, options: &Options, log: &dyn CubeLog) -> InCubes {
    let (options, mut is_tight) = (&Options { record_proof: true, ..options.clone() }, false);
    let outcome = outcome_of(instance, options, |run| {
        open(run, briefly)?;
        is_tight = log.open_cases(&[]).is_none() && guided_search(run, Some(log))? == Lp::TakesOver;
        if is_tight { Continue(()) } else { search_share(run, log) }
    });
    InCubes { outcome, is_tight }
}

/// The cubes are those of the whole board, so the search on a smaller one cannot be saved.
fn briefly(smaller: &Run) -> Flow {
    let mut run = smaller.within(&smaller.limits);
    run.scope = Scope::Block(LONGEST_UNLOGGED);
    decide_block(&run)
}

fn search_share(run: &Run, log: &dyn CubeLog) -> Flow {
    with_rounds(run, Main::Guided, |rounds| {
        run.turn_of(GUIDED.label(), |run| {
            let search = TreeSearch {
                prunes_by_cover: run.options.use_cover,
                monitor: &|progress: Progress| log.goes_on(true) && rounds(progress),
                cube_log: Some(log),
                ..TreeSearch::new(&run.limits)
            };
            let (found, nodes) = search.search_in_cubes(run.board, &log.share()?);
            run.tally("nodes", nodes);
            Ok(found?.map(Finding::completion))
        })
    })
}

/// The LP search on some subproblems, whose results go to the journal.
pub fn solve_in_slices(
    instance: &Instance,
    options: &Options,
    subproblems: &[Subproblem],
    journal: &dyn Journal,
) -> Outcome {
    outcome_of(instance, &Options { record_proof: true, ..options.clone() }, |run| {
        with_rounds(run, Main::Lp, |monitor| {
            run.turn_of(LP.label(), |run| {
                let search = TreeSearch { monitor, ..TreeSearch::new(&run.limits) };
                Ok(search
                    .search_in_slices(run.board, subproblems, journal)?
                    .map(Finding::completion))
            })
        })
    })
}
