//! What the methods keep about one board from one turn to the next.

use crate::board::{Line, LineId, Square, Subboard};
use crate::presolve::blocks::Block;
use crate::runtime::Work;
use crate::search::learning::Learner;
use crate::search::sat::SatSearch;
use std::collections::BTreeSet;
use std::sync::atomic::AtomicU64;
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
    /// Whether this board is what the LP has left of a larger one. Scaling has then done all that it can.
    pub is_reduced: bool,
    /// Whether the reduction has had its turn on this board.
    pub has_tried_reduction: OnceLock<()>,
    /// The diagonals that a reduction has found to need a queen.
    pub needed: Vec<Line>,
    /// The nanoseconds of work that all methods but varisat have done.
    pub charged: AtomicU64,
    pub sat: Mutex<SatShare>,
}

/// What a run keeps for varisat between its turns.
#[derive(Default)]
pub struct SatShare {
    pub search: Option<SatSearch>,
    pub spent: Work,
    /// What the next turn must have earned.
    pub wanted: Work,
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
    /// The queens of as many fillings as fit together. A filling may lead nowhere, so it must not always
    /// shut out another: even attempts prefer the latest, and odd ones the earliest.
    pub fn peaceful_queens(&self, n: u32, attempt: u64) -> Vec<Square> {
        let (mut queens, mut taken) = (Vec::new(), vec![false; Line::count(n)]);
        let mut fillings = Vec::from_iter(&self.fillings);
        if attempt.is_multiple_of(2) {
            fillings.reverse();
        }
        for filling in fillings {
            let lines = || filling.iter().flat_map(|queen| queen.lines(n));
            if lines().all(|line| !taken[line.index()]) {
                lines().for_each(|line| taken[line.index()] = true);
                queens.extend(filling);
            }
        }
        queens
    }
}
