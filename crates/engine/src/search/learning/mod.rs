//! Conflict-driven clause learning, as in a SAT solver, but on the lines of a subboard and not on a CNF.
//!
//! It suits boards with structure, where a conflict involves a few neighbouring lines and what it teaches holds
//! again and again. It starts in time linear in the free squares, and can pause and go on.
//!
//! Invariant: each learnt clause follows by unit propagation from the CNF of the subboard and the earlier
//! clauses. So they make a DRAT proof, and `premises` knows which lines that needs.
//!
//! Sources: Marques-Silva and Sakallah (1999) for learning, Moskewicz and others (2001) for watched literals
//! and activity, Audemard and Simon (2009) for glue, and Luby, Sinclair and Zuckerman (1993) for restarts.

mod analysis;
mod clauses;
mod lemmas;
mod lucky;
mod order;
mod premises;
mod trail;

pub(crate) use lucky::first_fits;
pub use lucky::lucky_phases;

use super::Answer;
use super::tree::{Monitor, Progress};
use crate::board::{LineId, Square, SquareId, Subboard};
use crate::runtime::{Limits, Stopped, Work};
use analysis::Analysis;
use clauses::Clauses;
use lemmas::Lemmas;
use nqc_check::evidence::SatProof;
use order::{Order, Style};
use premises::Premises;
use std::sync::Arc;
use trail::{Conflict, Literal, Reason, Trail};

/// A step is a visit to a square or a clause. It takes longer once the subboard outgrows the cache.
const WORK_PER_STEP: Work = Work::of_nanos(12);
const SQUARES_IN_CACHE: usize = 30_000;
const STEPS_BETWEEN_CHECKS: u64 = 1 << 13;
/// If a learnt clause would jump back over more levels than this, the search goes back only one. A long jump
/// mostly undoes queens that have nothing to do with the conflict.
const MAX_JUMP: u32 = 64;
/// The unit of the Luby sequence.
const CONFLICTS_PER_RESTART: u64 = 100;
/// A restart waits for this many steps for each literal on the trail. Settling a square again takes about
/// three, so restarts take at most a quarter of the work.
const STEPS_PER_LITERAL_BETWEEN_RESTARTS: u64 = 12;
/// The clauses at the first reduction, and how many more each later one waits for.
const FIRST_REDUCTION: usize = 2000;
const REDUCTION_GROWTH: usize = 300;
const STYLES: [Style; 3] = [Style::Scarcest, Style::Backwards, Style::Forwards];
/// The first phase, in which one style of choosing is used, is long enough for a few descents.
const FIRST_PHASE_STEPS: u64 = 100_000;
const FIRST_PHASE_STEPS_PER_SQUARE: u64 = 10;

/// How a search on a subboard ends.
pub(crate) enum Learnt {
    /// Queens that do not attack each other, on all needed lines.
    Filled(Vec<Square>),
    Contradiction(Contradiction),
}

/// Needed lines that cannot all get a queen.
pub(crate) struct Contradiction {
    pub lines: Vec<LineId>,
    pub board: Arc<Subboard>,
    lemmas: Option<Lemmas>,
}

impl Contradiction {
    /// With a proof, if one was recorded, for the CNF on these squares. They must include those of the lines.
    pub fn answer(self, variables: impl FnOnce() -> Vec<Square>) -> Answer<SatProof> {
        Answer::refuted(self.lemmas.map(|lemmas| lemmas.proof(&self.board, &variables())))
    }
}

/// The queens that are forced, or else the lines on which forced moves end in a contradiction.
pub(crate) fn forced_moves(board: &Arc<Subboard>) -> Result<Vec<Square>, Vec<LineId>> {
    let mut trail = Trail::new(Arc::clone(board));
    match trail.propagate(board) {
        Ok(()) => Ok(trail.queens().map(|queen| board.square(queen)).collect()),
        Err(conflict) => Err(Premises::new(board).core(conflict, &trail, &Clauses::default())),
    }
}

pub(crate) struct Learner {
    board: Arc<Subboard>,
    trail: Trail,
    clauses: Clauses,
    /// Learnt clauses of one literal that are not yet assigned at level 0.
    units: Vec<Literal>,
    analysis: Analysis,
    order: Order,
    /// How much of the trail the order has seen.
    ordered: usize,
    /// For each counted line, the square that its queen had last.
    last_queens: Vec<Option<SquareId>>,
    fillings_seen: usize,
    lemmas: Option<Lemmas>,
    pub conflicts: u64,
    restarts: u64,
    /// The conflicts and the steps at the last restart.
    last_restart: (u64, u64),
    next_reduction: usize,
    phases: u64,
    /// The steps at which the current phase ends.
    phase_end: u64,
    /// The most literals that the trail has had, counted only in large strides.
    farthest: usize,
}

