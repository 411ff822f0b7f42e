//! An instance as a pseudo-Boolean formula, in the OPB format.
//!
//! Variables x1, x2, ... are the free squares, row by row. Each line that matters has a constraint
//! for at most one queen, and after all of these each open row and column has one for at least one.
//! The formula for a first completion goes on with one clause for each open row.
//!
//! A large board with a small contradiction has a formula of those lines alone, which is a part of the
//! whole one. The whole one could have 10^10 variables.

use nqc_check::evidence::{Cover, Evidence};
use nqc_check::verify::{Problem, Rejection, Replay};
use nqc_engine::board::{Instance, Residual, Square};
use std::fmt;
use std::io::{self, Write};

/// Up to this many free squares, the formula is the whole board's whatever the evidence.
const MAX_SQUARES_BESIDE_CORE: usize = 1 << 21;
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
    /// Only a core, or a cover that rests on few lines, changes the formula.
    pub fn of(instance: &Instance, refutation: Option<&Evidence>) -> Result<Self, Rejection> {
        let Ok(board) = Residual::new(instance) else {
            return Ok(Self { board: None, bound: None });
        };
        let core = match refutation {
            Some(Evidence::Core(core)) => Some([core.rows.clone(), core.columns.clone()]),
            Some(Evidence::Cover(cover)) => few_light_lines(cover, &board),
            _ => None,
        };
        let problem = match core {
            Some([rows, columns]) => Problem::whole_within(instance, MAX_SQUARES_BESIDE_CORE)
                .or_else(|_| Problem::core(instance, &rows, &columns)),
            None => Problem::whole(instance),
        };
        Ok(Self { board: Some(Replay::new(problem?)), bound: None })
    }

    /// Satisfiable exactly if some completion comes before this one, which must be a completion.
    pub fn before(instance: &Instance, columns: &[u32]) -> Result<Self, Rejection> {
        let board = Replay::new(Problem::whole(instance)?);
        let queens = (1..).zip(columns).map(|(row, &column)| Square::new(row, column));
        let added: Vec<_> =
            queens.filter_map(|queen| Some(board.id_of(queen).ok()? as u32)).collect();
        // Nothing comes before the only completion of a full board.
        Ok(Self { board: (!added.is_empty()).then_some(board), bound: Some(added) })
    }

    pub(super) fn constraints(&self) -> usize {
        let clauses = self.bound.as_ref().map_or(0, Vec::len);
        self.board.as_ref().map_or(1, |board| board.line_count() + board.columns().end + clauses)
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
        // clasp 3.3 stops at the two fields that later competitions added to the first line.
        writeln!(out, "* #variable= {variables} #constraint= {constraints}")?;
        writeln!(out, "* #equal= 0 intsize= {bits}")?;
        let Some(board) = &self.board else {
            let cause = if self.bound.is_some() { "fill the board" } else { "break a rule" };
            return writeln!(out, "* the given queens {cause}\n{FALSE} ;");
        };
        if !board.needs_all_rows_and_columns() {
            writeln!(
                out,
                "* only the rows and columns that the evidence rests on need a queen here"
            )?;
        }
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
        for line in 0..board.columns().end {
            match board.squares_on(line) {
                _ if board.required().binary_search(&line).is_err() => writeln!(out, "{TRUE} ;")?,
                [] => writeln!(out, "{FALSE} ;")?,
                squares => writeln!(out, "{}>= 1 ;", Terms(1, squares))?,
            }
        }
        self.bound.as_ref().map_or(Ok(()), |queens| write_order(out, board, queens))
    }
}

/// The rows and columns that the cover needs a queen on, if they are few.
fn few_light_lines(cover: &Cover, board: &Residual) -> Option<[Vec<u32>; 2]> {
    const OPEN_ROWS_PER_LINE: usize = 4;
    if [&cover.rows, &cover.columns].iter().any(|entries| entries.len() != board.n() as usize) {
        return None;
    }
    let lines = cover.light_lines(board.rows(), board.columns());
    ((lines[0].len() + lines[1].len()) * OPEN_ROWS_PER_LINE <= board.missing()).then_some(lines)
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
