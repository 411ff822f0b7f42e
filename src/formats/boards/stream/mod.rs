//! The boards of a file, one after another. Only the next one must be in memory, and each is parsed apart from
//! the others, so that threads can share that work and a bad one spoils no other.

mod layout;
mod plan;
mod source;

use super::npy::{self, Array};
use super::{Format, Hints, Reading, record};
use crate::formats::{MAX_INSTANCE_BYTES, ReadError};
use layout::{Layout, check_end_of_list};
use nqc_check::file::{EvidenceFile, EvidenceFileError};
use plan::{SAMPLE, sample};
use source::{Source, too_large};
use std::io::{self, BufReader, Chain, Cursor, Read};
use std::sync::Arc;

/// One board of a file, not yet parsed.
pub(crate) struct Piece {
    /// Its place, counted from 1, if the file holds several.
    pub number: Option<u64>,
    content: Content,
}

enum Content {
    /// With the line on which it starts.
    Text(String, u64, Arc<Hints>),
    Array(Vec<u8>, Arc<(Array, Hints)>),
    Failed(ReadError),
}

impl Piece {
    pub fn failed(error: impl ToString) -> Self {
        Self { number: None, content: Content::Failed(ReadError::anywhere(error.to_string())) }
    }

    pub fn is_failed(&self) -> bool {
        matches!(self.content, Content::Failed(_))
    }

    pub fn read(self) -> Result<Reading, ReadError> {
        match self.content {
            Content::Text(text, line, hints) => record::read(&text, &hints, line, record::accepted),
            Content::Array(bytes, how) => how.0.read(&bytes, &how.1, record::accepted),
            Content::Failed(error) => Err(error),
        }
    }

