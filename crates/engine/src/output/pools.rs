//! The file beside a threshold's evidence that holds a large pool: one byte per queen.

use super::target::folder_of;
use super::temporary::Temporary;
use nqc_check::file::{EvidenceFile, pool_path, read_pool};
use std::fs::{self, File};
use std::io;
use std::path::Path;

/// Returns the name to store in the evidence. It holds a checksum of the pool, so that writing a new
/// pool never spoils the evidence that is about to be replaced.
pub fn write_pool(evidence: &Path, pool: &[u8]) -> io::Result<String> {
    let stem = evidence.file_stem().unwrap_or_default().to_string_lossy();
    let name = format!("{stem}.{:08x}.pool", crc32fast::hash(pool));
    // The pool is no more open to other users than its evidence.
    let new = Temporary::filled(evidence, |out| out.write_all(pool))?;
    new.replace(&evidence.with_file_name(&name)).map(|()| name)
}

/// Removes a pool that `evidence` no longer needs, unless a file in its folder names it, or cannot be opened.
pub fn remove_pool_unless_named(evidence: &Path, name: &str) -> io::Result<()> {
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
        fs::remove_file(pool_path(evidence, name)?)?;
    }
    Ok(())
}
