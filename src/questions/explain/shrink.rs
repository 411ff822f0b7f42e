//! Drops what a refutation does not need.
//!
//! Invariant: the core is not completable. Dropping something only adds completions, so what is needed once
//! stays needed as more goes, and is not tried again.

use super::givens::{Given, givens, without};
use nqc_check::evidence::Verdict;
use nqc_engine::board::Instance;
use nqc_engine::runtime::{Limits, Stopped};

pub(crate) struct Shrinker {
    pub core: Instance,
    /// What the core has that is not known to be needed.
    doubtful: Vec<Given>,
}

impl Shrinker {
    pub fn new(refuted: Instance) -> Self {
        Self { doubtful: givens(&refuted), core: refuted }
    }

    /// Whether the core can be completed without any one thing that it has.
    pub fn is_minimal(&self) -> bool {
        self.doubtful.is_empty()
    }

    /// Tries to drop each doubtful thing, and many at once while that succeeds. `decide` gets the smaller
    /// instance and what it lacks; what it cannot tell stays doubtful. `on_step` is told the progress.
    pub fn pass(
        &mut self,
        limits: &Limits,
        mut decide: impl FnMut(&Instance, &[Given]) -> Verdict,
        on_step: impl Fn(f64),
    ) -> Result<(), Stopped> {
        let (mut at, mut batch, all) = (0, 1, self.doubtful.len());
        while at < self.doubtful.len() {
            limits.check()?;
            on_step(1.0 - (self.doubtful.len() - at) as f64 / all as f64);
            let dropped = at..self.doubtful.len().min(at + batch);
            let smaller = without(&self.core, &self.doubtful[dropped.clone()]);
            match decide(&smaller, &self.doubtful[dropped.clone()]) {
                Verdict::NotCompletable => {
                    self.core = smaller;
                    self.doubtful.drain(dropped);
                    batch *= 2;
                }
                _ if dropped.len() > 1 => batch = dropped.len().div_ceil(4),
                Verdict::Completable => drop(self.doubtful.remove(at)),
                Verdict::Unknown => at += 1,
            }
        }
        Ok(())
    }
}
