//! One run on one board: what its methods share, and how they end it.

use super::Options;
use super::notes::Notes;
use super::spending::Label;
use super::workbench::Workbench;
use crate::board::{Line, Residual, Square};
use crate::runtime::{Limits, Stopped, Work, duration};
use crate::search::Answer;
use nqc_check::evidence::{Refutation, Stage};
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// What a method has found out about the board. The checker has not seen it yet.
pub struct Finding {
    pub answer: Answer<Refutation>,
    /// The rows and columns that a refutation rests on, sorted. It is empty if that may be all of them.
    pub core: Vec<Line>,
}

impl From<Answer<Refutation>> for Finding {
    fn from(answer: Answer<Refutation>) -> Self {
        Self { answer, core: Vec::new() }
    }
}

impl Finding {
    pub fn completion(added: Vec<Square>) -> Self {
        Answer::Found(added).into()
    }

    /// Some searches refute by a cover, and `decided_by` tells the kinds of refutation apart.
    pub fn credited_to(&self, method: Label) -> Label {
        match self.answer {
            Answer::Refuted(Refutation::Cover(_)) => Label { stage: Stage::Cover, ..method },
            _ => method,
        }
    }
}

/// How a method's turn ended. `Ok(None)` says that it found nothing.
pub type Attempted = Result<Option<Finding>, Stopped>;

pub enum End {
    Decided(Label, Finding),
    Stopped(Stopped),
}

/// Whether the next method should have its turn.
pub type Flow = ControlFlow<End>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    WholeBoard,
    /// A block of a larger board, whose main search gets this much work.
    Block(Work),
}

pub struct Run<'a> {
    pub board: &'a Residual,
    pub options: &'a Options,
    pub limits: Limits,
    pub scope: Scope,
    pub workbench: &'a Workbench,
    /// The method whose turn it is.
    method: Label,
    start: Instant,
    notes: &'a Mutex<Notes>,
}

impl Run<'_> {
    /// Gives a run to `turns`, and returns how it ended and what it learnt.
    pub fn conduct(
        board: &Residual,
        options: &Options,
        limits: &Limits,
        scope: Scope,
        turns: impl FnOnce(&Run) -> Flow,
    ) -> (End, Notes) {
        let (notes, start) = (Mutex::default(), Instant::now());
        let method = Label { name: "driver", stage: Stage::Propagation };
        let (limits, workbench) = (limits.clone(), &Workbench::default());
        let flow =
            turns(&Run { board, options, limits, scope, workbench, method, start, notes: &notes });
        let notes: Notes = notes.into_inner().unwrap_or_else(PoisonError::into_inner);
        (flow.break_value().unwrap_or_else(|| End::Stopped(notes.why_undecided())), notes)
    }

    pub fn within(&self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), ..*self }
    }

    /// This run, going on with another board.
    pub fn on<'a>(&'a self, board: &'a Residual, workbench: &'a Workbench) -> Run<'a> {
        Run { board, workbench, limits: self.limits.clone(), ..*self }
    }

    /// Adds to the work of which varisat gets a share.
    pub fn charge(&self, work: Work) {
        self.workbench.charged.fetch_add(work.nanos(), Relaxed);
    }

    pub fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Times a method's turn, less the turns that others took meanwhile. If the method gives up, the
    /// run goes on.
    pub fn turn_of(&self, method: Label, attempt: impl FnOnce(&Self) -> Attempted) -> Flow {
        if let Err(stopped) = self.limits.check() {
            return Break(End::Stopped(stopped));
        }
        let run = Self { method, ..self.within(&self.limits) };
        let (start, timed_before) = (Instant::now(), self.notes().spending.seconds());
        let attempted = attempt(&run);
        let seconds = {
            let spending = &mut self.notes().spending;
            let of_others = spending.seconds() - timed_before;
            let seconds = (start.elapsed().as_secs_f64() - of_others).max(0.0);
            let account = spending.of(method);
            (account.turns, account.seconds) = (account.turns + 1, account.seconds + seconds);
            seconds
        };
        run.log(|| format!("{} ({})", in_words(&attempted), duration(seconds)));
        match attempted {
            Ok(Some(finding)) => Break(End::Decided(method, finding)),
            Ok(None) => Continue(()),
            Err(stopped) if stopped.is_of_one_method() => {
                self.notes().note_giving_up(stopped);
                Continue(())
            }
            Err(stopped) => Break(End::Stopped(stopped)),
        }
    }

    /// Adds to a counter of the method whose turn it is, and returns the counter's total.
    pub fn tally(&self, counter: &'static str, amount: u64) -> u64 {
        self.notes().spending.of(self.method).tally(counter, amount)
    }

    /// Adds a line to the log, under the name of the method whose turn it is.
    pub fn log(&self, words: impl FnOnce() -> String) {
        self.options.log(|| {
            let seconds = self.start.elapsed().as_secs_f64();
            format!("[{seconds:9.4}] {}: {}", self.method.name, words())
        });
    }
}

/// Charges a search's work as it goes, from the totals that it reports.
pub struct Meter<'a>(&'a Run<'a>, AtomicU64);

impl<'a> Meter<'a> {
    pub fn of(run: &'a Run<'a>) -> Self {
        Self(run, AtomicU64::new(0))
    }

    pub fn advance_to(&self, nanos: u64) {
        self.0.charge(Work::of_nanos(nanos.saturating_sub(self.1.fetch_max(nanos, Relaxed))));
    }
}

fn in_words(attempted: &Attempted) -> String {
    match attempted {
        Ok(Some(Finding { answer: Answer::Found(_), .. })) => "found a completion".into(),
        Ok(Some(_)) => "found a refutation".into(),
        Ok(None) => "undecided".into(),
        Err(stopped) => stopped.to_string(),
    }
}
