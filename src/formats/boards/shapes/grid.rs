//! Pictures of the board: rows of symbols, perhaps with borders, walls and labels.

use crate::formats::Flag;
use crate::formats::boards::symbols::{Cell, Symbols, is_spacing};
use crate::formats::boards::{
    Draft, Fault, Format, Layout, Meaning, Node, Parsed, Place, Value, is_peaceful, quoted,
};
use std::borrow::Cow;
use std::collections::BTreeSet;

/// Beyond its rows and a border for each, a picture has at most this many lines.
const MAX_OTHER_LINES: usize = 16;

/// The texts of a row's cells. A blank one is empty.
type Cells<'n> = Vec<Cow<'n, str>>;

pub struct Picture {
    /// One symbol for each square. A number of several digits is the unknown symbol `?`.
    rows: Vec<(Place, String)>,
    pub is_labelled: bool,
    /// Its squares may be set apart, as `export` writes them.
    is_spaced: bool,
}

impl Picture {
    /// `None` if the items are too many or too deep to be rows.
    pub fn of(items: &[Node], symbols: &Symbols) -> Option<Self> {
        let (mut rows, mut widest) = (Vec::new(), 0);
        for item in items.iter().filter(|item| !item.is_blank()) {
            let cells = cells_of(item, symbols)?;
            widest = widest.max(cells.iter().map(|cell| cell.len().max(1)).sum());
            rows.push((item.at, cells));
            (rows.len() <= 2 * widest + MAX_OTHER_LINES).then_some(())?;
        }
        rows.retain(|(_, cells)| !is_column_labels(cells, symbols));
        ['-', '_'].into_iter().for_each(|stroke| remove_borders(&mut rows, stroke));
        // Where some symbol says that a square is empty, blank cells are only a margin.
        let is_empty = |symbol| Cell::of(symbol) == Some(Cell::Empty);
        let has_empty =
            |cell: &Cow<str>| cell != "10" && symbols.translated(cell).contains(is_empty);
        let is_labelled =
            remove_labels(&mut rows, |_| 0) | remove_labels(&mut rows, |length| length - 1);
        if rows.iter().any(|(_, cells)| cells.iter().any(has_empty)) {
            rows.iter_mut().for_each(|(_, cells)| cells.retain(|cell| !cell.is_empty()));
            rows.retain(|(_, cells)| !cells.is_empty());
        }
        let is_spaced = rows.iter().all(|(_, cells)| cells.len() == rows.len() || rows.len() > 32);
        let row = |cells: &Cells| {
            let symbol = |cell| match symbols.translated(cell) {
                own if own.is_empty() => ".".into(),
                own if cells.len() > 1 && own.len() > 1 && own.parse::<i64>().is_ok() => "?".into(),
                own => own,
            };
            cells.iter().map(|cell| symbol(cell)).collect()
        };
        Some(Self {
            rows: rows.iter().map(|(at, cells)| (*at, row(cells))).collect(),
            is_labelled,
            is_spaced,
        })
    }

