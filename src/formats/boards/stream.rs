//! The boards of a file, one after another. Only the next one must be in memory, and each is
//! parsed apart from the others, so that threads can share that work and a bad one spoils no other.

use super::fault::Kinship;
use super::layout::{Cut, Layout};
use super::plan::{self, LOOKS, Plan, SAMPLE, SHORT_BYTES};
use super::recognise::{read_quoted, recognise};
use super::review::reviewed;
use super::window::Window;
use super::{Format, Hints, Reading, notation, npy};
use crate::formats::{MAX_INSTANCE_BYTES, ReadError};
use nqc_check::file::{EvidenceFile, EvidenceFileError, MAX_EVIDENCE_BYTES};
use std::io::{self, Read};
use std::sync::Arc;

/// One board of a file, not yet parsed.
pub(crate) struct Piece {
    /// Its place, counted from 1, if the file holds several.
    pub number: Option<u64>,
    pub line: u64,
    content: Content,
}

enum Content {
    Text(String, Arc<Hints>),
    Array(Vec<u8>, Arc<(npy::Header, Hints)>),
    Read(Result<Reading, ReadError>),
}

impl Piece {
    fn whole(content: Content) -> Self {
        Self { number: None, line: 1, content }
    }

    pub fn failed(error: impl ToString) -> Self {
        Self::whole(Content::Read(Err(ReadError::anywhere(error.to_string()))))
    }

    pub fn is_failed(&self) -> bool {
        matches!(self.content, Content::Read(Err(_)))
    }

    pub fn read(self) -> Result<Reading, ReadError> {
        match self.content {
            Content::Text(text, hints) => {
                recognise(&text, &hints).map_err(|fault| fault.located(&text, self.line))
            }
            Content::Array(bytes, how) => {
                reviewed(how.0.board(&bytes, &how.1), &how.1).map_err(|fault| fault.located("", 0))
            }
            Content::Read(result) => result,
        }
    }

