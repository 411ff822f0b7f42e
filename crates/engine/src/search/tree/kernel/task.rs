//! A board as the kernel takes it.

use crate::board::{Line, Residual, Square};

pub struct Task {
    pub n: u32,
    pub missing: usize,
    pub squares: Vec<Square>,
    /// Lines that must get a queen, sorted. Each fits a lane, and has a square.
    pub needed: Vec<Line>,
}

impl Task {
    /// The board must fit: see [`super::fits`].
    pub fn of(board: &Residual) -> Self {
        Self {
            n: board.n(),
            missing: board.missing(),
            squares: board.free_squares().collect(),
            needed: board.required_lines().collect(),
        }
    }
}
