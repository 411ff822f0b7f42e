//! One column per row, with gaps.

mod line;

pub use line::{read, whole_entry};

use super::choice::ambiguity;
use super::data::{Data, Value};
use super::draft::{Draft, Meaning};
use super::fault::{Fault, Kinship, Parsed, Place};
use super::syntax::join;
use super::{Format, Hints, Reading, coordinates};
use crate::formats::{Interface, Setting};
use nqc_engine::board::{Base, Instance};
use std::collections::BTreeSet;

const WANTED: &str = "a column or the gap _";
/// Fewer entries than this are a square, or a row of something else.
const MIN_TELLING_LENGTH: usize = 3;

type Entry = (Place, Option<i64>);

pub fn from_data(data: &Data, hints: &Hints) -> Parsed<Reading> {
    let mut entries = Vec::new();
    for item in data.items()? {
        let column = match &item.value {
            Value::Number(number) => Some(hints.symbols.column(*number)),
            Value::Gap => Some(None),
            Value::Text(text) if text.trim().is_empty() => Some(None),
            Value::Text(text) => whole_entry(text.trim(), &hints.symbols),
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

/// A first entry that counts the others may be the size.
fn finish(draft: Draft, entries: &[Entry], hints: &Hints) -> Parsed<Reading> {
    let (at, rest, is_chosen) = (entries[0].0, &entries[1..], hints.insists_on(Format::Vector));
    let (n, length) = (draft.known_n(hints), entries.len() as u64);
    if !is_chosen {
        refuse_if_flattened(entries, hints)?;
    }
    let may_be_sized = entries[0].1 == Some(rest.len() as i64) && rest.len() > MIN_TELLING_LENGTH;
    if may_be_sized && n == Some(length - 1) && (is_chosen || !repeats_a_column(rest)) {
        return Ok(Reading { is_fallback: !is_chosen, ..board(draft, rest, hints)? });
    }
    let is_doubtful = may_be_sized && n.is_none();
    if let Some(zero) = entries.iter().find(|entry| entry.1 == Some(0) && hints.base != Some(0)) {
        let kinship =
            if n.is_some_and(|n| n != length) { Kinship::Possible } else { Kinship::Certain };
        let advice = advice_on_zeros(entries, n.unwrap_or(length), is_doubtful, hints.interface);
        return Err(Fault::new(kinship, zero.0, advice));
    }
    let plain = board(draft, entries, hints)?;
    if n.is_none()
        && (repeats_a_column(entries) && !is_chosen || is_doubtful && hints.symbols.are_given())
    {
        let mut readings = vec![plain.clone()];
        readings.extend(may_be_sized.then(|| board(Draft::default(), rest, hints).ok()).flatten());
        readings.extend(
            coordinates::after_size(entries.iter().map(|entry| entry.1), hints)
                .filter(|_| !is_chosen),
        );
        if readings.len() > 1 {
            return Err(ambiguity(&readings, at, hints.interface));
        }
    }
    if n.is_none()
        && !is_chosen
        && let Some(width) = width_of_rows(entries)
    {
        let pass = hints.interface.pass(Setting::Size, length);
        let cause = format!(
            "these may be several vectors of {width} entries, which need a line each; {pass} if they are one"
        );
        return Err(Fault::possible(at, cause));
    }
    Ok(plain)
}

/// Only advice that leads to a placement is given.
fn advice_on_zeros(entries: &[Entry], n: u64, may_be_sized: bool, interface: Interface) -> String {
    let pass = interface.pass(Setting::EmptySymbol, 0);
    let mut advice = format!("0 is no column; write a gap as _, or {pass} if 0 marks an empty row");
    let columns: Vec<_> = entries.iter().copied().filter(|entry| entry.1 != Some(0)).collect();
    if may_be_sized {
        let setting = interface.set(Setting::Size, n - 1);
        advice += &format!(", with {setting} if the first number is the size");
        if !repeats_a_column(&columns) {
            advice += &format!(" and {} if it is not", interface.set(Setting::Size, n));
        }
    }
    if columns.len() + 1 == entries.len() && columns.iter().all(|entry| entry.1 < Some(n as i64)) {
        advice += &format!("; {} if the columns count from 0", interface.pass(Setting::Base, 0));
    }
    advice
}

fn repeats_a_column(entries: &[Entry]) -> bool {
    let mut columns: Vec<_> = entries.iter().filter_map(|entry| entry.1).collect();
    columns.sort_unstable();
    columns.windows(2).any(|pair| pair[0] == pair[1])
}

/// The width of the full solutions that the entries fall into, if they are several.
fn width_of_rows(entries: &[Entry]) -> Option<usize> {
    let columns = || entries.iter().map(|entry| entry.1);
    let width = (columns().max()?? - columns().min()?? + 1) as usize;
    let is_row = |row: &[Entry]| row.len() == width && !repeats_a_column(row);
    (width > MIN_TELLING_LENGTH && width < entries.len() && entries.chunks(width).all(is_row))
        .then_some(width)
}

fn board(mut draft: Draft, entries: &[Entry], hints: &Hints) -> Parsed<Reading> {
    let (length, is_chosen) = (entries.len() as u64, hints.insists_on(Format::Vector));
    let (last_place, last) = entries[entries.len() - 1];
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
    let mut distinct = BTreeSet::new();
    let is_few = |column| !distinct.insert(column) || distinct.len() <= most;
    entries.iter().filter_map(|entry| entry.1).all(is_few).then(|| Vec::from_iter(distinct))
}

/// n * n entries with two or three values are cells, not columns.
fn refuse_if_flattened(entries: &[Entry], hints: &Hints) -> Parsed<()> {
    let (side, interface) = (entries.len().isqrt(), hints.interface);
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
    } else if hints.n == Some(side as u64) {
        // The grid's own fault says what is still missing.
        return Err(Fault::foreign());
    }
    let mut as_grid = interface.pass(Setting::Size, side);
    if !codes.iter().all(|code| (0..=1).contains(code)) {
        let [queen, empty] =
            [Setting::QueenSymbol, Setting::EmptySymbol].map(|setting| interface.name(setting));
        as_grid += &format!(" with {queen} and {empty}");
    }
    let cause = format!(
        "these {} entries of the cell codes {} look like a flattened {side} x {side} board, not one column per row; {as_grid}, or {}",
        entries.len(),
        join(codes, " and ", |code| code.to_string()),
        interface.pass(Setting::Format, Format::Vector)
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
