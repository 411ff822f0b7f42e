//! The claim `lower <= qc(n) <= upper`.

use serde::{Deserialize, Serialize};

/// Stands beside the refutation of a placement of `upper + 1` queens.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ThresholdClaim {
    pub lower: u32,
    pub upper: u32,
    /// Completions whose images under the symmetries contain every placement of at most `lower` queens.
    pub pool: StoredPool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum StoredPool {
    Completions(Vec<Vec<u32>>),
    /// The name of a file in the same folder, with one byte per row of each completion.
    File(String),
}
