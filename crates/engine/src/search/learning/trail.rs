//! The queens that stand, the squares that they rule out, and the reason for each.
//!
//! Lines are not turned into clauses. A queen walks her four lines and rules out their other squares, and each
//! row and column counts the squares that it has left.

use crate::board::{LineId, SquareId, Subboard};
use std::sync::Arc;

/// That a square holds a queen, or that it does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal(u32);

impl Literal {
    pub fn new(square: SquareId, has_queen: bool) -> Self {
        Self(2 * square + u32::from(!has_queen))
    }

    pub fn square(self) -> SquareId {
        self.0 / 2
    }

    pub fn has_queen(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn negated(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// A decision, or a learnt clause of one literal.
    Assumed,
    /// By this queen.
    Attacked(SquareId),
    /// All other squares of this needed line are ruled out.
    LastOf(LineId),
    Clause(u32),
}

/// A reason whose consequence is false. `square` is the one that it would settle, unless the reason mentions that.
#[derive(Clone, Copy, Debug)]
pub struct Conflict {
    pub reason: Reason,
    pub square: Option<SquareId>,
}

#[derive(Clone, Copy)]
struct Origin {
    level: u32,
    reason: Reason,
}

#[derive(Clone, Copy)]
pub struct LineState {
    /// The squares that are not ruled out.
    pub live: u32,
    /// It is needed, and has no queen.
    pub is_waiting: bool,
}

pub struct Trail {
    pub board: Arc<Subboard>,
    /// Whether each square holds a queen, if that is settled.
    values: Vec<Option<bool>>,
    origins: Vec<Origin>,
    /// Of the counted lines.
    lines: Vec<LineState>,
    pub literals: Vec<Literal>,
    /// Where the literals of each level above 0 start.
    level_starts: Vec<usize>,
    /// The queens that have not yet ruled out their lines.
    new_queens: Vec<SquareId>,
    /// Needed lines that may be down to one square or none.
    scarce: Vec<LineId>,
    /// The squares visited so far.
    pub steps: u64,
}

impl Trail {
    pub fn new(board: Arc<Subboard>) -> Self {
        let state = |line| LineState {
            live: board.squares_on(line).len() as u32,
            is_waiting: board.is_needed(line),
        };
        let lines: Vec<_> = (0..board.counted_line_count() as LineId).map(state).collect();
        let squares = board.squares().len();
        Self {
            values: vec![None; squares],
            origins: vec![Origin { level: 0, reason: Reason::Assumed }; squares],
            scarce: board.needed().filter(|&line| lines[line as usize].live <= 1).collect(),
            lines,
            literals: Vec::new(),
            level_starts: Vec::new(),
            new_queens: Vec::new(),
            steps: 0,
            board,
        }
    }

    #[inline]
    pub fn value(&self, square: SquareId) -> Option<bool> {
        self.values[square as usize]
    }

    /// Whether the literal holds, if that is settled.
    #[inline]
    pub fn holds(&self, literal: Literal) -> Option<bool> {
        self.value(literal.square()).map(|has_queen| has_queen == literal.has_queen())
    }

    #[inline]
    pub fn line(&self, line: LineId) -> LineState {
        self.lines[line as usize]
    }

    pub fn level(&self) -> u32 {
        self.level_starts.len() as u32
    }

    #[inline]
    pub fn level_of(&self, square: SquareId) -> u32 {
        self.origins[square as usize].level
    }

    #[inline]
    pub fn reason_for(&self, square: SquareId) -> Reason {
        self.origins[square as usize].reason
    }

    /// The number of literals up to and including this level.
    pub fn length_at(&self, level: u32) -> usize {
        self.level_starts.get(level as usize).copied().unwrap_or(self.literals.len())
    }

    pub fn decide(&mut self, literal: Literal) {
        debug_assert!(self.new_queens.is_empty() && self.scarce.is_empty());
        self.level_starts.push(self.literals.len());
        self.assign(literal, Reason::Assumed);
    }

    #[inline]
    pub fn assign(&mut self, literal: Literal, reason: Reason) {
        let square = literal.square();
        debug_assert_eq!(self.value(square), None);
        self.values[square as usize] = Some(literal.has_queen());
        self.origins[square as usize] = Origin { level: self.level(), reason };
        self.literals.push(literal);
        if literal.has_queen() {
            self.new_queens.push(square);
        }
        for &line in self.board.counted_lines_of(square) {
            let state = &mut self.lines[line as usize];
            if literal.has_queen() {
                state.is_waiting = false;
            } else {
                state.live -= 1;
                if state.live <= 1 && state.is_waiting {
                    self.scarce.push(line);
                }
            }
        }
    }

    /// Makes all forced moves.
    pub fn propagate(&mut self, board: &Subboard) -> Result<(), Conflict> {
        let mut next = 0;
        loop {
            while let Some(queen) = self.new_queens.pop() {
                self.rule_out_lines_of(queen, board)?;
            }
            // First come, first served: that finds the conflicts that are nearest to the decision.
            let Some(&line) = self.scarce.get(next) else { break };
            next += 1;
            if self.line(line).is_waiting {
                let last =
                    board.squares_on(line).iter().find(|&&square| self.value(square).is_none());
                let reason = Reason::LastOf(line);
                self.assign(
                    Literal::new(*last.ok_or(Conflict { reason, square: None })?, true),
                    reason,
                );
            }
        }
        self.scarce.clear();
        Ok(())
    }

    #[inline]
    fn rule_out_lines_of(&mut self, queen: SquareId, board: &Subboard) -> Result<(), Conflict> {
        let reason = Reason::Attacked(queen);
        for line in board.lines_of(queen) {
            let squares = board.squares_on(line);
            self.steps += squares.len() as u64;
            for &square in squares {
                match self.value(square) {
                    None => self.assign(Literal::new(square, false), reason),
                    Some(true) if square != queen => {
                        return Err(Conflict { reason, square: Some(square) });
                    }
                    Some(_) => {}
                }
            }
        }
        Ok(())
    }

    /// Undoes the later levels, and tells `lifted` of each queen that goes.
    pub fn go_back_to(&mut self, level: u32, mut lifted: impl FnMut(SquareId)) {
        let length = self.length_at(level);
        self.steps += (self.literals.len() - length) as u64;
        for literal in self.literals.drain(length..) {
            let square = literal.square();
            self.values[square as usize] = None;
            for &line in self.board.counted_lines_of(square) {
                let state = &mut self.lines[line as usize];
                if literal.has_queen() {
                    state.is_waiting = self.board.is_needed(line);
                } else {
                    state.live += 1;
                }
            }
            if literal.has_queen() {
                lifted(square);
            }
        }
        self.level_starts.truncate(level as usize);
        self.new_queens.clear();
        self.scarce.clear();
    }

    pub fn queens(&self) -> impl Iterator<Item = SquareId> + '_ {
        self.literals.iter().filter(|literal| literal.has_queen()).map(|literal| literal.square())
    }
}
