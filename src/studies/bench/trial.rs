//! One method on one instance.

use super::outside::{Fault, OutsideSolver};
use crate::engine::driver::{Options, Outcome, Search, certify, solve};
use crate::model::board::Instance;
use crate::model::evidence::{Stage, Verdict};
use serde::Serialize;

/// A way to decide an instance, for [`bench()`](super::bench()) to time.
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
    /// An [`OutsideSolver`]. As a method to run, it decides nothing.
    #[value(skip)]
    Outside,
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
    #[serde(skip)]
    pub method: Method,
    /// The method's name, or the outside solver's command line.
    #[serde(rename = "method")]
    pub method_name: String,
    /// Its answer.
    pub verdict: Verdict,
    /// The stage that gave it.
    pub decided_by: Option<Stage>,
    /// Wall time.
    pub seconds: f64,
    #[serde(skip)]
    pub(crate) fault: Option<Fault>,
}

impl Trial {
    pub(super) fn run(name: &str, instance: &Instance, method: Method, options: &Options) -> Self {
        let alone =
            |search| solve(instance, &Options { search, use_cover: false, ..options.clone() });
        let undecided = Self::undecided(name, instance, method);
        let Outcome { verdict, decided_by, seconds, .. } = match method {
            Method::Cover => certify(instance, options),
            Method::Sat => alone(Search::Sat),
            Method::Cp => alone(Search::Cp),
            Method::Local => alone(Search::Local),
            Method::Auto => solve(instance, options),
            Method::Outside => return undecided,
        };
        Self { verdict, decided_by, seconds, ..undecided }
    }

    pub(super) fn run_outside(
        name: &str,
        instance: &Instance,
        solver: &OutsideSolver,
        options: &Options,
    ) -> Self {
        let (answer, seconds) = solver.decide(instance, options);
        let verdict = answer.clone().unwrap_or(Verdict::Unknown);
        Self {
            method_name: solver.name.clone(),
            verdict,
            decided_by: (verdict != Verdict::Unknown).then_some(Stage::Sat),
            seconds,
            fault: answer.err(),
            ..Self::undecided(name, instance, Method::Outside)
        }
    }

    fn undecided(name: &str, instance: &Instance, method: Method) -> Self {
        let given = instance.queens().len()
            + instance.blocked().len()
            + instance.allowed().map_or(0, <[_]>::len)
            + instance.excluded_lines().count();
        Self {
            instance: name.into(),
            n: instance.n(),
            given,
            method,
            method_name: method.to_string(),
            verdict: Verdict::Unknown,
            decided_by: None,
            seconds: 0.0,
            fault: None,
        }
    }

    /// In words, if an outside solver has crashed or broken the conventions.
    pub fn warning(&self) -> Option<String> {
        let Some(Fault::NoAnswer(cause)) = &self.fault else { return None };
        Some(format!("{} gave no answer on {}: {cause}", self.method_name, self.instance))
    }

    pub(crate) fn is_decided(&self) -> bool {
        self.verdict != Verdict::Unknown
    }
}
