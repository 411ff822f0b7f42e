//! A text of any length, of which only the end is in memory.
//!
//! The rest is in one temporary file that all texts share, and that goes with the last of them. If
//! that file cannot be written, the text stays in memory.

use serde::de::{SeqAccess, Visitor};
use serde::ser::{Error, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::borrow::Cow;
use std::fmt::{self, Display, Write as _};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, PoisonError, Weak};

const PIECE_BYTES: usize = 1 << 20;

/// No word is cut between two pieces, or between the last piece and the tail.
#[derive(Clone, Debug, Default)]
pub struct Words {
    pieces: Vec<Piece>,
    tail: String,
    count: u64,
    unspilled_bytes: usize,
}

#[derive(Clone, Debug)]
enum Piece {
    Spilled { file: Arc<Mutex<File>>, start: u64, length: usize },
    Unspilled(String),
}

impl Words {
    pub fn push(&mut self, word: impl Display) {
        // Writing to a string cannot fail.
        let _ = write!(self.tail, "{word} ");
        self.count += 1;
        self.spill_if_long();
    }

    pub fn append(&mut self, other: Self) {
        if !other.pieces.is_empty() {
            self.spill();
            self.pieces.extend(other.pieces);
        }
        self.tail.push_str(&other.tail);
        self.count += other.count;
        self.unspilled_bytes += other.unspilled_bytes;
        self.spill_if_long();
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn bytes_in_memory(&self) -> usize {
        self.unspilled_bytes + self.tail.len()
    }

    /// The whole text, if it is short.
    fn as_one_piece(&self) -> Option<&str> {
        self.pieces.is_empty().then_some(&self.tail)
    }

    pub fn pieces(&self) -> impl Iterator<Item = io::Result<Cow<'_, str>>> {
        self.pieces.iter().map(Piece::text).chain([Ok(Cow::from(&self.tail))])
    }

    fn spill_if_long(&mut self) {
        if self.tail.len() >= PIECE_BYTES {
            self.spill();
        }
    }

    pub fn spill(&mut self) {
        match Piece::spilled(&self.tail) {
            Ok(piece) => self.pieces.push(piece),
            Err(_) => {
                self.unspilled_bytes += self.tail.len();
                self.pieces.push(Piece::Unspilled(self.tail.clone()));
            }
        }
        self.tail = String::new();
    }
}

impl Piece {
    fn spilled(text: &str) -> io::Result<Self> {
        let file = shared_file()?;
        let start = {
            let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
            let start = file.seek(SeekFrom::End(0))?;
            file.write_all(text.as_bytes())?;
            start
        };
        Ok(Self::Spilled { file, start, length: text.len() })
    }

    fn text(&self) -> io::Result<Cow<'_, str>> {
        match self {
            Self::Unspilled(text) => Ok(text.into()),
            Self::Spilled { file, start, length } => {
                let mut bytes = vec![0; *length];
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(*start))?;
                file.read_exact(&mut bytes)?;
                Ok(String::from_utf8(bytes).map_err(io::Error::other)?.into())
            }
        }
    }
}

fn shared_file() -> io::Result<Arc<Mutex<File>>> {
    static SHARED: Mutex<Weak<Mutex<File>>> = Mutex::new(Weak::new());
    let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(file) = shared.upgrade() {
        return Ok(file);
    }
    let file = Arc::new(Mutex::new(tempfile::tempfile()?));
    *shared = Arc::downgrade(&file);
    Ok(file)
}

/// Equal texts may be cut differently.
impl PartialEq for Words {
    fn eq(&self, other: &Self) -> bool {
        fn bytes(words: &Words) -> impl Iterator<Item = u8> + '_ {
            words.pieces().flatten().flat_map(|piece| piece.into_owned().into_bytes())
        }
        bytes(self).eq(bytes(other))
    }
}

impl Eq for Words {}

/// A string, or a list of strings that a reader can take one at a time.
impl Serialize for Words {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(text) = self.as_one_piece() {
            return serializer.serialize_str(text);
        }
        let mut list = serializer.serialize_seq(Some(self.pieces.len() + 1))?;
        for piece in self.pieces() {
            list.serialize_element(&piece.map_err(S::Error::custom)?)?;
        }
        list.end()
    }
}

impl<'de> Deserialize<'de> for Words {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Words {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a string of steps, or a list of such strings")
    }

    fn visit_str<E>(mut self, text: &str) -> Result<Self, E> {
        text.split_ascii_whitespace().for_each(|word| self.push(word));
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(text) = list.next_element::<String>()? {
            self = self.visit_str::<A::Error>(&text)?;
        }
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_leaves_memory_and_comes_back_whole() {
        let numbers = |range: std::ops::Range<u32>| {
            let mut words = Words::default();
            range.for_each(|number| words.push(number));
            words
        };
        let mut words = numbers(0..10);
        for range in [10..500_000, 500_000..500_001, 500_001..900_000] {
            words.append(numbers(range));
        }
        assert!(words.bytes_in_memory() < PIECE_BYTES && words.count() == 900_000);
        let stored = serde_json::to_string(&words).unwrap();
        let pieces: Vec<String> = serde_json::from_str(&stored).unwrap();
        let read = pieces.iter().flat_map(|piece| piece.split_whitespace());
        assert!(read.map(|word| word.parse::<u32>().unwrap()).eq(0..900_000));
        assert!(serde_json::from_str::<Words>(&stored).unwrap() == words);
        assert!(numbers(0..899_999) != words);
    }
}
