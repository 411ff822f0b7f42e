//! Lines that crowd each other, as candidates for a small contradiction.
//!
//! In a minimal core, every square of a line is attacked from another line of the core. On the rest of a
//! large board that is rare. So a cluster grows from one line, always by the line that has the largest part of
//! its squares attacked from the cluster.

use crate::board::{LineId, Subboard};
use std::collections::BinaryHeap;

/// A cluster is meant to find contradictions of up to 50 lines. It may grow to twice that, since it also picks
/// up lines that play no part.
const MAX_LINES: usize = 100;
/// The growth ends after so many lines in a row that have at most a third of their squares attacked.
const MAX_LOOSE_LINES: usize = 12;

/// Its tables are cleared after each cluster, so that growing one costs no more than its size.
pub(crate) struct Grower {
    /// Whether a square of the cluster lies on each line.
    is_reached: Vec<bool>,
    /// For each square, whether it counts as attacked for its row, and for its column.
    is_attacked: Vec<[bool; 2]>,
    /// For each row and column, how many of its squares are attacked. In the cluster it is `None`.
    attacked: Vec<Option<u32>>,
    reached: Vec<LineId>,
    /// The squares visited so far.
    pub steps: u64,
}

impl Grower {
    pub fn new(board: &Subboard) -> Self {
        Self {
            is_reached: vec![false; board.line_count()],
            is_attacked: vec![[false; 2]; board.squares().len()],
            attacked: vec![Some(0); board.counted_line_count()],
            reached: Vec::new(),
            steps: 0,
        }
    }

    /// Needed lines, starting with this one.
    pub fn around(&mut self, first: LineId, board: &Subboard) -> Vec<LineId> {
        let (mut cluster, mut loose) = (Vec::new(), 0);
        let mut candidates = BinaryHeap::from([(WHOLE, first)]);
        while cluster.len() < MAX_LINES
            && loose < MAX_LOOSE_LINES
            && let Some((crowding, line)) = candidates.pop()
        {
            if self.attacked[line as usize].take().is_some() {
                loose = if crowding <= WHOLE / 3 { loose + 1 } else { 0 };
                cluster.push(line);
                for crossing in
                    board.squares_on(line).iter().flat_map(|&square| board.lines_of(square))
                {
                    self.reach(crossing, board, &mut candidates);
                }
            }
        }
        self.clear(board);
        cluster.iter().for_each(|&line| self.attacked[line as usize] = Some(0));
        cluster
    }

    fn reach(
        &mut self,
        line: LineId,
        board: &Subboard,
        candidates: &mut BinaryHeap<(u32, LineId)>,
    ) {
        if std::mem::replace(&mut self.is_reached[line as usize], true) {
            return;
        }
        self.reached.push(line);
        self.steps += board.squares_on(line).len() as u64;
        for &square in board.squares_on(line) {
            for (family, &own) in board.lines_of(square)[..2].iter().enumerate() {
                // A queen on a line fills that line, which does not count as attacking it.
                if own != line
                    && board.is_needed(own)
                    && board.squares_on(own).len() <= super::FEW_SQUARES
                    && !std::mem::replace(&mut self.is_attacked[square as usize][family], true)
                    && let Some(count) = &mut self.attacked[own as usize]
                {
                    *count += 1;
                    candidates.push((crowding(*count, board.squares_on(own).len() as u32), own));
                }
            }
        }
    }

    fn clear(&mut self, board: &Subboard) {
        for line in self.reached.drain(..) {
            self.is_reached[line as usize] = false;
            for &square in board.squares_on(line) {
                self.is_attacked[square as usize] = [false; 2];
                board.lines_of(square)[..2]
                    .iter()
                    .for_each(|&own| self.attacked[own as usize] = Some(0));
            }
        }
    }
}

const WHOLE: u32 = 1 << 16;

/// The part of a line's squares that are attacked from the cluster. The first such square counts for little,
/// since every line that touches the cluster has one.
fn crowding(attacked: u32, squares: u32) -> u32 {
    (u64::from(WHOLE) * u64::from(4 * attacked - 3) / u64::from(4 * squares - 3)) as u32
}
