//! What a title or a comment says about a board. It is skipped only if the reading bears that out.

use super::dialects::OTHER_ROLES;
use super::{Draft, Format, Parsed, Position, Remark, chess_square, has_stem, is_among, quoted};
use crate::formats::Flag;
use nqc_engine::board::{Instance, Square};

/// Beside one of these, a 0 may be the number of the first row.
const ABOUT_BASES: &str = "base index indic count start begin from origin offset coord rows cols";
/// A number beside one of these counts something, unless the line also names a place.
const TALLIES: &str =
    "solution completion model answer time sec elapsed step node call more queens";
const PLACES: &str = "row col rank file diag square cell block";
/// A smaller size is more likely that of a table of pairs.
const LEAST_SIZE: i64 = 4;

/// The base in the comment `# base = 0`, as we write it. No other remark is obeyed.
pub fn stated_base(comment: &str) -> Option<u8> {
    let number = comment.strip_prefix("# base = ")?.trim_end();
    number.parse().ok().filter(|&base| base <= 1)
}

/// Refuses a remark that the board does not bear out, or that contradicts what the draft has only assumed.
pub fn check(remark: &Remark, board: &Instance, draft: &Draft) -> Parsed<()> {
    let (text, hints, n) = (remark.text.replace('×', "x"), &draft.hints, i64::from(board.n()));
    let (said, is_title) = (Said::in_text(&text), remark.position != Position::Comment);
    let other_size = said.sizes.first().filter(|_| !said.sizes.contains(&n));
    let bases = || draft.entries.iter().filter_map(|entry| entry.usual_base());
    let is_other_base = |&base: &u8| bases().next().is_some() && bases().all(|own| own != base);
    let has_only_queens = board.blocked().is_empty() && !board.queens().is_empty();
    let cause = if let Some(size) = other_size.filter(|_| is_title || draft.assumes.size) {
        // Only a vector can be the start of a larger board.
        let advice = format!("; {} if that is meant", hints.pass(Flag::Size, size));
        let advice = if draft.assumes.size && *size > n { &advice } else { "" };
        format!("says n = {size}, but the board has n = {n}{advice}")
    } else if let Some(base) =
        said.base(&text).filter(is_other_base).filter(|_| hints.base.is_none())
    {
        let [stated, usual] = [base, 1 - base].map(|base| hints.set(Flag::Base, base));
        format!("may say that the numbers count from {base}; choose with {stated} or {usual}")
    } else if draft.assumes.role
        && has_only_queens
        && has_stem(&text.replace("blocker", ""), OTHER_ROLES)
    {
        "may say that these are no queens; write `blocked = [(1, 2)]` or `queens = [(1, 2)]`".into()
    } else if draft.assumes.order && said.has_column_first(&text) {
        "may say that the column comes first; give the pairs the header `column,row`".into()
    } else if !is_title && said.may_be_hidden_data(&text, draft) {
        "may be a comment or data; remove its mark, or else the comment".into()
    } else if is_title && !said.is_borne_out(remark, board, draft.origin().format) {
        "may be a title or queens; start a remark with #".into()
    } else {
        return Ok(());
    };
    remark.at.refuse(format!("{} {cause}", quoted(&remark.text)))
}

#[derive(Default)]
struct Said<'a> {
    tokens: Vec<&'a str>,
    /// From `n = 8`, `8 x 8` or `8-queens`.
    sizes: Vec<i64>,
    /// Numbers side by side, which are pairs or a vector.
    runs: Vec<Vec<i64>>,
    chess_squares: Vec<[i64; 2]>,
}

impl<'a> Said<'a> {
    fn in_text(text: &'a str) -> Self {
        let parts =
            text.split(|symbol: char| !symbol.is_alphanumeric() && !".-:/".contains(symbol));
        let mut tokens =
            Vec::from_iter(parts.map(|token| token.trim_matches(['.', '-', ':', '/'])));
        tokens.retain(|token| !token.is_empty());
        let (mut rest, mut said) =
            (&tokens[..], Self { runs: vec![Vec::new()], ..Self::default() });
        while let [token, after @ ..] = rest {
            let size = size_at(rest);
            rest = size.map_or(after, |(_, length)| &rest[length..]);
            said.sizes.extend(size.map(|(size, _)| size).filter(|&size| size >= LEAST_SIZE));
            said.chess_squares.extend(chess_square(token));
            match (token.parse(), said.runs.last_mut()) {
                (Ok(number), Some(run)) if size.is_none() => run.push(number),
                _ if token.starts_with("col") => {}
                _ => said.runs.push(Vec::new()),
            }
        }
        said.runs.retain(|run| run.len() > 1);
        Self { tokens, ..said }
    }

