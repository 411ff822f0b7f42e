//! The ways in which a text holds many boards, and how to find the next record without the rest.

use super::source::Source;
use crate::formats::boards::frame::{Kind, MAX_PROSE_BYTES, next_kind};
use crate::formats::boards::opening::Syntax;
use crate::formats::boards::{Parsed, Scanner, Symbols};
use std::io::Read;
use std::ops::Range;

/// MiniZinc prints this line after each solution.
const END_OF_SOLUTION: &str = "----------";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    /// Each starts with an `Answer:` of clingo.
    Answers,
    /// The items of one list, or the rows of one matrix of MATLAB.
    List,
    /// A line each, which goes on while a bracket is open.
    Lines,
    /// Runs of lines between blank lines or prose.
    Blocks,
}

/// The kind of the line at `from` and its end, with a comment `/* */` that starts it. `None` at the end of the
/// text, and for a line of data that is too long to wait for.
pub fn line_at(
    source: &mut Source<impl Read>,
    from: usize,
    symbols: &Symbols,
) -> Option<(Kind, usize)> {
    let (mut last, mut end) =
        (from, source.line_end_within(from, MAX_PROSE_BYTES).filter(|&end| end > from)?);
    let is_block = source.text()[from..end].trim_start().starts_with("/*");
    while is_block && !source.text()[last..end].contains("*/") && last < end {
        (last, end) = (end, source.line_end(end));
    }
    let kind = next_kind(&mut Scanner::new(&source.text()[from..end]), symbols);
    Some((kind.map_or(Kind::Data, |(kind, _)| kind), end))
}

impl Layout {
    /// The next record from this place on, with the titles and comments above it.
    pub fn cut(
        self,
        source: &mut Source<impl Read>,
        from: usize,
        symbols: &Symbols,
    ) -> Option<Range<usize>> {
        if self == Self::List {
            return next_item(source, from);
        }
        let (mut start, mut end, mut data, mut open, mut has_number) = (from, from, None, 0, false);
        while source.byte(end).is_some() {
            let (kind, next) =
                line_at(source, end, symbols).unwrap_or_else(|| (Kind::Data, source.line_end(end)));
            let (line, so_far) =
                (source.text()[end..next].trim_end(), &source.text()[data.unwrap_or(end)..end]);
            if data.is_some() && self.ends_before(line, kind, so_far) {
                return Some(start..end);
            } else if end == from && from > 0 && line == END_OF_SOLUTION {
                start = next;
            }
            let is_data = match (self, kind) {
                (Self::Lines, Kind::Prose) => from > 0 && !line.ends_with(':'),
                (Self::Blocks, Kind::Filler) => start <= end && line.starts_with(['-', '#']),
                _ => kind == Kind::Data,
            };
            data = data.or(is_data.then_some(end));
            has_number |= kind == Kind::Prose && line.contains(char::is_numeric);
            // A line in braces is whole, which spares a look at each byte of a large board.
            let is_whole = line.starts_with('{') && line.ends_with('}');
            if self == Self::Lines && is_data {
                open += if is_whole { 0 } else { line.bytes().map(change_of_depth).sum() };
                if open <= 0 && !line.ends_with('=') {
                    return Some(start..next);
                }
            }
            end = next;
        }
        (data.is_some() || has_number).then_some(start..end)
    }

    fn ends_before(self, line: &str, kind: Kind, data: &str) -> bool {
        let opening = |text| Scanner::new(text).take_while(|symbol| "[{(".contains(symbol));
        match (self, kind) {
            (Self::Answers, _) => Syntax::of(line) == Syntax::Answer,
            // A line that starts as the first did is a new board, so a damaged one takes no other with it.
            (Self::Lines, _) => !opening(line).is_empty() && opening(line) == opening(data),
            (_, Kind::Filler) if line == END_OF_SOLUTION => !data.contains('-'),
            (_, Kind::Filler) => line.trim_matches([',', ';', ' ', '\t']).is_empty(),
            (_, Kind::Empty) => {
                line.is_empty() || line.starts_with("# ") || line.starts_with("```")
            }
            _ => kind != Kind::Data,
        }
    }
}

/// Refuses what follows the last item of a list, if that may be data.
pub fn check_end_of_list(rest: &str) -> Parsed<()> {
    let mut scanner = Scanner::new(rest);
    scanner.skip(|symbol| symbol.is_whitespace() || ",;".contains(symbol))?;
    if scanner.take_while(|symbol| "])}".contains(symbol)).is_empty() {
        return scanner.place().refuse("the list of boards is never closed");
    } else if scanner.eat(", dtype=") {
        scanner.take_while(|symbol| symbol != ')');
    }
    scanner.skip(|symbol| symbol.is_whitespace() || ");.".contains(symbol))?;
    if scanner.rest.is_empty() { Ok(()) } else { Err(scanner.unexpected("the end of the list")) }
}

fn change_of_depth(byte: u8) -> i64 {
    i64::from(matches!(byte, b'[' | b'(' | b'{')) - i64::from(matches!(byte, b']' | b')' | b'}'))
}

/// Only brackets, quotes and comments matter here. The parser judges the rest.
fn next_item(source: &mut Source<impl Read>, mut at: usize) -> Option<Range<usize>> {
    let (mut start, mut depth, mut quote) = (None, 0, None);
    while let Some(byte) = source.byte(at) {
        let is_comment =
            byte == b'#' || byte == b'%' || byte == b'/' && source.byte(at + 1) == Some(b'/');
        match (byte, quote) {
            (b'\\', Some(_)) => {
                at += usize::from(source.byte(at + 1).is_some_and(|own| own.is_ascii()))
            }
            (_, Some(own)) => quote = quote.filter(|_| byte != own && byte != b'\n'),
            _ if is_comment => at = source.line_end(at) - 1,
            (b']' | b')' | b'}', _) if depth == 0 => break,
            (b';', _) if depth == 0 && start.is_some() => break,
            (b' ' | b'\n' | b'\t' | b',' | b';', _) => {}
            _ => {
                (start, depth) = (start.or(Some(at)), depth + change_of_depth(byte));
                quote = Some(byte).filter(|own| matches!(own, b'"' | b'\''));
            }
        }
        at += 1;
        if depth == 0 && quote.is_none() && matches!(byte, b']' | b')' | b'}' | b'"' | b'\'') {
            break;
        }
    }
    start.map(|start| start..at)
}
