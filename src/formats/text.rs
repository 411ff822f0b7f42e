//! From bytes to text, and from a file's text to a message.

use crate::runtime::out_of_memory;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::borrow::Cow;
use std::io::{self, Read};
use std::path::Path;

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

/// By the byte-order mark, or else by the zero bytes of UTF-16.
pub fn encoding_of(start: &[u8]) -> &'static Encoding {
    match (Encoding::for_bom(start), start) {
        (Some((marked, _)), _) => marked,
        (_, [1..=255, 0, ..] | [_, 0x26, _, 0, ..]) => UTF_16LE,
        (_, [0, 1..=255, ..]) => UTF_16BE,
        _ => UTF_8,
    }
}

/// Bytes that are not text become U+FFFD, which every reader rejects outside comments and prose.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    encoding_of(bytes).decode_with_bom_removal(bytes).0
}

/// With `\n` for every line end, and without the marks that editors hide.
pub fn cleaned(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains('\r') && !text.contains('\u{1a}') {
        return text.into();
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    text.replace(['\u{feff}', '\u{200b}', '\u{fe0e}', '\u{fe0f}', '\u{1a}'], "").into()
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

/// A path as one line that cannot steer the terminal.
pub(crate) fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { escaped(&path.to_string_lossy()) }
}
