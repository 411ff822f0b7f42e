//! The ways into a run that can be stopped, resumed and spread over machines, whatever it finds out.

use nqc_engine::driver::Options;
use nqc_engine::error::Error;
use std::fmt::Display;
use std::path::{Path, PathBuf};

/// A job, or one shard of it. Its hidden methods do the work of the functions beside it.
pub trait LongRun: Display + Sync {
    /// What a whole run or a merge finds out.
    type Findings;

    /// A name for its checkpoint that other jobs do not have.
    fn file_name(&self) -> String;

    #[doc(hidden)]
    fn run(&self, checkpoint: &Path, options: &Options) -> Result<Self::Findings, Error>;

    #[doc(hidden)]
    fn run_shard(&self, checkpoint: &Path, options: &Options) -> Result<bool, Error>;

    #[doc(hidden)]
    fn is_shard_finished(&self, checkpoint: &Path, options: &Options) -> Result<bool, Error>;

    #[doc(hidden)]
    fn merge(&self, checkpoints: &[PathBuf], options: &Options) -> Result<Self::Findings, Error>;
}

/// Works until the job is done or a limit is reached, and resumes where its checkpoint ends.
///
/// ```
/// use queens_completion::long_run::{self, Job, Question, Shard};
/// use queens_completion::{Counting, Instance, Options};
///
/// let (folder, options) = (tempfile::tempdir()?, Options::default());
/// let job = Job::new(Question::Count, Instance::new(8)?, Shard::default());
/// let findings = long_run::run(&job, &folder.path().join(job.file_name()), &options)?;
/// assert_eq!(findings.count(Counting::Completions, &options)?, 92);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn run<J: LongRun>(
    job: &J,
    checkpoint: &Path,
    options: &Options,
) -> Result<J::Findings, Error> {
    job.run(checkpoint, options)
}

/// Works on one shard, whose checkpoint is its result, and tells whether it is finished.
pub fn run_shard(job: &impl LongRun, checkpoint: &Path, options: &Options) -> Result<bool, Error> {
    job.run_shard(checkpoint, options)
}

/// Only reads the checkpoint, so it is safe while the shard runs, even without file locks.
pub fn is_shard_finished(
    job: &impl LongRun,
    checkpoint: &Path,
    options: &Options,
) -> Result<bool, Error> {
    job.is_shard_finished(checkpoint, options)
}

/// Joins the checkpoints of all shards of a job. It refuses those that are repeated or of another run, and
/// missing or unfinished ones unless the others hold the answer.
pub fn merge<J: LongRun>(
    job: &J,
    checkpoints: &[PathBuf],
    options: &Options,
) -> Result<J::Findings, Error> {
    job.merge(checkpoints, options)
}
