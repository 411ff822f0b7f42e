//! Parts a record's data from the lines around it that are written for people.

use super::dialects::{QUEENS, may_name_queens};
use super::opening::{Syntax, starts_directive};
use super::scanner::starts_operator;
use super::symbols::{Symbols, is_wall};
use super::{
    Parsed, Place, Position, Remark, Scanner, has_stem, is_among, quoted, whole_number, words,
};

/// A longer line is data, and is not searched for words.
pub const MAX_PROSE_BYTES: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Blank, or only comments.
    Empty,
    /// Blank cells, a border, dashes, or `#` and symbols. It is a part of a grid, or else says nothing.
    Filler,
    /// What a solver or a spreadsheet prints around its data, and is known to say nothing.
    Chatter,
    /// Such as `n = 8`.
    Size,
    Prose,
    Data,
}

/// Takes the comments that start the next line. Returns the rest of that line, which it does not take.
pub fn next_kind<'a>(scanner: &mut Scanner<'a>, symbols: &Symbols) -> Parsed<(Kind, &'a str)> {
    loop {
        let line = scanner.line();
        let ahead = Scanner::new(line.trim_start());
        if !ahead.starts_comment() || symbols.draws_row(line) || starts_directive(line) {
            return Ok((kind_of(line, symbols), line));
        }
        scanner.take(line.len() - ahead.rest.len());
        scanner.skip_comment()?;
    }
}

/// Skips space, and tells whether the statements of a language end there.
pub fn is_past_data(scanner: &mut Scanner, symbols: &Symbols) -> Parsed<bool> {
    scanner.skip_space()?;
    Ok(!matches!(kind_of(scanner.line(), symbols), Kind::Data | Kind::Size))
}

fn kind_of(line: &str, symbols: &Symbols) -> Kind {
    let text = line.trim();
    let is_only = |marks: &[u8]| text.bytes().all(|byte| marks.contains(&byte));
    match text.bytes().next() {
        None if !line.contains('\t') => Kind::Empty,
        Some(b'{') => Kind::Data,
        Some(b'#') if symbols.draws_row(text) => Kind::Filler,
        _ if is_only(b",; \t") || text.len() > 2 && is_only(b"-") || is_border(text) => {
            Kind::Filler
        }
        _ if size_in(text).is_some() => Kind::Size,
        _ if text.len() > MAX_PROSE_BYTES || !has_word(text, symbols) => Kind::Data,
        _ if is_chatter(text) => Kind::Chatter,
        Some(b'#' | b'\\' | b'=') => Kind::Data,
        // A rule of clingo, or data after a notebook's `Out[3]:`.
        _ if text.contains(":-") || text.contains("]:") => Kind::Data,
        _ if label_in(text, symbols).is_some() => Kind::Data,
        _ if Syntax::of(text) == Syntax::Lines => Kind::Prose,
        _ => Kind::Data,
    }
}

/// A line of dashes alone is no border yet, since it may be an empty row. R's column labels count as one.
pub fn is_border(line: &str) -> bool {
    let is_stroke = |symbol: char| "+=-: \t".contains(symbol) || is_wall(symbol);
    let is_markdown = || line.matches('|').count() > 2 && line.contains(":-") | line.contains("--");
    line.chars().all(is_stroke) && (line.contains(['+', '=', '─', '═', '━']) || is_markdown())
        || line.trim_start().starts_with("[,1]")
}

/// A word has three letters, and two different ones that stand for no square.
fn has_word(line: &str, symbols: &Symbols) -> bool {
    let is_word = |word: &str| {
        let mut letters = word.chars().filter(|&letter| !"qQxX".contains(letter));
        let has_two = letters.next().is_some_and(|first| letters.any(|other| other != first));
        has_two && word.len() >= 3 && !is_among(word, "null none nan true false")
    };
    line.bytes().any(|byte| byte > b'9' && !b"Qqx_|[]".contains(&byte))
        && symbols.translated(line).split(|symbol: char| !symbol.is_alphabetic()).any(is_word)
}

fn is_chatter(line: &str) -> bool {
    // The last line of `nqc count --list`.
    let count = line.split(" [").next().and_then(|own| own.split_once(" completion"));
    count.is_some_and(|(count, rest)| whole_number(count).is_some() && !rest.contains(','))
        || Scanner::new(line).eat_name("language") && words(line).nth(3).is_none()
        || line.trim_start_matches('"').starts_with("sep=")
        || matches!(line, "SATISFIABLE" | "OPTIMUM FOUND")
}

/// The size in `n = 8`, `n,8` or `Size: 8`, and the length of that without a comment after it.
fn size_in(line: &str) -> Option<(i64, usize)> {
    let is_between = |symbol: char| symbol.is_whitespace() || ",;:=\"".contains(symbol);
    let mut scanner = Scanner::new(line.trim_start_matches(is_between));
    (scanner.eat_name("n") || scanner.eat_name("size")).then_some(())?;
    scanner.take_while(is_between);
    let n = scanner.take_while(|digit| digit.is_ascii_digit()).parse().ok()?;
    let has_semicolon = scanner.take_while(is_between).contains(';');
    let is_remark = scanner.starts_comment() && (has_semicolon || !starts_operator(scanner.rest));
    (scanner.rest.is_empty() || is_remark).then_some((n, line.len() - scanner.rest.len()))
}

