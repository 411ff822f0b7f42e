//! Walks a case tree. Each case must be refuted before its opposite is assumed.

use super::exhaust::Leaf;
use super::problem::Problem;
use super::replay::Replay;
use super::{Progress, Rejection, dual_bound, report_now_and_then, require};
use crate::evidence::{CaseTree, Claim, SparseCover, Step};
use rayon::prelude::*;

/// Exhaustive leaves wait until there are this many, and are then searched on all threads.
const LEAVES_PER_BATCH: usize = 512;
/// Fewer are not worth waking threads for.
const LEAVES_FOR_THREADS: usize = 16;

pub fn refutes(problem: Problem, tree: &CaseTree, progress: Progress) -> Result<(), Rejection> {
    let board = Replay::new(problem);
    let mut walk = Walk {
        board,
        covers: tree.covers(),
        cases: Vec::new(),
        leaves: Vec::new(),
        is_refuted: false,
    };
    for (at, step) in (1u64..).zip(tree.steps()) {
        require!(!walk.is_refuted, "the case tree goes on after its end at step {}", at - 1);
        let at_step = |reason: String| Rejection(format!("step {at}: {reason}"));
        let step = step.map_err(at_step)?;
        walk.take(step, at).map_err(|rejection| at_step(rejection.0))?;
        if walk.leaves.len() == LEAVES_PER_BATCH {
            walk.search_leaves()?;
        }
        report_now_and_then(progress, at, tree.step_count())?;
    }
    require!(walk.is_refuted, "the case tree ends before all its cases are closed");
    require!(walk.covers.is_empty(), "the case tree has more covers than it uses");
    walk.search_leaves()
}

struct Walk<'a> {
    board: Replay,
    /// Those not yet used.
    covers: &'a [SparseCover],
    /// The open cases, each with the mark to return to.
    cases: Vec<(Claim, usize)>,
    /// Those not yet searched, each with its step.
    leaves: Vec<(u64, Leaf)>,
    is_refuted: bool,
}

impl Walk<'_> {
    fn search_leaves(&mut self) -> Result<(), Rejection> {
        let is_wrong = |(_, leaf): &&(u64, Leaf)| leaf.has_completion();
        let wrong = if self.leaves.len() < LEAVES_FOR_THREADS {
            self.leaves.iter().find(is_wrong)
        } else {
            self.leaves.par_iter().with_max_len(4).find_first(is_wrong)
        };
        if let Some((at, _)) = wrong {
            return Err(Rejection(format!("step {at}: the exhaustive search finds a completion")));
        }
        self.leaves.clear();
        Ok(())
    }

    fn take(&mut self, step: Step, at: u64) -> Result<(), Rejection> {
        match step {
            Step::Case(claim) => {
                self.cases.push((claim, self.board.mark()));
                self.board.assume(claim)
            }
            Step::Sum(terms) => self.board.add_sum(&terms),
            Step::DualBound(dual_bound) => dual_bound::apply(&mut self.board, &dual_bound),
            Step::DeadEnd => {
                require!(
                    self.board.is_dead_end(),
                    "there is no contradiction, so a case is missing"
                );
                self.close()
            }
            Step::Exhausted => {
                if !self.board.is_dead_end() {
                    self.leaves.push((at, Leaf::of(&self.board)?));
                }
                self.close()
            }
            Step::Cover => {
                let Some(cover) = self.covers.split_off_first() else {
                    return Err(Rejection("no cover is left".into()));
                };
                if !self.board.is_dead_end() {
                    check_cover(&self.board, cover)?;
                }
                self.close()
            }
        }
    }

    fn close(&mut self) -> Result<(), Rejection> {
        let Some((claim, mark)) = self.cases.pop() else {
            self.is_refuted = true;
            return Ok(());
        };
        self.board.undo_to(mark);
        self.board.deny(claim)
    }
}

/// Lines that hold a queen are of no use to the missing ones, and count for nothing.
fn check_cover(board: &Replay, cover: &SparseCover) -> Result<(), Rejection> {
    require!(board.needs_all_rows_and_columns(), "a cover is only for a core that is a block");
    let mut weights = vec![0u128; board.line_count()];
    for &(line, entry) in &cover.weights {
        if let Ok(line) = board.place_of(line)
            && !board.is_filled(line)
        {
            weights[line] += u128::from(entry);
        }
    }
    let one = u128::from(cover.denominator);
    let missing = board.rows().filter(|&row| !board.is_filled(row)).count();
    require!(
        weights.iter().sum::<u128>() < missing as u128 * one,
        "the cover's total is not below the {missing} missing queens"
    );
    for (id, lines) in board.live_squares() {
        let weight: u128 = lines.iter().map(|&line| weights[line]).sum();
        require!(
            board.is_filled(lines[0]) || weight >= one,
            "the lines through the free square {} weigh less than 1",
            board.square(id)
        );
    }
    Ok(())
}
