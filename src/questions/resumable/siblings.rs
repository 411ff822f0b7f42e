//! The checkpoints that the other shards of a run keep in the same folder.
//!
//! They only spare work, so one that cannot be read now is passed over.

use super::job::Job;
use super::ledger::Ledger;
use crate::formats::checkpoint::{Job as _, Reader};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Siblings {
    folder: Option<PathBuf>,
    /// `None` for a checkpoint of another run, or our own.
    readers: HashMap<PathBuf, Option<Reader<Job>>>,
}

impl Siblings {
    pub fn beside(checkpoint: &Path) -> Self {
        let folder =
            std::path::absolute(checkpoint).ok().and_then(|path| Some(path.parent()?.to_owned()));
        Self { folder, readers: HashMap::new() }
    }

    pub fn read_into(&mut self, ledger: &mut Ledger) {
        let entries = self.folder.iter().flat_map(std::fs::read_dir).flatten().flatten();
        for path in entries.map(|entry| entry.path()) {
            let is_new = !self.readers.contains_key(&path);
            if is_new
                && path.extension().is_some_and(|extension| extension == "ckpt")
                && path.is_file()
                && let Ok(reader) = Reader::<Job>::open(&path)
            {
                let (own, other) = (ledger.job.shard, reader.job.shard);
                let is_sibling = other.count == own.count
                    && other != own
                    && reader.job.for_shard(own) == ledger.job;
                self.readers.insert(path, is_sibling.then_some(reader));
            }
        }
        for reader in self.readers.values_mut().flatten() {
            let _ = reader.refresh().and_then(|()| ledger.load(reader));
        }
    }
}
