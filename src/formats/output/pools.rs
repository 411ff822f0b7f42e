//! The file beside a threshold's evidence that holds a large pool: one byte per queen.

use super::target::folder_of;
use super::temporary::Temporary;
use crate::formats::evidence_file::EvidenceFile;
use crate::formats::read_limited;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

const MAX_POOL_BYTES: u64 = 16 << 30;

/// Returns the name to store in the evidence. It holds a checksum of the pool, so that writing a new
/// pool never spoils the evidence that is about to be replaced.
pub(crate) fn write_pool(evidence: &Path, pool: &[u8]) -> io::Result<String> {
    let stem = evidence.file_stem().unwrap_or_default().to_string_lossy();
    let name = format!("{stem}.{:08x}.pool", crc32fast::hash(pool));
    // The pool is no more open to other users than its evidence.
    let new = Temporary::filled(evidence, |out| out.write_all(pool))?;
    new.replace(&evidence.with_file_name(&name)).map(|()| name)
}

pub(crate) fn read_pool(evidence: &Path, name: &str) -> io::Result<Vec<u8>> {
    let read = read_limited(&path_of(evidence, name)?, MAX_POOL_BYTES);
    read.map_err(|error| io::Error::other(format!("cannot read its pool {name:?}: {error}")))
}

/// Removes a pool that `evidence` no longer needs, unless a file in its folder names it, or cannot be opened.
pub(crate) fn remove_pool_unless_named(evidence: &Path, name: &str) -> io::Result<()> {
    for entry in fs::read_dir(folder_of(evidence))? {
        let path = entry?.path();
        if path.is_file()
            && let Some(other) = EvidenceFile::in_open_file(&File::open(path)?)
            && other.pool_file() == Some(name)
        {
            return Ok(());
        }
    }
    // Damaged evidence could name any file.
    let pool = read_pool(evidence, name)?;
    if name.ends_with(&format!(".{:08x}.pool", crc32fast::hash(&pool))) {
        fs::remove_file(path_of(evidence, name)?)?;
    }
    Ok(())
}

fn path_of(evidence: &Path, name: &str) -> io::Result<PathBuf> {
    if Path::new(name).file_name() != Some(name.as_ref()) || name == "-" {
        return Err(io::Error::other(format!(
            "the pool {name:?} is not the name of a file in the same folder"
        )));
    }
    Ok(evidence.with_file_name(name))
}
