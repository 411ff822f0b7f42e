//! A case analysis, written in preorder as text so that its depth costs no stack.
//!
//! ```text
//! tree = (case tree | sum | dual bound)* leaf
//! ```

use super::words::Words;
use super::{Cover, Line, SparseCover, Step};
use serde::{Deserialize, Serialize};

/// An exhaustive case analysis. A long one is kept in a temporary file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CaseTree {
    steps: Words,
    covers: Vec<SparseCover>,
}

#[doc(hidden)]
impl CaseTree {
    /// For a board on which forced moves end in a contradiction.
    pub fn dead_end() -> Self {
        let mut tree = Self::default();
        tree.push(&Step::DeadEnd);
        tree
    }

    pub fn push(&mut self, step: &Step) {
        self.steps.push(step);
    }

    pub fn close_by_cover(&mut self, cover: &Cover) {
        let weights = (0..).map(Line).zip(cover.families().into_iter().flatten().copied());
        let weights = weights.filter(|&(_, entry)| entry > 0).collect();
        self.covers.push(SparseCover { denominator: cover.denominator, weights });
        self.push(&Step::Cover);
    }

    /// Frees the memory of a tree that is one of many.
    pub fn put_away(&mut self) {
        const BYTES_WORTH_A_PIECE: usize = 16 << 10;
        if self.steps.bytes_in_memory() > BYTES_WORTH_A_PIECE {
            self.steps.spill();
        }
    }

    pub fn append(&mut self, other: Self) {
        self.steps.append(other.steps);
        self.covers.extend(other.covers);
    }

    /// The steps, or in place of one why it cannot be read.
    pub fn steps(&self) -> impl Iterator<Item = Result<Step, String>> + '_ {
        let parse = |word: &str| {
            Step::parse(word).ok_or_else(|| {
                let start: String = word.chars().take(20).collect();
                format!("{start:?} is not a word of a case tree")
            })
        };
        self.steps.pieces().flat_map(move |piece| match piece {
            Ok(text) => text.split_ascii_whitespace().map(parse).collect(),
            Err(error) => vec![Err(format!("its temporary file cannot be read: {error}"))],
        })
    }

    pub(crate) fn step_count(&self) -> u64 {
        self.steps.count()
    }

    pub fn bytes_in_memory(&self) -> usize {
        self.steps.bytes_in_memory()
    }

    pub fn covers(&self) -> &[SparseCover] {
        &self.covers
    }
}
