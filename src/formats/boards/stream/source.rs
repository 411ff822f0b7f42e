//! The part of a text file that is in memory. It grows only as far as it is asked about, so what is found in it
//! does not depend on how the bytes arrive.

use crate::formats::MAX_INSTANCE_BYTES;
use crate::formats::boards::scanner::cleaned;
use encoding_rs::{Decoder, UTF_8};
use nqc_check::file::MAX_EVIDENCE_BYTES;
use nqc_engine::runtime::out_of_memory;
use std::io::{self, Read};

const CHUNK_BYTES: usize = 64 << 10;

pub struct Source<R> {
    reader: R,
    decoder: Decoder,
    buffer: String,
    /// Where the text that is not yet taken starts. All other places count from there.
    start: usize,
    /// The line at `start`.
    pub line: u64,
    is_complete: bool,
    /// A `\n` at the start of the next chunk ends no further line.
    follows_return: bool,
    /// Without this, the text seems to end where the buffer does.
    pub may_read: bool,
    /// Why the text has seemed to end before it does. `WouldBlock` stands for a read that was not allowed.
    pub failure: Option<io::Error>,
}

pub fn too_large(limit: u64) -> io::Error {
    io::Error::other(format!("the board is larger than the limit of {} MiB", limit >> 20))
}

impl<R: Read> Source<R> {
    pub fn new(reader: R) -> Self {
        let (decoder, buffer) = (UTF_8.new_decoder(), String::new());
        Self {
            reader,
            decoder,
            buffer,
            start: 0,
            line: 1,
            is_complete: false,
            follows_return: false,
            may_read: true,
            failure: None,
        }
    }

    pub fn text(&self) -> &str {
        &self.buffer[self.start..]
    }

    pub fn take(&mut self, bytes: usize) -> &str {
        self.start += bytes;
        let taken = &self.buffer[self.start - bytes..self.start];
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count() as u64;
        taken
    }

    /// All of a text of which nothing was taken.
    pub fn into_text(mut self) -> io::Result<String> {
        while self.read_more() {}
        self.failure.map_or(Ok(self.buffer), Err)
    }

    #[inline]
    pub fn byte(&mut self, at: usize) -> Option<u8> {
        while self.start + at >= self.buffer.len() && self.read_more() {}
        self.buffer.as_bytes().get(self.start + at).copied()
    }

    /// The place after the next `\n`, or else the end of the text. `None` if that lies more than `most` bytes on.
    pub fn line_end_within(&mut self, from: usize, most: usize) -> Option<usize> {
        let mut searched = from;
        loop {
            let found = self.text()[searched..].find('\n').map(|offset| searched + offset + 1);
            searched = self.text().len();
            if found.is_some() || searched - from > most || !self.read_more() {
                return Some(found.unwrap_or(searched)).filter(|end| end - from <= most);
            }
        }
    }

    pub fn line_end(&mut self, from: usize) -> usize {
        self.line_end_within(from, usize::MAX).unwrap_or(from)
    }

    fn read_more(&mut self) -> bool {
        // JSON on one line, as we write boards and evidence, may be larger than any other text.
        let is_ours = self.text().starts_with("{\"");
        let limit = if is_ours { MAX_EVIDENCE_BYTES } else { MAX_INSTANCE_BYTES };
        if self.is_complete || self.failure.is_some() {
            return false;
        } else if self.text().len() as u64 > limit {
            self.failure = Some(too_large(limit));
        } else if !self.may_read {
            self.failure = Some(io::ErrorKind::WouldBlock.into());
        } else {
            self.failure =
                self.read_chunk().err().filter(|error| error.kind() != io::ErrorKind::Interrupted);
        }
        self.failure.is_none()
    }

    fn read_chunk(&mut self) -> io::Result<()> {
        // A small text is read in a small chunk, since clearing a large one would take longer than parsing it.
        let mut bytes = vec![0; CHUNK_BYTES.min(1024 + 4 * self.buffer.capacity())];
        let count = self.reader.read(&mut bytes)?;
        self.is_complete = count == 0;
        let mut decoded = String::with_capacity(3 * count + 16);
        // There is room for the longest result, so all is taken.
        let _ = self.decoder.decode_to_string(&bytes[..count], &mut decoded, self.is_complete);
        let fresh = decoded.strip_prefix('\n').filter(|_| self.follows_return).unwrap_or(&decoded);
        self.follows_return = decoded.ends_with('\r') || decoded.is_empty() && self.follows_return;
        self.buffer.drain(..std::mem::take(&mut self.start));
        if self.buffer.try_reserve(fresh.len()).is_err() {
            out_of_memory(2 * self.buffer.len());
        }
        self.buffer += &cleaned(fresh);
        Ok(())
    }
}
