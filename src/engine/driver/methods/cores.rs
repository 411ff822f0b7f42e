//! Looks for a small contradiction in clusters of lines, with all other lines relaxed.

use super::IN_CP;
use super::subboard::{finding_of, lines_of, log_core, subboard};
use crate::engine::driver::method::{Budget, Divisors, Method};
use crate::engine::driver::run::{Attempted, Finding, Run};
use crate::engine::presolve::clusters::Grower;
use crate::engine::presolve::scaling::{cover_from, refuting_duals};
use crate::engine::search::Answer;
use crate::engine::search::learning::{Learner, Learnt};
use crate::model::board::{LineId, Subboard};
use crate::model::evidence::{Refutation, Stage};
use crate::runtime::Work;
use std::sync::Arc;

pub static CORES: Method = Method {
    name: "cores",
    help: "Searches the lines around the scarcest ones, and around those where belief propagation fails",
    stage: Stage::Cp,
    searches: IN_CP,
    applies: |run, _| run.workbench.head_start.get().is_none(),
    share: |_, round| round.share(Divisors { usual: 8, beside_lp: 64, near_end: 256 }),
    run: cores,
};

/// Nearly every cluster is filled or refuted within this work.
const FIRST_TRY: Work = Work::of_micros(300);
const SCALING_ROUNDS: u64 = 256;
const WORK_PER_GROWING_STEP: Work = Work::of_nanos(30);
const WORK_PER_SQUARE: Work = Work::of_nanos(200);
const WORK_PER_SCALED_SQUARE: Work = Work::of_micros(2);

/// Up to half of the work goes to new clusters, and the rest to those that were too hard for their first try.
fn cores(run: &Run, budget: Budget) -> Attempted {
    let subboard = subboard(run)?;
    let Ok(mut search) = run.workbench.cores.try_lock() else { return Ok(None) };
    let (mut grower, mut spent) = (Grower::new(subboard), Work::NONE);
    for first in suspects(run, subboard) {
        if spent + WORK_PER_GROWING_STEP * grower.steps >= budget.work / 2 {
            break;
        }
        if search.examined.contains(&first) {
            continue;
        }
        let lines = grower.around(first, subboard);
        // The last lines of a cluster may lie at the edge of another.
        search.examined.extend(&lines[..lines.len().div_ceil(2)]);
        run.tally("clusters", 1);
        let cluster = Arc::new(subboard.narrowed(&lines));
        let squares = cluster.squares().len() as u64;
        spent = spent + WORK_PER_SQUARE * squares;
        let mut learner = Learner::new(Arc::clone(&cluster), run.options.record_proof);
        match learner.run(FIRST_TRY, &|_| true, &run.limits)? {
            Some(Learnt::Filled(_)) => continue,
            Some(Learnt::Contradiction(found)) => return Ok(Some(finding_of(run, found))),
            None => search.hard.push(learner),
        }
        spent = spent + FIRST_TRY + WORK_PER_SCALED_SQUARE * squares;
        if let Some(finding) = by_cover(run, &cluster) {
            return Ok(Some(finding));
        }
    }
    let each = budget.work / 2 / search.hard.len().max(1) as u64;
    for mut learner in std::mem::take(&mut search.hard) {
        match learner.run(each, &|_| true, &run.limits)? {
            Some(Learnt::Filled(_)) => {}
            Some(Learnt::Contradiction(found)) => return Ok(Some(finding_of(run, found))),
            None => search.hard.push(learner),
        }
    }
    Ok(None)
}

/// The lines where belief propagation has failed, in turn with the scarcest ones.
fn suspects(run: &Run, subboard: &Subboard) -> Vec<LineId> {
    const MOST_SCARCE: usize = 64;
    let size = |&line: &LineId| subboard.squares_on(line).len();
    let failing = std::mem::take(&mut run.notes().hints.failing_lines);
    let failing: Vec<_> = failing.into_iter().filter_map(|line| subboard.id_of(line)).collect();
    let mut scarce: Vec<_> = subboard.needed().collect();
    scarce.sort_by_key(size);
    scarce.truncate(MOST_SCARCE);
    let turns = 0..failing.len().max(scarce.len());
    turns.flat_map(|at| [failing.get(at), scarce.get(at)]).flatten().copied().collect()
}

/// Clause learning cannot count, so it is slow on what the LP refutes at once.
fn by_cover(run: &Run, cluster: &Subboard) -> Option<Finding> {
    let duals = run.options.use_cover.then(|| refuting_duals(cluster, SCALING_ROUNDS))??;
    let cover = cover_from(&duals, run.board);
    let needed: Vec<_> = cluster.needed().filter(|&line| duals[line as usize].1 < 0).collect();
    let core = lines_of(cluster, &needed);
    log_core(run, &core);
    Some(Finding { answer: Answer::Refuted(Refutation::Cover(cover)), core })
}
