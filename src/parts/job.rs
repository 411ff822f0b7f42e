//! What a checkpoint of `solve`, `count` or `first` is about.

use crate::board::Instance;
use crate::formats::deserialize_instance;
use crate::journal::{self, Shard};
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Question {
    Solve,
    Count,
    First,
}

impl fmt::Display for Question {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(out)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Job {
    pub question: Question,
    #[serde(deserialize_with = "deserialize_instance")]
    pub instance: Instance,
    pub shard: Shard,
}

impl Job {
    /// Tells instances apart in names and messages.
    pub fn fingerprint(&self) -> String {
        format!("{:08x}", crc32fast::hash(&serde_json::to_vec(&self.instance).unwrap_or_default()))
    }
}

impl journal::Job for Job {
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
        let (n, fingerprint) = (self.instance.n(), self.fingerprint());
        write!(out, "{} on board {fingerprint} with n = {n}, shard {}", self.question, self.shard)
    }
}
