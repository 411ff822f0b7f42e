//! Which syntax a line opens. A statement with a mistake in it counts too: it must give an error, and not pass
//! for a title.

use super::dialects::{MODEL_WORDS, Role, TYPE_WORDS, call_named, role_of};
use super::{Scanner, is_among, words};

const MAX_HEADING_BYTES: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Fen,
    /// clingo's `Answer: 1`.
    Answer,
    Facts,
    Statements,
    Table,
    /// A bracket, a string or a call.
    Value,
    /// Values side by side, or else prose.
    Lines,
}

impl Syntax {
    pub fn of(line: &str) -> Self {
        let line = line.trim();
        let mut scanner = Scanner::new(line.trim_start_matches('{'));
        let name = scanner.take_while(|symbol| symbol.is_alphanumeric() || "._".contains(symbol));
        let is_spaced_fact = scanner.rest.starts_with(" (") && line.ends_with(").");
        let has_arguments =
            name.starts_with(char::is_alphabetic) && (scanner.eat("(") || is_spaced_fact);
        // clingo's `Board(8).` has no string.
        let is_call = has_arguments && call_named(name).is_some() && !line.ends_with(").");
        let answer = line.strip_prefix("Answer: ").and_then(|rest| rest.split(" (Time").next());
        match line.chars().next() {
            _ if answer.is_some_and(|number| number.parse::<u64>().is_ok()) => Self::Answer,
            _ if has_arguments && !is_call || starts_directive(line) => Self::Facts,
            _ if starts_fen(line) => Self::Fen,
            _ if is_call => Self::Value,
            _ if starts_statement(line) => Self::Statements,
            _ if is_heading(line) => Self::Table,
            Some('[' | '(' | '{' | '"' | '\'') if !line.contains("](") => Self::Value,
            _ => Self::Lines,
        }
    }
}

pub fn is_in_fen(symbol: char) -> bool {
    symbol.is_ascii_digit() || "/qkrbnp".contains(symbol.to_ascii_lowercase())
}

fn starts_fen(line: &str) -> bool {
    let mut scanner = Scanner::new(line);
    let board = scanner.take_while(is_in_fen);
    let has_ranks = board.contains('/') && board.split('/').all(|rank| !rank.is_empty());
    scanner.peek().is_none_or(|next| next.is_whitespace() || next == ',')
        && (has_ranks || !board.is_empty() && scanner.rest.starts_with(" w "))
}

/// As opposed to a comment such as `#count of queens`.
pub fn starts_directive(line: &str) -> bool {
    let is_sure = |name| is_among(name, "const show include") || line.contains(['.', '{']);
    Scanner::new(line.trim_start()).directive().is_some_and(is_sure)
}

fn starts_statement(line: &str) -> bool {
    let mut scanner = Scanner::new(line);
    let mut next_name = || {
        let name = scanner.name();
        scanner.rest = scanner.rest.trim_start();
        (name, scanner.rest)
    };
    let ((first, after_first), (second, after_second)) = (next_name(), next_name());
    let is_marked = line.contains([';', '=']) || after_second.starts_with(':');
    !first.is_empty()
        && (after_first.starts_with('=')
            || after_first.starts_with("<-")
            || is_among(first, "letting language")
            || second.len() > 1 && after_second.starts_with('=') && line.contains('[')
            || is_marked && (is_among(first, TYPE_WORDS) || is_among(first, MODEL_WORDS)))
}

/// Also a heading that is only half understood: skipping it as a title could swap rows and columns.
fn is_heading(line: &str) -> bool {
    if line.len() > MAX_HEADING_BYTES
        || !line.contains(char::is_alphabetic)
        || line.contains(['=', '{'])
    {
        return false;
    }
    let has = |role| words(line).any(|name| role_of(name) == role);
    let is_short = words(line).nth(3).is_none();
    // A sentence may well have both words in it.
    let is_sentence = words(line).any(|word| is_among(word, "and then by per or in is the"));
    has(Role::Row) && has(Role::Column) && !is_sentence
        || is_short && words(line).any(|word| is_among(word, "row col column rank file y"))
}
