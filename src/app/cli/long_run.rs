//! `--checkpoint`, `--shard` and `--merge`, for `solve`, `count`, `first` and `threshold`.

use super::batch::Batch;
use super::destinations::reserve;
use super::flags::RunFlags;
use super::input::InputFlags;
use super::output::{Done, Status, failure, name_of, say, say_json};
use super::unused::{LIMITS, has_no_use_for};
use crate::long_run::{self, Findings, Job, LongRun, Question, Shard};
use nqc_engine::board::Instance;
use nqc_engine::driver::Options;
use serde_json::json;
use std::path::PathBuf;

const ONLY_LOOKS: &str = "--status only reads the checkpoint";

#[derive(clap::Args)]
#[command(next_help_heading = "Long runs")]
pub struct LongRunFlags {
    /// Save progress to this file, or in this folder, and resume from it
    #[arg(long, value_name = "PATH")]
    pub checkpoint: Option<PathBuf>,
    /// Do only part I of N, counted from 1; its checkpoint is its result [default: <JOB>-<I>of<N>.ckpt]
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Only tell whether the shard is finished, and write nothing
    #[arg(long, requires = "shard")]
    status: bool,
    /// Join the checkpoints of all shards, and report as if they were one run
    #[arg(long, value_name = "CHECKPOINT", num_args = 1.., conflicts_with_all = ["shard", "checkpoint"])]
    pub merge: Vec<PathBuf>,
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
    pub fn findings<J: LongRun>(&self, job: &J, options: &Options) -> Done<J::Findings> {
        if self.merge.is_empty() {
            Ok(long_run::run(job, &self.checkpoint_of(job)?, options)?)
        } else {
            Ok(long_run::merge(job, &self.merge, options)?)
        }
    }

    pub fn about(
        &self,
        question: Question,
        instance: &Instance,
        options: &Options,
    ) -> Done<Findings> {
        self.findings(&Job::new(question, instance.clone(), Shard::default()), options)
    }

    pub fn run_shard_about(
        &self,
        question: Question,
        input: &InputFlags,
        options: Options,
        as_json: bool,
    ) -> Done {
        let instance = input.load_one()?.0.instance;
        let n = instance.n();
        self.run_shard(
            Job::new(question, instance, self.shard.unwrap_or_default()),
            n,
            options,
            as_json,
        )
    }

    pub fn run_shard(&self, job: impl LongRun, n: u32, options: Options, as_json: bool) -> Done {
        let (name, path) = (job.to_string(), self.checkpoint_of(&job)?);
        has_no_use_for("output-base up-to-symmetry", "a shard leaves the answer to --merge");
        let is_finished = if self.status {
            has_no_use_for(LIMITS, ONLY_LOOKS);
            has_no_use_for("verbose without search no-cover cover-method", ONLY_LOOKS);
            long_run::is_shard_finished(&job, &path, &options)?
        } else {
            long_run::run_shard(&job, &path, &options)?
        };
        // The progress bar goes with them.
        drop((job, options));
        if as_json {
            let (Shard { index, count }, path) =
                (self.shard.unwrap_or_default(), path.to_string_lossy());
            say_json(
                &json!({"n": n, "shard": index + 1, "shards": count, "finished": is_finished, "checkpoint": path}),
            )?;
        } else {
            let state = if is_finished { "finished" } else { "unfinished; run it again to resume" };
            say(format!("{name}: {state} in {}", name_of(&path)))?;
        }
        Ok(Status::answered_if(is_finished))
    }

    fn checkpoint_of(&self, job: &impl LongRun) -> Done<PathBuf> {
        // The name takes a pass over the whole instance, so it is made only if needed.
        let path = match &self.checkpoint {
            Some(folder) if folder.is_dir() => folder.join(job.file_name()),
            Some(file) => file.clone(),
            None => job.file_name().into(),
        };
        reserve("--checkpoint", &path).map(|()| path)
    }
}
