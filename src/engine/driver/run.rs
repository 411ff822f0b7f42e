//! The bookkeeping of one run: clocks, counters and the checker's last word.

use super::notes::Notes;
use super::outcome::Outcome;
use super::{Options, reasons};
use crate::check::verify_with_progress;
use crate::model::board::{Instance, Residual, Square};
use crate::model::evidence::{Evidence, Stage, Verdict};
use crate::runtime::{Limits, Stopped, StoppedBy};
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

pub struct Decision {
    pub stage: Stage,
    /// A refutation by search has none unless it was recorded.
    pub evidence: Option<Evidence>,
}

pub enum End {
    Decided(Decision),
    Stopped(Stopped),
}

/// Whether the next stage should run.
pub type Flow = ControlFlow<End>;

pub struct Run<'a> {
    pub instance: &'a Instance,
    pub board: &'a Residual,
    pub options: &'a Options,
    pub limits: Limits,
    notes: &'a Mutex<Notes>,
}

impl Run<'_> {
    pub fn conduct(
        instance: &Instance,
        options: &Options,
        stages: impl FnOnce(&Run) -> Flow,
    ) -> Outcome {
        let (start, limits) = (Instant::now(), options.limits());
        let notes = Mutex::default();
        let flow = match Residual::new(instance) {
            Ok(board) => {
                let limits = limits.clone();
                stages(&Run { instance, board: &board, options, limits, notes: &notes })
            }
            Err(queen) => Break(End::Decided(conflict(instance, queen))),
        };
        let notes = notes.into_inner().unwrap_or_else(PoisonError::into_inner);
        let decision = match flow {
            Break(End::Decided(decision)) => checked(instance, decision, &limits),
            Break(End::Stopped(stopped)) => Err(stopped),
            Continue(()) => Err(notes.why_undecided()),
        };
        let mut outcome = Outcome::unknown(instance);
        match decision {
            Ok(Decision { stage, evidence }) => {
                outcome.verdict =
                    evidence.as_ref().map_or(Verdict::NotCompletable, Evidence::verdict);
                outcome.reason = reasons::for_verdict(instance, stage, evidence.as_ref());
                outcome.decided_by = Some(stage);
                outcome.evidence = evidence;
            }
            Err(stopped) => {
                outcome.stopped_by = Some(stopped.by);
                outcome.reason = reasons::for_unknown(instance, &stopped, &notes);
            }
        }
        outcome.stages = notes.stages;
        outcome.certificate = notes.certificate;
        outcome.seconds = start.elapsed().as_secs_f64();
        outcome
    }

    pub fn within(&self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), ..*self }
    }

    pub fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Times a stage, less the stages that ended meanwhile. One that gives up lets the run go on.
    pub fn stage(
        &self,
        stage: Stage,
        work: impl FnOnce() -> Result<Option<Decision>, Stopped>,
    ) -> Flow {
        if let Err(stopped) = self.limits.check() {
            return Break(End::Stopped(stopped));
        }
        let (start, timed_before) = (Instant::now(), self.notes().seconds());
        let result = work();
        let mut notes = self.notes();
        let timed_inside = notes.seconds() - timed_before;
        notes.stages.entry(stage).or_default().seconds +=
            (start.elapsed().as_secs_f64() - timed_inside).max(0.0);
        match result {
            Ok(Some(decision)) => Break(End::Decided(decision)),
            Ok(None) => Continue(()),
            Err(stopped) if stopped.is_of_one_method() => {
                notes.note_giving_up(stopped);
                Continue(())
            }
            Err(stopped) => Break(End::Stopped(stopped)),
        }
    }

    /// Adds to a counter, and returns its total.
    pub fn tally(&self, stage: Stage, counter: &'static str, amount: u64) -> u64 {
        let mut notes = self.notes();
        let total = notes.stages.entry(stage).or_default().counters.entry(counter).or_default();
        *total += amount;
        *total
    }
}

/// Proofs by search take long to check, and are left to `verify`. All else is checked here.
fn checked(instance: &Instance, decision: Decision, limits: &Limits) -> Result<Decision, Stopped> {
    let Some(evidence @ (Evidence::Completion(_) | Evidence::Conflict(_) | Evidence::Cover(_))) =
        &decision.evidence
    else {
        return Ok(decision);
    };
    if let Err(rejection) = verify_with_progress(instance, evidence, &|_| limits.check().is_ok()) {
        limits.check()?;
        let stage = decision.stage;
        return Err(Stopped::new(
            StoppedBy::Rejected,
            format!(
                "internal error: the checker rejected what the {stage} stage found: {rejection}"
            ),
        ));
    }
    Ok(decision)
}

/// This queen is forbidden, or shares a line with another.
fn conflict(instance: &Instance, queen: Square) -> Decision {
    let attacks = |other: &&Square| other.shared_family(queen).is_some();
    let queens = match instance.queens().iter().find(attacks) {
        Some(&attacker) => vec![attacker, queen],
        None => vec![queen],
    };
    Decision { stage: Stage::Conflict, evidence: Some(Evidence::Conflict(queens)) }
}
