//! An instance as a pseudo-Boolean formula, in the OPB format.
//!
//! Variables x1, x2, ... are the free squares, row by row. Each line that matters has a constraint
//! for at most one queen, and after all of these each open row and column has one for at least one.
//! The formula for a first completion goes on with one clause for each open row.

use crate::check::{FreeSquares, Rejection, Replay};
use crate::model::board::{Instance, Residual, Square};
use std::fmt;
use std::io::{self, Write};

const FALSE: &str = "+1 x1 >= 2";
const TRUE: &str = "+1 x1 >= 0";

pub(crate) struct Formula {
    /// `None` if the given queens settle the question. Then the only constraint is false.
    pub(super) board: Option<Replay>,
    /// The added queens of a completion that the formula wants an earlier one than, as places among the squares.
    pub(super) bound: Option<Vec<u32>>,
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
            return Ok(Self { board: None, bound: None });
        }
        Ok(Self { board: Some(Replay::new(&FreeSquares::of(instance))?), bound: None })
    }

    /// Satisfiable exactly if some completion comes before this one, which must be a completion.
    pub fn before(instance: &Instance, columns: &[u32]) -> Result<Self, Rejection> {
        let board = Replay::new(&FreeSquares::of(instance))?;
        let queens = (1..).zip(columns).map(|(row, &column)| Square::new(row, column));
        let added: Vec<_> =
            queens.filter_map(|queen| Some(board.id_of(queen).ok()? as u32)).collect();
        // Nothing comes before the only completion of a full board.
        Ok(Self { board: (!added.is_empty()).then_some(board), bound: Some(added) })
    }

    pub(super) fn constraints(&self) -> usize {
        let clauses = self.bound.as_ref().map_or(0, Vec::len);
        self.board.as_ref().map_or(1, |board| board.line_count() + 2 * board.rows().len() + clauses)
    }

    /// Enough for the absolute values of any one constraint together, as the competition's header asks.
    fn integer_bits(&self) -> u32 {
        let sums = self
            .board
            .iter()
            .flat_map(|board| (0..board.line_count()).map(|line| board.squares_on(line).len() + 1));
        // That of the false constraint is 3.
        let queens_above = self.bound.as_ref().map_or(0, Vec::len);
        (sums.fold(3, usize::max) + 2 * queens_above).ilog2() + 1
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
            let cause = if self.bound.is_some() { "fill the board" } else { "break a rule" };
            return writeln!(out, "* the given queens {cause}\n{FALSE} ;");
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
        self.bound.as_ref().map_or(Ok(()), |queens| write_order(out, board, queens))
    }
}

/// If a completion has the queens above a row, its own there is no further right, and in the last row further left.
fn write_order(out: &mut dyn Write, board: &Replay, queens: &[u32]) -> io::Result<()> {
    let names: Vec<_> = queens.iter().map(|id| format!("x{}", id + 1)).collect();
    writeln!(out, "* the completion comes before the one with {}", names.join(" "))?;
    for (row, &queen) in queens.iter().enumerate() {
        let (squares, is_last) = (board.squares_on(row), row + 1 == queens.len());
        let left = &squares[..squares.partition_point(|&id| id < queen) + usize::from(!is_last)];
        match (row, left) {
            (0, []) => writeln!(out, "{FALSE} ;")?,
            _ => writeln!(
                out,
                "{}{}>= {} ;",
                Terms(-1, &queens[..row]),
                Terms(1, left),
                1 - row as i64
            )?,
        }
    }
    Ok(())
}

/// The number of a constraint.
pub(super) fn at_most_one(line: usize) -> usize {
    1 + line
}

pub(super) fn at_least_one(board: &Replay, line: usize) -> usize {
    1 + board.line_count() + line
}
