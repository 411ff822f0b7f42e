//! What a threshold's checkpoint is about, and how its tasks are read back.

use super::deal::keep_share;
use super::plan::{Phase, phases};
use super::rows::Attacks;
use super::task::TaskResult;
use crate::formats::checkpoint::{self, Reader, Shard, damaged};
use crate::formats::migrate::Deal;
use nqc_engine::board::Square;
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::{fmt, io};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Job {
    pub n: u32,
    /// Counted from 0.
    pub shard: u32,
    pub shards: u32,
    /// Whether all smallest blockers are wanted, not just one.
    pub finds_all: bool,
    #[serde(default)]
    pub deal: Deal,
}

impl Job {
    pub fn new(n: u32, shard: Shard, finds_all: bool) -> Self {
        Self { n, shard: shard.index, shards: shard.count, finds_all, deal: Deal::InRuns }
    }

    pub fn resuming(self, checkpoint: &Path) -> Self {
        Self { deal: Deal::for_resuming(checkpoint, |stored: Self| stored.deal), ..self }
    }

    /// With the tasks of this shard alone.
    pub(super) fn phases(&self, attacks: &Attacks, size: u32) -> Vec<Phase> {
        let mut phases = phases(attacks, size);
        keep_share(self.deal, checkpoint::Job::shard(self), size, &mut phases);
        phases
    }
}

impl checkpoint::Job for Job {
    const MAGIC: &[u8; 16] = b"nqc-threshold-1\n";
    const KIND: &str = "threshold";

    fn shard(&self) -> Shard {
        Shard { index: self.shard, count: self.shards }
    }

    fn for_shard(&self, shard: Shard) -> Self {
        Self { shard: shard.index, shards: shard.count, ..*self }
    }

    /// The deal is not compared, since releases differ in it. If shards of different deals leave tasks out, the
    /// merge sweeps those.
    fn does_the_work_of(&self, other: &Self) -> bool {
        Self { deal: other.deal, ..*self } == *other
    }
}

impl fmt::Display for Job {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = if self.finds_all { " for all blockers" } else { "" };
        write!(out, "n = {}, shard {}{count}", self.n, checkpoint::Job::shard(self))
    }
}

pub fn for_each_task(reader: &mut Reader<Job>, mut take: impl FnMut(TaskResult)) -> io::Result<()> {
    let n = reader.job.n;
    while let Some((task, completions)) = reader.read::<TaskResult>()? {
        let is_column = |&column: &u8| (1..=n).contains(&column.into());
        let is_blocker = |queens: &Vec<Square>| {
            queens.len() == task.size as usize && queens.iter().all(|queen| queen.is_on_board(n))
        };
        let fits = completions.len().is_multiple_of(n as usize)
            && completions.iter().all(is_column)
            && task.blockers.iter().all(is_blocker);
        if !fits {
            return Err(damaged("a record does not fit the board"));
        }
        take(TaskResult { completions, ..task });
    }
    Ok(())
}