/// The words before the data in `Solution 3: 2 4 1 3`.
fn label_in<'a>(line: &'a str, symbols: &Symbols) -> Option<&'a str> {
    let (label, data) = line.split_at(line.bytes().take(80).position(|byte| byte == b':')? + 1);
    let is_name = label.trim().starts_with(char::is_alphabetic) && !label.contains(['=', '(']);
    let is_list = words(data).nth(if has_stem(label, "queen") { 1 } else { 2 }).is_some();
    let names_queens = is_name && has_stem(label, QUEENS) && may_name_queens(label);
    (names_queens && is_list && !has_word(data.split('#').next()?, symbols)).then_some(label)
}

/// What stands above the data.
#[derive(Default)]
pub struct Header {
    pub size: Option<(Place, i64)>,
    /// The size is a number alone on a line.
    pub is_size_bare: bool,
    pub remarks: Vec<Remark>,
}

impl Remark {
    pub fn new(text: &str, position: Position) -> Self {
        Self { at: Place::of(text), text: text.trim().to_lowercase(), position }
    }
}

/// Also returns the text from the fillers on that stand directly above the data, if there are any.
pub fn read_header<'a>(
    scanner: &mut Scanner<'a>,
    symbols: &Symbols,
) -> Parsed<(Header, Option<&'a str>)> {
    let (mut header, mut fillers, mut position) = (Header::default(), None, Position::First);
    while !scanner.rest.is_empty() {
        let ((kind, line), at) = (next_kind(scanner, symbols)?, scanner.place());
        let bare = || bare_size(scanner.rest, symbols).filter(|_| fillers.is_none());
        let size = size_in(line).or_else(bare);
        if let Some((n, length)) = size.filter(|_| header.size.is_none() && kind != Kind::Empty) {
            (header.size, header.is_size_bare) = (Some((at, n)), kind == Kind::Data);
            (fillers, position) = (None, Position::Below);
            scanner.take(length);
            continue;
        } else if let Some(label) = label_in(line, symbols).filter(|_| kind == Kind::Data) {
            header.remarks.push(Remark::new(scanner.take(label.len()), Position::Above));
            return Ok((header, None));
        } else if kind == Kind::Prose || kind == Kind::Data && is_printed_name(scanner.rest) {
            header.remarks.push(Remark::new(line, position));
            position = if header.size.is_some() { Position::Below } else { Position::Above };
        } else if matches!(kind, Kind::Data | Kind::Size) {
            break;
        }
        if kind != Kind::Empty {
            fillers = fillers.or(Some(scanner.rest)).filter(|_| kind == Kind::Filler);
        }
        scanner.take_line();
    }
    Ok((header, fillers))
}

/// A number alone on its line, above a line that is not of its kind.
fn bare_size(text: &str, symbols: &Symbols) -> Option<(i64, usize)> {
    let mut scanner = Scanner::new(text.trim_start_matches([' ', '"']));
    let digits = scanner.take_while(|digit| digit.is_ascii_digit());
    let n = digits.parse().ok().filter(|_| !digits.starts_with('0'))?;
    scanner.take_while(|symbol| ",;\" \t".contains(symbol));
    let length = text.len() - scanner.rest.len();
    scanner.skip_in_line().ok().filter(|()| scanner.eat("\n") && scanner.skip_space().is_ok())?;
    let mut below = words(scanner.line().split(['#', '%', '$']).next()?);
    let is_row =
        |word: &str| word.chars().count() as i64 == n && n > 2 && word.len() != digits.len();
    match (below.next(), below.next()) {
        (Some(word), None) if !is_row(word) && !word.contains(char::is_alphabetic) => None,
        (Some(word), None) if is_among(word, "null none na nan") => None,
        (first, _) => {
            first.and(Some((n, length))).filter(|_| kind_of(scanner.line(), symbols) != Kind::Prose)
        }
    }
}

/// MATLAB prints `ans =` above the rows of a matrix.
fn is_printed_name(text: &str) -> bool {
    let mut scanner = Scanner::new(text.trim_start());
    let has_name = !scanner.name().is_empty() && scanner.take_line().trim() == "=";
    let row = Scanner::new(scanner.rest.trim_start()).line();
    has_name
        && row.trim_end_matches(' ').contains([' ', ',', '\t'])
        && !row.contains(['[', '(', '{', ';', '='])
}

/// The prose below the data of `text`, which the scanner has passed.
pub fn read_footer(text: &str, scanner: &mut Scanner, symbols: &Symbols) -> Parsed<Vec<Remark>> {
    let mut remarks: Vec<Remark> = Vec::new();
    while !scanner.rest.is_empty() {
        let (kind, line) = next_kind(scanner, symbols)?;
        let above = text[..text.len() - scanner.rest.len()].trim_end_matches([' ', '\t']);
        match (kind, remarks.first()) {
            (Kind::Empty | Kind::Filler | Kind::Chatter, _) => {}
            (Kind::Data, Some(Remark { at, text, .. })) => {
                return Err(at.fault(format!("{} stands amid the data", quoted(text))).foreign());
            }
            _ if kind == Kind::Data || !above.ends_with('\n') => {
                return Err(scanner.unexpected("the end of the board"));
            }
            _ => remarks.push(Remark::new(line, Position::Below)),
        }
        scanner.take_line();
    }
    Ok(remarks)
}
