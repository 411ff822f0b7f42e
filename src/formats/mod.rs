//! Reads and writes files.

mod atomic;
mod detect;
mod draft;
mod evidence_file;
mod export;
mod grid;
mod keyed;
mod lists;
mod opb;
mod pbp;
mod pool_file;
mod text;
mod tokens;
mod write;

pub(crate) use atomic::{ensure_writable, refuse_if_read_only, write_atomically};
pub(crate) use evidence_file::{EvidenceFile, EvidenceFileError, deserialize_instance};
pub(crate) use export::{write_cnf, write_lp};
pub(crate) use lists::read_queens;
pub(crate) use opb::Formula;
pub(crate) use pbp::write_pbp;
pub(crate) use pool_file::{read_pool, write_pool};
pub(crate) use text::{escaped, read_limited};
pub(crate) use write::{grid_rows, write_instance};

use crate::board::Instance;
use crate::evidence::Evidence;
use draft::Draft;
use std::fmt;

pub(crate) const MAX_INSTANCE_BYTES: u64 = 256 << 20;
pub(crate) const MAX_EVIDENCE_BYTES: u64 = 2 << 30;

/// A way to write an instance down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// {"n": 8, "queens": [[5, 2]]}, a list of grid rows, or an evidence file
    Json,
    /// A picture: Q for a queen, . for empty, x for blocked
    Grid,
    /// Pairs of row and column
    #[value(alias = "csv")]
    Coordinates,
    /// Squares such as b4
    Chess,
    /// The board field of a FEN
    Fen,
    /// One column per row, with _ for a gap
    Vector,
    /// The CSPLib parameter files: init, blocks or diags
    #[value(alias = "param", alias = "csplib")]
    Essence,
    /// n, m, row and col, for blocked squares
    #[value(alias = "dzn")]
    Minizinc,
    /// board(N). queen(R,C). block(R,C).
    Asp,
}

/// What the user says about a file, beyond its content.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hints {
    pub format: Option<Format>,
    /// The number of the first row, column and diagonal.
    pub base: Option<u8>,
    pub n: Option<u64>,
    /// How many entries of a CSPLib list of diagonals apply.
    pub diagonals: Option<usize>,
}

/// Why a text cannot be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError {
    line: Option<u32>,
    cause: String,
}

impl ReadError {
    fn at(line: u32, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: escaped(&cause.into()) }
    }

    fn anywhere(cause: impl Into<String>) -> Self {
        Self { line: None, cause: escaped(&cause.into()) }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(out, "line {line}: {}", self.cause),
            None => out.write_str(&self.cause),
        }
    }
}

/// Reads an instance in any format that `nqc` recognises from the content.
pub fn read_instance(content: impl AsRef<[u8]>) -> Result<Instance, ReadError> {
    read_with(content.as_ref(), Hints::default())
}

/// Reads a file written by `--evidence`, for [`verify`](crate::verify). Of a threshold's evidence,
/// this is the witness and its refutation.
pub fn read_evidence(content: impl AsRef<[u8]>) -> Result<(Instance, Evidence), ReadError> {
    let file = EvidenceFile::read(content.as_ref())
        .map_err(|error| ReadError::anywhere(error.to_string()))?;
    Ok((file.instance, file.evidence))
}

pub(crate) fn read_with(bytes: &[u8], hints: Hints) -> Result<Instance, ReadError> {
    let text = text::decode(bytes);
    if EvidenceFile::is_one(&text) {
        return EvidenceFile::instance_in(&text)
            .map_err(|error| ReadError::anywhere(error.to_string()));
    }
    let text = text::without_comments(&text)?;
    let (title, lines) = detect::split_title(text::numbered_lines(&text));
    if lines.is_empty() {
        return Err(ReadError::anywhere(
            "there is no instance here: the input is empty, or only comments and a title",
        ));
    }
    let draft: Draft = match hints.format.unwrap_or_else(|| detect::format_of(&lines)) {
        Format::Json => keyed::read_json(&lines),
        Format::Essence => keyed::read_essence(&lines),
        Format::Minizinc => keyed::read_minizinc(&lines),
        Format::Asp => keyed::read_asp(&lines),
        Format::Grid => grid::read_grid(&lines),
        Format::Fen => grid::read_fen(&lines),
        Format::Vector => lists::read_vector(&lines),
        Format::Coordinates | Format::Chess => lists::read_squares(title, &lines),
    }?;
    draft.finish(hints)
}
