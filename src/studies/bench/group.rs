//! Some instances of a benchmark, such as those of one size, and what the methods made of them.

use super::{Method, Trial};
use crate::model::evidence::{Stage, Verdict};
use std::collections::BTreeMap;

/// For each instance, a trial of each method. There is at least one method.
#[derive(Default)]
pub struct Group<'a>(pub Vec<&'a [Trial]>);

impl<'a> Group<'a> {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn by_size(&self) -> BTreeMap<usize, Self> {
        self.by(|trial| trial.n as usize)
    }

    pub fn by_given(&self) -> BTreeMap<usize, Self> {
        self.by(|trial| trial.given)
    }

    fn by(&self, key: fn(&Trial) -> usize) -> BTreeMap<usize, Self> {
        let mut groups: BTreeMap<_, Self> = BTreeMap::new();
        for &trials in &self.0 {
            groups.entry(key(&trials[0])).or_default().0.push(trials);
        }
        groups
    }

    pub fn with_any(&self, is_wanted: impl Fn(&Trial) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|trials| trials.iter().any(&is_wanted)).collect())
    }

    pub fn without_any(&self, is_unwanted: impl Fn(&Trial) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|trials| !trials.iter().any(&is_unwanted)).collect())
    }

    /// Queens that attack each other need no certificate, and a checked completion outranks any claim.
    pub fn non_completable(&self) -> Self {
        self.with_any(|trial| trial.verdict == Verdict::NotCompletable)
            .without_any(|trial| is_conflict(trial) || trial.verdict == Verdict::Completable)
    }

    pub fn refuted_by_cover(&self) -> Self {
        self.non_completable().with_any(is_decided_by_cover)
    }

    pub fn missed_by_cover(&self) -> Self {
        self.non_completable().without_any(is_decided_by_cover)
    }

    pub fn undecided(&self) -> Self {
        self.without_any(Trial::is_decided)
    }

    pub fn fewest_given(&self) -> Option<usize> {
        self.0.iter().map(|trials| trials[0].given).min()
    }

    pub fn most_given(&self) -> Option<usize> {
        self.0.iter().map(|trials| trials[0].given).max()
    }

    /// Those of the method in this place of the list.
    pub fn trials_of(&self, method: usize) -> impl Iterator<Item = &'a Trial> {
        self.0.iter().map(move |trials| &trials[method])
    }

    /// A trial without a verdict counts with the time that it took.
    pub fn median_seconds(&self, method: usize) -> f64 {
        let mut times: Vec<_> = self.trials_of(method).map(|trial| trial.seconds).collect();
        times.sort_by(f64::total_cmp);
        times[(times.len() - 1) / 2].midpoint(times[times.len() / 2])
    }
}

pub fn is_conflict(trial: &Trial) -> bool {
    trial.decided_by == Some(Stage::Conflict)
}

fn is_decided_by_cover(trial: &Trial) -> bool {
    trial.method == Method::Cover && trial.is_decided()
}
