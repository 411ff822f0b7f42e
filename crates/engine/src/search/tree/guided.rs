//! The search for boards too large for the kernel, steered by the fractional completion.
//!
//! Each node rescales from its parent's duals. If that yields a cover the node is refuted;
//! otherwise the search branches on a line whose queen is nearly settled, likeliest square first.
//!
//! Invariant: a node is closed only by forced moves, by a cover that was rebuilt in integers, or by closing the
//! case of each free square of one row or column.

use super::forced::{Forced, place_forced};
use super::kernel::{self, Task};
use super::shared::{Explored, Path, Shared};
use crate::board::{Family, Line, Residual, Square};
use crate::cover::{Scaled, Sinkhorn};
use crate::runtime::{Random, Stopped};
use crate::search::dive::{Dive, Steering};

/// Above this size a node does not keep its duals for its later cases, to stay in O(n) memory.
const MAX_ROWS_TO_SAVE_DUALS: usize = 400;
/// The search recurses once for each queen that is not forced, and its stack has room for so many.
const MAX_DEPTH: usize = 16_384;
/// With so few rows, or a line with so few squares, the scarcest line is the best to branch on.
const FEW_ROWS: usize = 28;
const FEW_SQUARES: u32 = 3;
/// Each node scales for up to 300 rounds. Most converge in a few; the rest are the nodes where a wrong choice
/// is likeliest, so they are worth the time.
const STEERING: Steering = Steering { rounds: 300, tolerance: 0.3, noise: 0.4, may_refute: true };
/// Halfway between the weight that finds covers soonest, 0, and the one whose shares are most like real
/// completions, 1.
const SLACK_WEIGHT: f32 = 0.5;

#[derive(Clone)]
pub struct Guide {
    pub board: Residual,
    pub dive: Option<Dive>,
    pub prunes_by_cover: bool,
    /// Shuffles the order of the cases a little, so that restarts differ.
    pub noise: Option<Random>,
    /// The cases that are open above this node.
    pub depth: usize,
}

impl Guide {
    pub fn node(&mut self, shared: &Shared, path: &mut Path) -> Explored {
        let depth = path.queens.len();
        self.settle(shared, path)?;
        for queen in path.queens.drain(depth..) {
            self.board.lift(queen);
        }
        Ok(())
    }

    fn settle(&mut self, shared: &Shared, path: &mut Path) -> Explored {
        path.spend(shared, 200 + self.board.pass_size() / 4, 1)?;
        let (counts, scarcest) =
            match place_forced(&mut self.board, &mut path.queens, shared.limits)
                .map_err(|reason| shared.stop(reason))?
            {
                Forced::Completed => return shared.found(path),
                Forced::EmptyLine => return path.close_by_dead_end(shared),
                Forced::Open { counts, scarcest } => (counts, scarcest),
            };
        // The kernel makes no random choices, so a restart stays out of it for longer. Otherwise all restarts
        // would be alike.
        if kernel::fits(&counts) && (self.noise.is_none() || self.board.missing() <= FEW_ROWS) {
            return kernel::explore(shared, path, Task::of(&self.board));
        }
        let dive = self.dive.get_or_insert_with(|| Dive {
            scaling: Sinkhorn::new(&self.board).with_slack_weight(SLACK_WEIGHT),
            steering: Steering { may_refute: self.prunes_by_cover, ..STEERING },
        });
        let before = dive.scaling.work();
        let scaled = dive.follow(&self.board, shared.limits);
        path.spend(shared, dive.scaling.work() - before, 0)?;
        if let Scaled::Refuted(cover) = scaled.map_err(|reason| shared.stop(reason))? {
            return path.close_by_cover(shared, &cover);
        }
        let has_clear_choice =
            self.board.missing() <= FEW_ROWS || counts.iter().any(|&count| count <= FEW_SQUARES);
        let surest_row = dive.surest_row(None).filter(|_| !has_clear_choice);
        let line = surest_row.map_or(scarcest, |row| Family::Row.line(row, self.board.n()));
        let with_merit = |square| (dive.merit(square, self.noise.as_mut()), square);
        let mut ranked: Vec<_> = self.board.free_on(line).into_iter().map(with_merit).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let cases: Vec<_> = ranked.into_iter().map(|(_, square)| square).collect();
        // Each open case would otherwise keep its counts, which takes n^2 memory in all.
        drop(counts);
        self.branch(shared, path, line, &cases)
    }

    fn branch(
        &mut self,
        shared: &Shared,
        path: &mut Path,
        line: Line,
        cases: &[Square],
    ) -> Explored {
        debug_assert!(cases.len() >= 2, "a line with fewer squares is a forced move or a dead end");
        let has_room = self.board.missing() <= MAX_ROWS_TO_SAVE_DUALS;
        let saved = self.dive.as_ref().filter(|_| has_room).map(|dive| dive.scaling.save());
        let portion = path.divide(cases.len());
        for (done, &queen) in cases.iter().enumerate() {
            if let (Some(dive), Some(saved)) = (&mut self.dive, &saved) {
                dive.scaling.restore(saved);
            }
            // The likeliest case goes first and alone: a dive that succeeds needs no other thread.
            if done > 0 && shared.should_split() {
                let rest = &cases[done..];
                shared.split(path, rest.len(), |case, path| {
                    let queen = rest[case];
                    path.logged_case(shared, (line, queen), portion, |path| {
                        self.clone().case(shared, path, queen)
                    })
                })?;
                break;
            }
            path.logged_case(shared, (line, queen), portion, |path| {
                self.case(shared, path, queen)
            })?;
        }
        path.close_by_dead_end(shared)
    }

    fn case(&mut self, shared: &Shared, path: &mut Path, queen: Square) -> Explored {
        if self.depth == MAX_DEPTH {
            let words =
                format!("CP does not fit: its limit is {MAX_DEPTH} cases inside each other");
            return Err(shared.stop(Stopped::too_large(words)));
        }
        self.board.place(queen);
        self.depth += 1;
        self.node(shared, path)?;
        self.depth -= 1;
        self.board.lift(queen);
        Ok(())
    }
}