    /// The evidence, if this is an evidence file.
    pub fn evidence(&self) -> Result<Option<EvidenceFile>, EvidenceFileError> {
        match &self.content {
            Content::Text(text, ..) if EvidenceFile::is_one(text) => {
                EvidenceFile::read(text.as_bytes()).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub fn bytes(&self) -> usize {
        match &self.content {
            Content::Text(text, ..) => text.len(),
            Content::Array(bytes, _) => bytes.len(),
            Content::Failed(_) => 0,
        }
    }
}

pub(crate) struct Pieces<R> {
    state: State<R>,
    given: u64,
}

/// A reader with the bytes that were read ahead put back.
type Rewound<R> = Chain<Cursor<Vec<u8>>, R>;

enum State<R> {
    Unread(R, Hints),
    /// With the place from which the next record is cut.
    Text(Box<Source<Rewound<R>>>, Layout, usize, Arc<Hints>),
    /// With the number of boards that are left.
    Stack(Rewound<BufReader<Rewound<R>>>, Arc<(Array, Hints)>, usize),
    Done,
}

impl<R: Read> Pieces<R> {
    pub fn new(reader: R, hints: Hints) -> Self {
        Self { state: State::Unread(reader, hints), given: 0 }
    }

    /// For a caller that takes one board.
    pub fn only(mut self) -> Result<Piece, ReadError> {
        let first = self.next().ok_or_else(|| ReadError::anywhere("there is no board here"))?;
        match self.next().map(|second| second.content) {
            None => Ok(first),
            Some(Content::Text(_, line, _)) => {
                Err(ReadError::at(line, "a second board starts here, but only one is taken"))
            }
            Some(Content::Array(..)) => {
                Err(ReadError::anywhere("this is a stack of boards, but only one is taken"))
            }
            Some(Content::Failed(error)) => Err(error),
        }
    }

    /// The next piece if it is in memory. Reading on could keep those before it waiting for a pipe.
    pub fn next_if_ready(&mut self) -> Option<Piece> {
        match &mut self.state {
            State::Text(source, ..) => source.may_read = false,
            State::Stack(.., 1..) => {}
            _ => return None,
        }
        let piece = self.next();
        if let State::Text(source, ..) = &mut self.state {
            source.may_read = true;
        }
        piece
    }

    /// Returns the content of the only piece, unless there are several.
    fn start(&mut self, mut reader: R, hints: Hints) -> io::Result<Option<Content>> {
        let mut first = Vec::new();
        reader.by_ref().take(npy::MAGIC.len() as u64).read_to_end(&mut first)?;
        if first == npy::MAGIC {
            reader.by_ref().take(npy::MAX_HEADER_BYTES).read_to_end(&mut first)?;
            let mut first = Cursor::new(first);
            return self.start_array(
                Array::of(&mut first)?,
                BufReader::new(first.chain(reader)),
                hints,
            );
        } else if hints.format == Some(Format::Npy) {
            return Err(io::Error::other("this does not start like an .npy file"));
        }
        let mut source = Source::new(Cursor::new(first).chain(reader));
        let Some(plan) = plan::find(&mut source, &hints) else {
            return Ok(Some(Content::Text(source.into_text()?, 1, Arc::new(hints))));
        };
        self.state = State::Text(Box::new(source), plan.layout, plan.start, Arc::new(plan.hints));
        Ok(None)
    }

    fn start_array(
        &mut self,
        array: Array,
        mut reader: BufReader<Rewound<R>>,
        hints: Hints,
    ) -> io::Result<Option<Content>> {
        let mut head = Vec::new();
        if array.is_fortran {
            read_up_to(&mut reader, &mut head, array.bytes())?;
            head = array.in_usual_order(&head);
        }
        if let Some(&count @ 2..) = array.shape.first().filter(|_| array.bytes() > 0) {
            let (entry, first) = (array.entry(), count.min(SAMPLE));
            let ahead = if entry.shape.len() < 2 { first } else { 0 };
            read_up_to(&mut reader, &mut head, entry.bytes().saturating_mul(ahead))?;
            let is_board = |bytes: &&[u8]| entry.read(bytes, &hints, sample).is_ok_and(|own| own.2);
            let boards = head.chunks_exact(entry.bytes()).take(first).filter(is_board);
            if entry.shape.len() == 2 || 3 * boards.count() >= first {
                let cells = Cursor::new(head).chain(reader);
                self.state = State::Stack(cells, Arc::new((entry, hints)), count);
                return Ok(None);
            }
        }
        read_up_to(&mut reader, &mut head, array.bytes())?;
        refuse_more(&mut reader)?;
        Ok(Some(Content::Array(head, Arc::new((array, hints)))))
    }

    /// The next of several pieces.
    fn advance(&mut self) -> io::Result<Option<Content>> {
        match &mut self.state {
            State::Text(source, layout, from, hints) => {
                let record = layout.cut(source, *from, &hints.symbols);
                if record.is_none() && *layout == Layout::List {
                    source.byte(MAX_INSTANCE_BYTES as usize);
                }
                match (source.failure.take(), record) {
                    (Some(error), _)
                        if error.kind() == io::ErrorKind::WouldBlock && !source.may_read =>
                    {
                        Ok(None)
                    }
                    (Some(error), _) => Err(error),
                    (None, Some(record)) => {
                        source.take(record.start);
                        let (line, text) = (source.line, source.text()[..record.len()].to_owned());
                        // The last byte stays, so that only the first record is cut from place 0.
                        *from = text.chars().next_back().map_or(0, char::len_utf8);
                        source.take(text.len() - *from);
                        Ok(Some(Content::Text(text, line, hints.clone())))
                    }
                    (None, None) => {
                        let fault = check_end_of_list(&source.text()[*from..]).err();
                        let fault = fault.filter(|_| *layout == Layout::List);
                        let error = fault.map(|fault| {
                            Content::Failed(fault.located(source.text(), source.line))
                        });
                        self.state = State::Done;
                        Ok(error)
                    }
                }
            }
            State::Stack(reader, _, 0) => refuse_more(reader).map(|()| None),
            State::Stack(reader, how, left) => {
                let mut bytes = Vec::new();
                read_up_to(reader, &mut bytes, how.0.bytes())?;
                *left -= 1;
                Ok(Some(Content::Array(bytes, how.clone())))
            }
            State::Unread(..) | State::Done => Ok(None),
        }
    }
}

impl<R: Read> Iterator for Pieces<R> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        match std::mem::replace(&mut self.state, State::Done) {
            State::Unread(reader, hints) => match self.start(reader, hints) {
                Ok(Some(content)) => return Some(Piece { number: None, content }),
                Err(error) => return Some(Piece::failed(error)),
                Ok(None) => {}
            },
            started => self.state = started,
        }
        let content = self.advance().unwrap_or_else(|error| {
            self.state = State::Done;
            Some(Piece::failed(error).content)
        })?;
        self.given += 1;
        Some(Piece { number: Some(self.given), content })
    }
}

fn read_up_to(reader: &mut impl Read, bytes: &mut Vec<u8>, length: usize) -> io::Result<()> {
    if length as u64 > MAX_INSTANCE_BYTES {
        return Err(too_large(MAX_INSTANCE_BYTES));
    }
    let lacking = length.saturating_sub(bytes.len());
    bytes.reserve(lacking);
    if reader.take(lacking as u64).read_to_end(bytes)? < lacking {
        return Err(io::Error::other("the array is cut short"));
    }
    Ok(())
}

fn refuse_more(reader: &mut impl Read) -> io::Result<()> {
    let cause = "more bytes follow the array; to hold several boards, save one numpy.stack of them";
    if reader.read(&mut [0])? == 0 { Ok(()) } else { Err(io::Error::other(cause)) }
}
