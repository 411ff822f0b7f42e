//! `--checkpoint`, `--shard` and `--merge`, for `solve`, `count` and `first`.

use super::batch::Batch;
use super::destinations::reserve;
use super::flags::RunFlags;
use super::input::InputFlags;
use super::output::{Done, Status, failure, name_of, say, say_json};
use super::unused::{LIMITS, has_no_use_for};
use crate::formats::checkpoint;
use crate::long_run::{self, Findings, Job, Question, Shard};
use nqc_engine::board::Instance;
use nqc_engine::driver::Options;
use serde_json::json;
use std::path::{Path, PathBuf};

pub const ONLY_LOOKS: &str = "--status only reads the checkpoint";

#[derive(clap::Args)]
#[command(next_help_heading = "Long runs")]
pub struct LongRunFlags {
    /// Save progress to this file, or in this folder, and resume from it
    #[arg(long, value_name = "PATH")]
    checkpoint: Option<PathBuf>,
    /// Do only part I of N, counted from 1; its checkpoint is its result [default: <COMMAND>-<BOARD>-<I>of<N>.ckpt]
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Only tell whether the shard is finished, and write nothing
    #[arg(long, requires = "shard")]
    status: bool,
    /// Join the checkpoints of all shards, and report as if they were one run
    #[arg(long, value_name = "CHECKPOINT", num_args = 1.., conflicts_with_all = ["shard", "checkpoint"])]
    merge: Vec<PathBuf>,
}

impl LongRunFlags {
    pub fn are_given(&self) -> bool {
        self.checkpoint.is_some() || self.shard.is_some() || !self.merge.is_empty()
    }

    pub fn is_shard(&self) -> bool {
        self.shard.is_some()
    }

    /// A long run has one instance.
    pub fn batch<'a>(&self, input: &'a InputFlags, run: &RunFlags) -> Done<Batch<'a>> {
        let batch = Batch::of(input, run.thread_count())?;
        if self.are_given() && !batch.is_one_board() {
            return Err(failure(
                "--checkpoint, --shard and --merge take one instance; --board picks one from a file of several",
            ));
        }
        Ok(batch)
    }

    /// A merge can take the instance from the checkpoints.
    pub fn settle_input(&self, input: &mut InputFlags) -> Done<()> {
        if let Some(path) = self.merge.first()
            && input.files.is_empty()
            && input.n.is_none()
        {
            input.stored = Some(long_run::instance_in(path)?);
        }
        Ok(())
    }

    /// For a run that is no shard, and has any of these flags.
    pub fn findings(
        &self,
        question: Question,
        instance: &Instance,
        options: &Options,
    ) -> Done<Findings> {
        if !self.merge.is_empty() {
            return Ok(long_run::merge(question, instance, &self.merge, options)?);
        }
        let (job, path) = self.job(question, instance)?;
        Ok(long_run::run(&job, &path, options)?)
    }

    pub fn run_shard(
        &self,
        question: Question,
        input: &InputFlags,
        options: Options,
        as_json: bool,
    ) -> Done {
        let instance = input.load_one()?.0.instance;
        let (job, path) = self.job(question, &instance)?;
        has_no_use_for("output-base up-to-symmetry", "a shard leaves the answer to --merge");
        let findings = if self.status {
            has_no_use_for(LIMITS, ONLY_LOOKS);
            has_no_use_for("verbose without search no-cover cover-method", ONLY_LOOKS);
            long_run::look_at(&job, &path)
        } else {
            long_run::run(&job, &path, &options)
        };
        // The progress bar goes with them.
        drop(options);
        let is_finished = findings?.is_shard_finished();
        report_shard(&job, instance.n(), &path, is_finished, as_json)?;
        Ok(Status::answered_if(is_finished))
    }

    fn job(&self, question: Question, instance: &Instance) -> Done<(Job, PathBuf)> {
        let job = Job::new(question, instance.clone(), self.shard.unwrap_or_default());
        // The name takes a pass over the whole instance, so it is made only if needed.
        let path = match &self.checkpoint {
            Some(folder) if folder.is_dir() => folder.join(job.file_name()),
            Some(file) => file.clone(),
            None => job.file_name().into(),
        };
        reserve("--checkpoint", &path)?;
        Ok((job, path))
    }
}

pub fn report_shard(
    job: &impl checkpoint::Job,
    n: u32,
    checkpoint: &Path,
    is_finished: bool,
    as_json: bool,
) -> Done<()> {
    if as_json {
        let Shard { index, count } = job.shard();
        return say_json(
            &json!({"n": n, "shard": index + 1, "shards": count, "finished": is_finished, "checkpoint": checkpoint.to_string_lossy()}),
        );
    }
    let state = if is_finished { "finished" } else { "unfinished; run it again to resume" };
    say(format!("{job}: {state} in {}", name_of(checkpoint)))
}
