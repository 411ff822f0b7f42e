//! What the stages of a run have learnt and spent.

use crate::engine::cover::CoverMethod;
use crate::model::board::Square;
use crate::model::evidence::{Cover, Stage};
use crate::runtime::{Stopped, StoppedBy};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Notes {
    pub stages: BTreeMap<Stage, StageRecord>,
    pub certificate: Option<Certificate>,
    /// Why the last stage that gave up did so.
    last_words: Option<Stopped>,
}

impl Notes {
    /// A size limit tells the user more than that another method found nothing.
    pub fn note_giving_up(&mut self, stopped: Stopped) {
        if self.last_words.as_ref().is_none_or(|last| last.by != StoppedBy::TooLarge) {
            self.last_words = Some(stopped);
        }
    }

    /// For a run whose stages have all ended without a verdict.
    pub fn why_undecided(&self) -> Stopped {
        self.last_words.clone().unwrap_or_else(|| Stopped::gave_up(""))
    }

    pub fn seconds(&self) -> f64 {
        self.stages.values().map(|record| record.seconds).sum()
    }
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct StageRecord {
    pub seconds: f64,
    #[serde(flatten)]
    pub counters: BTreeMap<&'static str, u64>,
}

/// What the last cover attempt learnt.
#[derive(Clone, Debug)]
pub(crate) struct Certificate {
    pub method: CoverMethod,
    pub alpha: Option<f64>,
    pub is_lp_feasible: bool,
    /// A checked cover that is too heavy to refute.
    pub heavy_cover: Option<Cover>,
    pub fractional_completion: Vec<(Square, f64)>,
}
