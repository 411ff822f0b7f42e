//! Forced moves on a board of any size.

use crate::model::board::{Family, Line, Residual, Square};
use crate::runtime::{Limits, Stopped, vectorised};

/// Scanning whole rows in vectors beats visiting open columns once one column in this many is open.
const DENSE: usize = 12;

pub enum Forced {
    Completed,
    EmptyLine,
    Open {
        /// The free squares of each of [`Residual::required_lines`], all at least 2.
        counts: Vec<u32>,
        scarcest: Line,
    },
}

/// Places a queen wherever a row or column has one square left, and adds it to `queens`.
pub fn place_forced(
    board: &mut Residual,
    queens: &mut Vec<Square>,
    limits: &Limits,
) -> Result<Forced, Stopped> {
    loop {
        let counts = count_free_squares(board);
        let lines = || board.required_lines().zip(counts.iter().copied());
        match lines().min_by_key(|&(_, count)| count) {
            None => return Ok(Forced::Completed),
            Some((_, 0)) => return Ok(Forced::EmptyLine),
            Some((_, 1)) => limits.check()?,
            Some((scarcest, _)) => return Ok(Forced::Open { counts, scarcest }),
        }
        let forced: Vec<_> = lines()
            .filter(|&(_, count)| count == 1)
            .flat_map(|(line, _)| board.free_on(line))
            .collect();
        for queen in forced {
            if board.is_free(queen) {
                board.place(queen);
                queens.push(queen);
            }
        }
    }
}

/// For each of [`Residual::required_lines`].
pub fn count_free_squares(board: &Residual) -> Vec<u32> {
    let listed = board.on_open_lines(board.listing().squares());
    if board.is_sparse() {
        let mut counts = vec![0; 2 * board.n() as usize];
        for [row, column, ..] in listed.map(|square| square.lines(board.n())) {
            counts[row.index()] += 1;
            counts[column.index()] += 1;
        }
        return board.required_lines().map(|line| counts[line.index()]).collect();
    }
    let mut counts = count_squares_on_open_lines(board);
    let (in_rows, in_columns) = counts.split_at_mut(board.missing());
    for square in listed {
        in_rows[board.rows().partition_point(|&row| row < square.row)] -= 1;
        in_columns[board.columns().partition_point(|&column| column < square.column)] -= 1;
    }
    counts
}

fn count_squares_on_open_lines(board: &Residual) -> Vec<u32> {
    let (n, missing) = (board.n() as usize, board.missing());
    let [columns, diagonals, anti_diagonals] =
        [Family::Column, Family::Diagonal, Family::AntiDiagonal].map(|family| board.open(family));
    let slanted =
        |row: u32| (&diagonals[n - row as usize..][..n], &anti_diagonals[row as usize - 1..][..n]);
    let mut counts = vec![0; 2 * missing];
    let (in_rows, in_columns) = counts.split_at_mut(missing);
    if missing * DENSE >= n {
        let mut in_any_column = vec![0; n];
        for (count, &row) in in_rows.iter_mut().zip(board.rows()) {
            let (diagonals, anti_diagonals) = slanted(row);
            *count = vectorised(
                #[inline(always)]
                || {
                    let mut in_row = 0;
                    for (((count, &a), &b), &c) in
                        in_any_column.iter_mut().zip(columns).zip(diagonals).zip(anti_diagonals)
                    {
                        *count += u32::from(a & b & c);
                        in_row += u32::from(a & b & c);
                    }
                    in_row
                },
            );
        }
        in_columns
            .iter_mut()
            .zip(board.columns())
            .for_each(|(count, &column)| *count = in_any_column[column as usize - 1]);
    } else {
        for (in_row, &row) in in_rows.iter_mut().zip(board.rows()) {
            let (diagonals, anti_diagonals) = slanted(row);
            for (in_column, &column) in in_columns.iter_mut().zip(board.columns()) {
                let is_free =
                    u32::from(diagonals[column as usize - 1] & anti_diagonals[column as usize - 1]);
                *in_row += is_free;
                *in_column += is_free;
            }
        }
    }
    counts
}
