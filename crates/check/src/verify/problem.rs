//! What a proof by search is about: the lines that need a queen, and a list of their free squares.
//!
//! Invariant: every completion has a queen on each needed line, and that queen is on a listed square.

use super::free::FreeSquares;
use super::geometry::{Family, lines_through};
use super::{Rejection, require};
use crate::board::{Instance, Square};
use crate::evidence::Reduction;
use std::collections::BTreeSet;

/// As many as 8192 open rows can have. Each takes some tens of bytes in a check.
const MAX_SQUARES: usize = 8192 * 8192;

pub struct Problem {
    pub n: u32,
    /// Row by row.
    pub squares: Vec<Square>,
    /// Ascending. Only a reduction needs diagonals.
    pub needed: Vec<usize>,
}

impl Problem {
    /// All open rows and columns.
    pub fn whole(instance: &Instance) -> Result<Self, Rejection> {
        Self::whole_within(instance, MAX_SQUARES)
    }

    /// The same, unless it has more squares than this.
    pub fn whole_within(instance: &Instance, most: usize) -> Result<Self, Rejection> {
        let free = FreeSquares::of(instance);
        let [rows, columns] = [Family::Row, Family::Column]
            .map(|family| free.open_numbers(family).collect::<Vec<_>>());
        let area = rows.len() as u64 * columns.len() as u64;
        require!(
            instance.allowed().is_some()
                || area <= (MAX_SQUARES + 2 * instance.blocked().len()) as u64,
            "a proof by search is limited to 8192 open rows, unless the board lists its allowed squares"
        );
        Self::of_lines(&free, &rows, &columns, most)
    }

    /// Only these rows and columns.
    pub fn core(instance: &Instance, rows: &[u32], columns: &[u32]) -> Result<Self, Rejection> {
        let free = FreeSquares::of(instance);
        for (family, numbers) in [(Family::Row, rows), (Family::Column, columns)] {
            let name = family.name();
            require!(numbers.is_sorted_by(|a, b| a < b), "the core's {name}s do not ascend");
            for &number in numbers {
                let is_open =
                    number > 0 && free.open(family).get(number as usize - 1) == Some(&true);
                require!(is_open, "{name} {number} of the core is not an open {name}");
            }
        }
        Self::of_lines(&free, rows, columns, MAX_SQUARES)
    }

    /// As the evidence lists it. The invariant holds once the reduction has been checked.
    pub fn left_by(reduction: &Reduction, n: u32) -> Self {
        let lines = reduction.lines.iter().map(|line| line.0 as usize);
        let (needed, diagonals): (_, Vec<_>) = lines.partition(|&line| line < 2 * n as usize);
        let mut problem =
            Self { n, squares: reduction.squares.clone(), needed }.with_implied_lines();
        problem.needed.extend(diagonals);
        problem
    }

    fn of_lines(
        free: &FreeSquares,
        rows: &[u32],
        columns: &[u32],
        most: usize,
    ) -> Result<Self, Rejection> {
        let n = free.n;
        let line = |family: Family, number: u32| family.span(n).start + number as usize - 1;
        let mut needed: Vec<_> = rows.iter().map(|&row| line(Family::Row, row)).collect();
        needed.extend(columns.iter().map(|&column| line(Family::Column, column)));
        let mut is_needed = vec![false; 2 * n as usize];
        needed.iter().for_each(|&line| is_needed[line] = true);
        let mut squares = Vec::new();
        let mut list = |square| {
            require!(squares.len() < most, "a proof by search is limited to {most} free squares");
            squares.push(square);
            Ok(())
        };
        if let Some(allowed) = free.instance.allowed() {
            let is_wanted = |square: &Square| {
                let lines = lines_through(*square, n);
                (is_needed[lines[0]] || is_needed[lines[1]])
                    && lines.iter().all(|&line| free.is_open(line))
                    && free.instance.blocked().binary_search(square).is_err()
            };
            allowed.iter().copied().filter(is_wanted).try_for_each(list)?;
        } else {
            let all: Vec<_> = free.open_numbers(Family::Column).collect();
            let columns_of = |row| if is_needed[line(Family::Row, row)] { &all } else { columns };
            free.among(columns_of, &mut list)?;
        }
        Ok(Self { n, squares, needed })
    }

    /// If k rows are needed, and their squares lie in just k columns, then each of those columns gets
    /// one of their queens. Likewise for k columns.
    pub fn with_implied_lines(mut self) -> Self {
        let is_row = |&line: &usize| line < self.n as usize;
        let crossing = match self.needed.iter().filter(|line| is_row(line)).count() {
            0 => Family::Row,
            rows if rows == self.needed.len() => Family::Column,
            _ => return self,
        };
        let crossed: BTreeSet<_> = self
            .squares
            .iter()
            .map(|&square| lines_through(square, self.n)[crossing as usize])
            .collect();
        if crossed.len() == self.needed.len() {
            self.needed.extend(crossed);
            self.needed.sort_unstable();
        }
        self
    }
}
