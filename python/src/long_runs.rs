//! Checkpoints, shards and merging, for `solve`, `count` and `first`.

use crate::board::Board;
use crate::call::Call;
use crate::convert::{bad_input, raised, shard_of};
use crate::deciding::{Run, counting};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use queens_completion::long_run::{self, Findings, Job, Question, Shard};
use queens_completion::{Error, Instance, Options};
use std::path::PathBuf;

/// Where a whole run keeps its work, or what its shards have left.
#[derive(FromPyObject)]
pub enum Store {
    Checkpoint(PathBuf),
    Shards(Vec<PathBuf>),
}

impl Store {
    fn findings(
        &self,
        question: Question,
        instance: &Instance,
        options: &Options,
    ) -> Result<Findings, Error> {
        match self {
            Self::Checkpoint(path) => {
                let job = Job::new(question, instance.clone(), Shard::default());
                long_run::run(&job, &file_or_in_folder(path.clone(), job.file_name()), options)
            }
            Self::Shards(paths) => long_run::merge(question, instance, paths, options),
        }
    }
}

pub fn file_or_in_folder(path: PathBuf, name: String) -> PathBuf {
    if path.is_dir() { path.join(name) } else { path }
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
    let decide = || Ok(store.findings(question, &board.0, &options)?.outcome(&options));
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
    let count = || {
        let findings = store.findings(Question::Count, &board.0, &options)?;
        findings.count(counting(up_to_symmetry), &options)
    };
    match call.run(keywords.py(), count)? {
        Err(Error::Unknown(_)) => Ok(None),
        counted => counted.map(Some).map_err(raised),
    }
}

/// Whether the shard is finished, and its checkpoint.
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
    let path = file_or_in_folder(checkpoint, job.file_name());
    let is_finished = call.run(keywords.py(), || {
        let findings = if only_looks {
            long_run::look_at(&job, &path)
        } else {
            long_run::run(&job, &path, &options)
        };
        findings.map(|findings| findings.is_shard_finished())
    })?;
    Ok((is_finished.map_err(raised)?, path))
}
