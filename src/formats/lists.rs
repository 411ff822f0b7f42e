//! Bare lists of queens: coordinates, chess notation, and one column per row.

use super::draft::{Draft, Meaning};
use super::text::{NumberedLine, numbered_lines, quoted};
use super::tokens::{Token, Tokens};
use super::{Hints, ReadError};
use crate::board::Instance;

const SEPARATORS: &str = ",;|()[]{}";
const ROW_NAMES: [&str; 4] = ["row", "rows", "r", "i"];
const COLUMN_NAMES: [&str; 6] = ["col", "column", "cols", "columns", "c", "j"];

/// Reads the value of `--queens`.
pub(crate) fn read_queens(text: &str, hints: Hints) -> Result<Instance, ReadError> {
    let mut draft = Draft::default();
    let added =
        numbered_lines(text).into_iter().try_for_each(|line| add_squares(&mut draft, line, false));
    added.and_then(|()| draft.finish(hints)).map_err(|error| ReadError::anywhere(error.cause))
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|symbol: char| {
        symbol.is_whitespace() || SEPARATORS.contains(symbol) || "\"'".contains(symbol)
    })
    .filter(|word| !word.is_empty())
}

/// Splits off a first line `n = 8`, or a lone number above lines that are not lone numbers.
pub fn after_size<'a>(
    lines: &'a [NumberedLine<'a>],
) -> (Option<(u32, i64)>, &'a [NumberedLine<'a>]) {
    let Some((&(line, text), rest)) = lines.split_first() else {
        return (None, lines);
    };
    let text = text.trim_matches([',', ';', '"', '\t', ' ']);
    let named = text
        .strip_prefix(['n', 'N'])
        .map(|after| after.trim_start_matches([' ', '\t', '=', ':', ',', ';', '"']));
    let is_lone = |text: &str| {
        words(text).count() == 1
            && !text.contains(char::is_alphabetic)
            && (text.len() == 1 || text.parse::<i64>().is_ok())
    };
    let is_row_of_bits =
        |next: &str| next.len() == text.len() && text.chars().all(|digit| "01".contains(digit));
    let bare = rest
        .first()
        .is_some_and(|&(_, next)| !is_lone(next) && !is_row_of_bits(next))
        .then_some(text);
    match named.or(bare).and_then(|number| number.parse().ok()) {
        Some(n) => (Some((line, n)), rest),
        None => (None, lines),
    }
}

pub fn sized_draft<'a>(
    lines: &'a [NumberedLine<'a>],
) -> Result<(Draft, &'a [NumberedLine<'a>]), ReadError> {
    let ((size, rest), mut draft) = (after_size(lines), Draft::default());
    size.into_iter().try_for_each(|(line, n)| draft.set_n(line, n))?;
    Ok((draft, rest))
}

/// For a header line, whether it puts the column first.
fn header_order(line: &str) -> Option<bool> {
    let names: Vec<_> = words(line).take(3).map(str::to_ascii_lowercase).collect();
    let is = |at: usize, kind: &[&str]| {
        names.len() == 2 && kind.contains(&names[at].trim_start_matches("queen_"))
    };
    [false, true].into_iter().find(|&swapped| {
        is(usize::from(swapped), &ROW_NAMES) && is(usize::from(!swapped), &COLUMN_NAMES)
    })
}

fn after_label(line: &str) -> Option<&str> {
    line.get(..7).filter(|start| start.eq_ignore_ascii_case("queens:")).map(|_| &line[7..])
}

/// Whether a line with words in it belongs to a list. A header that is only half understood does
/// too: skipping it as a title could swap rows and columns.
pub fn is_heading(line: &str) -> bool {
    let is_axis = |word: &str| {
        ["row", "col", "column", "rank", "file"].contains(&word.to_ascii_lowercase().as_str())
    };
    header_order(line).is_some()
        || after_label(line).is_some()
        || (words(line).count() <= 3 && words(line).any(is_axis))
}

pub fn read_squares(
    title: Option<NumberedLine>,
    lines: &[NumberedLine],
) -> Result<Draft, ReadError> {
    if let Some((line, text)) = title.filter(|&(_, text)| names_a_square(text)) {
        return Err(ReadError::at(
            line,
            format!(
                "cannot tell whether {} is a title or queens; start a title with #",
                quoted(text)
            ),
        ));
    }
    let (mut draft, mut lines) = sized_draft(lines)?;
    let swapped = lines.first().and_then(|&(_, text)| header_order(text));
    if let Some(&(line, text)) = lines
        .first()
        .filter(|&&(_, text)| swapped.is_none() && is_heading(text) && after_label(text).is_none())
    {
        return Err(ReadError::at(
            line,
            format!(
                "the header {} must name just the row and the column, as `row,column` does",
                quoted(text)
            ),
        ));
    }
    lines = &lines[usize::from(swapped.is_some())..];
    let is_one_list = lines.first().is_some_and(|&(_, text)| {
        text.starts_with('[') && text.matches('[').count() > text.matches(']').count()
    });
    if is_one_list {
        let mut tokens = Tokens::new(lines);
        for item in tokens.value()?.items()? {
            draft.add(item.line(), Meaning::Queen, item.pair()?);
        }
        return tokens.expect_end().map(|()| draft);
    }
    for &(line, text) in lines {
        add_squares(&mut draft, (line, after_label(text).unwrap_or(text)), swapped == Some(true))?;
        let is_plain_table = !text.contains(['(', '[']) && !has_mixed_separators(text);
        if is_plain_table
            && words(text).count() > 2
            && words(text).all(|word| word.parse::<i64>().is_ok())
        {
            return Err(ReadError::at(
                line,
                "expected a row and a column, found more numbers; write several queens on a line as (5,2) (4,4)",
            ));
        }
    }
    Ok(draft)
}

