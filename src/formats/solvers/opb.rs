//! An instance as a pseudo-Boolean formula, in the OPB format.
//!
//! Variables x1, x2, ... are the free squares, row by row. Each line that matters has a constraint
//! for at most one queen, and after all of these each open row and column has one for at least one.

use crate::check::{FreeSquares, Rejection, Replay};
use crate::model::board::{Instance, Residual};
use std::fmt;
use std::io::{self, Write};

const FALSE: &str = "+1 x1 >= 2";
const TRUE: &str = "+1 x1 >= 0";

pub(crate) struct Formula {
    /// `None` if the given queens break a rule. Then the only constraint is false.
    pub(super) board: Option<Replay>,
}

/// The variables of some squares, each with the same coefficient.
pub(super) struct Terms<'a>(pub i64, pub &'a [u32]);

impl fmt::Display for Terms<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for id in self.1 {
            write!(out, "{:+} x{} ", self.0, id + 1)?;
        }
        Ok(())
    }
}

impl Formula {
    pub fn of(instance: &Instance) -> Result<Self, Rejection> {
        if Residual::new(instance).is_err() {
            return Ok(Self { board: None });
        }
        Ok(Self { board: Some(Replay::new(&FreeSquares::of(instance))?) })
    }

    pub(super) fn constraints(&self) -> usize {
        self.board.as_ref().map_or(1, |board| board.line_count() + 2 * board.rows().len())
    }

    /// Enough for the absolute values of any one constraint together, as the competition's header asks.
    fn integer_bits(&self) -> u32 {
        let sums = self
            .board
            .iter()
            .flat_map(|board| (0..board.line_count()).map(|line| board.squares_on(line).len() + 1));
        // That of the false constraint is 3.
        sums.fold(3, usize::max).ilog2() + 1
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let squares = self.board.as_ref().map_or(0, Replay::square_count);
        let (variables, constraints, bits) =
            (squares.max(1), self.constraints(), self.integer_bits());
        writeln!(
            out,
            "* #variable= {variables} #constraint= {constraints} #equal= 0 intsize= {bits}"
        )?;
        let Some(board) = &self.board else {
            return writeln!(out, "* the given queens break a rule\n{FALSE} ;");
        };
        for id in 0..squares {
            let square = board.square(id);
            writeln!(
                out,
                "* x{} is a queen in row {} column {}",
                id + 1,
                square.row,
                square.column
            )?;
        }
        for line in 0..board.line_count() {
            match board.squares_on(line) {
                [] => writeln!(out, "{TRUE} ;")?,
                squares => writeln!(out, "{}>= -1 ;", Terms(-1, squares))?,
            }
        }
        for line in 0..2 * board.rows().len() {
            match board.squares_on(line) {
                [] => writeln!(out, "{FALSE} ;")?,
                squares => writeln!(out, "{}>= 1 ;", Terms(1, squares))?,
            }
        }
        Ok(())
    }
}

/// The number of a constraint.
pub(super) fn at_most_one(line: usize) -> usize {
    1 + line
}

pub(super) fn at_least_one(board: &Replay, line: usize) -> usize {
    1 + board.line_count() + line
}
