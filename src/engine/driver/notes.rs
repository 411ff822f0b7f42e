//! What the stages of a run have learnt and spent.

use crate::engine::cover::CoverMethod;
use crate::model::board::Square;
use crate::model::evidence::{Cover, Stage};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Notes {
    pub stages: BTreeMap<Stage, StageRecord>,
    pub certificate: Option<Certificate>,
    /// Why the last stage that gave up did so.
    pub last_words: Option<String>,
}

impl Notes {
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
