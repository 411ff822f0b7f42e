//! The bookkeeping of one run: clocks, counters, the checker's last word and the reason given.

use super::Options;
use super::outcome::{Certificate, Outcome, StageRecord, conflict_in_words};
use crate::board::{Base, Instance, Residual, Square};
use crate::check::verify_with_progress;
use crate::evidence::{Evidence, Stage, Verdict};
use crate::runtime::{Limits, Stopped};
use std::collections::BTreeMap;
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

#[derive(Default)]
pub struct Notes {
    pub stages: BTreeMap<Stage, StageRecord>,
    pub certificate: Option<Certificate>,
    /// Why the last stage that gave up did so.
    pub last_words: Option<String>,
}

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
        let (flow, notes) = match Residual::new(instance) {
            Ok(board) => {
                let run = Run {
                    instance,
                    board: &board,
                    options,
                    limits: limits.clone(),
                    notes: &Mutex::default(),
                };
                (stages(&run), std::mem::take(&mut *run.notes()))
            }
            Err(queen) => {
                let evidence = Some(conflict(instance, queen));
                (
                    Break(End::Decided(Decision { stage: Stage::Conflict, evidence })),
                    Notes::default(),
                )
            }
        };
        let (decided_by, evidence, reason) = match flow
            .map_break(|end| checked(instance, end, &limits))
        {
            Break(End::Decided(Decision { stage, evidence })) => {
                let reason = reason_for(instance, stage, evidence.as_ref());
                (Some(stage), evidence, reason)
            }
            Break(End::Stopped(stopped)) => {
                (None, None, notes.what_was_learnt(instance, Some(stopped.to_string())))
            }
            Continue(()) => (None, None, notes.what_was_learnt(instance, notes.last_words.clone())),
        };
        let verdict = match (decided_by, &evidence) {
            (None, _) => Verdict::Unknown,
            (Some(_), None) => Verdict::NotCompletable,
            (Some(_), Some(evidence)) => evidence.verdict(),
        };
        Outcome {
            verdict,
            decided_by,
            evidence,
            reason,
            seconds: start.elapsed().as_secs_f64(),
            stages: notes.stages,
            certificate: notes.certificate,
            prefix: None,
        }
    }

    pub fn on_one_thread(&self) -> Self {
        Self { limits: self.limits.on_one_thread(), ..*self }
    }

    pub fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Times a stage, less the stages that ran inside it. One that gives up lets the run go on.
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
            start.elapsed().as_secs_f64() - timed_inside;
        match result {
            Ok(Some(decision)) => Break(End::Decided(decision)),
            Ok(None) => Continue(()),
            Err(Stopped::GaveUp(words)) => {
                notes.last_words = Some(words);
                Continue(())
            }
            Err(stopped) => Break(End::Stopped(stopped)),
        }
    }

    pub fn tally(&self, stage: Stage, counter: &'static str, amount: u64) {
        *self.notes().stages.entry(stage).or_default().counters.entry(counter).or_default() +=
            amount;
    }
}

/// Proofs by search take long to check, and are left to `verify`. All else is checked here.
fn checked(instance: &Instance, end: End, limits: &Limits) -> End {
    if let End::Decided(Decision { stage, evidence: Some(evidence) }) = &end
        && matches!(evidence, Evidence::Completion(_) | Evidence::Conflict(_) | Evidence::Cover(_))
        && let Err(rejection) =
            verify_with_progress(instance, evidence, &|_| limits.check().is_ok())
    {
        let failed = format!(
            "internal error: the checker rejected what the {stage} stage found: {rejection}"
        );
        return End::Stopped(limits.check().err().unwrap_or(Stopped::GaveUp(failed)));
    }
    end
}

fn conflict(instance: &Instance, queen: Square) -> Evidence {
    let attacker =
        instance.queens().iter().copied().find(|other| other.shared_family(queen).is_some());
    Evidence::Conflict(attacker.into_iter().chain([queen]).collect())
}

fn reason_for(instance: &Instance, stage: Stage, evidence: Option<&Evidence>) -> String {
    let missing = instance.missing_queens();
    match (evidence, stage) {
        (Some(Evidence::Conflict(queens)), _) => conflict_in_words(queens, Base::One),
        (Some(Evidence::Completion(_)), _) if missing == 0 => {
            "the given queens are a complete solution".into()
        }
        (Some(Evidence::Completion(_)), _) => {
            format!("{} given and {missing} added queens pass the check", instance.queens().len())
        }
        (Some(Evidence::Cover(cover)), _) => {
            format!(
                "lines of total weight {} cover every free square, but {missing} queens are missing",
                rounded_down(cover.total())
            )
        }
        (_, Stage::Propagation) => "forced moves leave a row or column with no free square".into(),
        (_, Stage::Sat) => {
            format!("varisat proved that no {missing} queens fit on the free squares")
        }
        _ => format!("every way to place the {missing} missing queens was ruled out"),
    }
}

/// Six decimals, and never rounded up to the whole number that it is compared with.
fn rounded_down(total: f64) -> f64 {
    let rounded = (total * 1e6).round() / 1e6;
    if rounded > total && rounded.fract() == 0.0 { (total * 1e6).floor() / 1e6 } else { rounded }
}

impl Notes {
    fn seconds(&self) -> f64 {
        self.stages.values().map(|record| record.seconds).sum()
    }

    fn what_was_learnt(&self, instance: &Instance, cause: Option<String>) -> String {
        let missing = instance.missing_queens();
        let about_covers = self.certificate.as_ref().map(|found| match (&found.heavy_cover, found.is_hopeless) {
            (Some(_), true) => format!("a fractional completion places all {missing} missing queens, so no cover can refute"),
            (Some(cover), false) => format!("the cover totals {}, not less than the {missing} missing queens", rounded_down(cover.total())),
            (None, true) => format!("a fractional completion of the {missing} missing queens converged, so no cover was found"),
            (None, false) => "no cover was found".into(),
        });
        let nodes = self.stages.get(&Stage::Cp).and_then(|record| record.counters.get("nodes"));
        let about_search = nodes
            .filter(|&&nodes| nodes > 0)
            .map(|nodes| format!("{nodes} search nodes held no completion"));
        [cause, about_covers, about_search].into_iter().flatten().collect::<Vec<_>>().join("; ")
    }
}
