//! The placement of Glock, Munhá Correia and Sudakov that Nielsen's paper refutes.

use super::ConstructError;
use nqc_engine::board::{Instance, Square};

/// The knight's-move solution of `m` queens, m = 1 (mod 6), in the centre of the board. For even
/// `n` it is centred on the upper left `n - 1` rows and columns.
pub fn central(n: u32, m: u32) -> Result<Instance, ConstructError> {
    let board = Instance::new(n)?;
    if m % 6 != 1 {
        return Err(ConstructError(format!(
            "m = {m} is not 1 (mod 6), as the central construction needs: 1, 7, 13, 19, ..."
        )));
    }
    if m > n {
        return Err(ConstructError(format!("m = {m} queens do not fit on a board of n = {n}")));
    }
    let margin = (n - m) / 2;
    Ok(board.with_queens(
        (1..=m).map(|row| Square::new(margin + row, margin + (2 * row - 1) % m + 1)),
    )?)
}