fn names_a_square(text: &str) -> bool {
    let is_number: Vec<_> = words(text).map(|word| word.parse::<u32>().is_ok()).collect();
    words(text).any(|word| chess_square(word).is_some())
        || is_number.windows(2).any(|pair| pair == [true, true])
}

/// As in `5,2 4,4`, where the separators show the pairs.
fn has_mixed_separators(text: &str) -> bool {
    let groups: Vec<_> = text.split([' ', '\t', ';']).filter(|group| !group.is_empty()).collect();
    groups.len() > 1 && groups.iter().all(|group| words(group).count() == 2)
}

/// The rank and the file of `b4` or `Qb4`.
fn chess_square(word: &str) -> Option<[i64; 2]> {
    let (letters, rank) = word.split_at(word.find(|symbol: char| symbol.is_ascii_digit())?);
    match letters.to_ascii_lowercase().as_bytes() {
        [file @ b'a'..=b'z'] | [b'q', file @ b'a'..=b'z'] => {
            Some([rank.parse().ok()?, i64::from(file - b'a' + 1)])
        }
        _ => None,
    }
}

fn add_squares(
    draft: &mut Draft,
    (line, text): NumberedLine,
    column_first: bool,
) -> Result<(), ReadError> {
    let incomplete = |number| {
        ReadError::at(line, format!("`{number}` is half a square: expected a row and a column"))
    };
    for group in text.split_inclusive([')', ']']) {
        let mut pending = None;
        for word in words(group) {
            let word_alone = [(line, word)];
            let mut tokens = Tokens::new(&word_alone);
            match (tokens.take()?, tokens.is_at_end(), pending.take(), chess_square(word)) {
                (Token::Number(number), true, None, _) => pending = Some(number),
                (Token::Number(second), true, Some(first), _) => draft.add(
                    line,
                    Meaning::Queen,
                    if column_first { [second, first] } else { [first, second] },
                ),
                (_, _, None, Some(square)) => draft.add(line, Meaning::ChessQueen, square),
                (_, _, Some(number), Some(_)) => return Err(incomplete(number)),
                _ => {
                    return Err(ReadError::at(
                        line,
                        format!(
                            "expected a square such as `5 2` or `b4`, or the header `row,column`, found {}",
                            quoted(word)
                        ),
                    ));
                }
            }
        }
        pending.map_or(Ok(()), |number| Err(incomplete(number)))?;
    }
    Ok(())
}

fn is_gap(word: &str) -> bool {
    ["_", ".", "-", "?", "*", "-1", "null", "none", "<>"]
        .iter()
        .any(|gap| gap.eq_ignore_ascii_case(word))
}

pub fn looks_like_vector(lines: &[NumberedLine]) -> bool {
    let entries = || lines.iter().flat_map(|&(_, text)| words(text));
    let brackets: usize = lines.iter().map(|&(_, text)| text.matches(['[', '(']).count()).sum();
    let is_flat =
        brackets <= 1 && entries().all(|word| is_gap(word) || word.parse::<i64>().is_ok());
    let is_column = lines.len() > 1 && lines.iter().all(|&(_, text)| words(text).count() <= 1);
    let is_row = (lines.len() == 1 || brackets == 1)
        && !has_mixed_separators(lines[0].1)
        && (entries().count() != 2 || entries().any(is_gap));
    is_flat && (is_column || is_row)
}

pub fn read_vector(lines: &[NumberedLine]) -> Result<Draft, ReadError> {
    let (mut draft, lines) = sized_draft(lines)?;
    let mut row = 0;
    for &(line, text) in lines {
        // Between two commas or semicolons, nothing is a gap too.
        for field in text.trim_matches(['[', ']', '(', ')', ' ']).split_terminator([',', ';']) {
            row += i64::from(words(field).next().is_none());
            for word in words(field) {
                row += 1;
                if !is_gap(word) {
                    let column = word.parse().map_err(|_| {
                        ReadError::at(
                            line,
                            format!("expected a column or the gap _, found {}", quoted(word)),
                        )
                    })?;
                    draft.add(line, Meaning::VectorQueen, [row, column]);
                }
            }
        }
    }
    draft.set_n(lines.last().map_or(1, |&(line, _)| line), row)?;
    Ok(draft)
}
