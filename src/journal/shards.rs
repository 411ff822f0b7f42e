//! Shards, and the check that a merge has each of them once.

use super::Job;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

const MAX_SHARDS_TO_NAME: usize = 1000;

/// One of several parts of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shard {
    /// Counted from 0, though users count from 1.
    pub index: u32,
    pub count: u32,
}

impl Default for Shard {
    fn default() -> Self {
        Self { index: 0, count: 1 }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", u64::from(self.index) + 1, self.count)
    }
}

impl std::str::FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once('/').map(|(number, count)| (number.parse::<u32>(), count.parse())) {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => {
                Ok(Self { index: number - 1, count })
            }
            _ => Err("expected I/N with I from 1 to N, such as 3/8".into()),
        }
    }
}

/// The shards of one run that have been seen.
pub(crate) struct Roll<J> {
    /// The job of any one of them.
    run: J,
    seen: BTreeMap<u32, PathBuf>,
}

impl<J: Job> Roll<J> {
    pub fn new(run: J) -> Self {
        Self { run, seen: BTreeMap::new() }
    }

    /// Refuses a shard that is repeated or of another run.
    pub fn enter(&mut self, path: &Path, job: &J) -> Result<(), String> {
        let shard = Shard { count: self.run.shard().count, ..job.shard() };
        let expected = self.run.for_shard(shard);
        if *job != expected || shard.index >= shard.count {
            return Err(format!("mismatched shard: it is of {job}, not of {expected}"));
        }
        match self.seen.insert(shard.index, path.to_owned()) {
            Some(other) => Err(format!("repeated shard: {} is shard {shard} too", other.display())),
            None => Ok(()),
        }
    }

    pub fn refuse_if_any_is_missing(&self) -> Result<(), String> {
        let count = self.run.shard().count;
        if self.seen.len() == count as usize {
            return Ok(());
        }
        let missing = (0..count).filter(|index| !self.seen.contains_key(index));
        Err(format!("missing shards of {count}: {}", list_of(missing)))
    }
}

/// Indices of shards, as users count them.
pub(crate) fn list_of(indices: impl Iterator<Item = u32>) -> String {
    let numbers: Vec<_> =
        indices.take(MAX_SHARDS_TO_NAME).map(|index| (index + 1).to_string()).collect();
    numbers.join(",")
}
