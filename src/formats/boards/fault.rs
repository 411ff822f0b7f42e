//! Why a record is refused, and where.

use crate::formats::ReadError;

pub type Parsed<T> = Result<T, Fault>;

const CONVERT_IT: &str = r#"this is not a format that nqc reads, so convert it to JSON like {"n": 8, "queens": [[5, 2], [4, 4]]}"#;

/// A position, as the address of its byte, so that any slice of the text knows where it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place(usize);

impl Place {
    pub const NOWHERE: Self = Self(0);

    pub fn of(text: &str) -> Self {
        Self(text.as_ptr().addr())
    }

    pub fn fault(self, cause: impl Into<String>) -> Fault {
        Fault { at: self, cause: cause.into(), is_foreign: false }
    }

    pub fn refuse<T>(self, cause: impl Into<String>) -> Parsed<T> {
        Err(self.fault(cause))
    }
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub at: Place,
    pub cause: String,
    /// The text may well be some other program's, and no damaged board of ours.
    pub is_foreign: bool,
}

impl Fault {
    pub fn foreign(self) -> Self {
        Self { is_foreign: true, ..self }
    }

    /// `text` is the record, and starts on `first_line` of its file.
    pub fn located(mut self, text: &str, first_line: u64) -> ReadError {
        if text.contains('\0') {
            let cause = "this holds zero bytes: it is binary, compressed, or UTF-16 without a byte-order mark; save it as UTF-8 text";
            return ReadError::anywhere(cause);
        } else if self.is_foreign {
            self.cause += &format!("; {CONVERT_IT}");
        }
        let offset = self.at.0.wrapping_sub(Place::of(text).0);
        let before = text.as_bytes().iter().take(offset.min(text.trim_end().len()));
        let line = first_line + before.filter(|&&byte| byte == b'\n').count() as u64;
        ReadError {
            line: (offset <= text.len()).then_some(line),
            ..ReadError::anywhere(self.cause)
        }
    }
}

/// Text from a file, made short and harmless enough for a message.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(30).flat_map(char::escape_debug).collect();
    format!("`{shown}{}`", if text.chars().nth(30).is_some() { "..." } else { "" })
}
