//! A refutation that needs only some of the rows and columns.

use super::{CaseTree, SatProof};
use serde::{Deserialize, Serialize};

/// Some open rows and columns that cannot all get a queen, even if no other line needs one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Core {
    pub(crate) rows: Vec<u32>,
    pub(crate) columns: Vec<u32>,
    /// It is about the free squares of those lines alone.
    pub(crate) refutation: CoreRefutation,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum CoreRefutation {
    CaseTree(CaseTree),
    SatProof(SatProof),
}
