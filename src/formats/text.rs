//! From bytes to text, and from a file's text to a message.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::borrow::Cow;

/// By the byte-order mark, or else by the zero bytes of UTF-16.
pub fn encoding_of(start: &[u8]) -> &'static Encoding {
    match (Encoding::for_bom(start), start) {
        (Some((marked, _)), _) => marked,
        (_, [1..=255, 0, ..] | [_, 0x26, _, 0, ..]) => UTF_16LE,
        (_, [0, 1..=255, ..]) => UTF_16BE,
        _ => UTF_8,
    }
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
