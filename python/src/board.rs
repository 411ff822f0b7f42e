//! Instances: built, read and constructed.

use crate::call::Call;
use crate::convert::{bad_input, named, raised, settings_from, whole};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use queens_completion::{
    Boards, Error, Instance, Interface, ReadOptions, Square, construct, read_instances,
};
use std::fs::File;
use std::io::{Cursor, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// An instance that many results can share.
#[pyclass(frozen, eq, module = "nqc._native")]
#[derive(Clone, PartialEq)]
pub struct Board(pub Arc<Instance>);

impl From<Instance> for Board {
    fn from(instance: Instance) -> Self {
        Self(Arc::new(instance))
    }
}

#[pymethods]
impl Board {
    #[new]
    #[pyo3(signature = (n, queens, blocked, diagonals, allowed, base))]
    fn new(
        n: u32,
        queens: Vec<[u32; 2]>,
        blocked: Vec<[u32; 2]>,
        diagonals: [Vec<u32>; 2],
        allowed: Option<Vec<[u32; 2]>>,
        base: u32,
    ) -> PyResult<Self> {
        let number = |number: u32| number.saturating_add(u32::from(base == 0));
        let square = |[row, column]: [u32; 2]| Square::new(number(row), number(column));
        let [diagonals, anti_diagonals] = diagonals.map(|numbers| numbers.into_iter().map(number));
        let build = || {
            let board = match allowed {
                Some(allowed) => Instance::new(n)?.with_allowed(allowed.into_iter().map(square))?,
                None => Instance::new(n)?,
            };
            board
                .with_queens(queens.into_iter().map(square))?
                .with_blocked(blocked.into_iter().map(square))?
                .with_excluded_diagonals(diagonals)?
                .with_excluded_anti_diagonals(anti_diagonals)
        };
        build().map(Self::from).map_err(bad_input)
    }

    #[getter]
    fn n(&self) -> u32 {
        self.0.n()
    }

    fn queens(&self, base: u32) -> Vec<(u32, u32)> {
        pairs(self.0.queens(), base)
    }

    fn blocked(&self, base: u32) -> Vec<(u32, u32)> {
        pairs(self.0.blocked(), base)
    }

    fn allowed(&self, base: u32) -> Option<Vec<(u32, u32)>> {
        self.0.allowed().map(|allowed| pairs(allowed, base))
    }

    fn diagonals(&self, base: u32) -> [Vec<u32>; 2] {
        let lists = [self.0.excluded_diagonals(), self.0.excluded_anti_diagonals()];
        lists.map(|numbers| numbers.iter().map(|&number| shown(number, base)).collect())
    }
}

fn shown(number: u32, base: u32) -> u32 {
    number - u32::from(base == 0)
}

fn pairs(squares: &[Square], base: u32) -> Vec<(u32, u32)> {
    squares.iter().map(|square| (shown(square.row, base), shown(square.column, base))).collect()
}

/// The boards of a file or of some bytes, one after another.
#[pyclass(frozen, module = "nqc._native")]
pub struct Reader(Mutex<Boards<Box<dyn Read + Send>>>);

#[derive(FromPyObject)]
enum Source {
    Content(pyo3::pybacked::PyBackedBytes),
    File(PathBuf),
}

#[pymethods]
impl Reader {
    #[new]
    fn new(py: Python, source: Source, keywords: &Bound<PyDict>) -> PyResult<Self> {
        let source: Box<dyn Read + Send> = match source {
            Source::Content(bytes) => Box::new(Cursor::new(bytes)),
            Source::File(path) => Box::new(py.detach(|| open(&path)).map_err(raised)?),
        };
        Ok(Self(Mutex::new(read_instances(source, &read_options(keywords)?))))
    }

    /// A board and the warnings about it, or `None` at the end.
    fn next(&self, py: Python) -> PyResult<Option<(Board, Vec<String>)>> {
        let read = py.detach(|| {
            let mut boards = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            Some(boards.next()?.map(|board| (board.into(), boards.warnings().to_vec())))
        });
        read.transpose().map_err(bad_input)
    }
}

/// A FIFO makes this wait for its writer.
fn open(path: &Path) -> Result<File, Error> {
    let opened = if path.is_dir() { Err(ErrorKind::IsADirectory.into()) } else { File::open(path) };
    opened.map_err(|error| Error::File {
        kind: error.kind(),
        message: format!("{}: {error}", path.display()),
    })
}

fn read_options(keywords: &Bound<PyDict>) -> PyResult<ReadOptions> {
    let flags = keywords.copy()?;
    let n: Option<i128> = flags.call_method1("pop", ("n", None::<u32>))?.extract()?;
    // Parsing no flags would take longer than reading a small board.
    let mut options =
        if flags.is_empty() { ReadOptions::default() } else { settings_from(&flags)? };
    (options.n, options.interface) = (n.map(|n| whole("n", n)).transpose()?, Interface::Python);
    Ok(options)
}

#[pyfunction]
pub fn central(py: Python, n: i128, m: i128) -> PyResult<Board> {
    let (n, m) = (whole("n", n)?, whole("m", m)?);
    py.detach(|| construct::central(n, m)).map(Board::from).map_err(bad_input)
}

#[pyfunction]
pub fn best(py: Python, n: i128, keywords: &Bound<PyDict>) -> PyResult<Board> {
    let (n, (call, options)) = (whole("n", n)?, Call::with_options(keywords)?);
    call.run(py, || construct::best_in_time(n, &options))?.map(Board::from).map_err(raised)
}

#[pyfunction]
pub fn puzzle(py: Python, n: i128, keywords: &Bound<PyDict>) -> PyResult<Board> {
    let (n, (call, options)) = (whole("n", n)?, Call::with_options(keywords)?);
    call.run(py, || construct::puzzle(n, &options))?.map(Board::from).map_err(raised)
}

#[pyfunction]
pub fn random(
    py: Python,
    kind: &str,
    n: i128,
    m: i128,
    seed: i128,
    min_free: i128,
) -> PyResult<Board> {
    let (kind, n, m) = (named("kind", kind)?, whole("n", n)?, whole("m", m)?);
    let (seed, min_free) = (whole("seed", seed)?, whole("min_free", min_free)?);
    py.detach(|| construct::random_keeping(kind, n, m, seed, min_free))
        .map(Board::from)
        .map_err(bad_input)
}
