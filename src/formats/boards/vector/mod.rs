//! One column per row, with gaps: on one line, in one bracket, or one to a line.

use super::data::{Data, Value};
use super::draft::{Draft, Meaning};
use super::fault::{Fault, Kinship, Parsed, Place};
use super::names::may_name_queens;
use super::syntax::{
    empty_lines, expect_end, is_line_end, join, number, remark, separators_show_pairs, size_line,
    skip, solution_ends, space_in_line,
};
use super::{Format, Hints, Reading};
use crate::model::board::{Base, Instance};
use winnow::Parser;
use winnow::ascii::{Caseless, digit1, space0, space1};
use winnow::combinator::{alt, not, opt, peek, terminated};
use winnow::token::{one_of, take_till, take_while};

const WANTED: &str = "a column or the gap _";
/// Fewer entries than this are a square, or a row of something else.
const MIN_TELLING_LENGTH: usize = 3;

type Entry = (Place, Option<i64>);

#[derive(Default)]
struct Written {
    entries: Vec<Entry>,
    lines: usize,
    longest_line: usize,
    is_bracketed: bool,
    /// A spreadsheet's last empty cell looks like a trailing comma.
    ends_with_separator: bool,
}

pub fn read(mut text: &str, hints: &Hints) -> Parsed<Reading> {
    let input = &mut text;
    empty_lines(input)?;
    let has_label = skip(input, label)?;
    let draft = Draft::of_size(opt(size_line).parse_next(input)?);
    let has_label = has_label || skip(input, label)?;
    let (start, is_chosen) = (*input, hints.insists_on(Format::Vector));
    let mut written = entries(input, is_chosen)?;
    solution_ends(input, remark)?;
    expect_end(input)?;
    let length = written.entries.len();
    let n = draft.known_n(hints);
    let is_column = written.longest_line == 1 && written.lines > 1;
    let is_pair = length == 2
        && (written.is_bracketed || !is_column)
        && written.entries.iter().all(|entry| entry.1.is_some());
    let is_other = is_pair
        || has_label && length < MIN_TELLING_LENGTH
        || is_bit_rows(start)
        || separators_show_pairs(start);
    if length == 0 || is_other && !is_chosen {
        return Err(Fault::foreign());
    }
    if written.lines > 1 && !is_column && !written.is_bracketed && !is_wrapped(&written, n) {
        return Err(Fault::syntax(
            Place::of(start),
            "a vector stands on one line, or in one bracket",
        ));
    }
    if written.ends_with_separator && n == Some(length as u64 + 1) {
        written.entries.push((Place::of(start), None));
    }
    let reading = finish(draft, &written.entries, hints)?;
    let stands_alone = reading.stands_alone && !is_column;
    Ok(reading.standing_alone(stands_alone))
}

/// `[8]`, `3.`, `Solution 3:`, or words before a bracket.
fn label(input: &mut &str) -> Parsed<()> {
    let in_brackets =
        ('[', digit1, ']', opt(':'), space0, peek(one_of(('0'..='9', '[', '_')))).void();
    let numbered = (digit1, one_of(['.', ')']), space1, not(entry_with_point)).void();
    let plain = |text: &str| !text.contains(['"', '\'', '{', '(', ',']) && may_name_queens(text);
    let named =
        (terminated(take_till(1..80, [':', '\n', '[']), ':').verify(plain), space0, not('\n'))
            .void();
    let words = take_while(3..80, |symbol: char| symbol.is_alphabetic() || symbol == ' ');
    let sentence =
        (words.verify(|text: &str| plain(text) && text.ends_with(' ')), peek('[')).void();
    alt((in_brackets, numbered, named, sentence)).parse_next(input)
}

fn entry_with_point(input: &mut &str) -> Parsed<()> {
    (digit1, '.').void().parse_next(input)
}