    /// As in `zero-indexed`, `rows 0..7`, `counting from 0` or `1-based`.
    fn base(&self, text: &str) -> Option<u8> {
        let parts = self.tokens.iter().flat_map(|token| token.split('-'));
        let has =
            |words| parts.clone().flat_map(|own| own.split("..")).any(|own| is_among(own, words));
        let is_zero =
            has("0 zero") && has_stem(text, ABOUT_BASES) || has_stem(text, "zerobase zeroind");
        is_zero.then_some(0).or((has("1 one") && has_stem(text, "base index")).then_some(1))
    }

    fn has_column_first(&self, text: &str) -> bool {
        let place = |axis| self.tokens.iter().position(|token| token.starts_with(axis));
        place("col").is_some() && place("row") > place("col") && !has_stem(text, "per every same")
    }

    /// Data that follows the mark directly, as in Lean's array `#[1, 2]`, or that is all the record has.
    fn may_be_hidden_data(&self, text: &str, draft: &Draft) -> bool {
        let after_mark = text.trim_start_matches(['#', '%', '$', '/']);
        let has_squares = !self.runs.is_empty() || !self.chess_squares.is_empty();
        let is_data = |token: &&str| token.parse::<i64>().is_ok() || chess_square(token).is_some();
        after_mark.starts_with(['[', '(', '{']) && text.contains(char::is_numeric)
            || has_squares && draft.shape.or(draft.language).is_none()
            || has_squares
                && after_mark.starts_with(char::is_alphanumeric)
                && self.tokens.iter().all(is_data)
    }

    /// A title may hold any number, but beside a list of squares it may also be a part of the list.
    fn is_borne_out(&self, remark: &Remark, board: &Instance, format: Format) -> bool {
        let Remark { text, position, .. } = remark;
        let (n, is_above) = (i64::from(board.n()), *position != Position::Below);
        if self.runs.is_empty() && self.chess_squares.is_empty() {
            let is_tally = has_stem(text, TALLIES) && !has_stem(text, PLACES);
            let has_stray =
                text.contains(char::is_numeric) && !is_tally || self.tokens.contains(&"q");
            return is_above || !has_stray || !self.sizes.is_empty();
        }
        let is_name = |numbers: &[i64]| {
            *position == Position::First && numbers.len() == 2
                || is_above && numbers.iter().any(|&own| own > n)
        };
        !format.lists_squares()
            && self.runs.iter().all(|run| is_name(run) || holds_run(board, run))
            && self
                .chess_squares
                .iter()
                .all(|own| is_name(own) || holds(board, &[n + 1 - own[0], own[1]]))
    }
}

/// The size that these tokens start with, and how many of them state it.
fn size_at(tokens: &[&str]) -> Option<(i64, usize)> {
    let sides = tokens[0].split_once('x').filter(|(rows, columns)| rows == columns);
    let (size, length) = match *tokens {
        ["n" | "size", "is" | "of", size, ..] | [size, "queens", "problem" | "puzzle", ..] => {
            (size, 3)
        }
        ["n" | "size" | "order", size, ..] => (size, 2),
        [size, "x" | "by", other, ..] if size == other => (size, 3),
        _ => (sides.map(|sides| sides.0).or(tokens[0].strip_suffix("-queens"))?, 1),
    };
    Some((size.parse().ok()?, length))
}

/// As pairs or as the columns of its queens, counted from 1 or from 0.
fn holds_run(board: &Instance, run: &[i64]) -> bool {
    [0, 1].into_iter().any(|shift| {
        let run: Vec<_> = run.iter().map(|number| number.saturating_add(shift)).collect();
        let columns = board.queens().iter().map(|queen| i64::from(queen.column));
        run.chunks(2).all(|pair| holds(board, pair)) || columns.eq(run)
    })
}

fn holds(board: &Instance, pair: &[i64]) -> bool {
    let is_there = |square: &Square| pair == [square.row, square.column].map(i64::from);
    board.queens().iter().chain(board.blocked()).any(is_there)
}
