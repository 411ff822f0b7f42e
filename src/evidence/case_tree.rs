//! A case analysis, written in preorder as text so that its depth costs no stack.
//!
//! ```text
//! tree = (case tree | sum | prices)* leaf
//! ```

use super::words::Words;
use super::{SparseCover, Step};
use serde::{Deserialize, Serialize};

/// An exhaustive case analysis. A long one is kept in a temporary file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CaseTree {
    steps: Words,
    /// The searches write prices in their place, but stored trees have them.
    covers: Vec<SparseCover>,
}

impl CaseTree {
    pub(crate) fn push(&mut self, step: &Step) {
        self.steps.push(step);
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.steps.append(other.steps);
        self.covers.extend(other.covers);
    }

    /// The steps, or in place of one why it cannot be read.
    pub(crate) fn steps(&self) -> impl Iterator<Item = Result<Step, String>> + '_ {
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

    /// Whether it is one string with only squares, dead ends and covers.
    pub(crate) fn fits_format_1(&self) -> bool {
        self.steps.as_one_piece().is_some_and(|text| !text.contains(['+', '-', 's', 'p', 'x']))
    }

    pub(crate) fn bytes_in_memory(&self) -> usize {
        self.steps.bytes_in_memory()
    }

    pub(crate) fn covers(&self) -> &[SparseCover] {
        &self.covers
    }
}
