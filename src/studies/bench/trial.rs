//! One method on one instance.

use super::outside::{Fault, OutsideSolver, Said};
use crate::formats::fingerprint;
use nqc_check::evidence::{Stage, Verdict};
use nqc_engine::board::Instance;
use nqc_engine::driver::{Options, Search, certify, is_trivial, solve};
use nqc_engine::runtime::StoppedBy;
use serde::{Deserialize, Serialize};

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

impl Method {
    /// What its name means, for a reader of the report.
    pub(super) fn explanation(self) -> &'static str {
        match self {
            Self::Cover => {
                "the LP cover certificate alone. It can refute a board, and never completes one."
            }
            Self::Sat => "the SAT solver varisat on the board's CNF, without covers.",
            Self::Cp => "nqc's tree search with propagation, without covers.",
            Self::Local => "local search alone. It can complete a board, and never refutes one.",
            Self::Auto => "what nqc solve does: the certificate and all searches together.",
            Self::Outside => "an outside SAT solver on the board's CNF, timed as a whole process.",
        }
    }

    /// Whether it decides every board, given the time.
    pub(super) fn is_complete(self) -> bool {
        !matches!(self, Self::Cover | Self::Local)
    }

    fn outside() -> Self {
        Self::Outside
    }
}

impl std::fmt::Display for Method {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(out)
    }
}

/// One method on one instance. Its fields are those of `nqc bench --json`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trial {
    /// The instance's name.
    pub instance: String,
    /// The board size.
    pub n: u32,
    /// Queens, listed squares and excluded diagonals together.
    pub given: usize,
    /// What was run.
    #[serde(skip, default = "Method::outside")]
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
    /// Whether the rules or forced moves alone decide the board. Rows of older releases may not tell.
    pub trivial: Option<bool>,
    /// Why there is no verdict.
    pub stopped_by: Option<StoppedBy>,
    /// The verdict is an outside solver's word, and no model bears it out.
    pub(crate) on_trust: Option<bool>,
    pub(crate) time_limit: Option<f64>,
    pub(crate) threads: Option<usize>,
    /// The boards of the whole run, over all shards. With it, rows tell whether they are all there.
    pub(crate) planned: Option<usize>,
    pub(crate) given_queens: Option<usize>,
    /// Tells apart two boards of one name.
    pub(crate) fingerprint: Option<String>,
    // The work counters. An outside solver has none.
    rounds: Option<u64>,
    nodes: Option<u64>,
    restarts: Option<u64>,
    conflicts: Option<u64>,
    moves: Option<u64>,
    sweeps: Option<u64>,
    #[serde(skip)]
    pub(crate) fault: Option<Fault>,
}

impl Trial {
    /// What all trials on a board share.
    pub(super) fn of_board(
        name: &str,
        instance: &Instance,
        planned: Option<usize>,
        options: &Options,
    ) -> Self {
        let given = instance.queens().len()
            + instance.blocked().len()
            + instance.allowed().map_or(0, <[_]>::len)
            + instance.excluded_lines().count();
        Self {
            instance: name.into(),
            n: instance.n(),
            given,
            method: Method::Outside,
            method_name: String::new(),
            verdict: Verdict::Unknown,
            decided_by: None,
            seconds: 0.0,
            trivial: Some(is_trivial(instance, options)),
            stopped_by: None,
            on_trust: Some(false),
            time_limit: options.time_limit.map(|limit| limit.as_secs_f64()),
            threads: Some(options.limits().thread_count()),
            planned,
            given_queens: Some(instance.queens().len()),
            fingerprint: Some(fingerprint(instance)),
            rounds: None,
            nodes: None,
            restarts: None,
            conflicts: None,
            moves: None,
            sweeps: None,
            fault: None,
        }
    }

    pub(super) fn run(&self, instance: &Instance, method: Method, options: &Options) -> Self {
        let alone =
            |search| solve(instance, &Options { search, use_cover: false, ..options.clone() });
        let named = Self { method, method_name: method.to_string(), ..self.clone() };
        let outcome = match method {
            Method::Cover => certify(instance, options),
            Method::Sat => alone(Search::Sat),
            Method::Cp => alone(Search::Cp),
            Method::Local => alone(Search::Local),
            Method::Auto => solve(instance, options),
            Method::Outside => return named,
        };
        let total = |counter| Some(outcome.spending.total_of(counter));
        Self {
            verdict: outcome.verdict,
            decided_by: outcome.decided_by,
            seconds: outcome.seconds,
            stopped_by: outcome.stopped_by,
            rounds: total("rounds"),
            nodes: total("nodes"),
            restarts: total("restarts"),
            conflicts: total("conflicts"),
            moves: total("moves"),
            sweeps: total("sweeps"),
            ..named
        }
    }

    pub(super) fn run_outside(
        &self,
        instance: &Instance,
        solver: &OutsideSolver,
        options: &Options,
    ) -> Self {
        let (answer, seconds) = solver.decide(instance, options);
        let Said { verdict, is_on_trust, stopped_by } =
            answer.clone().unwrap_or(Said::nothing(StoppedBy::GaveUp));
        Self {
            method_name: solver.name.clone(),
            verdict,
            decided_by: (verdict != Verdict::Unknown).then_some(Stage::Sat),
            seconds,
            stopped_by,
            on_trust: Some(is_on_trust),
            fault: answer.err(),
            ..self.clone()
        }
    }

    /// Rows of older releases have no fingerprint.
    pub(super) fn is_on_board_of(&self, other: &Self) -> bool {
        let prints = self.fingerprint.as_ref().zip(other.fingerprint.as_ref());
        (self.n, self.given) == (other.n, other.given)
            && prints.is_none_or(|(own, other)| own == other)
    }

    /// As PAR-2 counts it: without a verdict, twice the time limit. `fallback` is for rows that state none.
    pub(super) fn charged_seconds(&self, fallback: f64) -> f64 {
        if self.is_decided() { self.seconds } else { 2.0 * self.time_limit.unwrap_or(fallback) }
    }

    pub(super) fn is_on_trust(&self) -> bool {
        self.on_trust
            .unwrap_or(self.method == Method::Outside && self.verdict == Verdict::NotCompletable)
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
