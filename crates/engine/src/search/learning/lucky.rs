//! Settles the squares in reading order, with forced moves and without search.
//!
//! A board whose rows repeat a pattern is often completed by making the same choice in each row. SAT
//! solvers try this first, as "lucky phases".

use super::trail::{Literal, Trail};
use crate::board::{Line, Residual, Square, SquareId, Subboard};
use std::sync::Arc;

/// The same phases without forced moves, which need no subboard and so are ten times as quick.
pub(crate) fn first_fits(board: &Residual) -> Option<Vec<Square>> {
    let free: Option<Vec<_>> = (!board.is_sparse()).then(|| board.free_squares().collect());
    let rows =
        || free.as_deref().unwrap_or(board.listing().squares()).chunk_by(|a, b| a.row == b.row);
    let both = |is_from_left| {
        first_fit(board, rows(), is_from_left)
            .or_else(|| first_fit(board, rows().rev(), !is_from_left))
    };
    both(true).or_else(|| both(false))
}

fn first_fit<'a>(
    board: &Residual,
    rows: impl Iterator<Item = &'a [Square]>,
    is_from_left: bool,
) -> Option<Vec<Square>> {
    let (mut is_taken, mut queens) = (vec![false; Line::count(board.n())], Vec::new());
    for row in rows {
        let fits = |square: &&Square| {
            square
                .lines(board.n())
                .iter()
                .all(|&line| !is_taken[line.index()] && board.is_open(line))
        };
        let queen = *if is_from_left { row.iter().find(fits) } else { row.iter().rfind(fits) }?;
        queen.lines(board.n()).iter().for_each(|line| is_taken[line.index()] = true);
        queens.push(queen);
    }
    (queens.len() == board.missing()).then_some(queens)
}

/// Queens on all needed lines, if one of four phases finds them: from the top or from the bottom, and
/// with a queen on each square as soon as possible or as late as possible.
pub fn lucky_phases(board: &Arc<Subboard>) -> Option<Vec<Square>> {
    let mut trail = Trail::new(Arc::clone(board));
    trail.propagate(board).ok()?;
    let squares = 0..board.squares().len() as SquareId;
    let is_lucky = [true, false].into_iter().any(|has_queen| {
        phase(&mut trail, board, squares.clone(), has_queen)
            || phase(&mut trail, board, squares.clone().rev(), has_queen)
    });
    is_lucky.then(|| trail.queens().map(|queen| board.square(queen)).collect())
}

fn phase(
    trail: &mut Trail,
    board: &Subboard,
    squares: impl Iterator<Item = SquareId>,
    has_queen: bool,
) -> bool {
    trail.go_back_to(0, drop);
    for square in squares {
        if trail.value(square).is_some() {
            continue;
        }
        let level = trail.level();
        let mut holds = |has_queen| {
            trail.go_back_to(level, drop);
            trail.decide(Literal::new(square, has_queen));
            trail.propagate(board).is_ok()
        };
        if !holds(has_queen) && !holds(!has_queen) {
            return false;
        }
    }
    true
}
