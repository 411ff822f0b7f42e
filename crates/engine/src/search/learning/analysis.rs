//! Turns a conflict into a clause with one literal of the latest level: the first unique implication point.

use super::clauses::Clauses;
use super::premises::{Premises, for_squares_in};
use super::trail::{Conflict, Literal, Reason, Trail};
use crate::board::SquareId;

/// How far back to look for a proof that a literal of the clause follows from the others.
const MAX_MINIMISING_DEPTH: u32 = 8;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Unseen,
    /// It is in the clause, or follows from what is.
    Implied,
    NotImplied,
}

pub struct Analysis {
    marks: Vec<Mark>,
    /// The squares that took part in the last conflict, and then others that have a mark.
    marked: Vec<SquareId>,
    involved: usize,
    /// The first literal is the one to assign, and the second the latest of the others.
    pub clause: Vec<Literal>,
    pub premises: Premises,
}

impl Analysis {
    pub fn new(trail: &Trail) -> Self {
        let (marks, premises) =
            (vec![Mark::Unseen; trail.board.squares().len()], Premises::new(&trail.board));
        Self { marks, marked: Vec::new(), involved: 0, clause: Vec::new(), premises }
    }

    pub fn involved(&self) -> &[SquareId] {
        &self.marked[..self.involved]
    }

    pub fn marked_count(&self) -> usize {
        self.marked.len()
    }

    /// The conflict must be above level 0.
    pub fn learn_from(&mut self, conflict: Conflict, trail: &Trail, clauses: &mut Clauses) {
        self.marked.drain(..).for_each(|square| self.marks[square as usize] = Mark::Unseen);
        self.clause.clear();
        self.resolve(conflict, trail, clauses);
        self.involved = self.marked.len();
        let mut at = 1;
        while let Some(literal) = self.clause.get(at) {
            if self.follows_from_others(literal.square(), 0, trail, clauses) {
                self.clause.swap_remove(at);
            } else {
                at += 1;
            }
        }
        self.clause[1..]
            .sort_unstable_by_key(|literal| std::cmp::Reverse(trail.level_of(literal.square())));
        self.clause
            .iter()
            .for_each(|literal| self.premises.include(literal.square(), &trail.board));
        debug_assert!(self.clause.iter().all(|&literal| trail.holds(literal) == Some(false)));
    }

    /// Replaces the latest literal by its reason, until one of the latest level is left.
    fn resolve(
        &mut self,
        Conflict { mut reason, square: mut settled }: Conflict,
        trail: &Trail,
        clauses: &mut Clauses,
    ) {
        let (mut unresolved, mut earlier) = (0, trail.literals.iter().rev());
        loop {
            self.premises.rely_on(reason);
            if let Reason::Clause(clause) = reason {
                clauses.note_use(clause);
            }
            let mut visit = |square: SquareId| {
                if self.marks[square as usize] != Mark::Unseen {
                    return;
                }
                let level = trail.level_of(square);
                if level == 0 {
                    return self.premises.rely_on_fact(square, trail, clauses);
                }
                self.mark(square, Mark::Implied);
                if level == trail.level() {
                    unresolved += 1;
                } else {
                    self.clause.push(Literal::new(square, trail.value(square) == Some(false)));
                }
            };
            for_squares_in(reason, &trail.board, clauses, &mut visit);
            settled.take().into_iter().for_each(visit);
            let is_marked =
                |literal: &&Literal| self.marks[literal.square() as usize] == Mark::Implied;
            let latest =
                *earlier.find(is_marked).expect("a conflict has a literal of the latest level");
            unresolved -= 1;
            if unresolved == 0 {
                return self.clause.insert(0, latest.negated());
            }
            reason = trail.reason_for(latest.square());
        }
    }

    fn mark(&mut self, square: SquareId, mark: Mark) {
        self.marks[square as usize] = mark;
        self.marked.push(square);
    }

    fn follows_from_others(
        &mut self,
        square: SquareId,
        depth: u32,
        trail: &Trail,
        clauses: &Clauses,
    ) -> bool {
        let reason = trail.reason_for(square);
        let mut follows = reason != Reason::Assumed && depth < MAX_MINIMISING_DEPTH;
        for_squares_in(reason, &trail.board, clauses, |earlier| {
            follows =
                follows && (earlier == square || self.is_implied(earlier, depth, trail, clauses));
        });
        if follows {
            self.premises.rely_on(reason);
        }
        follows
    }

    fn is_implied(
        &mut self,
        square: SquareId,
        depth: u32,
        trail: &Trail,
        clauses: &Clauses,
    ) -> bool {
        if trail.level_of(square) == 0 {
            self.premises.rely_on_fact(square, trail, clauses);
            return true;
        }
        if self.marks[square as usize] == Mark::Unseen {
            let follows = self.follows_from_others(square, depth + 1, trail, clauses);
            self.mark(square, if follows { Mark::Implied } else { Mark::NotImplied });
        }
        self.marks[square as usize] == Mark::Implied
    }
}
