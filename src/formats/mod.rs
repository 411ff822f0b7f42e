//! Reads and writes files.

mod boards;
pub(crate) mod checkpoint;
mod folders;
mod interface;
mod options;
mod saving;
mod seal;
mod solvers;
mod table;
mod text;

pub use boards::Format;
pub(crate) use boards::{
    Hints, JsonObject, Origin, Piece, Pieces, Reading, Symbols, grid_rows, read_queens,
    write_instance,
};
pub use folders::files_in;
pub use interface::Interface;
pub(crate) use interface::Setting;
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
pub fn read_instances<R: Read>(
    source: R,
    options: &ReadOptions,
) -> impl Iterator<Item = Result<Instance, ReadError>> + use<R> {
    read_with_warnings(source, options).map(|read| read.map(|(instance, _)| instance))
}

/// Like [`read_instances`], and with each board what its reader should know about how it was read.
///
/// ```
/// use queens_completion::{ReadOptions, read_with_warnings};
///
/// let grid = "..x\nx..\n...".as_bytes();
/// let (board, warnings) = read_with_warnings(grid, &ReadOptions::default()).next().unwrap()?;
/// assert!(board.queens().is_empty() && warnings[0].contains("read as blocked squares"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_with_warnings<R: Read>(
    source: R,
    options: &ReadOptions,
) -> impl Iterator<Item = Result<(Instance, Vec<String>), ReadError>> + use<R> {
    let (pieces, refusal) = match options.hints() {
        Ok(hints) => (Some(Pieces::new(source, hints)), None),
        Err(error) => (None, Some(Piece::failed(error))),
    };
    let pieces = pieces.into_iter().flatten().chain(refusal);
    pieces.map(|piece| piece.read().map(|reading| (reading.instance, reading.warnings)))
}

/// Reads a file written by `--evidence`, for [`verify`](crate::verify). Of a threshold's evidence,
/// this is the witness and its refutation.
pub fn read_evidence(content: impl AsRef<[u8]>) -> Result<(Instance, Evidence), ReadError> {
    let file = EvidenceFile::read(content.as_ref())
        .map_err(|error| ReadError::anywhere(error.to_string()))?;
    Ok((file.instance, file.evidence))
}
