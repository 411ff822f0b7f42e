//! A refutation that needs only some of the rows and columns.

use super::{CaseTree, SatProof};
use crate::board::{Family, Line};
use serde::{Deserialize, Serialize};

/// Some open rows and columns that cannot all get a queen, even if no other line needs one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Core {
    #[doc(hidden)]
    pub rows: Vec<u32>,
    #[doc(hidden)]
    pub columns: Vec<u32>,
    /// It is about the free squares of those lines alone.
    #[doc(hidden)]
    pub refutation: CoreRefutation,
}

#[doc(hidden)]
impl Core {
    /// The lines must be sorted.
    pub fn new(lines: &[Line], n: u32, refutation: CoreRefutation) -> Self {
        let [rows, columns] = rows_and_columns(lines, n);
        Self { rows, columns, refutation }
    }

    pub fn lines(&self, n: u32) -> Vec<Line> {
        let rows = self.rows.iter().map(|&row| Family::Row.line(row, n));
        rows.chain(self.columns.iter().map(|&column| Family::Column.line(column, n))).collect()
    }
}

/// The numbers of the rows among these lines, and those of the columns.
pub fn rows_and_columns(lines: &[Line], n: u32) -> [Vec<u32>; 2] {
    [Family::Row, Family::Column].map(|wanted| {
        let numbers = lines.iter().map(|line| line.family_and_number(n));
        numbers.filter(|&(family, _)| family == wanted).map(|(_, number)| number).collect()
    })
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum CoreRefutation {
    CaseTree(CaseTree),
    SatProof(SatProof),
}

impl CoreRefutation {
    pub(super) fn bytes_in_memory(&self) -> usize {
        match self {
            Self::CaseTree(tree) => tree.bytes_in_memory(),
            Self::SatProof(proof) => proof.drat.len(),
        }
    }
}
