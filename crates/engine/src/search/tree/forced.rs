//! Forced moves on a board of any size.

use crate::board::{Line, Residual, Square};
use crate::runtime::{Limits, Stopped};

pub enum Forced {
    Completed,
    EmptyLine,
    Open {
        /// The free squares of each of [`Residual::required_lines`], all at least 2.
        counts: Vec<u32>,
        scarcest: Line,
    },
}

/// Places a queen wherever a row or column has one square left, and adds it to `queens`.
pub fn place_forced(
    board: &mut Residual,
    queens: &mut Vec<Square>,
    limits: &Limits,
) -> Result<Forced, Stopped> {
    loop {
        let counts = board.free_counts();
        let lines = || board.required_lines().zip(counts.iter().copied());
        match lines().min_by_key(|&(_, count)| count) {
            None => return Ok(Forced::Completed),
            Some((_, 0)) => return Ok(Forced::EmptyLine),
            Some((_, 1)) => limits.check()?,
            Some((scarcest, _)) => return Ok(Forced::Open { counts, scarcest }),
        }
        let forced: Vec<_> = lines()
            .filter(|&(_, count)| count == 1)
            .flat_map(|(line, _)| board.free_on(line))
            .collect();
        for queen in forced {
            if board.is_free(queen) {
                board.place(queen);
                queens.push(queen);
            }
        }
    }
}