    /// A flat list as one row, if it is a flattened grid, or has a mark that no vector has.
    pub fn of_row(list: &Node, draft: &Draft) -> Option<Self> {
        let (symbols, n) = (&draft.hints.symbols, draft.known_n().unwrap_or(0));
        let first = list.items().map_or(Cow::from(std::slice::from_ref(list)), |items| items);
        let has_mark = first.iter().any(|item| {
            item.text()
                .is_some_and(|own| symbols.translated(own).contains(['Q', 'q', 'x', 'X', '♛', '♕']))
        });
        let is_long = n > 1 && (first.len() == 1 || n.checked_mul(n) == Some(first.len() as u64));
        let row = (has_mark || is_long || draft.chosen().is_some())
            .then(|| Self::of(std::slice::from_ref(list), symbols))??;
        let is_flattened =
            n.checked_mul(n) == Some(row.symbols().count() as u64) && row.codes().len() <= 3;
        (has_mark || is_flattened || draft.chosen().is_some()).then_some(row)
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    fn symbols(&self) -> impl Iterator<Item = char> {
        self.rows.iter().flat_map(|(_, row)| row.chars())
    }

    fn codes(&self) -> BTreeSet<char> {
        self.symbols().collect()
    }

    fn is_square(&self) -> bool {
        self.rows.iter().all(|(_, row)| row.chars().count() == self.height())
    }

    fn is_all_digits(&self) -> bool {
        self.symbols().all(|symbol| symbol.is_ascii_digit())
    }

    /// Whether it is a board as it stands. Two digits to a row are a pair.
    pub fn is_whole(&self, is_chosen: bool) -> bool {
        let least = if is_chosen || !self.is_all_digits() { 2 } else { 3 };
        self.height() >= least
            && self.is_square()
            && self.symbols().all(|own| Cell::of(own).is_some())
    }

    /// Whether it was meant to be one, so that its fault is the one to report.
    pub fn is_likely(&self) -> bool {
        let (cells, known) = (self.symbols().count(), self.symbols().filter_map(Cell::of).count());
        let least_known = if self.is_all_digits() { 9 * cells / 10 } else { 2 * cells / 3 };
        let has_few_codes = self.is_square() && self.codes().len() <= 3;
        self.height() > 1 && cells > 2 * self.height() && (known >= least_known || has_few_codes)
    }

    pub fn read(mut self, draft: &mut Draft) -> Parsed<()> {
        if let (Some(n @ 2..), [(at, flat)]) = (draft.known_n(), &self.rows[..])
            && n.checked_mul(n) == Some(flat.chars().count() as u64)
        {
            let mut cells = flat.chars();
            self.rows = (0..n).map(|_| (*at, cells.by_ref().take(n as usize).collect())).collect();
        }
        let (height, before) = (self.height(), draft.entries.len());
        // The width that makes the grid square if some row has it, so that the odd row gets the blame.
        let widths = || self.rows.iter().map(|(_, row)| row.chars().count());
        let width = widths().find(|&width| width == height).or(widths().next()).unwrap_or(0);
        for ((row, &(at, ref symbols)), own) in (1..).zip(&self.rows).zip(widths()) {
            for (column, symbol) in (1..).zip(symbols.chars()) {
                match Cell::of(symbol) {
                    Some(Cell::Empty) => {}
                    Some(Cell::Queen) => draft.add(at, Meaning::DrawnQueen, [row, column]),
                    Some(Cell::Blocked) => draft.add(at, Meaning::DrawnBlocked, [row, column]),
                    None => return Err(self.unknown(at, symbol, column, draft)),
                }
            }
            if own != width {
                return at.refuse(format!(
                    "the grid is ragged: this row has {own} squares, not {width}"
                ));
            }
        }
        let last = self.rows.last().map_or(Place::NOWHERE, |row| row.0);
        if height != width {
            let advice =
                format!("; {} if it is flattened", draft.hints.pass(Flag::Size, width.isqrt()));
            let advice = if height == 1 && width.isqrt().pow(2) == width { &advice } else { "" };
            return last.refuse(format!(
                "the grid is not square: it has {height} rows of {width}{advice}"
            ));
        }
        let has_bits = self.rows.iter().any(|(_, row)| row.contains('1'));
        (draft.shape, draft.assumes.role, draft.assumes.shape) =
            (Some(Format::Grid), has_bits, has_bits);
        draft.stands_alone |= height > 1;
        draft
            .set_n(last, width as i64)
            .and_then(|()| self.refuse_if_marks_may_be_queens(before, draft))
    }

    /// Many programs draw a queen as `X`, and some as `x`, though not with the spacing of `export`.
    fn refuse_if_marks_may_be_queens(&self, before: usize, draft: &Draft) -> Parsed<()> {
        let (marks, n) = (&draft.entries[before..], self.height());
        let has_queens = marks.iter().any(|mark| mark.meaning == Meaning::DrawnQueen);
        if has_queens || !(1..=n).contains(&marks.len()) || draft.hints.symbols.names(Cell::Blocked)
        {
            return Ok(());
        }
        let squares = Vec::from_iter(
            marks.iter().map(|own| (own.numbers[0] as u32, own.numbers[1] as u32).into()),
        );
        let is_as_exported = self.is_spaced && self.codes().iter().all(|own| ".x".contains(*own));
        let mark = match String::from_iter(self.codes().iter().filter(|own| "xX#".contains(**own)))
        {
            own if own == "X"
                || own == "x" && !is_as_exported && is_peaceful(n as u32, &squares) =>
            {
                own
            }
            _ => return Ok(()),
        };
        let [queen, blocked] =
            [Flag::QueenSymbol, Flag::BlockedSymbol].map(|own| draft.hints.set(own, &mark));
        marks[0]
            .at
            .refuse(format!("`{mark}` may be a queen or blocked; choose with {queen} or {blocked}"))
    }

    fn unknown(&self, at: Place, symbol: char, column: i64, draft: &Draft) -> Fault {
        let flags = [Flag::QueenSymbol, Flag::BlockedSymbol, Flag::EmptySymbol];
        let flags = flags.map(|flag| draft.hints.interface.name(flag)).join(", ");
        let codes = Vec::from_iter(self.codes().into_iter().map(String::from)).join(" and ");
        let cause = match self.is_all_digits() {
            true => format!("the grid holds the cell codes {codes}, not 0 and 1"),
            false => format!(
                "{} in column {column} of the grid is none of Q . x",
                quoted(&symbol.to_string())
            ),
        };
        Fault {
            is_foreign: !self.is_square(),
            ..at.fault(format!("{cause}; say what is meant with {flags}"))
        }
    }
}

fn cells_of<'n>(row: &'n Node, symbols: &Symbols) -> Option<Cells<'n>> {
    let text_of = |cell: &'n Node| match cell.value {
        Value::Number(digit @ 0..=9) => Some("0123456789"[digit as usize..][..1].into()),
        Value::Number(number) => Some(number.to_string().into()),
        // Markdown may set a label in bold.
        _ => cell.text().map(|own| {
            own.strip_prefix("**").and_then(|own| own.strip_suffix("**")).unwrap_or(own).into()
        }),
    };
    match (&row.value, row.filled()) {
        (Value::Pair(pair), _) => Some(pair.map(|number| number.to_string().into()).into()),
        (Value::Text(text), _) if text.trim().contains('\n') => None,
        (Value::Text(text), _) if symbols.translated(text).contains(is_spacing) => {
            Some(text.split(is_spacing).filter(|own| !own.is_empty()).map(Cow::from).collect())
        }
        (Value::List(_, Layout::Line, _), [only]) if !only.is_atom() => cells_of(only, symbols),
        (Value::List(cells, ..), _) => cells.iter().map(text_of).collect(),
        _ => Some(vec![text_of(row)?]),
    }
}

