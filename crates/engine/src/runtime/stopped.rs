//! Why a computation gave no answer.

use serde::{Deserialize, Serialize};
use std::fmt;

/// Why a verdict is unknown, for a program to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StoppedBy {
    /// The time limit was reached. More time may give an answer.
    TimeLimit,
    /// The interrupt flag was set, as by Ctrl-C.
    Interrupt,
    /// The board or its proof is beyond a size limit.
    TooLarge,
    /// The chosen methods have nothing more to try.
    GaveUp,
    /// The checker rejected what a method found, which is a bug in this program.
    Rejected,
}

impl fmt::Display for StoppedBy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(out)
    }
}

/// A [`StoppedBy`] with its words for a person.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{words}")]
pub struct Stopped {
    pub by: StoppedBy,
    words: String,
}

impl Stopped {
    pub fn new(by: StoppedBy, words: impl Into<String>) -> Self {
        Self { by, words: words.into() }
    }

    pub fn time_limit() -> Self {
        Self::new(StoppedBy::TimeLimit, "the time limit was reached")
    }

    pub fn interrupt() -> Self {
        Self::new(StoppedBy::Interrupt, "interrupted")
    }

    pub fn too_large(words: impl Into<String>) -> Self {
        Self::new(StoppedBy::TooLarge, words)
    }

    pub fn gave_up(words: impl Into<String>) -> Self {
        Self::new(StoppedBy::GaveUp, words)
    }

    pub fn proof_too_large() -> Self {
        Self::too_large(
            "the proof outgrew its limit of 1 GiB in memory; run without asking for evidence",
        )
    }

    /// Whether another method may still go on.
    pub fn is_of_one_method(&self) -> bool {
        matches!(self.by, StoppedBy::TooLarge | StoppedBy::GaveUp)
    }
}