impl Learner {
    pub fn new(board: Arc<Subboard>, records: bool) -> Self {
        let trail = Trail::new(Arc::clone(&board));
        Self {
            clauses: Clauses::default(),
            units: Vec::new(),
            analysis: Analysis::new(&trail),
            order: Order::new(&trail),
            ordered: 0,
            last_queens: vec![None; board.counted_line_count()],
            lemmas: records.then(Lemmas::default),
            fillings_seen: 0,
            conflicts: 0,
            restarts: 0,
            last_restart: (0, 0),
            next_reduction: FIRST_REDUCTION,
            phases: 0,
            phase_end: 0,
            farthest: 0,
            trail,
            board,
        }
    }

    /// If this list has grown since the last call, starts again and tries its new queens first.
    pub fn prefer(&mut self, fillings: &[Vec<Square>]) {
        let new = &fillings[std::mem::replace(&mut self.fillings_seen, fillings.len())..];
        if new.is_empty() {
            return;
        }
        self.go_back_to(0);
        self.phase_end = self.trail.steps + self.phase_length();
        for queen in
            new.iter().flatten().filter_map(|queen| self.board.squares().binary_search(queen).ok())
        {
            for &line in self.board.counted_lines_of(queen as SquareId) {
                self.last_queens[line as usize] = Some(queen as SquareId);
            }
        }
    }

    /// Searches until `work` has passed without the trail getting markedly longer. `None` says that it has no
    /// answer by then, or that the monitor stopped it.
    pub fn run(
        &mut self,
        work: Work,
        monitor: Monitor,
        limits: &Limits,
    ) -> Result<Option<Learnt>, Stopped> {
        let (start, mut last_progress, mut next_check) =
            (self.trail.steps, self.trail.steps, self.trail.steps);
        loop {
            if let Err(conflict) = self.propagate() {
                if self.trail.level() == 0 {
                    return Ok(Some(Learnt::Contradiction(self.contradiction(conflict))));
                }
                self.learn_from(conflict);
                continue;
            }
            if self.trail.steps >= next_check {
                limits.check()?;
                self.lemmas.iter().try_for_each(Lemmas::check_size)?;
                if self.has_come_farther() {
                    last_progress = self.trail.steps;
                    self.phase_end = self.phase_end.max(self.trail.steps + self.phase_length());
                }
                let slowdown = if self.board.squares().len() > SQUARES_IN_CACHE { 2 } else { 1 };
                let since = |steps| WORK_PER_STEP * slowdown * (self.trail.steps - steps);
                if since(last_progress) >= work
                    || !monitor(Progress { work: since(start).nanos(), done: 0.0 })
                {
                    return Ok(None);
                }
                next_check = self.trail.steps + STEPS_BETWEEN_CHECKS;
            }
            if self.trail.steps >= self.phase_end {
                self.start_phase();
            } else if self.is_time_to_restart() {
                self.restart();
            } else if self.clauses.count() >= self.next_reduction {
                self.reduce();
            } else if !self.decide() {
                let queens = self.trail.queens().map(|queen| self.board.square(queen));
                return Ok(Some(Learnt::Filled(queens.collect())));
            }
        }
    }

    fn propagate(&mut self) -> Result<(), Conflict> {
        while self.trail.level() == 0
            && let Some(unit) = self.units.pop()
        {
            match self.trail.holds(unit) {
                None => self.trail.assign(unit, Reason::Assumed),
                Some(true) => {}
                Some(false) => {
                    return Err(Conflict { reason: Reason::Assumed, square: Some(unit.square()) });
                }
            }
        }
        loop {
            self.trail.propagate(&self.board)?;
            if !self.clauses.propagate(&mut self.trail)? {
                return Ok(());
            }
        }
    }

    fn contradiction(&mut self, conflict: Conflict) -> Contradiction {
        let lines = self.analysis.premises.core(conflict, &self.trail, &self.clauses);
        Contradiction { lines, board: Arc::clone(&self.board), lemmas: self.lemmas.take() }
    }

    /// Goes back to where the new clause forces something.
    fn learn_from(&mut self, conflict: Conflict) {
        self.conflicts += 1;
        self.analysis.learn_from(conflict, &self.trail, &mut self.clauses);
        self.trail.steps += 4 * self.analysis.marked_count() as u64;
        let levels =
            self.analysis.clause.iter().map(|literal| self.trail.level_of(literal.square()));
        let mut levels: Vec<_> = levels.collect();
        levels.dedup();
        for &square in self.analysis.involved() {
            for &line in self.board.counted_lines_of(square) {
                self.order.bump(line);
                self.order.enter(line, &self.trail);
            }
        }
        let level = levels.get(1).copied().unwrap_or(0);
        let is_far = self.trail.level() - level > MAX_JUMP;
        self.go_back_to(if is_far { self.trail.level() - 1 } else { level });
        self.order.end_conflict(&self.trail);
        let clause = &self.analysis.clause;
        self.lemmas.iter_mut().for_each(|lemmas| lemmas.add(clause, false));
        let reason = match clause.len() {
            1 => {
                self.units.extend(is_far.then_some(clause[0]));
                Reason::Assumed
            }
            _ => Reason::Clause(self.clauses.add(
                clause,
                levels.len() as u32,
                self.board.squares().len(),
            )),
        };
        self.trail.assign(clause[0], reason);
    }

