//! Joins the shards of one run.

use super::journal::{self, Job};
use super::ledger::Ledger;
use super::rows::Attacks;
use super::{
    Bounds, MAX_N_FOR_SWEEP, ThresholdError, certified_witness, conclude, is_finished, largest_size,
};
use crate::runtime::Limits;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Refuses shards that are missing, repeated, unfinished or of another run.
pub(crate) fn merge(n: u32, needs_all: bool, paths: &[PathBuf]) -> Result<Bounds, ThresholdError> {
    let refuse = |path: &Path, cause: String| {
        ThresholdError::Refused(format!("{}: {cause}", path.display()))
    };
    let witness = certified_witness(n.min(MAX_N_FOR_SWEEP), &Limits::default())?;
    let attacks = Attacks::new(n.min(MAX_N_FOR_SWEEP));
    let (mut ledger, mut seen, mut first_job) = (Ledger::default(), BTreeMap::new(), None);
    for path in paths {
        let (job, tasks) = journal::read(path).map_err(|error| refuse(path, error.to_string()))?;
        let first: Job = *first_job.get_or_insert(job);
        let expected = Job {
            n,
            shard: job.shard,
            shards: first.shards,
            finds_all: first.finds_all || needs_all,
        };
        if job != expected || job.shard >= job.shards || n > MAX_N_FOR_SWEEP {
            return Err(refuse(
                path,
                format!("mismatched shard: it is of {job}, not of {expected}"),
            ));
        }
        if let Some(other) = seen.insert(job.shard, path) {
            return Err(refuse(
                path,
                format!(
                    "repeated shard: {} is shard {}/{} too",
                    other.display(),
                    job.shard + 1,
                    job.shards
                ),
            ));
        }
        tasks
            .into_iter()
            .filter(|task| job.has_task(task.number))
            .for_each(|task| ledger.enter(task));
    }
    let job =
        first_job.ok_or_else(|| ThresholdError::Refused("there are no shards to merge".into()))?;
    let list = |shards: Vec<u32>| {
        shards.iter().map(|shard| (shard + 1).to_string()).collect::<Vec<_>>().join(",")
    };
    let missing: Vec<_> =
        (0..job.shards).filter(|shard| !seen.contains_key(shard)).take(1000).collect();
    if !missing.is_empty() {
        return Err(ThresholdError::Refused(format!(
            "missing shards of {}: {}",
            job.shards,
            list(missing)
        )));
    }
    let (whole, largest) =
        (Job { shard: 0, shards: 1, ..job }, largest_size(job, witness.as_ref()));
    if !is_finished(whole, &attacks, &ledger, largest) {
        let unfinished = (0..job.shards)
            .filter(|&shard| !is_finished(Job { shard, ..job }, &attacks, &ledger, largest))
            .collect();
        return Err(ThresholdError::Refused(format!(
            "unfinished shards of {}: {}; run them again to resume",
            job.shards,
            list(unfinished)
        )));
    }
    Ok(conclude(whole, &attacks, ledger, witness))
}