    /// The evidence, if this is an evidence file.
    pub fn evidence(&self) -> Result<Option<EvidenceFile>, EvidenceFileError> {
        match &self.content {
            Content::Text(text, _) if EvidenceFile::is_one(text) => {
                EvidenceFile::read(text.as_bytes()).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub fn bytes(&self) -> usize {
        match &self.content {
            Content::Text(text, _) => text.len(),
            Content::Array(bytes, _) => bytes.len(),
            Content::Read(_) => 0,
        }
    }
}

pub(crate) struct Pieces<R> {
    state: State<R>,
    given: u64,
}

enum State<R> {
    Unread(R, Hints),
    Text(Box<Window<R>>, Layout, Arc<Hints>),
    /// With the number of boards that are left.
    Stack(io::Chain<io::Cursor<Vec<u8>>, io::BufReader<R>>, Arc<(npy::Header, Hints)>, usize),
    Done,
}

impl<R: Read> Pieces<R> {
    pub fn new(source: R, hints: Hints) -> Self {
        Self { state: State::Unread(source, hints), given: 0 }
    }

    /// For a caller that takes one board.
    pub fn only(mut self) -> Result<Piece, ReadError> {
        let first = self.next().ok_or_else(|| ReadError::anywhere("there is no board here"))?;
        match self.next() {
            None => Ok(first),
            Some(Piece { line, content: Content::Text(..), .. }) => {
                Err(ReadError::at(line, "a second board starts here, but only one is taken"))
            }
            Some(Piece { content: Content::Read(Err(error)), .. }) => Err(error),
            Some(_) => Err(ReadError::anywhere("this is a stack of boards, but only one is taken")),
        }
    }

    /// The next piece if it is in memory. Reading on could keep those before it waiting for a pipe.
    pub fn next_if_ready(&mut self) -> Option<Piece> {
        let piece = match &mut self.state {
            State::Text(window, layout, hints) => {
                match layout.cut(window.text(), window.is_complete, &hints.symbols) {
                    Cut::Piece(range, done) => Some(take_piece(window, range, done, hints)),
                    _ => None,
                }
            }
            State::Stack(.., 1..) => return self.next(),
            _ => None,
        };
        piece.map(|piece| self.numbered(piece))
    }

    fn numbered(&mut self, piece: Piece) -> Piece {
        self.given += 1;
        Piece { number: Some(self.given), ..piece }
    }

    /// Returns the only piece, unless there are several.
    fn start(&mut self, mut source: R, hints: Hints) -> io::Result<Option<Piece>> {
        let mut first = Vec::new();
        source.by_ref().take(npy::MAGIC.len() as u64).read_to_end(&mut first)?;
        if first == npy::MAGIC {
            let hints = Hints { read_quoted: Some(read_quoted), ..hints };
            return self.start_array(io::BufReader::new(source), hints);
        }
        if first.starts_with(b"PK\x03\x04") || first.starts_with(b"\x1f\x8b") {
            return Err(io::Error::other(
                "this is a compressed file, such as .gz, .npz or .xlsx; unpack it first",
            ));
        }
        if hints.format == Some(Format::Npy) {
            return Err(io::Error::other("this does not start like an .npy file"));
        }
        let mut window = Box::new(Window::new(&first, source));
        let plan = loop {
            let length = window.text().len();
            let limit = limit_for(window.text());
            if length > limit {
                return Err(too_large(limit));
            }
            let look = LOOKS.into_iter().find(|&look| look > length).unwrap_or(limit + 1);
            // While a text is short, each read may show its layout.
            let wanted = if length < SHORT_BYTES { length + 1 } else { look };
            window.fill(wanted)?;
            if window.text().len() >= wanted
                && let Some(plan) = plan::evident(window.text(), &hints)
            {
                break plan;
            } else if window.is_complete {
                match one_or_many(&mut window, hints) {
                    Ok(plan) => break plan,
                    Err(only) => return Ok(Some(Piece::whole(*only))),
                }
            }
        };
        window.advance(plan.preamble);
        self.state = State::Text(window, plan.layout, Arc::new(plan.hints));
        Ok(None)
    }

    fn start_array(
        &mut self,
        mut source: io::BufReader<R>,
        hints: Hints,
    ) -> io::Result<Option<Piece>> {
        let header = npy::Header::read(&mut source)
            .map_err(|fault| io::Error::other(fault.located("", 0)))?;
        let mut head = Vec::new();
        if header.is_fortran {
            read_up_to(&mut source, &mut head, header.bytes())?;
            head = header.in_usual_order(&head);
        }
        if let Some(&count) = header.shape.first().filter(|&&count| count > 1 && header.bytes() > 0)
        {
            let entry = header.of_entry();
            let sample = count.min(SAMPLE);
            if entry.shape.len() < 2 {
                read_up_to(&mut source, &mut head, entry.bytes().saturating_mul(sample))?;
            }
            let is_board = |bytes: &&[u8]| {
                entry.board(bytes, &hints).is_ok_and(|reading| reading.stands_alone)
            };
            let boards = || head.chunks_exact(entry.bytes()).take(sample).filter(is_board).count();
            if entry.shape.len() == 2 || plan::is_enough(boards(), sample) {
                let cells = io::Cursor::new(head).chain(source);
                self.state = State::Stack(cells, Arc::new((entry, hints)), count);
                return Ok(None);
            }
        }
        read_up_to(&mut source, &mut head, header.bytes())?;
        refuse_more(&mut source)?;
        Ok(Some(Piece::whole(Content::Array(head, Arc::new((header, hints))))))
    }

    fn advance(&mut self) -> io::Result<Option<Piece>> {
        match std::mem::replace(&mut self.state, State::Done) {
            State::Unread(source, hints) => match self.start(source, hints)? {
                Some(only) => Ok(Some(only)),
                None => self.advance(),
            },
            State::Text(mut window, layout, hints) => loop {
                match layout.cut(window.text(), window.is_complete, &hints.symbols) {
                    Cut::Piece(range, done) => {
                        let piece = take_piece(&mut window, range, done, &hints);
                        self.state = State::Text(window, layout, hints);
                        return Ok(Some(self.numbered(piece)));
                    }
                    Cut::End => return Ok(None),
                    Cut::Broken(fault) => {
                        return Err(io::Error::other(fault.located(window.text(), window.line)));
                    }
                    Cut::NeedsMore(done) => window.advance(done),
                }
                let (length, limit) = (window.text().len(), limit_for(window.text()));
                if length > limit {
                    return Err(too_large(limit));
                }
                window.fill(if length < SHORT_BYTES { 0 } else { (2 * length).min(limit + 1) })?;
            },
            State::Stack(mut source, how, left @ 1..) => {
                let mut bytes = Vec::new();
                read_up_to(&mut source, &mut bytes, how.0.bytes())?;
                self.state = State::Stack(source, how.clone(), left - 1);
                Ok(Some(self.numbered(Piece::whole(Content::Array(bytes, how)))))
            }
            State::Stack(mut source, ..) => refuse_more(&mut source).map(|()| None),
            State::Done => Ok(None),
        }
    }
}

impl<R: Read> Iterator for Pieces<R> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        match self.advance() {
            Ok(piece) => piece,
            Err(error) if self.given > 0 => Some(self.numbered(Piece::failed(error))),
            Err(error) => Some(Piece::failed(error)),
        }
    }
}

/// The plan for a whole text that has shown none so far, or else its one board.
fn one_or_many<R: Read>(window: &mut Window<R>, hints: Hints) -> Result<Plan, Box<Content>> {
    let text = window.text();
    if EvidenceFile::is_one(text) && !text.trim_end().contains("}\n{") {
        return Err(Content::Text(window.take_all(), Arc::new(hints)).into());
    }
    let only = recognise(text, &hints);
    if only.as_ref().is_err_and(|fault| fault.kinship < Kinship::Decisive) {
        if let Some(plan) = plan::likeliest(text, &hints) {
            return Ok(plan);
        } else if let Some(plain) = notation::plain(text)
            && let Some(plan) = plan::likeliest(&plain, &hints)
        {
            window.replace_all(plain);
            return Ok(plan);
        }
    }
    Err(Content::Read(only.map_err(|fault| fault.located(text, 1))).into())
}

fn take_piece<R: Read>(
    window: &mut Window<R>,
    range: std::ops::Range<usize>,
    done: usize,
    hints: &Arc<Hints>,
) -> Piece {
    let text = window.text()[range.clone()].to_owned();
    window.advance(range.start);
    let line = window.line;
    window.advance(done - range.start);
    Piece { number: None, line, content: Content::Text(text, hints.clone()) }
}

/// Our own JSON, of a board or of evidence, may be larger than any other text.
fn limit_for(text: &str) -> usize {
    let is_ours =
        ["{\"format\":", "{\"n\":", "{\"board\":"].iter().any(|own| text.starts_with(own));
    let limit = if is_ours { MAX_EVIDENCE_BYTES } else { MAX_INSTANCE_BYTES };
    limit.try_into().unwrap_or(usize::MAX - 1)
}

fn too_large(limit: usize) -> io::Error {
    io::Error::other(format!("the board is larger than the limit of {} MiB", limit >> 20))
}

fn read_up_to(source: &mut impl Read, bytes: &mut Vec<u8>, length: usize) -> io::Result<()> {
    if length as u64 > MAX_INSTANCE_BYTES {
        return Err(too_large(MAX_INSTANCE_BYTES as usize));
    }
    let lacking = length.saturating_sub(bytes.len());
    bytes.reserve(lacking.min(SHORT_BYTES));
    if source.take(lacking as u64).read_to_end(bytes)? < lacking {
        return Err(io::Error::other("the array is cut short"));
    }
    Ok(())
}

fn refuse_more(source: &mut impl Read) -> io::Result<()> {
    let cause = "more bytes follow the array; to hold several boards, save one numpy.stack of them";
    if source.read(&mut [0])? == 0 { Ok(()) } else { Err(io::Error::other(cause)) }
}
