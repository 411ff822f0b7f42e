//! Tells the lines that are written for people from those that hold a board.
//!
//! Prose is overwritten with spaces, so every other byte keeps its place for messages.

use super::grid::{Symbols, is_column_labels};
use super::names::may_name_queens;
use super::syntax::{
    is_spreadsheet_filler, may_start_comment, starts_with_spreadsheet_error, whole_number, words,
};
use super::{chess, fen, table};

/// The first word of a statement in Essence or MiniZinc.
const KEYWORDS: [&str; 2] = ["letting", "language"];
const MODEL_KEYWORDS: [&str; 7] =
    ["such", "where", "constraint", "include", "solve", "output", "var"];
/// A longer line is data, and is not searched for words.
const MAX_PROSE_BYTES: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Blank, a comment or a fence.
    Empty,
    /// What a solver prints between its solutions, or a spreadsheet around its cells.
    Chatter,
    Prose,
    /// Prose that has squares or a run of numbers in it.
    Caption,
    Data,
}

pub fn kind_of(line: &str, symbols: &Symbols) -> Kind {
    let line = line.trim();
    let Some(first) = line.bytes().next() else { return Kind::Empty };
    if first == b'{' || line.len() > MAX_PROSE_BYTES {
        Kind::Data
    } else if may_start_comment(first) && is_comment(line, symbols) {
        Kind::Empty
    } else if line == "----------" || line == "==========" || is_spreadsheet_filler(line) {
        Kind::Chatter
    } else if !has_word(line, symbols) || is_statement(line) {
        Kind::Data
    } else if is_count(line) {
        Kind::Chatter
    } else if has_data(line) {
        Kind::Caption
    } else {
        Kind::Prose
    }
}

fn is_comment(line: &str, symbols: &Symbols) -> bool {
    let is_directive = ["#const", "#show", "#include"].iter().any(|word| line.starts_with(word));
    let has_mark =
        ["#", "%", "$", "//", "/*", "```", "~~~"].iter().any(|mark| line.starts_with(mark));
    has_mark && !is_directive && !starts_with_spreadsheet_error(line) && !symbols.draws_row(line)
}

fn has_word(line: &str, symbols: &Symbols) -> bool {
    let is_word = |word: &str| {
        word.len() >= 3
            && !word.chars().all(|letter| "qQxX".contains(letter) || symbols.uses(letter))
            && !["null", "none", "nan", "true", "false"]
                .iter()
                .any(|gap| gap.eq_ignore_ascii_case(word))
    };
    let has_letter = line.bytes().any(|byte| byte > b'9' && !b"Qqx_|[]".contains(&byte));
    has_letter && line.split(|symbol: char| !symbol.is_alphabetic()).any(is_word)
}

/// The first word, and what follows it.
fn leading_word(line: &str) -> (&str, &str) {
    let length = line
        .find(|symbol: char| !symbol.is_ascii_alphabetic() && symbol != '_')
        .unwrap_or(line.len());
    (&line[..length], line[length..].trim_start())
}

/// Also a statement with a mistake in it, which must give an error and not vanish.
fn is_statement(line: &str) -> bool {
    let (word, rest) = leading_word(line);
    let (second, after_second) = leading_word(rest);
    let assigns = after_second.starts_with('=') || leading_word(after_second).0 == "be";
    let is_assignment = !word.is_empty()
        && (rest.starts_with('=') || second.len() > 1 && assigns && line.contains('['));
    let is_fact = word.len() > 1
        && (line[word.len()..].starts_with('(') || rest.starts_with('(') && rest.ends_with(")."));
    let is_model = line.contains(":-")
        || line.ends_with(';') && (line.contains('=') || MODEL_KEYWORDS.contains(&word))
        || line.starts_with("such that")
        || ["find", "given"].contains(&word) && after_second.starts_with(':');
    let is_link = line.starts_with('[') && line.contains("](");
    line.starts_with('[') && !is_link
        || line.starts_with('#')
        || is_assignment
        || is_fact
        || is_model
        || KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
        || fen::is_one(line)
        || is_column_labels(line)
        || table::is_heading(line)
        || word.eq_ignore_ascii_case("queens") && rest.starts_with(':') && has_data(rest)
}

