//! Divides the completions of a symmetric board into cases, of which only one in each orbit is counted.
//!
//! The squares of one row or column, with their images, fall into orbits. Each completion has a first
//! orbit in which it has queens, and that orbit with those queens is its case. A symmetry takes each
//! case to another with as many completions, so one of them is counted, with their number as its weight.
//!
//! Stored checkpoints hold weighted counts, so the cases of a board must never change.

use nqc_engine::board::{Line, Residual, Square, Symmetry};
use nqc_engine::search::tree::Case;

/// A smaller board is counted in less time than it takes to divide it.
const MIN_OPEN_ROWS: usize = 11;
/// Larger boards cannot be counted unless they are sparse, and their cases would fill the memory.
const MAX_OPEN_ROWS: usize = 200;
/// A case with more queens is too small a part of the whole to be divided again.
const MAX_QUEENS_TO_DIVIDE: usize = 2;

/// Their weighted counts add up to the board's count.
pub fn of(board: &Residual) -> Vec<Case> {
    if !(MIN_OPEN_ROWS..=MAX_OPEN_ROWS).contains(&board.missing()) {
        return vec![Case::whole()];
    }
    let mut cases = Vec::new();
    divide(board, &board.symmetries(), Case::whole(), &mut cases);
    cases
}

fn divide(whole: &Residual, group: &[Symmetry], case: Case, cases: &mut Vec<Case>) {
    if group.len() == 1 || case.queens.len() > MAX_QUEENS_TO_DIVIDE {
        return cases.push(case);
    }
    let Some(board) = case.applied_to(whole) else { return };
    let n = board.n();
    let mut blocked = case.blocked.clone();
    let mut squares = board.free_on(line_to_divide(&board));
    squares.sort_by_key(|&square| distance_from_centre(square, n));

    for square in squares {
        if blocked.contains(&square) {
            continue;
        }
        let orbit = Symmetry::images(group, square, n);
        for queens in peaceful_subsets(&orbit) {
            let image = |symmetry: &Symmetry| symmetry.squares(&queens, n);
            if group.iter().any(|symmetry| image(symmetry) < queens) {
                continue;
            }
            let stabiliser: Vec<_> =
                group.iter().copied().filter(|own| image(own) == queens).collect();
            let others = orbit.iter().filter(|square| !queens.contains(square));
            let part = Case {
                queens: [&case.queens[..], &queens].concat(),
                blocked: blocked.iter().chain(others).copied().collect(),
                weight: case.weight * (group.len() / stabiliser.len()) as u64,
            };
            divide(whole, &stabiliser, part, cases);
        }
        blocked.extend(orbit);
    }
}

/// The scarcest line, and of those the most central, whose queens attack most.
fn line_to_divide(board: &Residual) -> Line {
    let rank = |&line: &Line| {
        let (_, number) = line.family_and_number(board.n());
        (board.free_on(line).len(), (2 * number).abs_diff(board.n() + 1))
    };
    board.required_lines().min_by_key(rank).unwrap_or(Line(0))
}

fn distance_from_centre(square: Square, n: u32) -> u32 {
    (2 * square.row).abs_diff(n + 1) + (2 * square.column).abs_diff(n + 1)
}

/// All but the empty one, each sorted if the squares are.
fn peaceful_subsets(squares: &[Square]) -> Vec<Vec<Square>> {
    let mut subsets: Vec<Vec<Square>> = vec![Vec::new()];
    for &square in squares {
        for at in 0..subsets.len() {
            if subsets[at].iter().all(|queen| queen.shared_family(square).is_none()) {
                subsets.push([&subsets[at][..], &[square]].concat());
            }
        }
    }
    subsets.split_off(1)
}
