//! Pictures of the board: text grids and FEN.

use super::ReadError;
use super::draft::{Draft, Meaning};
use super::lists::sized_draft;
use super::text::{NumberedLine, quoted};
use super::tokens::{Token, Tokens, Value};

const QUEEN: &str = "Qq♛♕1";
const EMPTY: &str = "._-0·";
const BLOCKED: &str = "xX#";

fn is_wall(symbol: char) -> bool {
    symbol == '|' || ('\u{2500}'..='\u{257f}').contains(&symbol)
}

fn is_spacing(symbol: char) -> bool {
    symbol.is_whitespace() || is_wall(symbol) || ",;:\"".contains(symbol)
}

/// Whether the line counts off the columns: `a b c`, `1 2 3` or `0 1 2`.
pub fn is_column_labels(line: &str) -> bool {
    let labels: String = line
        .chars()
        .filter(|&symbol| !is_spacing(symbol))
        .take(9)
        .collect::<String>()
        .to_ascii_lowercase();
    labels.len() >= 3
        && ["abcdefghi", "123456789", "012345678"].iter().any(|series| series.starts_with(&labels))
}

pub fn looks_like_one(lines: &[NumberedLine]) -> bool {
    match lines {
        [] => false,
        [(_, text)] if text.starts_with('[') => {
            (text.contains('"') && is_drawn(text)) || is_bit_matrix(text)
        }
        [(_, text)] => {
            ["Q", "q", ".", "x", "♛", "♕"].contains(text)
                || (text.contains(['Q', '♛', '♕']) && is_drawn(text))
        }
        _ => {
            let rows_of_bits =
                lines.iter().filter(|(_, text)| is_row_of_bits(text, lines.len())).count();
            lines.iter().any(|&(_, text)| is_drawn(text) || text.contains('│'))
                || 2 * rows_of_bits >= lines.len()
        }
    }
}

/// Whether a line has squares drawn as symbols, and numbers only as labels at its ends.
fn is_drawn(text: &str) -> bool {
    let inside = text.trim_matches(|symbol: char| symbol.is_ascii_digit() || is_spacing(symbol));
    let has_decimal_point =
        text.as_bytes().windows(3).any(|part| part[0].is_ascii_digit() && part[1..] == *b".0");
    let symbols = inside.chars().filter(|&symbol| "._-·Qq♛♕xX#".contains(symbol)).count();
    symbols >= 2 && !has_decimal_point && !inside.contains(|symbol| ('2'..='9').contains(&symbol))
}

/// Whether a line of so many is three or more 0s and 1s, perhaps after a label, and so no pair.
fn is_row_of_bits(text: &str, lines: usize) -> bool {
    let words: Vec<_> = text
        .split(|symbol| is_spacing(symbol) || "[]".contains(symbol))
        .filter(|word| !word.is_empty())
        .collect();
    let is_bits = |word: &str| word.chars().all(|digit| "01".contains(digit));
    match words[..] {
        [] => false,
        [row] => row.len() >= 3 && is_bits(row),
        [label, row] => {
            label.parse().is_ok_and(|label: usize| label <= lines)
                && (4..=lines).contains(&row.len())
                && row.len() + 4 >= lines
                && is_bits(row)
        }
        [first, ref cells @ .., last] => {
            let is_bit = |cell: &&str| ["0", "1"].contains(cell);
            cells.iter().all(is_bit) && (cells.len() > 1 || [first, last].iter().all(is_bit))
        }
    }
}

fn is_bit_matrix(text: &str) -> bool {
    let first_row = text.split(']').next().unwrap_or_default();
    first_row.matches('[').count() == 2
        && first_row.matches(['0', '1']).count() > 2
        && first_row.matches(',').count() >= 2
}

pub fn read_grid(lines: &[NumberedLine]) -> Result<Draft, ReadError> {
    let (mut draft, lines) = sized_draft(lines)?;
    let rows = if lines.first().is_some_and(|(_, text)| text.starts_with('[')) {
        listed_rows(lines)?
    } else {
        drawn_rows(lines)
    };
    let width = usual_width(&rows);
    for (row, (line, cells)) in (1..).zip(&rows) {
        for (column, cell) in (1..).zip(cells.chars()) {
            if QUEEN.contains(cell) {
                draft.add(*line, Meaning::DrawnQueen, [row, column]);
            } else if BLOCKED.contains(cell) {
                draft.add(*line, Meaning::DrawnBlocked, [row, column]);
            } else if !EMPTY.contains(cell) {
                return Err(ReadError::at(
                    *line,
                    format!(
                        "{} in column {column} is not a queen (Q), empty (.) or blocked (x)",
                        quoted(&cell.to_string())
                    ),
                ));
            }
        }
        if cells.chars().count() != width {
            return Err(ReadError::at(
                *line,
                format!(
                    "the grid is ragged: this row has {} squares, and others have {width}",
                    cells.chars().count()
                ),
            ));
        }
    }
    let last_line = rows.last().map_or(1, |&(line, _)| line);
    if rows.len() != width {
        return Err(ReadError::at(
            last_line,
            format!("the grid is not square: it has {} rows of {width} squares", rows.len()),
        ));
    }
    draft.set_n(last_line, width as i64)?;
    Ok(draft)
}

/// The width that makes the grid square if some row has it, so that the odd row gets the blame.
fn usual_width(rows: &[(u32, String)]) -> usize {
    let widths = || rows.iter().map(|(_, cells)| cells.chars().count());
    widths().find(|&width| width == rows.len()).or(widths().next()).unwrap_or(0)
}

