//! The smallest blocker so far. Nothing gets in without evidence that the checker accepts, or outside the confinement.

use super::Blocker;
use crate::questions::explain::{Given, Shrinker};
use crate::studies::construct::{Confinement, trim};
use nqc_check::evidence::{Evidence, Verdict};
use nqc_check::verify::verify;
use nqc_engine::board::{Instance, Residual};
use nqc_engine::driver::{Options, Outcome, solve_within};
use nqc_engine::runtime::{Limits, Stopped, Work};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

pub struct Record<'a> {
    pub confinement: &'a Confinement,
    best: Mutex<Option<Blocker>>,
    start: Instant,
    on_improvement: &'a (dyn Fn(&Blocker) + Sync),
}

impl<'a> Record<'a> {
    pub fn new(
        confinement: &'a Confinement,
        on_improvement: &'a (dyn Fn(&Blocker) + Sync),
    ) -> Self {
        Self { confinement, best: Mutex::new(None), start: Instant::now(), on_improvement }
    }

    pub fn finish(self) -> Option<Blocker> {
        let best = self.best().take()?;
        Some(Blocker { seconds: self.start.elapsed().as_secs_f64(), ..best })
    }

    pub fn best(&self) -> MutexGuard<'_, Option<Blocker>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn placement(&self) -> Option<Instance> {
        self.best().as_ref().map(|blocker| blocker.placement.clone())
    }

    pub fn size(&self) -> usize {
        self.best().as_ref().map_or(usize::MAX, Blocker::size)
    }

    /// Decides a placement with at most `work` of search, and keeps it if it is a smaller blocker.
    pub fn offer(
        &self,
        placement: Instance,
        found_by: &'static str,
        work: Work,
        limits: &Limits,
    ) -> Verdict {
        if placement.queens().len() >= self.size() {
            return Verdict::Unknown;
        }
        let options = Options::inside(limits);
        let mut outcome = solve_within(&placement, &options, work);
        if outcome.verdict == Verdict::NotCompletable && outcome.evidence.is_none() {
            outcome = solve_within(
                &placement,
                &Options { record_proof: true, ..options },
                Work::UNLIMITED,
            );
        }
        let verdict = outcome.verdict;
        self.enter(placement, outcome, found_by);
        verdict
    }

    /// Offers what is left of a placement once the queens that a cover can spare are gone.
    pub fn offer_trimmed(
        &self,
        placement: Instance,
        found_by: &'static str,
        work: Work,
        limits: &Limits,
    ) -> Verdict {
        let trimmed = trim(placement.clone(), limits);
        let trimmed = trimmed.filter(|fewer| self.confinement.objection(fewer).is_none());
        self.offer(trimmed.unwrap_or(placement), found_by, work, limits)
    }

    pub fn enter(&self, placement: Instance, outcome: Outcome, found_by: &'static str) {
        let is_peaceful = placement.is_placement() && Residual::new(&placement).is_ok();
        let is_proven = || match &outcome.evidence {
            // `solve` has already had this cover checked. Doing that again would take seconds on a huge board.
            Some(Evidence::Cover(_)) => true,
            Some(evidence) => {
                let checked = Limits::default().in_any_pool(|| verify(&placement, evidence));
                checked == Ok(Verdict::NotCompletable)
            }
            None => false,
        };
        let is_allowed = is_peaceful && self.confinement.objection(&placement).is_none();
        if outcome.verdict == Verdict::NotCompletable && is_allowed && is_proven() {
            let mut best = self.best();
            if best.as_ref().is_none_or(|best| placement.queens().len() < best.size()) {
                (self.on_improvement)(best.insert(Blocker {
                    placement,
                    outcome: Outcome { is_hunted: true, ..outcome },
                    found_by,
                    is_minimal: false,
                    is_smallest: false,
                    cleared: None,
                    starts: Vec::new(),
                    seconds: self.start.elapsed().as_secs_f64(),
                }));
            }
        }
    }

    /// Drops the queens that the record can spare, with at most `work` of search for each try.
    pub fn shrink(&self, work: Work, limits: &Limits) -> Result<(), Stopped> {
        let Some(placement) = self.placement() else { return Ok(()) };
        if !self.confinement.is_none() {
            return self.drop_orbits(&placement, work, limits);
        }
        let mut shrinker = Shrinker::new(placement);
        let decide = |fewer: &Instance, _: &[Given]| {
            self.offer(fewer.clone(), "dropping a queen", work, limits)
        };
        shrinker.pass(limits, decide, |_| {})?;
        if let Some(best) = self.best().as_mut() {
            best.is_minimal = shrinker.is_minimal() && best.placement == shrinker.core;
        }
        Ok(())
    }

    /// Drops a queen together with her images, wherever the rest still blocks. That does not prove the result
    /// minimal, since a single queen might still be spared.
    fn drop_orbits(
        &self,
        placement: &Instance,
        work: Work,
        limits: &Limits,
    ) -> Result<(), Stopped> {
        let mut queens = self.confinement.movable(placement);
        for at in (0..queens.len()).rev() {
            limits.check()?;
            let dropped = queens.remove(at);
            let fewer = self.confinement.placement_of(&queens);
            if self.offer(fewer, "dropping a queen", work, limits) != Verdict::NotCompletable {
                queens.insert(at, dropped);
            }
        }
        Ok(())
    }
}
