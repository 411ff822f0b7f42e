//! Certificate against search on the same instances.

mod html;

pub(crate) use html::report;

use crate::board::Instance;
use crate::driver::{Options, Search, certify, solve};
use crate::evidence::{Stage, Verdict};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Method {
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

/// One method on one instance.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Trial {
    pub instance: String,
    pub n: u32,
    /// Queens, blocked squares and excluded diagonals together.
    pub given: usize,
    pub method: Method,
    pub verdict: Verdict,
    pub decided_by: Option<Stage>,
    pub seconds: f64,
}

impl Trial {
    pub fn run(name: &str, instance: &Instance, method: Method, options: &Options) -> Self {
        let alone =
            |search| solve(instance, &Options { search, use_cover: false, ..options.clone() });
        let outcome = match method {
            Method::Cover => certify(instance, options),
            Method::Sat => alone(Search::Sat),
            Method::Cp => alone(Search::Cp),
            Method::Local => alone(Search::Local),
            Method::Auto => solve(instance, options),
        };
        let given =
            instance.queens().len() + instance.blocked().len() + instance.excluded_lines().count();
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

    pub fn is_decided(&self) -> bool {
        self.verdict != Verdict::Unknown
    }
}

/// Two trials of one instance with opposite verdicts.
pub(crate) fn disagreement(trials: &[Trial]) -> Option<String> {
    let with = |verdict| trials.iter().find(|trial| trial.verdict == verdict);
    let (yes, no) = (with(Verdict::Completable)?, with(Verdict::NotCompletable)?);
    Some(format!(
        "DISAGREEMENT on {}: {} says completable, and {} says not-completable",
        yes.instance, yes.method, no.method
    ))
}

/// A heading, and a row per method. `results` has the trials of each instance.
pub(crate) fn summary(results: &[Vec<Trial>], methods: &[Method]) -> Vec<[String; 6]> {
    let row = |&method: &Method| {
        let trials = || results.iter().flatten().filter(|trial| trial.method == method);
        let count = |verdict| trials().filter(|trial| trial.verdict == verdict).count().to_string();
        let fastest = |trials: &Vec<Trial>| {
            trials
                .iter()
                .filter(|trial| trial.is_decided())
                .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
                .map(|trial| trial.method)
        };
        let wins = results.iter().filter(|trials| fastest(trials) == Some(method)).count();
        let seconds = trials().fold(0.0, |total, trial| total + trial.seconds);
        [
            method.to_string(),
            count(Verdict::Completable),
            count(Verdict::NotCompletable),
            count(Verdict::Unknown),
            wins.to_string(),
            format!("{seconds:.4}"),
        ]
    };
    let heading = ["method", "completable", "not-completable", "unknown", "fastest on", "seconds"]
        .map(String::from);
    [heading].into_iter().chain(methods.iter().map(row)).collect()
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
