//! Walks a case tree. Each case must be refuted before its opposite is assumed.

use super::free::FreeSquares;
use super::replay::Replay;
use super::{Rejection, prices, require};
use crate::board::Instance;
use crate::evidence::{CaseTree, Claim, SparseCover, Step};

pub fn refutes(instance: &Instance, tree: &CaseTree) -> Result<(), Rejection> {
    let board = Replay::new(&FreeSquares::of(instance))?;
    let mut walk = Walk { board, covers: tree.covers(), cases: Vec::new(), is_refuted: false };
    for (at, step) in (1u64..).zip(tree.steps()) {
        require!(!walk.is_refuted, "the case tree goes on after its end at step {}", at - 1);
        let step = step.map_err(|word| {
            let start: String = word.chars().take(20).collect();
            Rejection(format!("step {at} is {start:?}, which is not a word of a case tree"))
        })?;
        walk.take(step).map_err(|reason| Rejection(format!("step {at}: {reason}")))?;
    }
    require!(walk.is_refuted, "the case tree ends before all its cases are closed");
    require!(walk.covers.is_empty(), "the case tree has more covers than it uses");
    Ok(())
}

struct Walk<'a> {
    board: Replay,
    /// Those not yet used.
    covers: &'a [SparseCover],
    /// The open cases, each with the mark to return to.
    cases: Vec<(Claim, usize)>,
    is_refuted: bool,
}

impl Walk<'_> {
    fn take(&mut self, step: Step) -> Result<(), Rejection> {
        match step {
            Step::Case(claim) => {
                self.cases.push((claim, self.board.mark()));
                self.board.assume(claim)
            }
            Step::Sum(terms) => self.board.add_sum(&terms),
            Step::Prices(prices) => prices::apply(&mut self.board, &prices),
            Step::DeadEnd => {
                require!(
                    self.board.is_dead_end(),
                    "there is no contradiction, so a case is missing"
                );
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
