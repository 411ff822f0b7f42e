//! What a checkpoint of `solve`, `count` or `first` is about.

use crate::formats::checkpoint::{self, Shard};
use crate::formats::fingerprint;
use nqc_check::file::deserialize_instance;
use nqc_engine::board::Instance;
use serde::{Deserialize, Serialize};
use std::fmt;

/// What a long run finds out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Question {
    /// As [`solve`](crate::solve) does.
    Solve,
    /// As [`count`](crate::count()) does.
    Count,
    /// As [`first`](crate::first) does.
    First,
}

impl fmt::Display for Question {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(out)
    }
}

/// A question about an instance, or one shard of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Job {
    pub(crate) question: Question,
    #[serde(deserialize_with = "deserialize_instance")]
    pub(crate) instance: Instance,
    pub(crate) shard: Shard,
}

impl Job {
    /// The default shard is the whole job.
    pub fn new(question: Question, instance: Instance, shard: Shard) -> Self {
        Self { question, instance, shard }
    }

    /// A name for its checkpoint that other jobs do not have.
    pub fn file_name(&self) -> String {
        let Shard { index, count } = self.shard;
        format!("{}-{}-{}of{count}.ckpt", self.question, fingerprint(&self.instance), index + 1)
    }
}

impl checkpoint::Job for Job {
    const MAGIC: &[u8; 16] = b"nqc-parts-2\n\n\n\n\n";
    const KIND: &str = "solve, count or first";

    fn shard(&self) -> Shard {
        self.shard
    }

    fn for_shard(&self, shard: Shard) -> Self {
        Self { shard, ..self.clone() }
    }
}

impl fmt::Display for Job {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (n, fingerprint) = (self.instance.n(), fingerprint(&self.instance));
        write!(out, "{} on board {fingerprint} with n = {n}, shard {}", self.question, self.shard)
    }
}
