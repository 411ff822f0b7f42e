//! A case analysis, written in preorder as text so that its depth costs no stack.
//!
//! ```text
//! tree = (ROW,COLUMN tree)* leaf
//! leaf = "." | "c"
//! ```
//!
//! A square opens the case that it holds a queen. Once the tree after it has refuted that, the
//! square is struck out for the rest of its parent. At `.` forced moves leave a row or column
//! empty; at `c` the next unused cover refutes what is left.

use super::SparseCover;
use crate::board::Square;
use serde::{Deserialize, Serialize};
use std::fmt::Write;

/// An exhaustive case analysis whose leaves are empty lines or covers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CaseTree {
    steps: String,
    covers: Vec<SparseCover>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Case(Square),
    EmptyLine,
    Cover,
}

impl CaseTree {
    pub(crate) fn open_case(&mut self, square: Square) {
        // Writing to a string cannot fail.
        let _ = write!(self.steps, "{},{} ", square.row, square.column);
    }

    pub(crate) fn close_by_empty_line(&mut self) {
        self.steps.push_str(". ");
    }

    pub(crate) fn close_by_cover(&mut self, cover: SparseCover) {
        self.steps.push_str("c ");
        self.covers.push(cover);
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.steps.push_str(&other.steps);
        self.covers.extend(other.covers);
    }

    /// The steps, or in their place the text that is no step.
    pub(crate) fn steps(&self) -> impl Iterator<Item = Result<Step, &str>> {
        let square = |word: &str| {
            let (row, column) = word.split_once(',')?;
            Some(Square::new(row.parse().ok()?, column.parse().ok()?))
        };
        self.steps.split_ascii_whitespace().map(move |word| match word {
            "." => Ok(Step::EmptyLine),
            "c" => Ok(Step::Cover),
            _ => square(word).map(Step::Case).ok_or(word),
        })
    }

    pub(crate) fn text_len(&self) -> usize {
        self.steps.len()
    }

    pub(crate) fn covers(&self) -> &[SparseCover] {
        &self.covers
    }
}