/// Whether the row counts off the columns: `a b c`, `1 2 3` or `0 1 2`.
fn is_column_labels(cells: &Cells, symbols: &Symbols) -> bool {
    let labels = String::from_iter(cells.iter().flat_map(|cell| cell.chars()).take(9));
    let counts_off = ["abcdefghi", "ABCDEFGHI", "012345678", "123456789"]
        .iter()
        .any(|own| own.starts_with(&labels));
    counts_off
        && labels.len() >= 3
        && symbols.translated(&labels).contains(|own| Cell::of(own).is_none())
}

/// A row of strokes is a border or a comment, unless the other rows draw their empty squares so.
fn remove_borders(rows: &mut Vec<(Place, Cells)>, stroke: char) {
    let is_stroke = |symbol| symbol == stroke || symbol == '#';
    let is_border = |cells: &Cells| {
        cells.iter().all(|own| own.chars().all(is_stroke))
            && cells.iter().any(|own| !own.is_empty())
    };
    let mut others = rows.iter().map(|row| &row.1).filter(|cells| !is_border(cells));
    if (1..rows.len()).contains(&others.clone().count())
        && !others.any(|own| own.concat().contains(stroke))
    {
        rows.retain(|(_, cells)| !is_border(cells));
    }
}

/// Removes the cells at one end of the rows, if they count the rows up or down.
fn remove_labels(rows: &mut [(Place, Cells)], end: fn(usize) -> usize) -> bool {
    let label = |(_, cells): &(Place, Cells)| {
        cells.get(end(cells.len().max(1)))?.trim_end_matches(':').parse().ok()
    };
    let Some(labels) = rows.iter().map(label).collect::<Option<Vec<usize>>>() else { return false };
    let counts_from = |first| {
        [labels.clone(), labels.iter().rev().copied().collect()]
            .contains(&Vec::from_iter(first..first + rows.len()))
    };
    let is_labelled = labels.iter().any(|&label| label > 1) && (counts_from(0) || counts_from(1));
    for (_, cells) in rows.iter_mut().filter(|_| is_labelled) {
        cells.remove(end(cells.len()));
    }
    is_labelled
}
