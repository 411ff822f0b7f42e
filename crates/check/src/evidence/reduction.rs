//! A refutation of the smaller board that some dual bounds leave.

use super::{CoreRefutation, DualBound};
use crate::board::{Line, Square};
use serde::{Deserialize, Serialize};

/// Dual bounds and forced moves shrink the board, and a search refutes what is left of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reduction {
    #[doc(hidden)]
    pub dual_bounds: Vec<DualBound>,
    /// Lines that need a queen after the bounds, ascending.
    #[doc(hidden)]
    pub lines: Vec<Line>,
    /// Row by row. They include each square of those lines that the bounds leave.
    #[doc(hidden)]
    pub squares: Vec<Square>,
    /// It is about those lines and squares alone.
    #[doc(hidden)]
    pub refutation: CoreRefutation,
}
