//! A part of a symmetric board's completions. It is counted once, and stands for its images too.

use crate::board::{Residual, Square};

#[derive(Clone, Debug)]
pub struct Case {
    pub queens: Vec<Square>,
    pub blocked: Vec<Square>,
    /// What each of its completions counts for.
    pub weight: u64,
}

impl Case {
    pub fn whole() -> Self {
        Self { queens: Vec::new(), blocked: Vec::new(), weight: 1 }
    }

    /// `None` if the case blocks one of them.
    pub fn with_queens(&self, queens: &[Square]) -> Option<Self> {
        if queens.iter().any(|queen| self.blocked.contains(queen)) {
            return None;
        }
        let own = self.queens.iter().filter(|own| !queens.contains(own));
        Some(Self {
            queens: own.chain(queens).copied().collect(),
            blocked: self.blocked.clone(),
            weight: self.weight,
        })
    }

    /// The board with these queens and blocked squares, unless one of the queens is not free there.
    pub fn applied_to(&self, board: &Residual) -> Option<Residual> {
        let mut board = board.without(&self.blocked);
        for &queen in &self.queens {
            if !board.is_free(queen) {
                return None;
            }
            board.place(queen);
        }
        Some(board)
    }

    /// A guess at its share of the work, in any unit.
    pub(super) fn size(&self) -> u64 {
        const SHRINKAGE_PER_QUEEN: u64 = 8;
        const MOST_QUEENS_THAT_MATTER: u32 = 4;
        SHRINKAGE_PER_QUEEN.pow(MOST_QUEENS_THAT_MATTER.saturating_sub(self.queens.len() as u32))
    }
}