fn entries(input: &mut &str, may_wrap: bool) -> Parsed<Written> {
    let is_filler = |symbol| matches!(symbol, '|' | '"' | '\'');
    let closing = opt(alt(('['.value(']'), '('.value(')')))).parse_next(input)?;
    let mut written = Written { is_bracketed: closing.is_some(), ..Written::default() };
    let mut is_cell_empty = true;
    loop {
        let before = written.entries.len();
        is_cell_empty |= !written.is_bracketed;
        loop {
            space_in_line(input, is_filler)?;
            let at = Place::of(input);
            if is_line_end(input)
                || input.starts_with([']', ')'])
                || input.starts_with("----------")
                || input.starts_with("==========")
            {
                break;
            }
            // Between two commas or semicolons, nothing is a gap too.
            if let Some(rest) = input.strip_prefix([',', ';']) {
                written.entries.extend(is_cell_empty.then_some((at, None)));
                (*input, is_cell_empty) = (rest, true);
                continue;
            }
            match opt(entry).parse_next(input)? {
                Some(column) => written.entries.push((at, column)),
                None if written.entries.is_empty() => return Err(Fault::foreign()),
                None => return Err(Fault::expected(WANTED, input)),
            }
            is_cell_empty = false;
        }
        let length = written.entries.len() - before;
        written.ends_with_separator = is_cell_empty && length > 0;
        written.lines += usize::from(length > 0);
        written.longest_line = written.longest_line.max(length);
        if written.lines > 1 && written.longest_line > 1 && !written.is_bracketed && !may_wrap {
            return Err(Fault::syntax(
                written.entries[0].0,
                "a vector stands on one line, or in one bracket",
            ));
        }
        if !skip(input, '\n')? {
            break;
        }
        empty_lines(input)?;
        if input.is_empty() {
            break;
        }
    }
    if let Some(closing) = closing {
        super::syntax::expect(input, "a closing bracket", closing)?;
        skip(input, one_of(['.', ';', ',']))?;
    }
    Ok(written)
}

#[inline]
fn entry(input: &mut &str) -> Parsed<Option<i64>> {
    let full_stop = ('.', space0, peek(alt(("\n", winnow::combinator::eof))));
    let column = terminated(number, opt(full_stop))
        .map(|number| Some(number).filter(|&number| number != -1));
    let gap =
        alt(("_", ".", "-", "?", "*", "<>", Caseless("null"), Caseless("none"), Caseless("nan")))
            .value(None);
    let goes_on = one_of(|symbol: char| symbol.is_alphanumeric() || "_.-?*<".contains(symbol));
    terminated(alt((column, gap)), not(goes_on)).parse_next(input)
}

/// `0100` above `0001` is a grid.
fn is_bit_rows(text: &str) -> bool {
    let mut words = text.split_whitespace();
    let is_bits = |word: &str| {
        word.len() >= MIN_TELLING_LENGTH && word.bytes().all(|digit| matches!(digit, b'0' | b'1'))
    };
    words.next().is_some_and(is_bits) && words.next().is_none_or(is_bits)
}

/// Whether several lines are one vector, and not one each.
fn is_wrapped(written: &Written, n: Option<u64>) -> bool {
    let mut columns: Vec<_> = written.entries.iter().filter_map(|entry| entry.1).collect();
    columns.sort_unstable();
    let are_distinct = columns.windows(2).all(|pair| pair[0] != pair[1]);
    match n {
        Some(n) => n == written.entries.len() as u64 && are_distinct,
        None => {
            are_distinct && columns.last().is_some_and(|&last| last > written.longest_line as i64)
        }
    }
}

pub fn from_data(data: &Data, hints: &Hints) -> Parsed<Reading> {
    let mut entries = Vec::new();
    for item in data.items()? {
        let column = match &item.value {
            Value::Number(number) => Some(Some(*number).filter(|&number| number != -1)),
            Value::Gap => Some(None),
            Value::Text(text) if text.trim().is_empty() => Some(None),
            Value::Text(text) => entry.parse(text.trim()).ok(),
            _ => None,
        };
        match column {
            Some(column) => entries.push((item.at, column)),
            None if entries.is_empty() => return Err(Fault::foreign()),
            None => return Err(item.unexpected(WANTED)),
        }
    }
    let is_pair = matches!(entries[..], [(_, Some(_)), (_, Some(_))]);
    if entries.is_empty() || is_pair && !hints.insists_on(Format::Vector) {
        return Err(Fault::foreign());
    }
    finish(Draft::default(), &entries, hints)
}

