//! Joins the shards of one run.

use super::job::{Job, for_each_task};
use super::ledger::Ledger;
use super::rows::Attacks;
use super::sweep::Sweep;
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
    let mut shards = Vec::new();
    for path in paths {
        let mut reader = open(path)?;
        let own = reader.job;
        roll.enter(path, &Job { deal: job.deal, ..own }).map_err(|cause| refuse(path, cause))?;
        for_each_task(&mut reader, |task| ledger.enter(task))
            .map_err(|error| refuse(path, error.to_string()))?;
        shards.push(own);
    }
    roll.refuse_if_any_is_missing().map_err(Error::Input)?;
    refuse_if_too_wide(n)?;
    let (witness, attacks) = (first_witness(n, start, &Limits::default())?, Attacks::new(n));
    let (whole, largest) =
        (Job { shard: 0, shards: 1, ..job }, largest_size(job, witness.as_ref()));
    if !is_finished(whole, &attacks, &ledger, largest) {
        shards.retain(|&shard| !is_finished(shard, &attacks, &ledger, largest));
        refuse_unfinished(shards)?;
        // Finished shards of different deals can leave tasks out.
        let (limits, progress) = (&Limits::default(), &|_, _| {});
        let sweep = Sweep { job: whole, attacks: &attacks, limits, progress };
        sweep.run(largest, &mut ledger, None).map_err(Error::input)?;
    }
    Ok(conclude(whole, &attacks, ledger, witness))
}

fn refuse_unfinished(mut unfinished: Vec<Job>) -> Result<(), Error> {
    unfinished.sort_by_key(|job| job.shard);
    let Some(first) = unfinished.first() else { return Ok(()) };
    Err(Error::Input(format!(
        "unfinished shards of {}: {}; run them again to resume",
        first.shards,
        list_of(unfinished.iter().map(|job| job.shard))
    )))
}
