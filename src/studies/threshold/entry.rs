//! The public ways into the study of qc(n).

use super::{Blockers, Bounds, Job, Study};
use crate::formats::checkpoint::Shard;
use nqc_engine::board::Instance;
use nqc_engine::driver::Options;
use nqc_engine::error::Error;
use nqc_engine::runtime::Limits;
use std::path::PathBuf;
use std::time::Instant;

/// Settings for [`threshold`]. Start from the default and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ThresholdOptions {
    /// How much to find out about the smallest blockers.
    pub blockers: Blockers,
    /// A known blocker, which spares the sweep of its size. All shards and their merge need the same.
    pub start: Option<Instance>,
    /// The file in which the run saves its progress, and from which it resumes.
    pub checkpoint: Option<PathBuf>,
}

/// Computes the completion threshold qc(n), or proven bounds if a limit is reached.
///
/// `progress` is told the size of the placements that are being swept, and the share that is done.
///
/// ```
/// use queens_completion::{Options, ThresholdOptions, threshold};
///
/// let bounds = threshold(10, &ThresholdOptions::default(), &Options::default(), |_, _| {})?;
/// assert_eq!(bounds.exact(), Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn threshold(
    n: u32,
    settings: &ThresholdOptions,
    options: &Options,
    progress: impl Fn(u32, f64) + Sync,
) -> Result<Bounds, Error> {
    let (start, limits) = (Instant::now(), options.limits());
    let bounds = settings.study(n, Shard::default(), &limits, &progress)?.bounds()?;
    Ok(settings.labelled(bounds, start))
}

/// Runs one shard of [`threshold`] into its checkpoint, and tells whether it is finished.
pub fn run_threshold_shard(
    n: u32,
    shard: Shard,
    settings: &ThresholdOptions,
    options: &Options,
    progress: impl Fn(u32, f64) + Sync,
) -> Result<bool, Error> {
    settings.study(n, shard, &options.limits(), &progress)?.shard()
}

/// Only reads the shard's checkpoint, so it is safe while the shard runs.
pub fn is_threshold_shard_finished(
    n: u32,
    shard: Shard,
    settings: &ThresholdOptions,
    options: &Options,
) -> Result<bool, Error> {
    settings.study(n, shard, &options.limits(), &|_, _| {})?.is_shard_finished()
}

/// Joins the checkpoints of all shards. It refuses those that are missing, repeated, unfinished or of
/// another run.
pub fn merge_threshold(
    n: u32,
    settings: &ThresholdOptions,
    checkpoints: &[PathBuf],
) -> Result<Bounds, Error> {
    merge_threshold_within(n, settings, checkpoints, &Options::default())
}

/// Like [`merge_threshold`], with a time limit, an interrupt flag and threads for the work that the
/// shards have left. At a limit it gives the bounds that it has.
pub fn merge_threshold_within(
    n: u32,
    settings: &ThresholdOptions,
    checkpoints: &[PathBuf],
    options: &Options,
) -> Result<Bounds, Error> {
    let (start, limits) = (Instant::now(), options.limits());
    let bounds = settings.study(n, Shard::default(), &limits, &|_, _| {})?.merged(checkpoints)?;
    Ok(settings.labelled(bounds, start))
}

impl ThresholdOptions {
    /// Beyond this n there is no exhaustive sweep, so `blockers` and `checkpoint` are not used.
    pub const MAX_N_FOR_SWEEP: u32 = super::MAX_N_FOR_SWEEP;

    pub(crate) fn job(&self, n: u32, shard: Shard) -> Job {
        Job::new(n, shard, self.blockers != Blockers::One)
    }

    fn study<'a>(
        &'a self,
        n: u32,
        shard: Shard,
        limits: &'a Limits,
        progress: &'a (dyn Fn(u32, f64) + Sync),
    ) -> Result<Study<'a>, Error> {
        Instance::new(n)?;
        let (start, checkpoint) = (self.start.as_ref(), self.checkpoint.as_deref());
        let job = self.job(n, shard);
        let job = checkpoint.map_or(job, |checkpoint| job.resuming(checkpoint));
        Ok(Study { job, start, checkpoint, limits, progress })
    }

    fn labelled(&self, bounds: Bounds, start: Instant) -> Bounds {
        Bounds { wanted: self.blockers, seconds: start.elapsed().as_secs_f64(), ..bounds }
    }
}
