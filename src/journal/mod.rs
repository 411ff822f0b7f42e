//! The checkpoint of a run, which is also the result of a shard: a log of finished tasks.
//!
//! The head states how many bytes are committed. A record is appended and synced first, and the
//! head, a single small write, is changed after. So a kill leaves at worst an uncommitted tail,
//! which is dropped, while a file that is cut short or altered fails its length or a checksum.

use super::task::TaskResult;
use crate::formats::{refuse_if_read_only, write_atomically};
use serde::{Deserialize, Serialize};
use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::{Duration, Instant};

const MAGIC: &[u8; 16] = b"nqc-threshold-1\n";
/// The magic, the committed length and its checksum.
const HEAD_BYTES: u64 = 16 + 8 + 4;
const TIME_BETWEEN_COMMITS: Duration = Duration::from_secs(1);

/// What a journal is about. Runs that differ in this cannot share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Job {
    pub n: u32,
    /// Counted from 0.
    pub shard: u32,
    pub shards: u32,
    /// Whether all smallest blockers are wanted, not just one.
    pub finds_all: bool,
}

impl Job {
    pub(super) fn must_be(self, expected: Self) -> io::Result<()> {
        if self != expected {
            return Err(io::Error::other(format!(
                "this checkpoint belongs to another run: {self}, not {expected}"
            )));
        }
        Ok(())
    }
}

pub struct Journal {
    file: File,
    length: u64,
    last_commit: Instant,
}

impl Journal {
    /// Opens or creates the journal of a job, and returns the tasks that it holds.
    pub fn open(path: &Path, job: Job) -> io::Result<(Self, Vec<TaskResult>)> {
        refuse_if_read_only(path)?;
        if !path.try_exists()? {
            let first = record(&job, &[])?;
            write_atomically(path, |out| {
                out.write_all(&[head(HEAD_BYTES + first.len() as u64), first].concat())
            })?;
        }
        let file = OpenOptions::new().read(true).write(true).open(path)?;
        // Some cluster file systems have no locks. Then the run goes on without one.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(io::Error::other("another run is using this checkpoint"));
        }
        let (stored, tasks, length) = parse(&file)?;
        stored.must_be(job)?;
        file.set_len(length)?;
        Ok((Self { file, length, last_commit: Instant::now() }, tasks))
    }

    pub fn append(&mut self, task: &TaskResult) -> io::Result<()> {
        let bytes = record(task, &task.completions)?;
        self.file.seek(SeekFrom::Start(self.length))?;
        self.file.write_all(&bytes)?;
        self.length += bytes.len() as u64;
        if self.last_commit.elapsed() >= TIME_BETWEEN_COMMITS { self.commit() } else { Ok(()) }
    }

    pub fn commit(&mut self) -> io::Result<()> {
        self.file.sync_data()?;
        self.file.rewind()?;
        self.file.write_all(&head(self.length))?;
        self.last_commit = Instant::now();
        Ok(())
    }
}

pub fn read(path: &Path) -> io::Result<(Job, Vec<TaskResult>)> {
    parse(&File::open(path)?).map(|(job, tasks, _)| (job, tasks))
}

fn head(length: u64) -> Vec<u8> {
    let length = length.to_le_bytes();
    [&MAGIC[..], &length, &crc32fast::hash(&length).to_le_bytes()].concat()
}

/// The length of the body, its checksum, and the body: a line of JSON and then raw bytes.
fn record(fields: &impl Serialize, raw: &[u8]) -> io::Result<Vec<u8>> {
    let body = [&serde_json::to_vec(fields)?[..], b"\n", raw].concat();
    Ok([&(body.len() as u64).to_le_bytes()[..], &crc32fast::hash(&body).to_le_bytes(), &body]
        .concat())
}

fn damaged(cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("the checkpoint is damaged: {cause}; delete it to start again"))
}

fn parse(file: &File) -> io::Result<(Job, Vec<TaskResult>, u64)> {
    let mut reader = BufReader::new(file);
    let mut stored_head = [0; HEAD_BYTES as usize];
    if reader.read_exact(&mut stored_head).is_err() || !stored_head.starts_with(MAGIC) {
        return Err(io::Error::other(
            "this is not a threshold checkpoint, or its start is damaged",
        ));
    }
    let length = u64::from_le_bytes(std::array::from_fn(|at| stored_head[MAGIC.len() + at]));
    if head(length) != stored_head || length < HEAD_BYTES {
        return Err(damaged("its head fails the checksum"));
    }
    if file.metadata()?.len() < length {
        return Err(damaged("it is cut short"));
    }
    let mut rest = reader.take(length - HEAD_BYTES);
    let (job, _): (Job, _) = next_record(&mut rest)?;
    let is_column = |column: &u8| (1..=job.n).contains(&u32::from(*column));
    let mut tasks = Vec::new();
    while rest.limit() > 0 {
        let (task, completions): (TaskResult, _) = next_record(&mut rest)?;
        let is_blocker = |queens: &Vec<crate::board::Square>| {
            queens.len() == task.size as usize
                && queens.iter().all(|queen| queen.is_on_board(job.n))
        };
        if !(completions.len().is_multiple_of(job.n as usize)
            && completions.iter().all(is_column)
            && task.blockers.iter().all(is_blocker))
        {
            return Err(damaged("a record does not fit the board"));
        }
        tasks.push(TaskResult { completions, ..task });
    }
    Ok((job, tasks, length))
}

fn next_record<T: for<'de> Deserialize<'de>>(
    rest: &mut io::Take<impl Read>,
) -> io::Result<(T, Vec<u8>)> {
    let (mut length, mut checksum, mut body) = ([0; 8], [0; 4], Vec::new());
    rest.read_exact(&mut length).and_then(|()| rest.read_exact(&mut checksum)).map_err(damaged)?;
    rest.take(u64::from_le_bytes(length)).read_to_end(&mut body)?;
    let line_end = body
        .iter()
        .position(|&byte| byte == b'\n')
        .filter(|_| crc32fast::hash(&body).to_le_bytes() == checksum);
    let line_end = line_end.ok_or_else(|| damaged("a record fails its checksum"))?;
    Ok((serde_json::from_slice(&body[..line_end]).map_err(damaged)?, body[line_end + 1..].to_vec()))
}

impl std::fmt::Display for Job {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let count = if self.finds_all { " with --count" } else { "" };
        write!(out, "n = {}, shard {}/{}{count}", self.n, self.shard + 1, self.shards)
    }
}
