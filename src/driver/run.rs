//! The bookkeeping of one run: clocks, counters, the checker's last word and the reason given.

use super::Options;
use super::outcome::{Certificate, Outcome, StageRecord};
use crate::board::{Instance, Residual, Square};
use crate::check::verify;
use crate::evidence::{Evidence, Stage, Verdict};
use crate::runtime::{Limits, Stopped};
use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

pub enum End {
    /// A refutation by search has no evidence unless it was recorded.
    Decided(Stage, Option<Evidence>),
    Stopped(Stopped),
}

/// `Ok` means that the next stage should run.
pub type Flow = Result<(), End>;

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
                let run =
                    Run { instance, board: &board, options, limits, notes: &Mutex::default() };
                (stages(&run), std::mem::take(&mut *run.notes()))
            }
            Err(queen) => (
                Err(End::Decided(Stage::Conflict, Some(conflict(instance, queen)))),
                Notes::default(),
            ),
        };
        let (decided_by, evidence, reason) = match flow.or_else(|end| checked(instance, end)) {
            Err(End::Decided(stage, evidence)) => {
                let reason = reason_for(instance, stage, evidence.as_ref());
                (Some(stage), evidence, reason)
            }
            Err(End::Stopped(stopped)) => {
                (None, None, notes.what_was_learnt(instance, Some(stopped.to_string())))
            }
            Ok(()) => (None, None, notes.what_was_learnt(instance, notes.last_words.clone())),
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
        }
    }

    pub fn on_one_thread(&self) -> Self {
        Self { limits: self.limits.on_one_thread(), ..*self }
    }

    pub fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Times a stage, less the stages that ran inside it. One that gives up lets the run go on.
    pub fn stage(&self, stage: Stage, work: impl FnOnce() -> Flow) -> Flow {
        self.limits.check()?;
        let (start, timed_before) = (Instant::now(), self.notes().seconds());
        let flow = work();
        let mut notes = self.notes();
        let timed_inside = notes.seconds() - timed_before;
        notes.stages.entry(stage).or_default().seconds +=
            start.elapsed().as_secs_f64() - timed_inside;
        if let Err(End::Stopped(Stopped::GaveUp(words))) = flow {
            notes.last_words = Some(words);
            return Ok(());
        }
        flow
    }

    pub fn tally(&self, stage: Stage, counter: &'static str, amount: u64) {
        *self.notes().stages.entry(stage).or_default().counters.entry(counter).or_default() +=
            amount;
    }
}

impl From<Stopped> for End {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

/// Proofs by search take long to check, and are left to `verify`. All else is checked here.
fn checked(instance: &Instance, end: End) -> Flow {
    if let End::Decided(
        stage,
        Some(evidence @ (Evidence::Completion(_) | Evidence::Conflict(_) | Evidence::Cover(_))),
    ) = &end
        && let Err(rejection) = verify(instance, evidence)
    {
        return Err(Stopped::GaveUp(format!(
            "internal error: the checker rejected what the {stage} stage found: {rejection}"
        ))
        .into());
    }
    Err(end)
}

fn conflict(instance: &Instance, queen: Square) -> Evidence {
    let attacker =
        instance.queens().iter().copied().find(|other| other.shared_family(queen).is_some());
    Evidence::Conflict(attacker.into_iter().chain([queen]).collect())
}

fn reason_for(instance: &Instance, stage: Stage, evidence: Option<&Evidence>) -> String {
    let missing = instance.missing_queens();
    match (evidence, stage) {
        (Some(Evidence::Conflict(queens)), _) => {
            match queens[0].shared_family(queens[queens.len() - 1]) {
                Some(family) => format!(
                    "queens {} and {} attack each other along their {}",
                    queens[0],
                    queens[1],
                    family.name()
                ),
                None => format!("queen {} stands on a forbidden square", queens[0]),
            }
        }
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
