//! The claim that a completion is the lexicographically first.

use super::{CaseTree, Cover, Evidence, SatProof};
use crate::board::Square;
use serde::{Deserialize, Serialize};

/// A completion, and a refutation of each way to leave it for an earlier column.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FirstProof {
    pub(crate) completion: Vec<u32>,
    /// Row by row, and from the left.
    pub(crate) earlier: Vec<Departure>,
}

impl FirstProof {
    /// The column of each row's queen, the given ones included.
    pub fn completion(&self) -> &[u32] {
        &self.completion
    }
}

/// No completion has the first one's queens in the rows above this square, and a queen on it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Departure {
    pub square: Square,
    pub refutation: Refutation,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Refutation {
    Cover(Cover),
    CaseTree(CaseTree),
    SatProof(SatProof),
}

impl Refutation {
    pub fn of(evidence: Evidence) -> Option<Self> {
        match evidence {
            Evidence::Cover(cover) => Some(Self::Cover(cover)),
            Evidence::CaseTree(tree) => Some(Self::CaseTree(tree)),
            Evidence::SatProof(proof) => Some(Self::SatProof(proof)),
            Evidence::Completion(_) | Evidence::Conflict(_) | Evidence::First(_) => None,
        }
    }

    /// About its size in a file.
    pub fn bytes(&self) -> usize {
        const BYTES_PER_WEIGHT: usize = 9;
        match self {
            Self::Cover(cover) => BYTES_PER_WEIGHT * 6 * cover.rows.len(),
            Self::CaseTree(tree) => tree.bytes(),
            Self::SatProof(proof) => proof.drat.len(),
        }
    }
}
