//! Checkpoints, shards and merging, for `solve`, `count`, `first` and `threshold`.

use crate::board::Board;
use crate::call::Call;
use crate::convert::{bad_input, raised, shard_of};
use crate::deciding::{Run, counting};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use queens_completion::long_run::{self, Job, LongRun, Question, Shard};
use queens_completion::{Error, Instance, Options};
use std::path::PathBuf;

/// Where a whole run keeps its work, or what its shards have left.
#[derive(FromPyObject)]
pub enum Store {
    Checkpoint(PathBuf),
    Shards(Vec<PathBuf>),
}

impl Store {
    pub fn findings<J: LongRun>(&self, job: &J, options: &Options) -> Result<J::Findings, Error> {
        match self {
            Self::Checkpoint(path) => {
                long_run::run(job, &checkpoint_of(job, path.clone()), options)
            }
            Self::Shards(paths) => long_run::merge(job, paths, options),
        }
    }
}

fn checkpoint_of(job: &impl LongRun, path: PathBuf) -> PathBuf {
    if path.is_dir() { path.join(job.file_name()) } else { path }
}

/// Whether the shard is finished, and its checkpoint.
pub fn run_shard(
    job: &impl LongRun,
    checkpoint: PathBuf,
    only_looks: bool,
    options: &Options,
) -> PyResult<(bool, PathBuf)> {
    let path = checkpoint_of(job, checkpoint);
    let ask = if only_looks { long_run::is_shard_finished } else { long_run::run_shard };
    Ok((ask(job, &path, options).map_err(raised)?, path))
}

fn question_named(name: &str) -> PyResult<Question> {
    serde_json::from_value(name.into()).map_err(|_| {
        bad_input(format!("the question is solve, count, first or threshold, not {name:?}"))
    })
}

#[pyfunction]
pub fn decide_stored(
    question: &str,
    board: &Board,
    store: Store,
    keywords: &Bound<PyDict>,
) -> PyResult<Run> {
    let (question, (call, options)) = (question_named(question)?, Call::with_options(keywords)?);
    let job = Job::new(question, Instance::clone(&board.0), Shard::default());
    let decide = || Ok(store.findings(&job, &options)?.outcome(&options));
    Ok(Run::of(board, call.run(keywords.py(), decide)?.map_err(raised)?))
}

#[pyfunction]
pub fn count_stored(
    board: &Board,
    up_to_symmetry: bool,
    store: Store,
    keywords: &Bound<PyDict>,
) -> PyResult<Option<u64>> {
    let (call, options) = Call::with_options(keywords)?;
    let job = Job::new(Question::Count, Instance::clone(&board.0), Shard::default());
    let count = || store.findings(&job, &options)?.count(counting(up_to_symmetry), &options);
    match call.run(keywords.py(), count)? {
        Err(Error::Unknown(_)) => Ok(None),
        counted => counted.map(Some).map_err(raised),
    }
}

#[pyfunction]
pub fn shard(
    question: &str,
    board: &Board,
    shard: [i128; 2],
    checkpoint: PathBuf,
    only_looks: bool,
    keywords: &Bound<PyDict>,
) -> PyResult<(bool, PathBuf)> {
    let (call, options) = Call::with_options(keywords)?;
    let job = Job::new(question_named(question)?, Instance::clone(&board.0), shard_of(shard)?);
    call.run(keywords.py(), || run_shard(&job, checkpoint, only_looks, &options))?
}
