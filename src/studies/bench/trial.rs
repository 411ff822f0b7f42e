//! One method on one instance.

use crate::engine::driver::{Options, Search, certify, solve};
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
    pub(super) fn run(name: &str, instance: &Instance, method: Method, options: &Options) -> Self {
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
