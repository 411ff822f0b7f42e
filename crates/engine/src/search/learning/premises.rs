//! Which lines a refutation rests on.
//!
//! Invariant: every clause learnt so far follows by unit propagation from the earlier ones on the subboard of
//! the marked lines. So once the search has a contradiction, those lines are a core.

use super::clauses::Clauses;
use super::trail::{Conflict, Reason, Trail};
use crate::board::{LineId, SquareId, Subboard};

pub struct Premises {
    is_marked: Vec<bool>,
    /// The squares settled at level 0 whose reasons are marked.
    is_traced: Vec<bool>,
}

/// Calls `visit` with the squares that a reason mentions. It may mention the one that it settled.
#[inline]
pub fn for_squares_in(
    reason: Reason,
    board: &Subboard,
    clauses: &Clauses,
    mut visit: impl FnMut(SquareId),
) {
    match reason {
        Reason::Assumed => {}
        Reason::Attacked(queen) => visit(queen),
        Reason::LastOf(line) => board.squares_on(line).iter().copied().for_each(visit),
        Reason::Clause(clause) => {
            clauses.literals(clause).iter().for_each(|literal| visit(literal.square()))
        }
    }
}

impl Premises {
    pub fn new(board: &Subboard) -> Self {
        Self {
            is_marked: vec![false; board.counted_line_count()],
            is_traced: vec![false; board.squares().len()],
        }
    }

    #[inline]
    pub fn rely_on(&mut self, reason: Reason) {
        if let Reason::LastOf(line) = reason {
            self.is_marked[line as usize] = true;
        }
    }

    /// For a square that a learnt clause mentions, and that the core must therefore have.
    pub fn include(&mut self, square: SquareId, board: &Subboard) {
        let [row, column, ..] = board.lines_of(square);
        if !self.is_marked[column as usize] {
            self.is_marked[if board.is_needed(row) { row } else { column } as usize] = true;
        }
    }

    /// Marks all that has settled a square at level 0.
    pub fn rely_on_fact(&mut self, square: SquareId, trail: &Trail, clauses: &Clauses) {
        if self.is_traced[square as usize] {
            return;
        }
        let mut waiting = vec![square];
        while let Some(square) = waiting.pop() {
            debug_assert!(trail.value(square).is_some() && trail.level_of(square) == 0);
            if !std::mem::replace(&mut self.is_traced[square as usize], true) {
                let reason = trail.reason_for(square);
                self.rely_on(reason);
                for_squares_in(reason, &trail.board, clauses, |earlier| waiting.push(earlier));
            }
        }
    }

    /// The core, given a conflict at level 0.
    pub fn core(&mut self, conflict: Conflict, trail: &Trail, clauses: &Clauses) -> Vec<LineId> {
        self.rely_on(conflict.reason);
        let mut rely = |square| self.rely_on_fact(square, trail, clauses);
        for_squares_in(conflict.reason, &trail.board, clauses, &mut rely);
        conflict.square.into_iter().for_each(rely);
        trail.board.needed().filter(|&line| self.is_marked[line as usize]).collect()
    }
}