/// The last line of `nqc count --list`.
fn is_count(line: &str) -> bool {
    let Some((before, after)) = line.split_once(" completion") else { return false };
    let number = before.rsplit(": ").next().unwrap_or(before);
    let after = after.trim_start_matches('s');
    whole_number(number).is_some()
        && (after.is_empty() || after.starts_with(" [") || after.starts_with(" up to"))
}

fn has_data(line: &str) -> bool {
    let mut follows_number = false;
    for word in words(line).map(|word| word.trim_end_matches('.')) {
        let is_number = word.parse::<u32>().is_ok();
        if chess::is_square(word) || is_number && follows_number {
            return true;
        }
        follows_number = is_number;
    }
    // A heading for a list that is not of queens.
    line.ends_with(':') && words(line).count() <= 3 && !may_name_queens(line)
}

pub struct Caption<'a> {
    pub text: &'a str,
    pub offset: usize,
    pub is_above: bool,
    /// It is the first line of prose.
    pub is_title: bool,
}

pub struct Frame<'a> {
    pub text: String,
    pub captions: Vec<Caption<'a>>,
}

fn offset_of(line: &str, text: &str) -> usize {
    line.as_ptr().addr() - text.as_ptr().addr()
}

/// The text without the prose above and below its data, if there is any.
pub fn without_frame<'a>(text: &'a str, symbols: &Symbols) -> Option<Frame<'a>> {
    let (mut dropped, mut captions) = (Vec::new(), Vec::new());
    let mut drop = |line: &'a str, kind: Kind, is_above: bool| {
        if kind == Kind::Caption {
            let (offset, is_title) = (offset_of(line, text), is_above && dropped.is_empty());
            captions.push(Caption { text: line.trim(), offset, is_above, is_title });
        }
        dropped.push(line);
    };
    let mut lines = text.split('\n');
    let (mut in_comment, mut follows_prose) = (false, false);
    for line in lines.by_ref() {
        let kind = if in_comment { Kind::Empty } else { kind_of(line, symbols) };
        in_comment = (in_comment || line.trim_start().starts_with("/*")) && !line.contains("*/");
        match kind {
            Kind::Empty => {}
            // Markdown underlines a heading. Dashes may be a row, but `without_any` keeps those.
            Kind::Data if follows_prose && is_rule(line) => drop(line, kind, true),
            Kind::Data => break,
            _ => drop(line, kind, true),
        }
        follows_prose = matches!(kind, Kind::Prose | Kind::Caption);
    }
    let mut below = Vec::new();
    for line in lines.rev().take_while(|line| !line.contains("*/") && !line.contains("*%")) {
        match kind_of(line, symbols) {
            Kind::Data => break,
            kind => below.push((line, kind)),
        }
    }
    // Directly below the data, a few words are more likely a damaged last line than a sentence.
    let mut is_apart = false;
    for (line, kind) in below.into_iter().rev() {
        let is_sentence =
            words(line).count() >= 3 && !line.contains(|digit: char| digit.is_ascii_digit());
        is_apart |= matches!(kind, Kind::Empty | Kind::Chatter) || is_sentence;
        if is_apart && kind != Kind::Empty {
            drop(line, kind, false);
        }
    }
    Some(Frame { text: blanked(text, &dropped)?, captions })
}

fn is_rule(line: &str) -> bool {
    let line = line.trim();
    line.len() >= 3
        && ['-', '='].into_iter().any(|stroke| line.chars().all(|symbol| symbol == stroke))
}

/// The text without its prose, wherever that stands, if there is any.
pub fn without_any(text: &str, symbols: &Symbols) -> Option<String> {
    let is_prose = |line: &&str| {
        let is_about_size = || {
            let (word, rest) = leading_word(line.trim());
            word.eq_ignore_ascii_case("n")
                && rest.starts_with('=')
                && !rest.contains(['[', ';'])
                && has_word(rest, symbols)
        };
        !line.contains("*/")
            && (matches!(kind_of(line, symbols), Kind::Prose | Kind::Caption) || is_about_size())
    };
    blanked(text, &text.split('\n').filter(is_prose).collect::<Vec<_>>())
}

fn blanked(text: &str, lines: &[&str]) -> Option<String> {
    if lines.is_empty() {
        return None;
    }
    let mut bytes = text.as_bytes().to_vec();
    for line in lines {
        bytes[offset_of(line, text)..][..line.len()].fill(b' ');
    }
    String::from_utf8(bytes).ok()
}
