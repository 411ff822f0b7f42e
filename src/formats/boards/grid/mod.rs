//! Pictures of the board: drawn in text, or as nested lists of cells.

mod drawing;
mod symbols;

pub use drawing::is_column_labels;
pub use symbols::Cell;
pub(crate) use symbols::Symbols;

use super::data::{Data, Value};
use super::draft::{Draft, Meaning};
use super::fault::{Fault, Kinship, Parsed, Place};
use super::syntax::{has_blank_cell, join};
use super::{Format, Hints, Reading};
use crate::formats::text::quoted;
use crate::formats::{Interface, Setting};
use nqc_engine::board::{Instance, Square};
use symbols::is_spacing;

const MAX_N_TO_WRITE: u32 = 10_000;

/// One symbol per square.
struct Row {
    at: Place,
    cells: String,
}

pub fn read(text: &str, hints: &Hints) -> Parsed<Reading> {
    let drawing = drawing::read(&mut { text }, &hints.symbols)?;
    // Where no symbol is empty the blank cells are, and a drawing has dropped those.
    let is_empty = |symbol| Cell::of(symbol) == Some(Cell::Empty);
    if drawing.has_numbers && !hints.insists_on(Format::Grid) && is_all_digits(&drawing.rows)
        || !drawing.rows.iter().any(|row| row.cells.contains(is_empty)) && has_blank_cell(text)
    {
        return Err(Fault::foreign());
    }
    finish(Draft::of_size(drawing.size), drawing.rows, hints)
}

pub fn from_data(data: &Data, hints: &Hints) -> Parsed<Reading> {
    let items = data.items()?;
    let n = hints.n.unwrap_or_default();
    if items.len() as u64 == n.saturating_mul(n) && n > 1 && items[0].as_list().is_none() {
        return finish(Draft::default(), vec![listed_row(data, items, hints)?], hints);
    }
    let mut rows = Vec::new();
    for item in items {
        rows.push(match &item.value {
            Value::Text(text) if !text.contains('\n') => {
                Row { at: item.at, cells: hints.symbols.translated(text).replace(is_spacing, "") }
            }
            // Pairs are no rows, and there may be millions of them.
            Value::List(cells) if cells.len() == 2 && items.len() > 2 => {
                return Err(Fault::foreign());
            }
            Value::List(cells) => listed_row(item, cells, hints)?,
            _ if rows.is_empty() => return Err(Fault::foreign()),
            _ => return Err(item.unexpected("a row of the grid")),
        });
    }
    finish(Draft::default(), rows, hints)
}

fn listed_row(row: &Data, items: &[Data], hints: &Hints) -> Parsed<Row> {
    let mut cells = String::with_capacity(items.len());
    for item in items {
        let before = cells.len();
        match &item.value {
            Value::Number(digit @ 0..=9) if !hints.symbols.are_given() => {
                cells.push(char::from(b'0' + *digit as u8))
            }
            Value::Number(number) => cells += &hints.symbols.translated(&number.to_string()),
            Value::Text(text) if !text.trim().is_empty() => {
                cells += &hints.symbols.translated(text.trim())
            }
            Value::Text(_) | Value::Gap => cells.push('.'),
            _ => return Err(Fault::foreign()),
        }
        if cells[before..].chars().count() > 1 {
            return Err(item
                .unexpected("one symbol for a square")
                .with_kinship(Kinship::BrokenSyntax));
        }
    }
    Ok(Row { at: row.at, cells })
}

fn is_all_digits(rows: &[Row]) -> bool {
    rows.iter().all(|row| row.cells.bytes().all(|digit| digit.is_ascii_digit()))
}

fn finish(mut draft: Draft, mut rows: Vec<Row>, hints: &Hints) -> Parsed<Reading> {
    let is_chosen = hints.insists_on(Format::Grid);
    if let (Some(n), [flat]) = (draft.known_n(hints).filter(|&n| n > 1), &rows[..])
        && flat.cells.chars().count() as u64 == n.saturating_mul(n)
    {
        rows = unflattened(flat, n as usize);
    }
    let kinship = if is_chosen && !rows.is_empty() { Kinship::Certain } else { kinship_of(&rows) };
    if kinship == Kinship::None {
        return Err(Fault::foreign());
    }
    add_rows(&mut draft, &rows, hints.interface).map_err(|fault| fault.with_kinship(kinship))?;
    let mut reading = draft.finish(Format::Grid, hints)?.standing_alone(rows.len() > 1);
    let has_few_marks = (1..=rows.len()).contains(&reading.instance.blocked().len());
    let is_unsaid = reading.instance.queens().is_empty() && !hints.symbols.names(Cell::Blocked);
    reading.warnings.extend((has_few_marks && is_unsaid).then(|| {
        let [queen, blocked] = [Setting::QueenSymbol, Setting::BlockedSymbol].map(|setting| hints.interface.name(setting));
        format!("the grid has no queens, and x and # are read as blocked squares; name them with {queen} if they are queens, or with {blocked}")
    }));
    Ok(reading)
}

fn unflattened(flat: &Row, side: usize) -> Vec<Row> {
    let mut cells = flat.cells.chars();
    (0..side).map(|_| Row { at: flat.at, cells: cells.by_ref().take(side).collect() }).collect()
}

