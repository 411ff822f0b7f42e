//! What presolve and the searches on its subboard keep from one turn to the next.

use crate::engine::presolve::blocks::Block;
use crate::engine::search::learning::Learner;
use crate::model::board::{Line, LineId, Square, Subboard};
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock};

#[derive(Default)]
pub struct Workbench {
    /// The whole of a sparse board, and the scarce lines of any other.
    pub subboard: OnceLock<Arc<Subboard>>,
    pub learner: Mutex<Option<Learner>>,
    /// The blocks that are not yet decided, once they have been looked for.
    pub blocks: Mutex<Option<Vec<Block>>>,
    pub cores: Mutex<CoreSearch>,
    /// Queens on all scarce lines of a board that has other lines too. Local search may start from them.
    pub head_start: OnceLock<Vec<Square>>,
    /// Whether Hall violators have been looked for.
    pub is_matched: OnceLock<()>,
}

#[derive(Default)]
pub struct CoreSearch {
    /// The lines of the clusters so far. No other cluster starts from them.
    pub examined: BTreeSet<LineId>,
    /// The clusters that are neither filled nor refuted yet.
    pub hard: Vec<Learner>,
}

/// What methods have left for other methods.
#[derive(Default)]
pub struct Hints {
    /// Where belief propagation has failed.
    pub failing_lines: Vec<Line>,
    /// The completions of blocks.
    pub queens: Vec<Square>,
}