/// The rows of a JSON list, each a string or a list of cells.
fn listed_rows(lines: &[NumberedLine]) -> Result<Vec<(u32, String)>, ReadError> {
    let cells = |value: &Value| match *value {
        Value::Single(_, Token::Word("" | " ")) => Ok(".".into()),
        Value::Single(_, Token::Word(text)) => {
            let text =
                serde_json::from_str(&format!("\"{text}\"")).unwrap_or_else(|_| text.to_owned());
            Ok(cells_of(&text))
        }
        Value::Single(_, Token::Number(bit @ (0 | 1))) => Ok(bit.to_string()),
        _ => Err(value.unexpected("a row of the grid")),
    };
    let mut tokens = Tokens::new(lines);
    let mut values = vec![tokens.value()?];
    while !tokens.is_at_end() {
        tokens.skip(",");
        values.push(tokens.value()?);
    }
    let row = |value: &Value| {
        Ok((
            value.line(),
            value
                .items()
                .map_or_else(|_| cells(value), |items| items.iter().map(cells).collect())?,
        ))
    };
    if let [whole] = values.as_slice() {
        whole.items()?.iter().map(row).collect()
    } else {
        values.iter().map(row).collect()
    }
}

fn drawn_rows(lines: &[NumberedLine]) -> Vec<(u32, String)> {
    // A line of dashes is a row of empty squares only in a grid that draws them so.
    let is_rule = |text: &str, stroke: char| {
        text.chars().all(|symbol| symbol == stroke || is_spacing(symbol))
    };
    let rule_strokes = ['-', '_'].map(|stroke| {
        let others = || {
            lines
                .iter()
                .map(|&(_, text)| text)
                .filter(|text| !is_rule(text, stroke) && !text.contains('+'))
        };
        (stroke, others().next().is_some() && !others().any(|text| text.contains(stroke)))
    });
    let is_border = |text: &str| {
        (text.contains(['+', '=', '─', '═', '━'])
            && text.chars().all(|symbol| "+=-".contains(symbol) || is_spacing(symbol)))
            || rule_strokes.iter().any(|&(stroke, is_border)| {
                is_border && text.contains(stroke) && is_rule(text, stroke)
            })
    };
    let rows: Vec<_> = lines
        .iter()
        .copied()
        .filter(|&(_, text)| !is_border(text) && !is_column_labels(text))
        .collect();
    let rows = without_labels(without_labels(rows, false), true);
    rows.into_iter().map(|(line, text)| (line, cells_of(text))).collect()
}

/// Removes the numbers at one end of the rows, if they count the rows up or down.
fn without_labels(rows: Vec<NumberedLine<'_>>, at_end: bool) -> Vec<NumberedLine<'_>> {
    let split = |text| {
        let text = str::trim_matches(text, |symbol| is_spacing(symbol) && !is_wall(symbol));
        let is_digit = |symbol: char| symbol.is_ascii_digit();
        let rest = if at_end {
            text.trim_end_matches(is_digit)
        } else {
            text.trim_start_matches(is_digit)
        };
        let label = if at_end { &text[rest.len()..] } else { &text[..text.len() - rest.len()] };
        Some((label.parse::<usize>().ok()?, rest))
    };
    let Some(labelled) = rows.iter().map(|&(_, text)| split(text)).collect::<Option<Vec<_>>>()
    else {
        return rows;
    };
    let labels = || labelled.iter().map(|&(label, _)| label);
    let counts_rows = [0, 1].into_iter().any(|first| {
        labels().eq(first..first + rows.len()) || labels().rev().eq(first..first + rows.len())
    });
    if counts_rows && labels().any(|label| label > 1) {
        rows.iter().zip(&labelled).map(|(&(line, _), &(_, rest))| (line, rest)).collect()
    } else {
        rows
    }
}

/// Where walls stand between all squares, a blank one is empty.
fn cells_of(text: &str) -> String {
    let boxes = text.split(is_wall).collect::<Vec<_>>();
    match boxes.as_slice() {
        [before, inside @ .., after]
            if inside.len() > 1 && before.trim().is_empty() && after.trim().is_empty() =>
        {
            inside
                .iter()
                .map(|cell| if cell.trim().is_empty() { "." } else { cell.trim() })
                .collect::<String>()
                .replace(is_spacing, "")
        }
        _ => text.replace(is_spacing, ""),
    }
}

pub fn read_fen(lines: &[NumberedLine]) -> Result<Draft, ReadError> {
    let (line, text) = lines[0];
    Tokens::new(&lines[1..]).expect_end()?;
    let ranks: Vec<_> = text
        .split_whitespace()
        .next()
        .unwrap_or_default()
        .trim_end_matches(',')
        .split('/')
        .collect();
    let mut draft = Draft::default();
    for (row, rank) in (1..).zip(&ranks) {
        let mut width: i64 = 0;
        for part in rank.split_inclusive(['Q', 'q']) {
            let empty = part.trim_end_matches(['Q', 'q']);
            let count = if empty.is_empty() { Ok(0) } else { empty.parse::<u32>() };
            width += i64::from(count.map_err(|_| {
                ReadError::at(
                    line,
                    format!(
                        "row {row} of the FEN has {}, but only queens may stand",
                        quoted(empty)
                    ),
                )
            })?);
            if empty.len() < part.len() {
                width += 1;
                draft.add(line, Meaning::DrawnQueen, [row, width]);
            }
        }
        if width != ranks.len() as i64 {
            return Err(ReadError::at(
                line,
                format!(
                    "row {row} of the FEN has {width} squares, but there are {} rows",
                    ranks.len()
                ),
            ));
        }
    }
    draft.set_n(line, ranks.len() as i64)?;
    Ok(draft)
}
