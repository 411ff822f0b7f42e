//! Certificate against search on the same instances.

mod charts;
mod family;
mod html;
mod trial;

pub use family::BenchFamily;
pub(crate) use family::{MAX_GENERATED, USUAL_SAMPLES};
pub use trial::{Method, Trial};

use crate::engine::driver::Options;
use crate::error::Error;
use crate::model::board::Instance;
use crate::model::evidence::Verdict;
use crate::runtime::duration;
use std::time::Duration;

const USUAL_TIME_LIMIT: Duration = Duration::from_secs(10);

/// Times each method on each named instance, and shows `on_instance` the trials as they finish. It ends
/// early if it is interrupted, or if two methods disagree.
///
/// ```
/// use queens_completion::{Instance, Method, Options, bench};
///
/// let cases = [("eight".to_string(), Instance::new(8)?)];
/// let results = bench(cases, &[Method::Sat, Method::Cp], &Options::default(), |_| {});
/// assert_eq!((results.trials().count(), results.disagreement()), (2, None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn bench(
    cases: impl IntoIterator<Item = (String, Instance)>,
    methods: &[Method],
    options: &Options,
    mut on_instance: impl FnMut(&Benchmark),
) -> Benchmark {
    let time_limit = options.time_limit.unwrap_or(USUAL_TIME_LIMIT);
    let options = Options { time_limit: Some(time_limit), progress: None, ..options.clone() };
    let conditions =
        format!("time limit {time_limit:?}, {} threads", options.limits().thread_count());
    let mut results = Benchmark { methods: methods.to_vec(), conditions, rows: Vec::new() };
    for (name, instance) in cases {
        let trial = |&method| Trial::run(&name, &instance, method, &options);
        let trials = methods.iter().map(trial).collect();
        if options.is_interrupted() {
            break;
        }
        results.rows.push(trials);
        on_instance(&results);
        if results.disagreement().is_some() {
            break;
        }
    }
    results
}

/// The trials of a benchmark so far.
#[derive(Clone, Debug)]
pub struct Benchmark {
    methods: Vec<Method>,
    conditions: String,
    /// For each instance, a trial of each method.
    rows: Vec<Vec<Trial>>,
}

impl Benchmark {
    /// Instance by instance.
    pub fn trials(&self) -> impl Iterator<Item = &Trial> {
        self.rows.iter().flatten()
    }

    /// Those of the last instance.
    pub fn latest(&self) -> &[Trial] {
        self.rows.last().map_or(&[], Vec::as_slice)
    }

    /// In words, if two methods gave opposite verdicts. That is a bug in one of them.
    pub fn disagreement(&self) -> Option<String> {
        disagreement(self.latest())
    }

    /// A self-contained report with charts.
    pub fn html(&self) -> Result<String, Error> {
        html::report(self)
    }

    pub(crate) fn instance_count(&self) -> usize {
        self.rows.len()
    }

    fn trials_of(&self, method: Method) -> impl Iterator<Item = &Trial> {
        self.trials().filter(move |trial| trial.method == method)
    }

    /// A heading, and a row per method.
    pub(crate) fn summary(&self) -> Vec<[String; 6]> {
        let heading = ["method", "completable", "not-completable", "unknown", "fastest on", "time"];
        let mut table = vec![heading.map(String::from)];
        for &method in &self.methods {
            let count =
                |verdict| self.trials_of(method).filter(|trial| trial.verdict == verdict).count();
            let wins = self.rows.iter().filter(|trials| fastest(trials) == Some(method)).count();
            table.push([
                method.to_string(),
                count(Verdict::Completable).to_string(),
                count(Verdict::NotCompletable).to_string(),
                count(Verdict::Unknown).to_string(),
                wins.to_string(),
                duration(self.trials_of(method).map(|trial| trial.seconds).sum()),
            ]);
        }
        table
    }
}

fn fastest(trials: &[Trial]) -> Option<Method> {
    let decided = trials.iter().filter(|trial| trial.is_decided());
    Some(decided.min_by(|a, b| a.seconds.total_cmp(&b.seconds))?.method)
}

fn disagreement(trials: &[Trial]) -> Option<String> {
    let with = |verdict| trials.iter().find(|trial| trial.verdict == verdict);
    let (yes, no) = (with(Verdict::Completable)?, with(Verdict::NotCompletable)?);
    Some(format!(
        "DISAGREEMENT on {}: {} says completable, and {} says not-completable",
        yes.instance, yes.method, no.method
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn opposite_verdicts_disagree_and_unknown_does_not() {
        let trial = |n, method| {
            Trial::run("board", &Instance::new(n).unwrap(), method, &Options::default())
        };
        assert_eq!(disagreement(&[trial(4, Method::Cover), trial(4, Method::Sat)]), None);
        let message = disagreement(&[trial(3, Method::Cp), trial(4, Method::Sat)]).unwrap();
        assert!(message.ends_with("sat says completable, and cp says not-completable"));
    }
}
