//! The row or column on which a long run splits a board into cubes.

use super::lp;
use crate::model::board::{Line, Residual};
use crate::runtime::{Limits, Stopped};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Splitting {
    OnScarcestLine,
    /// Through the first square that the LP search would branch on.
    WhereLpIsThin,
}

impl Splitting {
    pub fn suited_to(board: &Residual, limits: &Limits) -> Result<Self, Stopped> {
        let is_tight = lp::fits(board) && lp::is_tight(board, limits)?;
        Ok(if is_tight { Self::WhereLpIsThin } else { Self::OnScarcestLine })
    }

    /// The board must have an open row, and be the one that this rule suited or a cube of it.
    pub fn line(self, board: &Residual, limits: &Limits) -> Result<Line, Stopped> {
        if self == Self::WhereLpIsThin
            && let Some(square) = lp::first_square(board, limits)?
        {
            let [row, column, ..] = square.lines(board.n());
            return Ok(std::cmp::min_by_key(row, column, |&line| board.free_on(line).len()));
        }
        let counts = board.free_counts().into_iter().zip(board.required_lines());
        Ok(counts.min().map_or(Line(0), |(_, line)| line))
    }
}
