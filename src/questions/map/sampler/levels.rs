//! The board at each depth of the sampler's search.
//!
//! Open rows and columns go by their places among the open ones. The *lanes* are the open rows and then the
//! open columns, and a lane has a bit for each line that crosses it.

use nqc_engine::board::{Residual, Square};

pub type Bits = u128;

/// The places of a square's row and column.
pub type Places = (usize, usize);

/// The squares to try next.
#[derive(Clone, Copy)]
pub struct Branch {
    pub lane: usize,
    pub squares: Bits,
}

pub trait Levels {
    const MAX_OPEN_ROWS: usize;

    /// Takes the board's free squares, with their places.
    fn new(board: &Residual, squares: &[(Square, Places)]) -> Self;

    /// Takes a square off the board at depth 0.
    fn strike(&mut self, square: Places);

    /// Announces the row of the first queen.
    fn start_in(&mut self, _row: usize) {}

    /// Fills the next level, which must lack a queen, and chooses its branch. The queen is one of this
    /// level's branch. `None` if a row or column has no square left.
    fn place(&mut self, depth: usize, queen: Places) -> Option<Branch>;
}
