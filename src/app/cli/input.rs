//! Where instances come from: files, standard input, or `-n` with `--queens`.

use super::destinations::claim_inputs;
use super::output::{Done, about, failure, name_of, warn};
use super::signals::was_interrupted;
use super::unused::{READING, has_no_use_for};
use crate::formats::values::board_size;
use crate::formats::{self, Format, Hints, Interface, Origin, Piece, Pieces, ReadOptions, Reading};
use nqc_check::file::EvidenceFile;
use nqc_engine::board::Instance;
use serde::Serialize;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Large boards travel alone.
const MAX_BYTES_PER_CHUNK: usize = 64 << 10;

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputFlags {
    /// Boards in any format, one or many to a file; - is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The board size, for --queens and for files that do not state it
    #[arg(short, long = "size", value_parser = board_size)]
    pub n: Option<u32>,
    /// Queens, as "b4 d5", "5,2 4,4" or "[2, 4, 1, 3]"; with a file, they are added to its boards
    #[arg(long, value_name = "SQUARES")]
    queens: Option<String>,
    #[command(flatten)]
    read: ReadFlags,
    /// The instance of a checkpoint, in place of any other.
    #[arg(skip)]
    pub stored: Option<Instance>,
    /// What --queens gave on the first board. It holds for all others of that size.
    #[arg(skip)]
    added: OnceLock<Reading>,
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Input")]
pub struct ReadFlags {
    #[command(flatten)]
    options: ReadOptions,
    /// Take only this board of a file, counted from 1
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u64).range(1..))]
    board: Option<u64>,
}

/// Which board of which file.
#[derive(Clone, Copy, Default)]
pub struct Source<'a> {
    /// `None` for the flags.
    pub path: Option<&'a Path>,
    /// The place of the file among those given.
    pub file_index: usize,
    /// The place of the board, if the file holds several.
    pub number: Option<u64>,
}

#[derive(Serialize)]
struct Labelled<Fields> {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    board: Option<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
    #[serde(flatten)]
    fields: Fields,
}

impl Source<'_> {
    /// A result's JSON fields, after `file`, `board` and `warnings`.
    pub fn labelled<Fields: Serialize>(
        &self,
        warnings: &[String],
        fields: Fields,
    ) -> impl Serialize + use<Fields> {
        let file = self.path.map(|path| path.to_string_lossy().into_owned());
        Labelled { file, board: self.number, warnings: warnings.to_vec(), fields }
    }

    pub fn name(&self) -> String {
        let file = self.path.map_or("--queens".into(), name_of);
        match self.number {
            Some(number) => format!("{file}: board {number}"),
            None => file,
        }
    }
}

pub struct Board<'a> {
    pub source: Source<'a>,
    pub instance: Instance,
    /// `None` if nothing was read.
    pub origin: Option<Origin>,
    pub warnings: Vec<String>,
    ignores_base: bool,
}

impl<'a> Board<'a> {
    fn unread(source: Source<'a>, instance: Instance) -> Self {
        Self { source, instance, origin: None, warnings: Vec::new(), ignores_base: true }
    }

    pub fn warn_if_base_is_unused(&self) {
        if let Some(origin) = self.origin.filter(|_| self.ignores_base) {
            let name = self.source.name();
            has_no_use_for(
                "base",
                format_args!("{name} was read as {origin}, which fixes its own"),
            );
        }
    }

    pub fn labelled<Fields: Serialize>(&self, fields: Fields) -> impl Serialize + use<Fields> {
        self.source.labelled(&self.warnings, fields)
    }

    /// The end of an answer for people, so that a misreading shows at once.
    pub fn as_read(&self) -> String {
        self.origin
            .map_or(String::new(), |origin| format!(" [{origin}: {}]", self.instance.summary()))
    }
}

/// A board that is not yet parsed.
pub struct Entry<'a> {
    pub source: Source<'a>,
    piece: Option<Piece>,
}

