//! A case analysis, written in preorder as text so that its depth costs no stack.
//!
//! ```text
//! tree = (case tree | sum | prices)* leaf
//! ```

use super::{SparseCover, Step};
use serde::{Deserialize, Serialize};
use std::fmt::Write;

/// An exhaustive case analysis whose leaves are contradictions or covers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CaseTree {
    steps: String,
    covers: Vec<SparseCover>,
}

impl CaseTree {
    pub(crate) fn push(&mut self, step: &Step) {
        // Writing to a string cannot fail.
        let _ = write!(self.steps, "{step} ");
    }

    pub(crate) fn close_by_cover(&mut self, cover: SparseCover) {
        self.push(&Step::Cover);
        self.covers.push(cover);
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.steps.push_str(&other.steps);
        self.covers.extend(other.covers);
    }

    /// The steps, or in their place the text that is no step.
    pub(crate) fn steps(&self) -> impl Iterator<Item = Result<Step, &str>> {
        self.steps.split_ascii_whitespace().map(|word| Step::parse(word).ok_or(word))
    }

    /// Whether format 1 can hold the tree: it has only squares and leaves.
    pub(crate) fn has_only_squares(&self) -> bool {
        !self.steps.contains(['+', '-', 's', 'p'])
    }

    /// About its size in memory, and in a file.
    pub(crate) fn bytes(&self) -> usize {
        self.steps.len() + self.covers.iter().map(SparseCover::bytes).sum::<usize>()
    }

    pub(crate) fn text_len(&self) -> usize {
        self.steps.len()
    }

    pub(crate) fn covers(&self) -> &[SparseCover] {
        &self.covers
    }
}
