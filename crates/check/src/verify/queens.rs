//! Completions and conflicts.

use super::geometry::{Family, is_forbidden, line_count, lines_through};
use super::{Rejection, require};
use crate::board::{Instance, Square};

pub fn completion(instance: &Instance, columns: &[u32]) -> Result<(), Rejection> {
    let n = instance.n();
    require!(columns.len() == n as usize, "the completion has {} queens, not {n}", columns.len());
    let queens = (1..).zip(columns).map(|(row, &column)| Square::new(row, column));
    peaceful(n, queens.clone())?;
    for queen in queens {
        require!(!is_forbidden(instance, queen), "queen {queen} is on a forbidden square");
    }
    for given in instance.queens() {
        require!(
            columns[given.row as usize - 1] == given.column,
            "the completion lacks the given queen {given}"
        );
    }
    Ok(())
}

/// The queens are on the board, and no two share a line.
pub fn peaceful(n: u32, queens: impl Iterator<Item = Square>) -> Result<(), Rejection> {
    let mut taken = vec![false; line_count(n)];
    for queen in queens {
        require!(
            (1..=n).contains(&queen.row) && (1..=n).contains(&queen.column),
            "queen {queen} is off the board"
        );
        for (family, line) in Family::ALL.into_iter().zip(lines_through(queen, n)) {
            require!(
                !taken[line],
                "queen {queen} is the second on {} {}",
                family.name(),
                line + 1 - family.span(n).start
            );
            taken[line] = true;
        }
    }
    Ok(())
}

pub fn conflict(instance: &Instance, queens: &[Square]) -> Result<(), Rejection> {
    for queen in queens {
        require!(instance.queens().binary_search(queen).is_ok(), "{queen} is not a given queen");
    }
    match *queens {
        [queen] => {
            require!(is_forbidden(instance, queen), "queen {queen} is on an allowed square");
        }
        [first, second] => {
            require!(
                first != second && peaceful(instance.n(), [first, second].into_iter()).is_err(),
                "queens {first} and {second} do not attack each other"
            );
        }
        _ => return Err(Rejection("a conflict names one or two queens".into())),
    }
    Ok(())
}
