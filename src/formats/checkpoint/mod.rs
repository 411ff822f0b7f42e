//! The checkpoint of a long run, which is also the result of a shard: a log of finished tasks.
//!
//! The head states how many bytes are committed. A record is appended and synced first, and the
//! head, a single small write, is changed after. So a kill leaves at worst an uncommitted tail,
//! which is dropped, while a file that is cut short or altered fails its length or a checksum.

mod reader;
mod shards;

pub(crate) use reader::{Reader, damaged};
pub use shards::Shard;

use nqc_engine::output::{create_unless_present, open_for_writing, sync};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::Display;
use std::fs::{File, TryLockError};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::{Duration, Instant};

/// The magic, the committed length and its checksum.
const HEAD_BYTES: u64 = 16 + 8 + 4;
const TIME_BETWEEN_COMMITS: Duration = Duration::from_secs(1);

/// What a checkpoint is about, and its first record. Runs that differ in this cannot share one.
pub(crate) trait Job: Clone + PartialEq + Display + Serialize + DeserializeOwned {
    const MAGIC: &[u8; 16];
    /// As in "a threshold checkpoint".
    const KIND: &str;

    fn shard(&self) -> Shard;

    fn for_shard(&self, shard: Shard) -> Self;

    /// Whether a merge may take this shard where it expects `other`.
    fn does_the_work_of(&self, other: &Self) -> bool {
        self == other
    }
}

pub(crate) struct CheckpointLog {
    file: File,
    magic: &'static [u8; 16],
    length: u64,
    last_commit: Instant,
}

impl CheckpointLog {
    /// Opens or creates the checkpoint of a job. `load` must read all that it holds.
    pub fn open<J: Job>(
        path: &Path,
        job: &J,
        load: impl FnOnce(&mut Reader<J>) -> io::Result<()>,
    ) -> io::Result<Self> {
        let first = record(job, &[])?;
        let head = head(J::MAGIC, HEAD_BYTES + first.len() as u64);
        create_unless_present(path, &[head, first].concat())?;
        let file = open_for_writing(path)?;
        // Some cluster file systems have no locks. Then the run goes on without one.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(io::Error::other("another run is using this checkpoint"));
        }
        // On Windows and SMB, the lock keeps out every handle but this one.
        let mut reader = Reader::of_file(file.try_clone()?)?.if_of(job)?;
        load(&mut reader)?;
        file.set_len(reader.committed())?;
        Ok(Self { file, magic: J::MAGIC, length: reader.committed(), last_commit: Instant::now() })
    }

    pub fn append(&mut self, fields: &impl Serialize, raw: &[u8]) -> io::Result<()> {
        let bytes = record(fields, raw)?;
        self.file.seek(SeekFrom::Start(self.length))?;
        self.file.write_all(&bytes)?;
        self.length += bytes.len() as u64;
        if self.last_commit.elapsed() >= TIME_BETWEEN_COMMITS { self.commit() } else { Ok(()) }
    }

    pub fn commit(&mut self) -> io::Result<()> {
        sync(&self.file)?;
        self.file.rewind()?;
        self.file.write_all(&head(self.magic, self.length))?;
        self.last_commit = Instant::now();
        Ok(())
    }
}

fn head(magic: &[u8; 16], length: u64) -> Vec<u8> {
    let length = length.to_le_bytes();
    [&magic[..], &length, &crc32fast::hash(&length).to_le_bytes()].concat()
}

/// The length of the body, its checksum, and the body: a line of JSON and then raw bytes.
fn record(fields: &impl Serialize, raw: &[u8]) -> io::Result<Vec<u8>> {
    let body = [&serde_json::to_vec(fields)?[..], b"\n", raw].concat();
    Ok([&(body.len() as u64).to_le_bytes()[..], &crc32fast::hash(&body).to_le_bytes(), &body]
        .concat())
}