    fn go_back_to(&mut self, level: u32) {
        let mut lifted = Vec::new();
        self.trail.go_back_to(level, |queen| lifted.push(queen));
        for queen in lifted {
            for &line in self.board.counted_lines_of(queen) {
                self.last_queens[line as usize] = Some(queen);
                self.order.enter(line, &self.trail);
            }
        }
        let length = self.trail.literals.len();
        (self.clauses.seen, self.ordered) =
            (self.clauses.seen.min(length), self.ordered.min(length));
    }

    /// A restart places all queens again, so on a large board it must wait until that is a small part of the work.
    fn is_time_to_restart(&self) -> bool {
        let (conflicts, steps) = self.last_restart;
        self.conflicts - conflicts >= CONFLICTS_PER_RESTART * luby(self.restarts + 1)
            && self.trail.steps - steps
                >= STEPS_PER_LITERAL_BETWEEN_RESTARTS * self.trail.literals.len() as u64
    }

    fn restart(&mut self) {
        self.go_back_to(0);
        self.restarts += 1;
        self.last_restart = (self.conflicts, self.trail.steps);
    }

    /// Whether the trail is a sixteenth of the squares longer than ever before. On a long board whose conflicts
    /// are all local, it keeps growing like that until the board is complete.
    fn has_come_farther(&mut self) -> bool {
        let is_farther =
            self.trail.literals.len() > self.farthest + self.board.squares().len() / 16;
        if is_farther {
            self.farthest = self.trail.literals.len();
        }
        is_farther
    }

    /// Changes to the next style of choosing, since each suits other boards. Each phase is longer than the
    /// last, and only the learnt clauses carry over.
    fn start_phase(&mut self) {
        if self.phases > 0 {
            self.restart();
            self.last_queens.fill(None);
        }
        self.order.start_again(STYLES[self.phases as usize % STYLES.len()], &self.trail);
        self.phases += 1;
        self.phase_end = self.trail.steps + self.phase_length();
    }

    fn phase_length(&self) -> u64 {
        let first =
            FIRST_PHASE_STEPS + FIRST_PHASE_STEPS_PER_SQUARE * self.board.squares().len() as u64;
        first << (self.phases.saturating_sub(1) / STYLES.len() as u64).min(32)
    }

    fn reduce(&mut self) {
        let lemmas = &mut self.lemmas;
        self.clauses
            .reduce(&self.trail, |clause| lemmas.iter_mut().for_each(|all| all.add(clause, true)));
        self.next_reduction =
            self.next_reduction.max(self.clauses.count() * 3 / 2) + REDUCTION_GROWTH;
    }

    /// Places a queen, unless every needed line has one.
    fn decide(&mut self) -> bool {
        for literal in &self.trail.literals[self.ordered..] {
            for &line in self.board.counted_lines_of(literal.square()) {
                self.order.enter(line, &self.trail);
            }
        }
        self.ordered = self.trail.literals.len();
        let Some(line) = self.order.take_most_urgent(&self.trail) else { return false };
        self.trail.steps += 10;
        let is_live = |square: &SquareId| self.trail.value(*square).is_none();
        let mut live = self.board.squares_on(line).iter().copied().filter(is_live);
        let attacked = |&square: &SquareId| {
            let [row, column, slanted @ ..] = self.board.lines_of(square);
            let on_slanted = slanted.iter().flat_map(|&line| self.board.squares_on(line));
            let on_straight = self.trail.line(row).live + self.trail.line(column).live;
            on_straight as usize + on_slanted.filter(|other| is_live(other)).count()
        };
        let queen =
            self.last_queens[line as usize].filter(is_live).or_else(|| match self.order.style {
                Style::Scarcest => live.min_by_key(attacked),
                Style::Forwards => live.next(),
                Style::Backwards => live.next_back(),
            });
        self.trail.decide(Literal::new(queen.expect("a waiting line has two live squares"), true));
        true
    }
}

/// 1, 1, 2, 1, 1, 2, 4, ..., from term 1 on.
fn luby(term: u64) -> u64 {
    let power = 1 << term.ilog2();
    if term + 1 == 2 * power { power } else { luby(term + 1 - power) }
}
