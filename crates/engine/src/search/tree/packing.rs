//! Branch and bound: can so many queens be added, if rows and columns may stay empty?
//!
//! Each node improves its parent's cover with `primal_dual`. The queens still wanted would use up that much
//! of the cover's total, and what is left over is the *gap*. A square whose lines weigh more than 1 plus the
//! gap is ruled out (reduced-cost fixing), so a negative gap rules out all of them and closes the node.
//! The covers are rebuilt in integers first, exactly as the checker will.

use super::shared::{Explored, Path, Shared};
use crate::board::{Crossing, Incidence};
use crate::cover::PrimalDual;
use nqc_check::evidence::{Claim, DualBound, Step};
use std::sync::{Mutex, PoisonError};

/// The entry that stands for weight 1. Finer weights make longer proofs, and close no more nodes.
pub const DENOMINATOR: u32 = 1 << 18;
/// An LP that is still undecided by then has its optimum so near the queens wanted that branching is cheaper.
const MAX_ROUNDS: u32 = 8;
/// More than rounding a cover adds to its total.
const ROUNDING_MARGIN: f64 = 0.01;
/// Each queen on the way down leaves a copy of the LP behind, so this bounds the memory.
const MAX_SQUARES_TIMES_ROWS: usize = 1 << 24;

pub fn fits(board: &Incidence) -> bool {
    board.squares.len() * board.row_count() <= MAX_SQUARES_TIMES_ROWS
}

pub struct Packing<'a> {
    pub shared: &'a Shared<'a>,
    pub board: &'a Incidence,
}

impl Packing<'_> {
    pub fn explore(&self, path: &mut Path, mut lp: PrimalDual, wanted: usize) -> Explored {
        if wanted == 0 {
            return self.shared.found(path);
        }
        for _ in 0..MAX_ROUNDS {
            path.spend(self.shared, lp.work_per_round(), 0)?;
            let bracket = lp.round();
            if bracket.cover < wanted as f64 - ROUNDING_MARGIN || bracket.placement >= wanted as f64
            {
                break;
            }
        }
        path.spend(self.shared, 0, 1)?;
        self.rule_out_squares(path, &mut lp, wanted);
        // No two squares with more than half a queen share a line.
        let sure = lp.squares().iter().zip(lp.feasible_shares()).filter(|&(_, share)| share > 0.51);
        let sure: Vec<_> = sure.map(|(&square, _)| self.board.square(square)).collect();
        if sure.len() >= wanted {
            path.queens.extend(sure);
            return self.shared.found(path);
        }
        let Some(queen) = most_doubtful_square(&lp) else {
            return path.close_by_dead_end(self.shared);
        };
        let mut with_queen = lp.clone();
        with_queen.retain(|square| square.iter().zip(queen).all(|(&own, hers)| own != hers));
        lp.retain(|square| square != queen);
        let sides = [lp, with_queen].map(|lp| Mutex::new(Some(lp)));
        let side = |path: &mut Path, _: &mut (), has_queen: bool| {
            let lp =
                sides[usize::from(has_queen)].lock().unwrap_or_else(PoisonError::into_inner).take();
            self.explore(
                path,
                lp.expect("each side is explored once"),
                wanted - usize::from(has_queen),
            )
        };
        path.fork(self.shared, (Claim::Queen(self.board.square(queen)), 1), &mut (), side)
    }

    fn rule_out_squares(&self, path: &mut Path, lp: &mut PrimalDual, wanted: usize) {
        let one = u64::from(DENOMINATOR);
        let entries = lp.integer_cover(one);
        let gap = entries.iter().sum::<u64>().checked_sub(wanted as u64 * one);
        let stays = |square: Crossing| {
            let weight: u64 = square.iter().map(|&line| entries[line as usize]).sum();
            gap.is_some_and(|gap| weight <= one + gap)
        };
        if lp.squares().iter().all(|&square| stays(square)) {
            return;
        }
        lp.retain(stays);
        path.record(self.shared, || {
            // The checker works out the rows' weights itself.
            let others = self.board.lines.iter().zip(&entries).skip(self.board.row_count());
            let duals =
                others.filter(|(_, entry)| **entry > 0).map(|(&line, &entry)| (line, entry as i32));
            Step::DualBound(DualBound { duals: duals.collect(), multipliers: Vec::new() })
        });
    }
}

/// The one whose share is nearest to a half. Weighing in how many others it attacks gains nothing.
fn most_doubtful_square(lp: &PrimalDual) -> Option<Crossing> {
    let doubts = lp
        .squares()
        .iter()
        .zip(lp.shares())
        .map(|(&square, share)| (square, share * (1.0 - share)));
    doubts.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(square, _)| square)
}
