//! Completes a tiny board by plain backtracking, row by row. That is done before the other searches would have
//! built their tables.

use crate::board::{Residual, Square};

/// With more, a board without a completion would cost more here than those tables do.
const MAX_OPEN_ROWS: usize = 8;
const MAX_N: u32 = 32;

pub fn fits(board: &Residual) -> bool {
    board.missing() <= MAX_OPEN_ROWS && board.n() <= MAX_N
}

/// The added queens if there is a completion, and the number of nodes. The board must fit.
pub fn complete(board: &Residual) -> (Option<Vec<Square>>, u64) {
    let mut search =
        TinySearch { rows: board.rows(), free: [0; MAX_OPEN_ROWS], queens: Vec::new(), nodes: 0 };
    for (free, &row) in search.free.iter_mut().zip(board.rows()) {
        *free = board.free_in_row(row).fold(0, |bits, square| bits | 1 << (square.column - 1));
    }
    let is_found = search.fills(0, 0, 0, 0);
    (is_found.then_some(search.queens), search.nodes)
}

struct TinySearch<'a> {
    rows: &'a [u32],
    free: [u64; MAX_OPEN_ROWS],
    queens: Vec<Square>,
    nodes: u64,
}

impl TinySearch<'_> {
    /// The masks have a bit for each line that an added queen holds.
    fn fills(&mut self, depth: usize, columns: u64, diagonals: u64, anti_diagonals: u64) -> bool {
        self.nodes += 1;
        let Some(&row) = self.rows.get(depth) else { return true };
        let (above, below) = (row - 1, MAX_N - row);
        let mut untried =
            self.free[depth] & !(columns | diagonals >> below | anti_diagonals >> above);
        while untried != 0 {
            let bit = untried & untried.wrapping_neg();
            untried ^= bit;
            if self.fills(
                depth + 1,
                columns | bit,
                diagonals | bit << below,
                anti_diagonals | bit << above,
            ) {
                self.queens.push(Square::new(row, bit.trailing_zeros() + 1));
                return true;
            }
        }
        false
    }
}