/// How much these rows look like a grid, right or wrong.
fn kinship_of(rows: &[Row]) -> Kinship {
    let Some(first) = rows.first() else { return Kinship::None };
    let (mut cells, mut known, mut marks) = (0, 0, 0);
    for symbol in rows.iter().take(100).flat_map(|row| row.cells.chars()) {
        cells += 1;
        known += usize::from(Cell::of(symbol).is_some());
        marks += usize::from(!symbol.is_ascii_digit());
    }
    let width = first.cells.chars().count();
    let is_square =
        rows.len() > 2 && rows.iter().all(|row| row.cells.chars().count() == rows.len());
    let has_queen = first.cells.contains(['Q', 'q', '♛', '♕']);
    match rows.len() {
        // Two digits are a pair, and one row is a vector.
        1 if cells == 1 && marks == 1 && known == 1 => Kinship::Certain,
        1 if known == cells && (has_queen || marks == 0 && width > 8) => Kinship::Possible,
        1 => Kinship::None,
        _ if marks == 0 && width < 3 => Kinship::None,
        _ if marks == 0
            && is_square
            && codes_in(rows).len() <= 3
            && (rows.len() > 3 || known == cells) =>
        {
            Kinship::Certain
        }
        _ if marks == 0 && 10 * known < 9 * cells => Kinship::None,
        _ if 3 * known >= 2 * cells || is_square && marks == cells => Kinship::Certain,
        _ => Kinship::None,
    }
}

fn codes_in(rows: &[Row]) -> Vec<char> {
    let has = |&digit: &char| rows.iter().any(|row| row.cells.contains(digit));
    ('0'..='9').filter(has).collect()
}

fn add_rows(draft: &mut Draft, rows: &[Row], interface: Interface) -> Parsed<()> {
    // The width that makes the grid square if some row has it, so that the odd row gets the blame.
    let widths = || rows.iter().map(|row| row.cells.chars().count());
    let width = widths().find(|&width| width == rows.len()).or(widths().next()).unwrap_or(0);
    for (row, Row { at, cells }) in (1..).zip(rows) {
        let mut column = 0;
        for symbol in cells.chars() {
            column += 1;
            match Cell::of(symbol) {
                Some(Cell::Empty) => {}
                Some(Cell::Queen) => draft.add(*at, Meaning::DrawnQueen, [row, column]),
                Some(Cell::Blocked) => draft.add(*at, Meaning::DrawnBlocked, [row, column]),
                None => {
                    let fault =
                        Fault::certain(*at, unknown_symbol(symbol, column, rows, interface));
                    return Err(Fault { is_foreign: width != rows.len(), ..fault });
                }
            }
        }
        if column != width as i64 {
            let cause = format!(
                "the grid is ragged: this row has {column} squares, and others have {width}"
            );
            return Err(Fault::certain(*at, cause));
        }
    }
    let last = rows[rows.len() - 1].at;
    if rows.len() != width {
        let side = width.isqrt();
        let advice = if rows.len() == 1 && side * side == width {
            format!("; {} if it is flattened", interface.pass(Setting::Size, side))
        } else {
            String::new()
        };
        let height = rows.len();
        let cause =
            format!("the grid is not square: it has {height} rows of {width} squares{advice}");
        return Err(Fault::certain(last, cause));
    }
    draft.set_n(last, width as i64)
}

fn unknown_symbol(symbol: char, column: i64, rows: &[Row], interface: Interface) -> String {
    let [queen, blocked, empty] =
        [Setting::QueenSymbol, Setting::BlockedSymbol, Setting::EmptySymbol]
            .map(|setting| interface.name(setting));
    let settings = format!("{queen}, {blocked} and {empty}");
    if is_all_digits(rows) {
        let codes = join(codes_in(rows), " and ", String::from);
        return format!(
            "the grid holds the cell codes {codes}, but a grid has 0 for empty and 1 for a queen; name other codes with {settings}"
        );
    }
    let what = if symbol == '*' {
        "can mean a queen or a blocked square"
    } else {
        "is not a queen (Q), empty (.) or blocked (x)"
    };
    let found = quoted(&symbol.to_string());
    format!("{found} in column {column} {what}; say what it means with {settings}")
}

pub fn write(instance: &Instance) -> Result<String, String> {
    if instance.n() > MAX_N_TO_WRITE {
        return Err(format!("a grid is limited to n = {MAX_N_TO_WRITE}"));
    }
    let mark = |square| instance.blocked().binary_search(&square).is_ok().then_some('x');
    Ok(grid_rows(instance, mark).join("\n"))
}

/// The board as text, with `Q` for the given queens and `mark` deciding the other squares.
pub(crate) fn grid_rows(instance: &Instance, mark: impl Fn(Square) -> Option<char>) -> Vec<String> {
    let is_queen = |square| instance.queens().binary_search(&square).is_ok();
    let cell = &|square| if is_queen(square) { 'Q' } else { mark(square).unwrap_or('.') };
    let spaced =
        |row| (1..=instance.n()).flat_map(move |column| [' ', cell(Square::new(row, column))]);
    (1..=instance.n()).map(|row| spaced(row).skip(1).collect()).collect()
}