/// The boards of some files, in order.
pub struct Entries<'a> {
    files: std::iter::Enumerate<std::slice::Iter<'a, PathBuf>>,
    open: Option<(Source<'a>, Pieces<Box<dyn Read + Send>>)>,
    hints: Hints,
    only: Option<u64>,
    /// The flags give the one board.
    is_from_flags: bool,
}

impl<'a> Entries<'a> {
    /// The next entry, and up to `most` in all if they are at hand.
    pub fn chunk(&mut self, most: usize) -> Vec<Entry<'a>> {
        let mut chunk: Vec<_> = self.next().into_iter().collect();
        let mut bytes = 0;
        while let Some((source, pieces)) = &mut self.open
            && chunk.len() < most
            && bytes < MAX_BYTES_PER_CHUNK
            && let Some(piece) = pieces.next_if_ready()
        {
            bytes += piece.bytes();
            chunk.push(Entry::of(*source, piece));
        }
        chunk
    }

    fn first_of(&mut self, source: Source<'a>, path: &Path) -> Piece {
        let file: Box<dyn Read + Send> = match std::fs::File::open(path) {
            _ if path == Path::new("-") => Box::new(io::stdin()),
            Ok(file) => Box::new(file),
            Err(error) => return Piece::failed(error),
        };
        let mut pieces = Pieces::new(file, self.hints.clone());
        let Some(wanted) = self.only else {
            let first = pieces.next().unwrap_or_else(|| Piece::failed("there is no board here"));
            self.open = Some((source, pieces));
            return first;
        };
        let found = pieces.find(|piece| piece.number.unwrap_or(1) == wanted || piece.is_failed());
        found.unwrap_or_else(|| Piece::failed(format!("there is no board {wanted}")))
    }
}

impl<'a> Iterator for Entries<'a> {
    type Item = Entry<'a>;

    fn next(&mut self) -> Option<Entry<'a>> {
        if std::mem::take(&mut self.is_from_flags) {
            return Some(Entry { source: Source::default(), piece: None });
        }
        if let Some((source, pieces)) = &mut self.open
            && !was_interrupted()
            && let Some(piece) = pieces.next()
        {
            return Some(Entry::of(*source, piece));
        }
        self.open = None;
        let (file_index, path) = self.files.next()?;
        let source = Source { path: Some(path), file_index, number: None };
        Some(Entry::of(source, self.first_of(source, path)))
    }
}

impl<'a> Entry<'a> {
    fn of(source: Source<'a>, piece: Piece) -> Self {
        Self { source: Source { number: piece.number, ..source }, piece: Some(piece) }
    }

    /// For an entry of a file.
    pub fn read(self) -> Done<Board<'a>> {
        let source = self.source;
        let piece = self.piece.ok_or_else(|| failure("there is no file"))?;
        let reading =
            piece.read().map_err(|error| failure(format!("{}: {error}", source.name())))?;
        // Once for each file is enough for people.
        static LAST_FILE_WARNED: AtomicUsize = AtomicUsize::new(usize::MAX);
        let Reading { instance, origin, warnings, ignores_base, .. } = reading;
        if !warnings.is_empty()
            && LAST_FILE_WARNED.swap(source.file_index, Relaxed) != source.file_index
        {
            warn(format!("{}: {}", source.name(), warnings.join("; ")));
        }
        Ok(Board { source, instance, origin: Some(origin), warnings, ignores_base })
    }
}

impl InputFlags {
    pub fn are_given(&self) -> bool {
        !self.files.is_empty() || self.n.is_some() || self.queens.is_some()
    }

