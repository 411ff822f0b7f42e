//! The squares that a cover for one square rules out with it.
//!
//! Give that square's own four lines the least weights with which every free square weighs at least 1. A
//! completion's queens then pay at least 1 each, and together at most the total weight. So a square that
//! weighs more than 1 by more than the total has to spare is in none. Rows and columns may weigh less than
//! 0, because each is sure to get a queen.

use crate::model::board::{Family, Line, Residual, Square};
use crate::model::evidence::Cover;

/// `cover` is for `board` with a queen on `queen`. If it leaves a square uncovered, nothing is ruled out.
pub fn ruled_out(board: &Residual, queen: Square, cover: &Cover) -> Vec<Square> {
    let (n, one) = (board.n(), i128::from(cover.denominator));
    let mut weights: Vec<i128> =
        cover.families().into_iter().flatten().map(|&entry| entry.into()).collect();
    let own = queen.lines(n);
    for line in own {
        weights[line.index()] = 0;
    }
    let weigh = |weights: &[i128], square: Square| -> i128 {
        square.lines(n).iter().map(|line| weights[line.index()]).sum()
    };
    let squares: Vec<_> = board.free_squares().collect();
    let mut least_weights = [-one, -one, 0, 0];
    for &square in &squares {
        if let Some(family) = square.shared_family(queen) {
            let least = &mut least_weights[family as usize];
            *least = (one - weigh(&weights, square)).max(*least);
        }
    }
    for family in Family::ALL {
        weights[own[family as usize].index()] = least_weights[family as usize];
    }
    let open_lines = (0..Line::count(n) as u32).map(Line).filter(|&line| board.is_open(line));
    let spare =
        open_lines.map(|line| weights[line.index()]).sum::<i128>() - board.missing() as i128 * one;
    let mut dead = Vec::new();
    // The queen's square need not be covered, since it is known to be dead.
    for square in squares.into_iter().filter(|&square| square != queen) {
        let excess = weigh(&weights, square) - one;
        if excess < 0 {
            return Vec::new();
        }
        if excess > spare {
            dead.push(square);
        }
    }
    dead
}
