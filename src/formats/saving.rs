//! Which files an ordinary output may replace. What no reader recognises is valuable.

use super::MAX_INSTANCE_BYTES;
use super::board_writer::write_instance;
use super::boards::{Format, Hints, Pieces};
use super::seal::Document;
use super::solvers::Language;
use nqc_check::file::EvidenceFile;
use nqc_engine::board::Base;
use nqc_engine::output::{Output, announce, bytes_of, may_replace, start_of};
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

/// Writes a file of any kind.
pub(crate) fn save(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    Output::open(path)?.write(is_same_kind_of_output, write).map(announce)
}

/// The outputs that are made again in a moment, if they are as we wrote them.
#[derive(PartialEq)]
enum CheapKind {
    Document(Document),
    ForSolvers(Language),
    Board(Format),
}

impl CheapKind {
    fn of(file: &File) -> Option<Self> {
        if let Some(language) = Language::of_our_file(&start_of(file).ok()?) {
            return Some(Self::ForSolvers(language));
        }
        let bytes = bytes_of(file, MAX_INSTANCE_BYTES).ok()?;
        Document::of(&bytes).map(Self::Document).or_else(|| Self::of_board(&bytes))
    }

    /// One board, and not a byte besides what `export` would write for it.
    fn of_board(bytes: &[u8]) -> Option<Self> {
        let reading = Pieces::new(bytes, Hints::default()).only().ok()?.read().ok()?;
        let is_written_as = |format: &Format| {
            let written = |base| write_instance(&reading.instance, *format, base, false);
            [Base::One, Base::Zero].into_iter().flat_map(written).any(|own| own.bytes == bytes)
        };
        reading
            .origin
            .container
            .into_iter()
            .chain([reading.origin.format])
            .find(is_written_as)
            .map(Self::Board)
    }
}

fn is_same_kind_of_output(old: &File, new: &File) -> bool {
    match CheapKind::of(new) {
        Some(kind) => CheapKind::of(old) == Some(kind),
        None => EvidenceFile::in_open_file(new).is_some_and(|new| may_replace(&new, old, true)),
    }
}
