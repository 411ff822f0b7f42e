//! What a caller may choose.

use crate::board::{Base, Residual};
use crate::cover::CoverMethod;
use crate::runtime::{Limits, StoppedBy};
use crate::search::tree::lp_fits;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;
use strum::{EnumMessage, IntoStaticStr, VariantArray};

/// The search that runs when the certificate is inconclusive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, VariantArray, IntoStaticStr, EnumMessage)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Search {
    /// All of them, each for the share of the time that it tends to earn
    #[default]
    Auto,
    /// The SAT solver varisat
    Sat,
    /// The tree search on bitboards
    Cp,
    /// Local search, or on a sparse board belief propagation; they cannot refute
    Local,
}

/// Limits and settings for any run. Start from the default and change fields.
#[derive(Clone, Debug)]
pub struct Options {
    /// The search to use.
    pub search: Search,
    /// Whether covers may refute, before the search and inside it. On by default.
    pub use_cover: bool,
    /// How to look for a cover.
    pub cover_method: CoverMethod,
    /// The slope of the closed form, from 0.001 to 1000. By default the best one.
    pub alpha: Option<f64>,
    /// Whether a refutation by search records its proof. Off by default.
    pub record_proof: bool,
    /// The time after which the verdict is unknown.
    pub time_limit: Option<Duration>,
    /// Setting this flag from another thread stops the run like the time limit.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// The number of threads; 0, the default, stands for all cores.
    pub threads: usize,
    /// With one thread, equal seeds give equal runs.
    pub seed: u64,
    /// What the squares in pictures and errors count from. Results always count from 1.
    pub base: Base,
    /// The names of the methods that are turned off.
    #[doc(hidden)]
    pub without: Vec<&'static str>,
    /// Is told the part of the work that is done, as an estimate.
    #[doc(hidden)]
    pub progress: Option<Listener<f64>>,
    #[doc(hidden)]
    pub log: Option<Listener<String>>,
}

/// A function of the caller's.
#[derive(Clone)]
pub struct Listener<News>(Arc<AssertUnwindSafe<Box<Listen<News>>>>);

type Listen<News> = dyn Fn(News) + Send + Sync;

impl<News> Listener<News> {
    fn new(listen: impl Fn(News) + Send + Sync + 'static) -> Self {
        Self(Arc::new(AssertUnwindSafe(Box::new(listen))))
    }

    pub fn report(&self, news: News) {
        (self.0.0)(news);
    }
}

impl<News> fmt::Debug for Listener<News> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Listener")
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            search: Search::Auto,
            use_cover: true,
            cover_method: CoverMethod::Auto,
            alpha: None,
            record_proof: false,
            time_limit: None,
            interrupt: None,
            threads: 0,
            seed: 0,
            base: Base::One,
            without: Vec::new(),
            progress: None,
            log: None,
        }
    }
}

impl Options {
    /// Has long runs call `report` with the part of the work that is done, from 0 to 1. It is an
    /// estimate. The calls can come many times a millisecond, and from any thread.
    pub fn with_progress(self, report: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Listener::new(report)), ..self }
    }

    /// Has `write` called with each line of the log that `--verbose` prints, from any thread. The
    /// wording is for people, and may change.
    pub fn with_log(self, write: impl Fn(String) + Send + Sync + 'static) -> Self {
        Self { log: Some(Listener::new(write)), ..self }
    }
}

#[doc(hidden)]
impl Options {
    pub fn log(&self, line: impl FnOnce() -> String) {
        if let Some(log) = &self.log {
            log.report(line());
        }
    }

    pub fn report(&self, share: f64) {
        if let Some(reporter) = &self.progress {
            reporter.report(share);
        }
    }

    pub(crate) fn allow_lp_on(&self, board: &Residual) -> bool {
        self.use_cover && lp_fits(board)
    }

    pub fn is_interrupted(&self) -> bool {
        self.limits().check().is_err_and(|stopped| stopped.by == StoppedBy::Interrupt)
    }

    /// These settings for one step of a longer run, which has its own clock, progress and log.
    pub fn for_step(&self, limits: &Limits) -> Self {
        Self {
            time_limit: limits.time_left(),
            threads: limits.threads,
            progress: None,
            log: None,
            ..self.clone()
        }
    }

    /// Starts the clock.
    pub fn limits(&self) -> Limits {
        Limits {
            deadline: None,
            interrupt: self.interrupt.clone(),
            threads: self.threads,
            seed: self.seed,
            is_overtaken: None,
        }
        .within(self.time_limit)
    }

    /// The default settings, for a run that is part of a larger one.
    pub fn inside(limits: &Limits) -> Self {
        Self {
            time_limit: limits.time_left(),
            interrupt: limits.interrupt.clone(),
            threads: limits.threads,
            seed: limits.seed,
            ..Self::default()
        }
    }
}
