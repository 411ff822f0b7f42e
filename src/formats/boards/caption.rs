//! What a line of prose says about a board. It may be skipped only if the board bears that out.

use super::names::{has_stem, may_name_queens};
use super::{Format, Reading, chess};
use crate::formats::{Interface, Setting};
use nqc_engine::board::{Instance, Square};
use winnow::Parser;

/// A number beside one of these counts something, unless the line also names a place.
const TALLIES: &str =
    "solution completion model answer time sec elapsed step node call more queens";
const PLACES: &str = "row col rank file diag square cell block";
/// A smaller size is more likely that of a table of pairs.
const LEAST_SIZE: i64 = 4;

#[derive(Default)]
pub struct Caption {
    /// From `n = 8` or `8 x 8`.
    pub sizes: Vec<i64>,
    /// Numbers side by side, which are pairs or a vector.
    runs: Vec<Vec<i64>>,
    chess_squares: Vec<[i64; 2]>,
    /// It has a number that counts nothing, or a piece.
    has_stray: bool,
    /// It heads a list of something else than queens.
    pub is_other_heading: bool,
    /// As in `column, then row` and `columns from 0`.
    may_redefine_numbers: bool,
}

impl Caption {
    pub fn of(line: &str) -> Self {
        let (mut caption, text) = (Self::default(), line.to_lowercase().replace('×', "x"));
        let parts =
            text.split(|symbol: char| !symbol.is_alphanumeric() && !".-:/♛♕".contains(symbol));
        let mut tokens: Vec<_> =
            parts.map(|token| token.trim_matches(['.', '-', ':', '/'])).collect();
        tokens.retain(|token| !token.is_empty());
        let (mut rest, mut run) = (&tokens[..], Vec::new());
        while let [token, after @ ..] = rest {
            let size = size_at(rest);
            rest = size.map_or(after, |(_, length)| &rest[length..]);
            caption.sizes.extend(size.map(|(size, _)| size).filter(|&size| size >= LEAST_SIZE));
            caption.chess_squares.extend(chess::square.parse(token));
            match token.parse() {
                Ok(number) if size.is_none() => run.push(number),
                _ if token.starts_with("col") => {}
                _ => caption.runs.push(std::mem::take(&mut run)),
            }
        }
        caption.runs.push(run);
        caption.runs.retain(|run| run.len() > 1);
        let is_tally = has_stem(line, TALLIES) && !has_stem(line, PLACES);
        let has_piece = tokens.iter().any(|token| ["q", "♛", "♕"].contains(token));
        let has_number = line.contains(char::is_numeric) && !is_tally;
        caption.has_stray = has_number || has_piece && !text.contains("queen");
        let [row, column] =
            ["row", "col"].map(|axis| tokens.iter().position(|token| token.starts_with(axis)));
        caption.may_redefine_numbers = column.is_some() && (row > column || has_number);
        let is_heading = line.trim_end().ends_with(':') || tokens.len() <= 4;
        caption.is_other_heading =
            is_heading && !may_name_queens(line) && !has_stem(line, "queen blocker placement");
        caption
    }

    pub fn names_squares(&self) -> bool {
        !self.runs.is_empty() || !self.chess_squares.is_empty()
    }

    pub fn may_matter(&self) -> bool {
        let is_about_lists = self.is_other_heading || self.may_redefine_numbers;
        self.has_stray || is_about_lists || self.names_squares() || !self.sizes.is_empty()
    }

    /// Why this reading does not account for the line. A title may hold any number, but beside a list
    /// of squares it may also be a part of the list.
    pub fn objection(
        &self,
        reading: &Reading,
        is_above: bool,
        is_first: bool,
        interface: Interface,
    ) -> Option<String> {
        let (board, n) = (&reading.instance, i64::from(reading.instance.n()));
        if let Some(size) = self.sizes.first().filter(|_| !self.sizes.contains(&n)) {
            // Only a vector can be the start of a larger board.
            let may_grow = reading.origin.format == Format::Vector && *size > n;
            let advice = may_grow.then(|| format!("; {}", interface.pass(Setting::Size, size)));
            let advice = advice.unwrap_or_default();
            return Some(format!("says n = {size}, but the board has n = {n}{advice}"));
        } else if self.is_other_heading && board.blocked().is_empty() && !board.queens().is_empty()
        {
            return Some("announces no queens".into());
        } else if self.may_redefine_numbers && reading.origin.format.lists_squares() {
            let setting = interface.name(Setting::Base);
            return Some(format!(
                "may change what the numbers mean; use a header `row,column`, and {setting}"
            ));
        }
        let is_title = |numbers: &[i64]| {
            is_above && (is_first && numbers.len() == 2 || numbers.iter().any(|&at| at > n))
        };
        let holds_square = |&[rank, file]: &[i64; 2]| holds(board, n + 1 - rank, file);
        let is_accounted_for = if !self.names_squares() {
            is_above || !self.has_stray || !self.sizes.is_empty()
        } else {
            !reading.origin.format.lists_squares()
                && self.runs.iter().all(|run| is_title(run) || holds_run(board, run))
                && self.chess_squares.iter().all(|square| is_title(square) || holds_square(square))
        };
        (!is_accounted_for).then(|| "may be a title or queens".into())
    }
}

/// The size that these tokens start with, and how many of them state it.
fn size_at(tokens: &[&str]) -> Option<(i64, usize)> {
    let (size, length) = match *tokens {
        ["n" | "size", "is", size, ..] => (size, 3),
        ["n" | "size", size, ..] => (size, 2),
        [size, "x" | "by", other, ..] if size == other => (size, 3),
        _ => (tokens[0].split_once('x').filter(|(rows, columns)| rows == columns)?.0, 1),
    };
    Some((size.parse().ok()?, length))
}

/// As pairs or as the columns of its queens, counted from 1 or from 0.
fn holds_run(board: &Instance, run: &[i64]) -> bool {
    [0, 1].into_iter().any(|shift| {
        let run: Vec<_> = run.iter().map(|number| number.saturating_add(shift)).collect();
        let is_held = |pair: &[i64]| matches!(*pair, [row, column] if holds(board, row, column));
        let columns = board.queens().iter().map(|queen| i64::from(queen.column));
        run.chunks(2).all(is_held) || columns.eq(run)
    })
}

fn holds(board: &Instance, row: i64, column: i64) -> bool {
    let (Ok(row), Ok(column)) = (row.try_into(), column.try_into()) else { return false };
    let is_in = |squares: &[Square]| squares.binary_search(&Square::new(row, column)).is_ok();
    is_in(board.queens()) || is_in(board.blocked())
}
