//! Reads and writes files.

mod board_writer;
mod boards;
pub(crate) mod checkpoint;
mod folders;
mod interface;
pub(crate) mod migrate;
mod options;
mod saving;
mod seal;
mod solvers;
mod table;
pub(crate) mod values;

pub(crate) use board_writer::{JsonObject, grid_rows, write_instance};
pub use boards::Format;
pub(crate) use boards::{Hints, Origin, Piece, Pieces, Reading, Symbols, read_queens};
pub use folders::files_in;
pub(crate) use interface::Flag;
pub use interface::Interface;
pub use options::ReadOptions;
pub(crate) use saving::save;
pub(crate) use seal::Document;
pub(crate) use solvers::{
    Formula, SolverAnswer, read_result_file, read_solver_answer, write_lp, write_pbp,
};
pub(crate) use table::{Table, as_latex, as_markdown};

use nqc_check::evidence::Evidence;
use nqc_check::file::EvidenceFile;
use nqc_check::text::escaped;
use nqc_engine::board::Instance;
use nqc_engine::error::Error;
use std::fmt;
use std::io::Read;

pub(crate) const MAX_INSTANCE_BYTES: u64 = 256 << 20;

/// Why a text cannot be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError {
    line: Option<u64>,
    cause: String,
}

impl ReadError {
    fn at(line: u64, cause: impl Into<String>) -> Self {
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

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self::input(error)
    }
}

/// Tells instances apart in names, messages and rows.
pub(crate) fn fingerprint(instance: &Instance) -> String {
    format!("{:08x}", crc32fast::hash(&serde_json::to_vec(instance).unwrap_or_default()))
}

/// Reads an instance in any format that `nqc` recognises from the content.
pub fn read_instance(content: impl AsRef<[u8]>) -> Result<Instance, ReadError> {
    Ok(Pieces::new(content.as_ref(), Hints::default()).only()?.read()?.instance)
}

/// Reads the boards of a file one after another, in constant memory. A bad one loses no other.
///
/// ```
/// use queens_completion::{ReadOptions, read_instances};
///
/// let file = "2 4 1 3\n3 9 4 2\n_ 1 _ 2 _".as_bytes();
/// let sizes = read_instances(file, &ReadOptions::default()).map(|board| board.ok().map(|board| board.n()));
/// assert!(sizes.eq([Some(4), None, Some(5)]));
/// ```
pub fn read_instances<R: Read>(source: R, options: &ReadOptions) -> Boards<R> {
    let pieces = options.hints().map(|hints| Pieces::new(source, hints)).map_err(Some);
    Boards { pieces, warnings: Vec::new() }
}

/// What [`read_instances`] returns.
pub struct Boards<R> {
    /// Or why the options are refused, until that is given out.
    pieces: Result<Pieces<R>, Option<ReadError>>,
    warnings: Vec<String>,
}

impl<R> Boards<R> {
    /// About the settings that the latest board had no use for.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl<R: Read> Iterator for Boards<R> {
    type Item = Result<Instance, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let reading = match &mut self.pieces {
            Ok(pieces) => pieces.next()?.read(),
            Err(refusal) => Err(refusal.take()?),
        };
        self.warnings = reading.as_ref().map_or(Vec::new(), |own| own.warnings.clone());
        Some(reading.map(|own| own.instance))
    }
}

/// Reads a file written by `--evidence`, for [`verify`](crate::verify). Of a threshold's evidence,
/// this is the witness and its refutation.
pub fn read_evidence(content: impl AsRef<[u8]>) -> Result<(Instance, Evidence), ReadError> {
    let file = EvidenceFile::read(content.as_ref())
        .map_err(|error| ReadError::anywhere(error.to_string()))?;
    Ok((file.instance, file.evidence))
}