fn finish(mut draft: Draft, entries: &[Entry], hints: &Hints) -> Parsed<Reading> {
    let (length, is_chosen) = (entries.len() as u64, hints.insists_on(Format::Vector));
    let (last_place, last) = entries[entries.len() - 1];
    if !is_chosen {
        refuse_if_flattened(entries)?;
    }
    for (row, &(at, column)) in (1..).zip(entries) {
        if let Some(column) = column {
            draft.add(at, Meaning::VectorQueen, [row, column]);
        }
    }
    // Who writes gaps at the end has written the whole board.
    let is_prefix = draft.known_n(hints).is_some_and(|n| length < n)
        && (last.is_some() && length > 1 || is_chosen);
    if !is_prefix {
        draft.set_n(last_place, length as i64)?;
    }
    let has_queen = draft.len() > 0;
    let is_fallback = is_prefix && !is_chosen;
    let reading = draft.finish(Format::Vector, hints).map_err(|fault| {
        let is_doubtful = is_fallback || hints.n.is_some_and(|n| length > n);
        fault.with_kinship(if is_doubtful { Kinship::Possible } else { Kinship::Certain })
    })?;
    Ok(Reading {
        is_fallback,
        stands_alone: is_chosen && length > 1 && has_queen
            || !is_prefix && is_unlike_a_row(entries),
        ..reading
    })
}

fn few_columns(entries: &[Entry], most: usize) -> Option<Vec<i64>> {
    let mut distinct = Vec::new();
    for column in entries.iter().filter_map(|entry| entry.1) {
        if !distinct.contains(&column) {
            distinct.push(column);
        }
        if distinct.len() > most {
            return None;
        }
    }
    distinct.sort_unstable();
    Some(distinct)
}

/// n * n entries with two or three values are cells, not columns.
fn refuse_if_flattened(entries: &[Entry]) -> Parsed<()> {
    let side = entries.len().isqrt();
    let Some(codes) = few_columns(entries, 3).filter(|_| side > 2 && side * side == entries.len())
    else {
        return Ok(());
    };
    let filled = entries.iter().filter(|entry| entry.1.is_some()).count();
    let is_flattened = if filled < entries.len() {
        codes == [1] && filled > 2
    } else {
        side > 3 || codes.len() == 2
    };
    if !is_flattened {
        return Ok(());
    }
    let symbols = if codes.iter().all(|code| (0..=1).contains(code)) {
        ""
    } else {
        " with --queen-symbol and --empty-symbol"
    };
    let cause = format!(
        "these {} entries of the cell codes {} look like a flattened {side} x {side} board, not one column per row; pass -n {side}{symbols}, or --format vector",
        entries.len(),
        join(codes, " and ", |code| code.to_string())
    );
    Err(Fault::certain(entries[0].0, cause))
}

/// A row of a grid repeats a few codes, and has other numbers only as labels at its ends. A row
/// of labels counts off the columns.
fn is_unlike_a_row(entries: &[Entry]) -> bool {
    if entries.len() < MIN_TELLING_LENGTH {
        return false;
    }
    let queens = entries.iter().filter(|entry| entry.1.is_some()).count();
    let is_column = |entry: &Entry| entry.1.is_some_and(|column| column > 1);
    let has_column = entries[1..entries.len() - 1].iter().any(is_column)
        || queens > 2 && entries.iter().any(is_column)
        || queens == 2 && entries[1].1.is_some() && is_column(&entries[0]);
    let counts_off = entries
        .windows(2)
        .all(|pair| pair[0].1.is_some_and(|left| pair[1].1 == left.checked_add(1)));
    has_column && !counts_off && few_columns(entries, (queens / 2).min(3)).is_none()
}

pub fn write(instance: &Instance, base: Base) -> String {
    let entry = |row| match instance.queens_in(row).first() {
        Some(queen) => base.number(queen.column).to_string(),
        None => "_".into(),
    };
    // Two numbers on one line are a square.
    if instance.n() == 2 && instance.queens().len() > 1 {
        return join(1..=2, "\n", entry);
    }
    format!("[{}]", join(1..=instance.n(), ", ", entry))
}
