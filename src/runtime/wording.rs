//! Counts and times, as people write them.

use std::fmt::{Display, Write};

/// "1 queen", "2 queens".
pub(crate) fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// The columns of a completion, as people write them.
pub(crate) fn spaced(columns: &[u32]) -> String {
    let mut text = String::new();
    for column in columns {
        // Writing to a string cannot fail.
        let _ = write!(text, "{column} ");
    }
    text.pop();
    text
}

pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        ..0.001 => format!("{:.0} µs", seconds * 1e6),
        ..1.0 => format!("{:.1} ms", seconds * 1e3),
        ..600.0 => format!("{seconds:.2} s"),
        ..36_000.0 => format!("{:.0} min", seconds / 60.0),
        _ => format!("{:.0} h", seconds / 3600.0),
    }
}
