//! Reads the committed records of a checkpoint. It never writes, so the checkpoint's run may be going on.

use super::{HEAD_BYTES, Job, head};
use serde::de::DeserializeOwned;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

/// The length of the body and its checksum.
const RECORD_HEAD_BYTES: u64 = 8 + 4;

pub(crate) struct Reader<J> {
    pub job: J,
    records: Records,
}

struct Records {
    file: BufReader<File>,
    position: u64,
    committed: u64,
}

impl<J: Job> Reader<J> {
    pub fn open(path: &Path) -> io::Result<Self> {
        Self::of_file(File::open(path)?)
    }

    pub(super) fn of_file(file: File) -> io::Result<Self> {
        let file = BufReader::new(file);
        let mut records = Records { file, position: HEAD_BYTES, committed: 0 };
        records.read_head::<J>()?;
        let (job, _) = records.read()?;
        Ok(Self { job, records })
    }

    pub fn of_job(path: &Path, job: &J) -> io::Result<Self> {
        Self::open(path)?.if_of(job)
    }

    pub(super) fn if_of(self, job: &J) -> io::Result<Self> {
        if self.job != *job {
            let stored = &self.job;
            return Err(io::Error::other(format!(
                "this checkpoint belongs to another run: {stored}, not {job}"
            )));
        }
        Ok(self)
    }

    pub fn committed(&self) -> u64 {
        self.records.committed
    }

    /// Takes in what the checkpoint's run has committed since.
    pub fn refresh(&mut self) -> io::Result<()> {
        self.records.read_head::<J>()
    }

    /// Passes over all records that are left but the last.
    pub fn skip_to_last(&mut self) -> io::Result<()> {
        let Records { file, position, committed } = &mut self.records;
        while *position < *committed {
            let mut length = [0; 8];
            file.read_exact(&mut length)?;
            let end = (*position + RECORD_HEAD_BYTES).saturating_add(u64::from_le_bytes(length));
            if end >= *committed {
                return file.seek(SeekFrom::Start(*position)).map(drop);
            }
            *position = file.seek(SeekFrom::Start(end))?;
        }
        Ok(())
    }

    /// The fields and the raw bytes of the next record, if there is one.
    pub fn read<T: DeserializeOwned>(&mut self) -> io::Result<Option<(T, Vec<u8>)>> {
        if self.records.position >= self.records.committed {
            return Ok(None);
        }
        self.records.read().map(Some)
    }
}

impl Records {
    fn read_head<J: Job>(&mut self) -> io::Result<()> {
        let mut stored = [0; HEAD_BYTES as usize];
        self.file.rewind()?;
        if self.file.read_exact(&mut stored).is_err() || !stored.starts_with(J::MAGIC) {
            let kind = J::KIND;
            return Err(io::Error::other(format!(
                "this is not a {kind} checkpoint, or its start is damaged"
            )));
        }
        let length = u64::from_le_bytes(std::array::from_fn(|at| stored[J::MAGIC.len() + at]));
        if head(J::MAGIC, length) != stored || length < HEAD_BYTES {
            return Err(damaged("its head fails the checksum"));
        }
        if self.file.get_ref().metadata()?.len() < length {
            return Err(damaged("it is cut short"));
        }
        self.committed = length;
        self.file.seek(SeekFrom::Start(self.position)).map(drop)
    }

    fn read<T: DeserializeOwned>(&mut self) -> io::Result<(T, Vec<u8>)> {
        let mut rest = (&mut self.file).take(self.committed - self.position);
        let (mut length, mut checksum, mut body) = ([0; 8], [0; 4], Vec::new());
        rest.read_exact(&mut length).map_err(damaged)?;
        rest.read_exact(&mut checksum).map_err(damaged)?;
        (&mut rest).take(u64::from_le_bytes(length)).read_to_end(&mut body)?;
        let is_whole = crc32fast::hash(&body).to_le_bytes() == checksum;
        let (true, Some(line_end)) = (is_whole, body.iter().position(|&byte| byte == b'\n')) else {
            return Err(damaged("a record fails its checksum"));
        };
        self.position = self.committed - rest.limit();
        let raw = body.split_off(line_end + 1);
        Ok((serde_json::from_slice(&body).map_err(damaged)?, raw))
    }
}

pub(crate) fn damaged(cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("the checkpoint is damaged: {cause}; delete it to start again"))
}
