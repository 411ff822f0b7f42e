//! Which files a new output may replace. What no reader recognises is valuable.

use super::{Document, bytes_of};
use crate::formats::MAX_INSTANCE_BYTES;
use crate::formats::boards::{Format, Hints, Pieces, write_instance};
use crate::formats::evidence_file::EvidenceFile;
use crate::formats::solvers::Language;
use crate::model::board::Base;
use crate::model::evidence::Evidence;
use std::fs::File;
use std::io::{self, Read, Seek};

/// Enough for the opening of a formula, and for the first completion of a pool.
const START_BYTES: u64 = 255;
const CHECKPOINT_STARTS: [&[u8]; 2] = [b"nqc-threshold-", b"nqc-parts-"];
/// A larger proof has taken a long search.
const MAX_BYTES_OF_CHEAP_PROOF: u64 = 8 << 20;
const BYTES_COMPARED_AT_ONCE: u64 = 1 << 16;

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
        let format = reading.origin.outer();
        let is_written_from = |base| {
            write_instance(&reading.instance, format, base).is_ok_and(|own| own.bytes == bytes)
        };
        [Base::One, Base::Zero].into_iter().any(is_written_from).then_some(Self::Board(format))
    }
}

/// The rule for an output of any kind.
pub fn is_same_kind_of_output(old: &File, new: &File) -> bool {
    match CheapKind::of(new) {
        Some(kind) => CheapKind::of(old) == Some(kind),
        None => EvidenceFile::in_open_file(new).is_some_and(|new| new.may_replace(old, true)),
    }
}

impl EvidenceFile {
    /// Whether `old` is the same result and no stronger, or with `of_any_board` as cheap as this one.
    pub(crate) fn may_replace(&self, old: &File, of_any_board: bool) -> bool {
        let Some(stored) = Self::in_open_file(old) else { return false };
        let is_small = old.metadata().is_ok_and(|own| own.len() <= MAX_BYTES_OF_CHEAP_PROOF);
        let is_cheap =
            stored.is_plain_answer() && (is_small || !stored.evidence.is_proof_by_search());
        self.shows_all_of(&stored) || of_any_board && is_cheap && self.is_plain_answer()
    }

    /// Whether `solve` or `cover` wrote it, for a board that the user has. A hunt's blocker names no stage.
    fn is_plain_answer(&self) -> bool {
        let claims_more = matches!(self.evidence, Evidence::First(_) | Evidence::Maximum(_));
        self.decided_by.is_some() && self.threshold.is_none() && !claims_more
    }

    fn shows_all_of(&self, old: &Self) -> bool {
        let is_as_strong = match (&self.evidence, &old.evidence) {
            (Evidence::First(new), Evidence::First(old)) => new.completion() == old.completion(),
            (Evidence::Maximum(new), Evidence::Maximum(old)) => {
                new.queens.len() >= old.queens.len()
                    && new.upper <= old.upper
                    && new.least_cover().is_some() >= old.least_cover().is_some()
            }
            (_, Evidence::First(_) | Evidence::Maximum(_)) => false,
            (new, old) => new.verdict() == old.verdict(),
        };
        is_as_strong && old.threshold.is_none() && old.instance == self.instance
    }
}

/// A run finds its checkpoint, and evidence its pool, by the file's name. So those cannot be kept under another.
pub fn refuse_if_needed_by_name(file: &File) -> io::Result<()> {
    let start = start_of(file)?;
    let held = if CHECKPOINT_STARTS.iter().any(|known| start.starts_with(known)) {
        "a checkpoint or a shard"
    } else if starts_with_permutation(&start) {
        "the pool of a threshold's evidence"
    } else {
        return Ok(());
    };
    Err(io::Error::other(format!("it is {held}, which would be lost; choose another name")))
}

pub fn have_equal_bytes(mut one: &File, mut other: &File) -> bool {
    let mut compare = || {
        if one.metadata()?.len() != other.metadata()?.len() {
            return Ok(false);
        }
        one.rewind().and(other.rewind())?;
        loop {
            let [own, theirs] = [one, other].map(|file| next_bytes(file, BYTES_COMPARED_AT_ONCE));
            let own = own?;
            if own != theirs? || own.is_empty() {
                return io::Result::Ok(own.is_empty());
            }
        }
    };
    compare().unwrap_or(false)
}

fn start_of(mut file: &File) -> io::Result<Vec<u8>> {
    file.rewind()?;
    next_bytes(file, START_BYTES)
}

fn next_bytes(file: &File, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(most).read_to_end(&mut bytes).map(|_| bytes)
}

/// Of the bytes 1 to n, for some n from 4 on.
fn starts_with_permutation(bytes: &[u8]) -> bool {
    let (mut is_seen, mut largest) = ([false; 256], 0);
    for (length, &byte) in (1..).zip(bytes) {
        if byte == 0 || std::mem::replace(&mut is_seen[usize::from(byte)], true) {
            return false;
        }
        largest = largest.max(usize::from(byte));
        if largest == length && length >= 4 {
            return true;
        }
    }
    false
}
