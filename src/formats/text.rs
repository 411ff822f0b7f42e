//! From bytes to clean lines: the one place that deals with encodings, line ends and comments.

use super::ReadError;
use crate::runtime::out_of_memory;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::borrow::Cow;
use std::io::{self, Read};
use std::path::Path;

/// These start like a comment, which would drop their row in silence.
const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];

/// A line that is not blank, trimmed, with its number in the file.
pub type NumberedLine<'a> = (u32, &'a str);

/// Reads a file, or standard input for `-`, and refuses one of more than `limit` bytes.
pub(crate) fn read_limited(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let too_large =
        || io::Error::other(format!("the file is larger than the limit of {} MiB", limit >> 20));
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin().lock())
    } else {
        let file = std::fs::File::open(path)?;
        if file.metadata()?.len() > limit {
            return Err(too_large());
        }
        Box::new(file)
    };
    let mut bytes = Vec::new();
    match source.take(limit + 1).read_to_end(&mut bytes) {
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => out_of_memory(2 * bytes.len()),
        read => read?,
    };
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Bytes that are not text become U+FFFD, which every reader rejects outside comments and titles.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let guess = match bytes {
        [1..=255, 0, ..] | [_, 0x26, _, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    };
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((guess, 0));
    encoding.decode_without_bom_handling(&bytes[mark..]).0
}

/// Also ends every line with `\n`. Line numbers stay as they were.
pub fn without_comments(text: &str) -> Result<String, ReadError> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut clean = String::with_capacity(text.len());
    let mut rest = text.as_str();
    while let Some(at) = rest.find(['#', '%', '$', '/']) {
        clean.push_str(&rest[..at]);
        rest = &rest[at..];
        let block_end = [("/*", "*/"), ("%*", "*%")]
            .into_iter()
            .find(|(start, _)| rest.starts_with(start))
            .map(|(_, end)| end);
        let this_line = |rest: &str| rest.find('\n').unwrap_or(rest.len());
        let length = match block_end.map(|end| (end, rest[2..].find(end))) {
            Some((_, Some(inside))) => inside + 4,
            Some(("*/", None)) => {
                return Err(ReadError::at(
                    line_number(&clean),
                    "this comment is never closed with */",
                ));
            }
            _ if SPREADSHEET_ERRORS.iter().any(|error| rest.starts_with(error)) => {
                return Err(ReadError::at(
                    line_number(&clean),
                    "a cell holds a spreadsheet error, not a number",
                ));
            }
            _ if rest.starts_with('/') && !rest.starts_with("//") => {
                clean.push('/');
                1
            }
            _ if rest.starts_with('#') && is_grid_row(&clean, &rest[..this_line(rest)]) => {
                clean.push_str(&rest[..this_line(rest)]);
                this_line(rest)
            }
            _ => this_line(rest),
        };
        clean.extend(rest[..length].matches('\n'));
        rest = &rest[length..];
    }
    clean.push_str(rest);
    Ok(clean.replace(['\u{feff}', '\u{200b}', '\u{fe0e}', '\u{fe0f}', '\u{1a}'], ""))
}

fn line_number(before: &str) -> u32 {
    before.matches('\n').count() as u32 + 1
}

/// `#` marks a blocked square, not a comment, in a line that is otherwise drawn like a grid row.
fn is_grid_row(before: &str, from_hash: &str) -> bool {
    let line =
        || before[before.rfind('\n').map_or(0, |end| end + 1)..].chars().chain(from_hash.chars());
    let is_drawn = |symbol: char| {
        symbol.is_whitespace() || symbol.is_ascii_digit() || "#.xXqQ♛♕|\",[]".contains(symbol)
    };
    line().all(is_drawn) && line().any(|symbol| ".qQ♛♕".contains(symbol))
}

/// Leaves out blank lines, spreadsheets' rows of bare separators, and Markdown fences.
pub fn numbered_lines(text: &str) -> Vec<NumberedLine<'_>> {
    let has_content = |line: &str| {
        line.contains(|symbol: char| !symbol.is_whitespace() && symbol != ';' && symbol != ',')
    };
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|&(_, line)| has_content(line) && !line.starts_with("```"))
        .collect()
}

/// Text from a file, made short and harmless enough for a message.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(30).flat_map(char::escape_debug).collect();
    format!("`{shown}{}`", if text.chars().nth(30).is_some() { "..." } else { "" })
}

/// Text from a file or a file's name, as one line that cannot steer a terminal.
pub(crate) fn escaped(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for symbol in text.chars() {
        // Besides the controls: the line and paragraph separators, and marks that reorder text.
        if symbol.is_control()
            || matches!(symbol, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        {
            line.extend(symbol.escape_default());
        } else {
            line.push(symbol);
        }
    }
    line
}
