//! Checks that a smaller problem follows from the board.
//!
//! The evidence lists that problem in full, so a solver need not draw exactly the checker's conclusions. It
//! may only draw fewer: name fewer lines as needed, and keep more squares.

use super::problem::Problem;
use super::replay::Replay;
use super::{Progress, Rejection, dual_bound, report, require};
use crate::board::Instance;
use crate::evidence::Reduction;

/// `None` says that the bounds alone refute the board.
pub fn problem(
    instance: &Instance,
    reduction: &Reduction,
    progress: Progress,
) -> Result<Option<Problem>, Rejection> {
    let mut board = Replay::new(Problem::whole(instance)?);
    for bound in &reduction.dual_bounds {
        report(progress, 0, 1)?;
        dual_bound::apply(&mut board, bound)?;
    }
    if board.is_dead_end() {
        return Ok(None);
    }
    let Reduction { lines, squares, .. } = reduction;
    require!(lines.is_sorted_by(|a, b| a < b), "the reduction's lines do not ascend");
    require!(squares.is_sorted_by(|a, b| a < b), "the reduction's squares are not in order");
    let mut is_listed = vec![false; board.square_count()];
    for &square in squares {
        is_listed[board.id_of(square)?] = true;
    }
    for &line in lines {
        let place = board.place_of(line)?;
        require!(board.must_be_used(place), "line {} need not hold a queen", line.0);
        if let Some(id) = board.live_on(place).find(|&id| !is_listed[id]) {
            return Err(Rejection(format!("no dual bound rules out {}", board.square(id))));
        }
    }
    Ok(Some(Problem::left_by(reduction, instance.n())))
}
