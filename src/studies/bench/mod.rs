//! Certificate against search on the same instances.

mod family;
mod html;

pub use family::BenchFamily;
pub(crate) use family::{MAX_GENERATED, USUAL_SAMPLES};

use crate::engine::driver::{Options, Search, certify, solve};
use crate::error::Error;
use crate::model::board::Instance;
use crate::model::evidence::{Stage, Verdict};
use crate::runtime::duration;
use serde::Serialize;
use std::time::Duration;

const USUAL_TIME_LIMIT: Duration = Duration::from_secs(10);

/// A way to decide an instance, for [`bench()`] to time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// The certificate alone
    Cover,
    /// varisat alone
    Sat,
    /// The tree search, without covers
    Cp,
    /// Local search alone
    Local,
    /// What `nqc solve` does
    Auto,
}

impl std::fmt::Display for Method {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(out)
    }
}

/// One method on one instance. Its fields are those of `nqc bench --json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Trial {
    /// The instance's name.
    pub instance: String,
    /// The board size.
    pub n: u32,
    /// Queens, listed squares and excluded diagonals together.
    pub given: usize,
    /// What was run.
    pub method: Method,
    /// Its answer.
    pub verdict: Verdict,
    /// The stage that gave it.
    pub decided_by: Option<Stage>,
    /// Wall time.
    pub seconds: f64,
}

impl Trial {
    fn run(name: &str, instance: &Instance, method: Method, options: &Options) -> Self {
        let alone =
            |search| solve(instance, &Options { search, use_cover: false, ..options.clone() });
        let outcome = match method {
            Method::Cover => certify(instance, options),
            Method::Sat => alone(Search::Sat),
            Method::Cp => alone(Search::Cp),
            Method::Local => alone(Search::Local),
            Method::Auto => solve(instance, options),
        };
        let given = instance.queens().len()
            + instance.blocked().len()
            + instance.allowed().map_or(0, <[_]>::len)
            + instance.excluded_lines().count();
        Self {
            instance: name.into(),
            n: instance.n(),
            given,
            method,
            verdict: outcome.verdict,
            decided_by: outcome.decided_by,
            seconds: outcome.seconds,
        }
    }

    pub(crate) fn is_decided(&self) -> bool {
        self.verdict != Verdict::Unknown
    }
}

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