    pub fn entries(&self) -> Done<Entries<'_>> {
        if self.stored.is_none() && self.files.is_empty() && self.n.is_none() {
            return Err(failure(
                "give an instance: a FILE, - for standard input, or -n with --queens",
            ));
        }
        if self.files.is_empty() {
            let flags = if self.queens.is_some() { "format diagonals board" } else { READING };
            has_no_use_for(flags, "no file is read");
        }
        Ok(Entries {
            is_from_flags: self.files.is_empty(),
            ..self.read.entries(&self.files, self.n)?
        })
    }

    /// Whether this entry is the only one.
    pub fn is_alone(&self, entry: &Entry) -> bool {
        self.files.len() <= 1 && (entry.source.number.is_none() || self.read.board.is_some())
    }

    pub fn board<'a>(&self, entry: Entry<'a>) -> Done<Board<'a>> {
        let mut board = match (&self.stored, entry.piece.is_some()) {
            (_, true) => entry.read()?,
            (Some(stored), _) => Board::unread(entry.source, stored.clone()),
            (None, _) => Board::unread(
                entry.source,
                Instance::new(self.n.unwrap_or_default()).map_err(failure)?,
            ),
        };
        if let Some(queens) = &self.queens {
            let n = board.instance.n();
            let added = match self.added.get().filter(|added| added.instance.n() == n) {
                Some(added) => added.clone(),
                None => {
                    formats::read_queens(queens, &self.read.hints(Some(n))?, board.origin.is_some())
                        .map_err(|error| failure(format!("--queens: {error}")))?
                }
            };
            board.instance = board.instance.joined(&added.instance);
            board.origin.get_or_insert(added.origin);
            board.warnings.extend(added.warnings.iter().cloned());
            board.ignores_base &= added.ignores_base;
            self.added.get_or_init(|| {
                added.warnings.iter().for_each(|warning| warn(format!("--queens: {warning}")));
                added
            });
        }
        if board.source.path.is_none()
            && let Some(origin) = board.origin
        {
            let unused = match origin.format {
                Format::Grid => "",
                Format::Vector => "queen-symbol blocked-symbol",
                _ => "queen-symbol blocked-symbol empty-symbol",
            };
            has_no_use_for(unused, format_args!("--queens was read as {origin}"));
        }
        board.warn_if_base_is_unused();
        Ok(board)
    }

    /// The only board, and its evidence if it came from an evidence file.
    pub fn load_one(&self) -> Done<(Board<'_>, Option<EvidenceFile>)> {
        let entry = self.entries()?.next().filter(|entry| self.is_alone(entry));
        self.with_evidence(entry.ok_or_else(takes_one)?)
    }

    pub fn with_evidence<'a>(&self, entry: Entry<'a>) -> Done<(Board<'a>, Option<EvidenceFile>)> {
        // With more queens, the evidence is about another board.
        let file = match (&entry.piece, entry.source.path, &self.queens) {
            (Some(piece), Some(path), None) => piece.evidence().map_err(about(path))?,
            _ => None,
        };
        Ok((self.board(entry)?, file))
    }
}

pub fn takes_one() -> super::output::Failure {
    failure("this command takes one instance; --board picks one from a file of several")
}

impl ReadFlags {
    pub fn entries<'a>(&self, files: &'a [PathBuf], n: Option<u32>) -> Done<Entries<'a>> {
        claim_inputs(files)?;
        let files = files.iter().enumerate();
        Ok(Entries {
            files,
            open: None,
            hints: self.hints(n)?,
            only: self.board,
            is_from_flags: false,
        })
    }

    pub fn only_board(&self, path: &Path, n: Option<u32>) -> Done<Instance> {
        let files = [path.to_owned()];
        let entry = self.entries(&files, n)?.next();
        match entry.filter(|entry| entry.source.number.is_none() || self.board.is_some()) {
            Some(entry) => Ok(entry.read()?.instance),
            None => Err(about(path)("this holds several boards, but only one is taken")),
        }
    }

    fn hints(&self, n: Option<u32>) -> Done<Hints> {
        let options = ReadOptions { n, interface: Interface::CommandLine, ..self.options.clone() };
        options.hints().map_err(failure)
    }
}

/// The one board in a file that needs no flags.
pub fn read_one(path: &Path) -> Done<Instance> {
    ReadFlags::default().only_board(path, None)
}
