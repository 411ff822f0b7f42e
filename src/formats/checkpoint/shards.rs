//! Shards, and the check that a merge has each of them once.

use super::Job;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

const MAX_SHARDS_TO_NAME: usize = 1000;

/// One of several parts of a run. The default is the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    /// Counted from 0, though users count from 1.
    pub(crate) index: u32,
    pub(crate) count: u32,
}

impl Shard {
    /// Part `number` of `count`, if that is from 1 to `count`.
    pub fn new(number: u32, count: u32) -> Option<Self> {
        (1..=count).contains(&number).then(|| Self { index: number - 1, count })
    }

    /// The items that fall to this shard.
    pub(crate) fn share_of<T>(self, all: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        all.skip(self.index as usize).step_by(self.count as usize)
    }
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
        let parse = || {
            let (number, count) = text.split_once('/')?;
            Self::new(number.parse().ok()?, count.parse().ok()?)
        };
        parse().ok_or_else(|| "expected I/N with I from 1 to N, such as 3/8".into())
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
