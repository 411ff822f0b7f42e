//! The board field of a FEN, for any n. The other fields are ignored.

use super::caption::Caption;
use super::draft::{Draft, Meaning};
use super::fault::{Fault, Parsed, Place};
use super::syntax::{expect_end, join, remark, rest_of_line, skip, space};
use super::{Format, Hints, Reading};
use crate::formats::text::quoted;
use nqc_engine::board::{Instance, Square};
use winnow::Parser;
use winnow::ascii::{digit1, space1};
use winnow::combinator::{alt, opt, separated};
use winnow::token::{one_of, take_while};

fn is_in_field(symbol: char) -> bool {
    symbol.is_ascii_digit()
        || matches!(symbol.to_ascii_lowercase(), '/' | 'q' | 'k' | 'r' | 'b' | 'n' | 'p')
}

pub fn is_one(line: &str) -> bool {
    let rest = line.trim_start_matches(is_in_field);
    let board = &line[..line.len() - rest.len()];
    let ends = rest.trim_start_matches(',').chars().next().is_none_or(char::is_whitespace);
    let has_side_to_move = !board.is_empty() && rest.split_whitespace().next() == Some("w");
    ends && (board.contains('/') && !board.contains("//") || has_side_to_move)
}

pub fn read(mut text: &str, hints: &Hints) -> Parsed<Reading> {
    let input = &mut text;
    space(input, remark)?;
    if !is_one(input) && !hints.insists_on(Format::Fen) {
        return Err(Fault::foreign());
    }
    let (at, mut draft) = (Place::of(input), Draft::default());
    let rank = take_while(1.., |symbol| symbol != '/' && is_in_field(symbol));
    let ranks: Vec<&str> = separated(1.., rank, '/').parse_next(input)?;
    let line = rest_of_line(input)?;
    // Side to move, castling, en passant and two counters.
    let field =
        |symbols: &'static str| (space1, take_while(1.., move |symbol| symbols.contains(symbol)));
    let counter = || opt((space1, digit1));
    let state =
        (field("wbWB"), opt((field("-KQkq"), opt((field("-abcdefgh36"), counter(), counter())))));
    let mut rest = line;
    skip(&mut rest, state)?;
    let remarks = rest.split(['#', '%', '$']).next().unwrap_or(rest);
    if line.starts_with(|symbol: char| !symbol.is_whitespace() && symbol != ',')
        || Caption::of(remarks.split("//").next().unwrap_or(rest)).names_squares()
        || remarks.split_whitespace().any(|field| field.matches('/').count() > 2 && is_one(field))
    {
        return Err(Fault::expected("the end of the FEN", rest.trim_start()));
    }
    space(input, remark)?;
    expect_end(input)?;
    for (row, mut rank) in (1..).zip(ranks.iter().copied()) {
        let mut width = 0i64;
        let part =
            || alt((digit1.parse_to().map(|gap: u32| Some(gap)), one_of(['Q', 'q']).value(None)));
        while let Some(gap) = opt(part()).parse_next(&mut rank)? {
            width += i64::from(gap.unwrap_or(1));
            if gap.is_none() {
                draft.add(at, Meaning::DrawnQueen, [row, width]);
            }
        }
        if !rank.is_empty() {
            let cause =
                format!("row {row} of the FEN has {}, but only queens may stand", quoted(rank));
            return Err(Fault::certain(at, cause));
        }
        if width != ranks.len() as i64 {
            let rows = ranks.len();
            let cause =
                format!("row {row} of the FEN has {width} squares, but there are {rows} rows");
            return Err(Fault::certain(at, cause));
        }
    }
    draft.set_n(at, ranks.len() as i64)?;
    Ok(draft.finish(Format::Fen, hints)?.standing_alone(true))
}

pub fn write(instance: &Instance) -> String {
    let n = instance.n();
    join(1..=n, "/", |row| rank(instance.queens_in(row), n)) + " w - - 0 1"
}

fn rank(queens: &[Square], n: u32) -> String {
    let stops: Vec<_> =
        [0].into_iter().chain(queens.iter().map(|queen| queen.column)).chain([n + 1]).collect();
    join(stops.windows(2), "Q", |pair| {
        if pair[1] > pair[0] + 1 { (pair[1] - pair[0] - 1).to_string() } else { String::new() }
    })
}
