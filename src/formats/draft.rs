//! An instance as a file wrote it, before its numbers are put on the board.

use super::{Hints, ReadError};
use crate::board::{Instance, InstanceError, Square};

/// What the two numbers of an entry mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Queen,
    Blocked,
    /// A queen found in a picture, where no base applies.
    DrawnQueen,
    DrawnBlocked,
    /// A queen as rank from the bottom and file.
    ChessQueen,
    /// A queen whose row is its place in a vector.
    VectorQueen,
    Diagonal,
    AntiDiagonal,
    /// CSPLib's number and kind.
    ListedDiagonal,
}

pub struct Entry {
    pub line: u32,
    pub meaning: Meaning,
    pub numbers: [i64; 2],
    /// The base that the format documents.
    pub base: u8,
}

#[derive(Default)]
pub struct Draft {
    n: Option<(u32, i64)>,
    pub entries: Vec<Entry>,
}

impl Draft {
    pub fn set_n(&mut self, line: u32, n: i64) -> Result<(), ReadError> {
        match self.n.replace((line, n)) {
            Some((first_line, other)) if other != n => Err(ReadError::at(
                line,
                format!("this makes n = {n}, but line {first_line} says n = {other}"),
            )),
            _ => Ok(()),
        }
    }

    /// Adds an entry that counts from 1.
    pub fn add(&mut self, line: u32, meaning: Meaning, numbers: [i64; 2]) {
        self.entries.push(Entry { line, meaning, numbers, base: 1 });
    }

    pub fn finish(mut self, hints: Hints) -> Result<Instance, ReadError> {
        let board = self.empty_board(hints)?;
        if let Some(wanted) = hints.diagonals {
            self.keep_first_diagonals(wanted)?;
        }
        let n = board.n();
        let (mut queens, mut blocked, mut diagonals, mut anti_diagonals) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for entry in &self.entries {
            let [first, second] = entry.numbers;
            let base = hints.base.unwrap_or(entry.base);
            let square = |row_base, column_base| {
                let what = |part| move || format!("the {part} of ({first}, {second})");
                Ok(Square::new(
                    entry.place(first, row_base, n, what("row"))?,
                    entry.place(second, column_base, n, what("column"))?,
                ))
            };
            let diagonal = || entry.place(first, base, 2 * n - 1, || format!("diagonal {first}"));
            match (entry.meaning, second) {
                (Meaning::Queen, _) => queens.push(square(base, base)?),
                (Meaning::Blocked, _) => blocked.push(square(base, base)?),
                (Meaning::DrawnQueen, _) => queens.push(square(1, 1)?),
                (Meaning::DrawnBlocked, _) => blocked.push(square(1, 1)?),
                (Meaning::VectorQueen, _) => queens.push(square(1, base)?),
                (Meaning::ChessQueen, _) => queens.push(entry.chess_square(n)?),
                (Meaning::Diagonal, _) => diagonals.push(diagonal()?),
                (Meaning::ListedDiagonal, 0) => diagonals.push(2 * n - diagonal()?),
                (Meaning::AntiDiagonal, _) | (Meaning::ListedDiagonal, 1) => {
                    anti_diagonals.push(diagonal()?)
                }
                (Meaning::ListedDiagonal, kind) => {
                    return Err(ReadError::at(
                        entry.line,
                        format!("a diagonal's kind is 0 or 1, not {kind}"),
                    ));
                }
            }
        }
        let filled = || {
            board
                .with_queens(queens)?
                .with_blocked(blocked)?
                .with_excluded_diagonals(diagonals)?
                .with_excluded_anti_diagonals(anti_diagonals)
        };
        filled().map_err(|error: InstanceError| ReadError::anywhere(error.to_string()))
    }

    fn empty_board(&self, hints: Hints) -> Result<Instance, ReadError> {
        match (self.n, hints.n) {
            (None, None) => Err(ReadError::anywhere(
                "the board size n is missing; give it in the file (`n = 8` above a list of squares) or with -n",
            )),
            (None, Some(n)) => {
                Instance::of_size(n).map_err(|error| ReadError::anywhere(error.to_string()))
            }
            (Some((line, n)), _) if n < 0 => {
                Err(ReadError::at(line, format!("n = {n} is negative")))
            }
            (Some((line, n)), Some(flag)) if n as u64 != flag => {
                Err(ReadError::at(line, format!("this makes n = {n}, but -n says {flag}")))
            }
            (Some((line, n)), _) => {
                Instance::of_size(n as u64).map_err(|error| ReadError::at(line, error.to_string()))
            }
        }
    }

    fn keep_first_diagonals(&mut self, wanted: usize) -> Result<(), ReadError> {
        let mut listed = 0;
        self.entries.retain(|entry| {
            listed += usize::from(entry.meaning == Meaning::ListedDiagonal);
            entry.meaning != Meaning::ListedDiagonal || listed <= wanted
        });
        if wanted > listed {
            return Err(ReadError::anywhere(format!(
                "--diagonals asks for {wanted} entries of a `diags` list, but there are {listed}"
            )));
        }
        Ok(())
    }
}

impl Entry {
    /// Converts a number counted from `base` to one in `1..=count`.
    fn place(
        &self,
        number: i64,
        base: u8,
        count: u32,
        what: impl Fn() -> String,
    ) -> Result<u32, ReadError> {
        let (first, last) = (i64::from(base), i64::from(base) + i64::from(count) - 1);
        if (first..=last).contains(&number) {
            return Ok((number - first) as u32 + 1);
        }
        let advice = match (base, number) {
            (1, 0) if self.meaning == Meaning::VectorQueen => {
                "; write a gap as _, or pass --base 0 if the file counts from 0"
            }
            (1, 0) => "; this input is 1-based, so pass --base 0 if it counts from 0",
            (0, _) if number == last + 1 => {
                "; this input is 0-based, so pass --base 1 if it counts from 1"
            }
            _ => "",
        };
        Err(ReadError::at(
            self.line,
            format!("{} is off the board, which counts from {first} to {last}{advice}", what()),
        ))
    }

    fn chess_square(&self, n: u32) -> Result<Square, ReadError> {
        let [rank, file] = self.numbers;
        if (1..=i64::from(n)).contains(&rank) && file <= i64::from(n) {
            return Ok(Square::new(n + 1 - rank as u32, file as u32));
        }
        Err(ReadError::at(
            self.line,
            format!("{}{rank} is off the {n} x {n} board", char::from(b'a' - 1 + file as u8)),
        ))
    }
}
