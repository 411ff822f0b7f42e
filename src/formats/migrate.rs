//! The rules that exist only for what earlier releases have stored. Evidence needs none, since each of its
//! formats holds all that the earlier ones do.

use super::checkpoint::{Job, Reader};
use nqc_check::evidence::Stage;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::hash::Hash;
use std::path::Path;

/// How the tasks of a threshold fall to its shards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Deal {
    /// Every N-th task. A checkpoint of format 1 names no deal, and has this one.
    #[default]
    InTurn,
    /// Consecutive tasks, as all new shards have.
    InRuns,
}

impl Deal {
    /// A resumed shard keeps its tasks. A checkpoint that cannot be read is reported when it is opened for work.
    pub fn for_resuming<J: Job>(checkpoint: &Path, deal_of: fn(J) -> Self) -> Self {
        let stored = checkpoint.is_file().then(|| Reader::<J>::open(checkpoint).ok()).flatten();
        stored.map_or(Self::InRuns, |reader| deal_of(reader.job))
    }
}

/// Shards of format 2 hold plain counts, which do not add up with weighted ones. Beside them, the weighted
/// cubes are counted again.
pub fn unmix_counts<Cube: Eq + Hash, Stopped>(
    plain: &mut HashMap<Cube, u64>,
    weighted: &mut HashMap<Cube, u64>,
    count: impl Fn(&Cube) -> Result<u64, Stopped>,
) -> Result<(), Stopped> {
    if !plain.is_empty() {
        for (cube, _) in weighted.drain() {
            count(&cube).map(|total| plain.insert(cube, total))?;
        }
    }
    Ok(())
}

/// Older benchmark rows do not say whether their board is trivial. The tree search starts with forced moves, so
/// the stages that decided can tell.
pub fn was_trivial(mut stages: impl Iterator<Item = Stage>, has_searched: bool) -> Option<bool> {
    let is_forced = stages.any(|stage| matches!(stage, Stage::Conflict | Stage::Propagation));
    (is_forced || has_searched).then_some(is_forced)
}

/// Older benchmark rows state no time limit. Unless the user gives it, the longest trial is the best guess.
pub fn time_limit_of_rows(given: Option<f64>, seconds: impl Iterator<Item = f64>) -> f64 {
    given.unwrap_or_else(|| seconds.fold(0.0, f64::max))
}
