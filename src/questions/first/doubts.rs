//! The free squares left of the witness's queens, from the top, each with the board that it must be tried on.

use nqc_engine::board::{Instance, Residual, Square};

pub struct Doubts {
    /// The instance with the witness's queens above the current row, and what is left of it.
    above: Instance,
    board: Residual,
    witness: Vec<u32>,
    /// The doubts of the current row that are still to come.
    squares: std::vec::IntoIter<Square>,
}

impl Doubts {
    /// The doubts in the rows below the first `settled` ones.
    pub fn new(instance: &Instance, witness: &[u32], settled: u32) -> Self {
        let queens = (1..=settled).zip(witness.iter().copied());
        let above = instance.clone().with_queens(queens).expect("the witness is on the board");
        let board = Residual::new(&above).expect("the witness completes the instance");
        let mut doubts =
            Self { above, board, witness: witness.to_vec(), squares: Default::default() };
        doubts.list_row();
        doubts
    }

    fn next_queen(&self) -> Option<Square> {
        let row = *self.board.rows().first()?;
        Some(Square::new(row, self.witness[row as usize - 1]))
    }

    fn list_row(&mut self) {
        let earlier = |queen: Square| {
            self.board.free_in_row(queen.row).take_while(move |&square| square < queen)
        };
        self.squares = Vec::from_iter(self.next_queen().into_iter().flat_map(earlier)).into_iter();
    }
}

impl Iterator for Doubts {
    type Item = (Square, Instance);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(square) = self.squares.next() {
                return Some((square, self.above.and_queen(square)));
            }
            let queen = self.next_queen()?;
            self.board.place(queen);
            self.above = self.above.and_queen(queen);
            self.list_row();
        }
    }
}
