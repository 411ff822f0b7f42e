//! Counts the free squares of each open row and column.

use super::{Family, Residual};
use crate::runtime::vectorised;

/// Scanning whole rows in vectors beats visiting open columns once one column in this many is open.
const DENSE: usize = 12;

impl Residual {
    /// The number of free squares on each of [`Self::required_lines`].
    pub fn free_counts(&self) -> Vec<u32> {
        if self.is_sparse() {
            return self.counts_of_listed();
        }
        let mut counts = self.counts_on_open_lines();
        let (in_rows, in_columns) = counts.split_at_mut(self.missing());
        for square in self.on_open_lines(self.listing().squares()) {
            in_rows[self.rows().partition_point(|&row| row < square.row)] -= 1;
            in_columns[self.columns().partition_point(|&column| column < square.column)] -= 1;
        }
        counts
    }

    /// Without branches, since the search calls it at every node, and presolve on millions of squares.
    fn counts_of_listed(&self) -> Vec<u32> {
        let n = self.n() as usize;
        let [rows, columns, diagonals, anti_diagonals] =
            Family::ALL.map(|family| self.open(family));
        let mut counts = vec![0; 2 * n];
        let (in_rows, in_columns) = counts.split_at_mut(n);
        let mut rest = self.listing().squares();
        while let Some(first) = rest.first() {
            let (before, mut length, mut in_row) = (first.row as usize - 1, 0, 0);
            let (diagonals, anti_diagonals) =
                (&diagonals[n - 1 - before..][..n], &anti_diagonals[before..][..n]);
            for square in rest.iter().take_while(|square| square.row == first.row) {
                let at = square.column as usize - 1;
                let is_free =
                    u32::from(rows[before] & columns[at] & diagonals[at] & anti_diagonals[at]);
                in_columns[at] += is_free;
                (length, in_row) = (length + 1, in_row + is_free);
            }
            (in_rows[before], rest) = (in_row, &rest[length..]);
        }
        self.required_lines().map(|line| counts[line.index()]).collect()
    }

    fn counts_on_open_lines(&self) -> Vec<u32> {
        let (n, missing) = (self.n() as usize, self.missing());
        let [columns, diagonals, anti_diagonals] =
            [Family::Column, Family::Diagonal, Family::AntiDiagonal]
                .map(|family| self.open(family));
        let slanted = |row: u32| {
            (&diagonals[n - row as usize..][..n], &anti_diagonals[row as usize - 1..][..n])
        };
        let mut counts = vec![0; 2 * missing];
        let (in_rows, in_columns) = counts.split_at_mut(missing);
        if missing * DENSE >= n {
            let mut in_any_column = vec![0; n];
            for (count, &row) in in_rows.iter_mut().zip(self.rows()) {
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
                .zip(self.columns())
                .for_each(|(count, &column)| *count = in_any_column[column as usize - 1]);
        } else {
            for (in_row, &row) in in_rows.iter_mut().zip(self.rows()) {
                let (diagonals, anti_diagonals) = slanted(row);
                for (in_column, &column) in in_columns.iter_mut().zip(self.columns()) {
                    let is_free = u32::from(
                        diagonals[column as usize - 1] & anti_diagonals[column as usize - 1],
                    );
                    *in_row += is_free;
                    *in_column += is_free;
                }
            }
        }
        counts
    }
}
