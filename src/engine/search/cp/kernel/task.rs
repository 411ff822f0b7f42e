//! A board as the kernel takes it.

use super::{MAX_LANES, MAX_SQUARES_PER_LINE};
use crate::model::board::{Line, Residual, Square};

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

    /// The part of any board that fits, given how many free squares each open row and column has.
    pub fn of_scarcest_lines(board: &Residual, counts: &[u32]) -> Self {
        let fits = |&(count, _): &(u32, Line)| (1..=MAX_SQUARES_PER_LINE as u32).contains(&count);
        let mut lines: Vec<_> =
            counts.iter().copied().zip(board.required_lines()).filter(fits).collect();
        lines.sort_unstable();
        let mut needed: Vec<_> = lines.into_iter().take(MAX_LANES).map(|(_, line)| line).collect();
        needed.sort_unstable();
        let mut squares: Vec<_> = needed.iter().flat_map(|&line| board.free_on(line)).collect();
        squares.sort_unstable();
        squares.dedup();
        Self { n: board.n(), missing: board.missing(), squares, needed }
    }
}
