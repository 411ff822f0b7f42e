//! What the methods of a run have learnt and spent.

use super::spending::Spending;
use super::workbench::Hints;
use crate::board::Square;
use crate::cover::CoverMethod;
use crate::presolve::reduction::Reduced;
use crate::runtime::{Stopped, StoppedBy};
use nqc_check::evidence::Cover;

#[derive(Default)]
pub struct Notes {
    pub spending: Spending,
    pub hints: Hints,
    pub certificate: Option<Certificate>,
    /// The board that the run is to go on with.
    pub smaller: Option<Reduced>,
    /// Why the last method that gave up did so.
    last_words: Option<Stopped>,
}

impl Notes {
    /// Keeps a size limit as the reason to show, because that tells the user more than "another method found
    /// nothing".
    pub fn note_giving_up(&mut self, stopped: Stopped) {
        if self.last_words.as_ref().is_none_or(|last| last.by != StoppedBy::TooLarge) {
            self.last_words = Some(stopped);
        }
    }

    /// For a run whose methods have all ended without a verdict.
    pub fn why_undecided(&self) -> Stopped {
        self.last_words.clone().unwrap_or_else(|| Stopped::gave_up(""))
    }
}

/// What the last cover attempt learnt.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub method: CoverMethod,
    pub alpha: Option<f64>,
    pub is_lp_feasible: bool,
    /// A cover that is too heavy to refute. An outcome has one only if the checker accepts it.
    pub heavy_cover: Option<Cover>,
    pub fractional_completion: Vec<(Square, f64)>,
}
