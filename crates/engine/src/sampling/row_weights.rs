//! What the board's fractional completion says of a placement of its top rows.
//!
//! A line's *room* below a row is the share of a queen that the fractional completion puts on it there, plus,
//! for a diagonal, the share by which it stays empty. In the mean-field approximation, the number of ways
//! to finish a placement is a product over its untaken lines of their rooms, times the shares of its queens.
//! So a column that has few likely squares left must be taken soon, and a nearly full diagonal likewise.

use crate::board::{Family, Line, Residual};
use crate::cover::Sinkhorn;
use crate::runtime::{Limits, Stopped};

const SCALING_ROUNDS: u64 = 200;
const SCALING_TOLERANCE: f32 = 0.01;
/// No square is trusted to be less likely than this, over the number of open rows.
const LEAST_SHARE: f32 = 1e-3;
/// A column with no room left ends the particle. Until then, this keeps the products finite.
const LEAST_ROOM: f32 = 1e-4;

pub struct RowWeights {
    pub number: u32,
    /// For each column, what the square multiplies a particle's promise by; 0 if it is not free.
    pub odds: Vec<f32>,
    /// For each column, the part of its room that each of the square's other three lines has left after this row.
    pub room_left: [Vec<f32>; 3],
}

/// For the open rows, from the top.
pub fn of(board: &Residual, limits: &Limits) -> Result<Vec<RowWeights>, Stopped> {
    let n = board.n();
    let mut scaling = Sinkhorn::new(board).with_slack_weight(1.0);
    scaling.run(SCALING_ROUNDS, SCALING_TOLERANCE, false, limits)?;
    let share = |square| scaling.share(square).max(LEAST_SHARE / board.missing() as f32);

    let mut rooms = vec![1.0; Line::count(n)];
    for square in board.free_squares() {
        let share = share(square);
        square.lines(n).iter().for_each(|line| rooms[line.index()] -= share);
    }
    rooms[Family::Column.range(n)].fill(0.0);
    rooms.iter_mut().for_each(|room| *room = LEAST_ROOM.max(*room));

    let mut rows = Vec::new();
    for &number in board.rows().iter().rev() {
        limits.check()?;
        let all = |value| vec![value; (n as usize).next_multiple_of(32)];
        let mut row = RowWeights { number, odds: all(0.0), room_left: [1.0; 3].map(all) };
        for square in board.free_in_row(number) {
            let (column, share) = (square.column as usize - 1, share(square));
            row.odds[column] = share;
            for (line, room_left) in square.lines(n)[1..].iter().zip(&mut row.room_left) {
                let below = rooms[line.index()];
                rooms[line.index()] += share;
                room_left[column] = below / (below + share);
                row.odds[column] /= below;
            }
        }
        rows.push(row);
    }
    rows.reverse();
    Ok(rows)
}
