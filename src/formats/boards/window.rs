//! The part of a text file that is in memory: decoded, and with `\n` for every line end.

use crate::formats::text::{cleaned, encoding_of};
use encoding_rs::Decoder;
use nqc_engine::runtime::out_of_memory;
use std::io::{self, Read};

const CHUNK_BYTES: usize = 64 << 10;

pub struct Window<R> {
    source: R,
    decoder: Decoder,
    text: String,
    /// Where the text that is not yet taken starts.
    start: usize,
    /// The line at `start`.
    pub line: u64,
    pub is_complete: bool,
    /// A `\n` at the start of the next chunk ends no further line.
    follows_return: bool,
}

impl<R: Read> Window<R> {
    /// `first` has been read from the source, and is at least 4 bytes unless that is all.
    pub fn new(first: &[u8], source: R) -> Self {
        let decoder = encoding_of(first).new_decoder_with_bom_removal();
        let mut window = Self {
            source,
            decoder,
            text: String::new(),
            start: 0,
            line: 1,
            is_complete: false,
            follows_return: false,
        };
        window.append(first);
        window
    }

    pub fn text(&self) -> &str {
        &self.text[self.start..]
    }

    pub fn take_all(&mut self) -> String {
        self.text.drain(..std::mem::take(&mut self.start));
        std::mem::take(&mut self.text)
    }

    pub fn replace_all(&mut self, text: String) {
        (self.text, self.start) = (text, 0);
    }

    pub fn advance(&mut self, bytes: usize) {
        self.line +=
            self.text().as_bytes()[..bytes].iter().filter(|&&byte| byte == b'\n').count() as u64;
        self.start += bytes;
    }

    /// Reads what the source has ready, and goes on until the text has this length.
    pub fn fill(&mut self, length: usize) -> io::Result<()> {
        self.text.drain(..std::mem::take(&mut self.start));
        let mut chunk = vec![0; CHUNK_BYTES];
        while !self.is_complete {
            let count = match self.source.read(&mut chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                read => read?,
            };
            self.is_complete = count == 0;
            self.append(&chunk[..count]);
            if self.text.len() >= length {
                break;
            }
        }
        Ok(())
    }

    fn append(&mut self, bytes: &[u8]) {
        let mut decoded = String::with_capacity(3 * bytes.len() + 16);
        // There is room for the longest result, so all is taken.
        let _ = self.decoder.decode_to_string(bytes, &mut decoded, self.is_complete);
        if decoded.is_empty() {
            return;
        }
        let fresh = decoded.strip_prefix('\n').filter(|_| self.follows_return).unwrap_or(&decoded);
        self.follows_return = decoded.ends_with('\r');
        if self.text.try_reserve(fresh.len()).is_err() {
            out_of_memory(2 * self.text.len());
        }
        self.text += &cleaned(fresh);
    }
}
