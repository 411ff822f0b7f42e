//! What presolve and the searches on its subboard keep from one turn to the next.

use crate::board::{Line, LineId, Square, Subboard};
use crate::presolve::blocks::Block;
use crate::search::learning::Learner;
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock};

#[derive(Default)]
pub struct Workbench {
    /// The whole of a sparse board, and the scarce lines of any other.
    pub subboard: OnceLock<Arc<Subboard>>,
    pub learner: Mutex<Option<Learner>>,
    /// The blocks that are not yet decided, once they have been looked for.
    pub blocks: Mutex<Option<Vec<Block>>>,
    /// The lines of the clusters so far. No other cluster starts from them.
    pub examined_lines: Mutex<BTreeSet<LineId>>,
    /// The clusters that are neither filled nor refuted yet.
    pub hard_clusters: Mutex<Vec<Learner>>,
    /// Whether clause learning has filled all scarce lines, on a board that has other lines too.
    pub are_scarce_lines_filled: OnceLock<()>,
    /// Whether Hall violators have been looked for.
    pub is_matched: OnceLock<()>,
}

/// What methods have left for other methods.
#[derive(Default)]
pub struct Hints {
    /// Where belief propagation has failed.
    pub failing_lines: Vec<Line>,
    /// The forced queens, and those that fill a block, a hard cluster or all scarce lines, each without regard to the others.
    pub fillings: Vec<Vec<Square>>,
}

impl Hints {
    /// The queens of as many fillings as fit together, the latest first.
    pub fn peaceful_queens(&self, n: u32) -> Vec<Square> {
        let (mut queens, mut taken) = (Vec::new(), vec![false; Line::count(n)]);
        for filling in self.fillings.iter().rev() {
            let lines = || filling.iter().flat_map(|queen| queen.lines(n));
            if lines().all(|line| !taken[line.index()]) {
                lines().for_each(|line| taken[line.index()] = true);
                queens.extend(filling);
            }
        }
        queens
    }
}
