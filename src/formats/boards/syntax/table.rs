//! Coordinates under a heading: CSV, what pandas prints, and Markdown tables.
//!
//! Other columns are ignored, unless they may say that a line is no queen, or is of another board.

use crate::formats::boards::dialects::{OTHER_ROLES, Role, role_of};
use crate::formats::boards::frame::{Kind, next_kind};
use crate::formats::boards::{
    Draft, Format, Meaning, Parsed, Place, Scanner, has_stem, is_among, quoted, whole_number,
};
use std::collections::HashSet;

struct Column<'a> {
    name: &'a str,
    role: Role,
    /// The cells so far, unless it is a column that we understand.
    cells: Vec<&'a str>,
}

pub fn read(scanner: &mut Scanner, draft: &mut Draft) -> Parsed<()> {
    let (at, heading) = (scanner.place(), scanner.line());
    // A space stands for any white space.
    let separator =
        [',', ';', '\t', '|'].into_iter().find(|&own| heading.contains(own)).unwrap_or(' ');
    let column = |name| Column { name, role: role_of(name), cells: Vec::new() };
    let mut line = Vec::new();
    take_cells(scanner, separator, &mut line)?;
    let mut columns = Vec::from_iter(line.iter().copied().map(column));
    let count = |role| columns.iter().filter(|column| column.role == role).count();
    if count(Role::Row) != 1 || count(Role::Column) != 1 {
        return at.refuse(format!("the header {} must name `row` and `column`", quoted(heading)));
    }
    (draft.shape, draft.assumes.role) = (Some(Format::Coordinates), count(Role::Kind) == 0);
    while !scanner.take_line().is_empty() {
        let ((kind, text), at) = (next_kind(scanner, &draft.hints.symbols)?, scanner.place());
        let is_row = text.trim().starts_with(char::is_numeric)
            || separator != ' ' && text.contains(separator);
        if kind == Kind::Data || is_row && kind != Kind::Filler {
            take_cells(scanner, separator, &mut line)?;
            // pandas and R print an index that has no name.
            let has_index = separator == ' ' && line.len() == columns.len() + 1;
            add_line(at, &line[usize::from(has_index)..], &mut columns, draft)?;
        } else if kind != Kind::Empty && kind != Kind::Filler {
            break;
        }
    }
    match columns.iter().find(|column| may_select_queens(column, draft)) {
        Some(own) => at.refuse(format!("the column {} may say which lines are queens of one board; keep those, and drop it, or name it `kind`", quoted(own.name))),
        None => Ok(()),
    }
}

fn add_line<'a>(
    at: Place,
    line: &[&'a str],
    columns: &mut [Column<'a>],
    draft: &mut Draft,
) -> Parsed<()> {
    if line.iter().skip(columns.len()).any(|cell| !cell.is_empty()) {
        return at.refuse(format!(
            "this line has {} cells, but the header has {}",
            line.len(),
            columns.len()
        ));
    }
    let (mut square, mut meaning) = ([0; 2], Meaning::Queen);
    for (column, &cell) in columns.iter_mut().zip(line.iter().chain(std::iter::repeat(&""))) {
        let refuse = |why| {
            at.refuse(format!("the column {} holds {}, {why}", quoted(column.name), quoted(cell)))
        };
        match (column.role, whole_number(cell)) {
            (Role::Size, Some(n)) => draft.set_n(at, n)?,
            (Role::Row, Some(row)) => square[0] = row,
            (Role::Column, Some(column)) => square[1] = column,
            (Role::Row | Role::Column | Role::Size, None) => {
                return refuse("which is not a whole number");
            }
            (Role::Kind, _) if is_among(cell, "blocked block forbidden") => {
                meaning = Meaning::Blocked
            }
            (Role::Kind, _)
                if is_among(cell, "queen q given added fixed placed") || cell.is_empty() => {}
            (Role::Kind, _) => return refuse("which is neither `queen` nor `blocked`"),
            _ => column.cells.push(cell),
        }
    }
    draft.add(at, meaning, square);
    Ok(())
}

/// Unless they count off the lines, unknown cells may be truth values, or tell boards apart.
fn may_select_queens(Column { name, role, cells }: &Column, draft: &Draft) -> bool {
    let numbers = Vec::from_iter(cells.iter().filter_map(|cell| whole_number(cell)));
    let counts_off = numbers.len() == cells.len() && numbers.is_sorted_by(|a, b| a < b);
    let is_truth = cells.iter().all(|cell| is_among(cell, "0 1 true false yes no"));
    let (varies, mut rows) = (cells.iter().any(|cell| *cell != cells[0]), HashSet::new());
    let mut repeats_a_row = || draft.entries.iter().any(|entry| !rows.insert(entry.numbers[0]));
    let is_telling = has_stem(name, OTHER_ROLES) || has_stem(name, "row col is has occup value");
    !cells.is_empty()
        && (is_telling && (is_truth || !numbers.is_empty()) || *role == Role::Constant && varies)
        || cells.iter().any(|cell| is_among(cell, "total sum blocked forbidden"))
        || !counts_off && is_truth && cells.iter().any(|cell| is_among(cell, "0 false no"))
        || !counts_off && varies && !numbers.is_empty() && repeats_a_row()
}

/// The cells of one line, without their quotes. A quoted cell may span lines.
fn take_cells<'a>(
    scanner: &mut Scanner<'a>,
    separator: char,
    cells: &mut Vec<&'a str>,
) -> Parsed<()> {
    let is_separator = |symbol| symbol == separator || separator == ' ' && symbol == '\t';
    cells.clear();
    loop {
        let mut is_quoted = false;
        scanner.skip(|symbol| symbol == ' ' || symbol == '\t' && separator != '\t')?;
        let cell = scanner.take_while(|symbol| {
            is_quoted ^= symbol == '"';
            is_quoted || symbol != '\n' && symbol != '#' && !is_separator(symbol)
        });
        let cell = cell.trim_matches([' ', '"', '\'', '(', ')', '[', ']']);
        cells.extend(Some(cell).filter(|_| separator != ' ' || !cell.is_empty()));
        if !scanner.rest.starts_with(is_separator) {
            return scanner.skip_in_line();
        }
        scanner.take(1);
    }
}
