//! Clause learning on the subboard of presolve.

use super::IN_CP;
use super::subboard::{finding_of, is_whole, subboard};
use crate::driver::method::{Budget, Divisors, Main, Method, Share};
use crate::driver::run::{Attempted, Finding, Meter, Run};
use crate::presolve::structure::is_patterned;
use crate::runtime::counted;
use crate::search::learning::{Learner, Learnt};
use crate::search::tree::Progress;
use nqc_check::evidence::Stage;
use std::sync::Arc;

pub static LEARNING: Method = Method {
    name: "learning",
    help: "Clause learning on the lines themselves, for sparse boards with structure",
    stage: Stage::Cp,
    searches: IN_CP,
    applies: |run, _| run.workbench.are_scarce_lines_filled.get().is_none(),
    share: |board, round| match round.main {
        Main::Learning => Share::NONE,
        _ if !round.is_near_end() && is_patterned(board) => Share::one_turn(round.work * 2),
        _ => round.share(Divisors { usual: 4, beside_lp: 32, near_end: 128 }),
    },
    run: learning,
};

/// It goes on where its last turn ended.
fn learning(run: &Run, budget: Budget) -> Attempted {
    let subboard = subboard(run)?;
    // If another thread is still in the previous turn, this turn is skipped.
    let Ok(mut kept) = run.workbench.learner.try_lock() else { return Ok(None) };
    let learner =
        kept.get_or_insert_with(|| Learner::new(Arc::clone(subboard), run.options.record_proof));
    learner.prefer(&run.notes().hints.fillings);
    let before = learner.conflicts;
    let meter = Meter::of(run);
    let monitor = &|progress: Progress| {
        meter.advance_to(progress.work);
        (budget.monitor)(progress)
    };
    let learnt = learner.run(budget.work, monitor, &run.limits);
    run.tally("conflicts", learner.conflicts - before);
    Ok(match learnt? {
        Some(Learnt::Contradiction(contradiction)) => Some(finding_of(run, contradiction)),
        Some(Learnt::Filled(queens)) if queens.len() == run.board.missing() => {
            Some(Finding::completion(queens))
        }
        Some(Learnt::Filled(queens)) => {
            debug_assert!(!is_whole(run, subboard));
            run.log(|| format!("{} fill the scarce lines", counted(queens.len(), "queen")));
            run.workbench.are_scarce_lines_filled.get_or_init(|| ());
            run.notes().hints.fillings.extend((!queens.is_empty()).then_some(queens));
            None
        }
        None => None,
    })
}
