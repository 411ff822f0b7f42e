//! Recognises a format from the content. A wrong guess must end in a reader's error, never in a
//! different instance, so each test looks for something that the other formats cannot contain.

use super::text::NumberedLine;
use super::{Format, grid, lists};

/// Takes off a first line of prose.
pub fn split_title(
    mut lines: Vec<NumberedLine<'_>>,
) -> (Option<NumberedLine<'_>>, Vec<NumberedLine<'_>>) {
    lines.retain(|(_, line)| !line.to_ascii_lowercase().starts_with("sep="));
    let title = lines.first().is_some_and(|&(_, line)| is_title(line)).then(|| lines.remove(0));
    (title, lines)
}

fn is_title(line: &str) -> bool {
    let is_prose =
        |word: &str| word.len() >= 3 && !word.chars().all(|letter| "qQxX".contains(letter));
    let has_prose = line.split(|symbol: char| !symbol.is_alphabetic()).any(is_prose);
    let is_data = line.starts_with(['{', '['])
        || is_assignment(line)
        || is_fact(line)
        || starts_essence(line)
        || is_fen(line)
        || grid::is_column_labels(line)
        || lists::is_heading(line);
    has_prose && !is_data
}

pub fn format_of(lines: &[NumberedLine]) -> Format {
    let first = lines[0].1;
    let any = |test: fn(&str) -> bool| lines.iter().any(|&(_, line)| test(line));
    let data = lists::after_size(lines).1;
    if first.starts_with('{') {
        Format::Json
    } else if any(starts_essence) {
        Format::Essence
    } else if any(is_fact) {
        Format::Asp
    } else if is_assignment(first)
        && (data.is_empty()
            || first.contains(['['])
            || data.iter().any(|&(_, line)| is_assignment(line)))
    {
        let is_minizinc = |line: &str| {
            line.split(';')
                .any(|part| ["m", "row", "col"].contains(&leading_word(part.trim()).0.as_str()))
        };
        if any(is_minizinc) { Format::Minizinc } else { Format::Essence }
    } else if lines.len() == 1 && is_fen(first) {
        Format::Fen
    } else if grid::looks_like_one(data) {
        Format::Grid
    } else if lists::looks_like_vector(data) {
        Format::Vector
    } else {
        Format::Coordinates
    }
}

/// The first word in lower case, and what follows it.
fn leading_word(line: &str) -> (String, &str) {
    let length = line
        .find(|symbol: char| !symbol.is_ascii_alphabetic() && symbol != '_')
        .unwrap_or(line.len());
    (line[..length].to_ascii_lowercase(), line[length..].trim_start())
}

fn starts_essence(line: &str) -> bool {
    ["letting", "language"].contains(&leading_word(line).0.as_str())
}

/// Also with a second word in front, which is most likely a misspelt `letting`.
fn is_assignment(line: &str) -> bool {
    let (word, rest) = leading_word(line);
    let (second, after_second) = leading_word(rest);
    !word.is_empty()
        && (rest.starts_with('=')
            || (second.len() > 1 && after_second.starts_with('=') && after_second.contains('[')))
}

fn is_fact(line: &str) -> bool {
    let (word, rest) = leading_word(line);
    word.len() > 1
        && (line[word.len()..].starts_with('(') || (rest.starts_with('(') && rest.ends_with(").")))
}

fn is_fen(line: &str) -> bool {
    let board = line.split_whitespace().next().unwrap_or_default();
    let has_side_to_move = line.split_whitespace().nth(1) == Some("w");
    (board.contains('/') || has_side_to_move)
        && board.chars().all(|symbol| symbol.is_ascii_digit() || "/qQkKrRbBnNpP".contains(symbol))
}
