//! Joins the shards of one run.

use super::job::{Job, for_each_task};
use super::ledger::Ledger;
use super::rows::Attacks;
use super::{Bounds, conclude, first_witness, is_finished, largest_size, refuse_if_too_wide};
use crate::error::Error;
use crate::formats::checkpoint::{Reader, Roll, list_of};
use crate::model::board::Instance;
use crate::runtime::Limits;
use std::path::{Path, PathBuf};

/// Refuses shards that are missing, repeated, unfinished or of another run.
pub(crate) fn merge(
    n: u32,
    needs_all: bool,
    start: Option<&Instance>,
    paths: &[PathBuf],
) -> Result<Bounds, Error> {
    let refuse = |path: &Path, cause: String| Error::Input(format!("{}: {cause}", path.display()));
    let open =
        |path: &Path| Reader::<Job>::open(path).map_err(|error| refuse(path, error.to_string()));
    let Some(first) = paths.first() else {
        return Err(Error::Input("there are no shards to merge".into()));
    };
    let first = open(first)?.job;
    let job = Job { n, finds_all: first.finds_all || needs_all, ..first };
    let (mut ledger, mut roll) = (Ledger::default(), Roll::new(job));
    for path in paths {
        let mut reader = open(path)?;
        let own = reader.job;
        roll.enter(path, &own).map_err(|cause| refuse(path, cause))?;
        let read = for_each_task(&mut reader, |task| {
            if own.has_task(task.number) {
                ledger.enter(task);
            }
        });
        read.map_err(|error| refuse(path, error.to_string()))?;
    }
    roll.refuse_if_any_is_missing().map_err(Error::Input)?;
    refuse_if_too_wide(n)?;
    let (witness, attacks) = (first_witness(n, start, &Limits::default())?, Attacks::new(n));
    let (whole, largest) =
        (Job { shard: 0, shards: 1, ..job }, largest_size(job, witness.as_ref()));
    if !is_finished(whole, &attacks, &ledger, largest) {
        let unfinished = (0..job.shards)
            .filter(|&shard| !is_finished(Job { shard, ..job }, &attacks, &ledger, largest));
        return Err(Error::Input(format!(
            "unfinished shards of {}: {}; run them again to resume",
            job.shards,
            list_of(unfinished)
        )));
    }
    Ok(conclude(whole, &attacks, ledger, witness))
}
