//! The file beside a threshold's evidence that holds a large pool: one byte per queen.

use super::{read_limited, write_atomically};
use std::io;
use std::path::Path;

const MAX_POOL_BYTES: u64 = 16 << 30;

/// Returns the name to store in the evidence. It holds a checksum of the pool, so that writing a new
/// pool never spoils the evidence that is about to be replaced.
pub(crate) fn write_pool(evidence: &Path, pool: &[u8]) -> io::Result<String> {
    let stem = evidence.file_stem().unwrap_or_default().to_string_lossy();
    let name = format!("{stem}.{:08x}.pool", crc32fast::hash(pool));
    write_atomically(&evidence.with_file_name(&name), |out| out.write_all(pool))?;
    Ok(name)
}

pub(crate) fn read_pool(evidence: &Path, name: &str) -> io::Result<Vec<u8>> {
    if Path::new(name).file_name() != Some(name.as_ref()) || name == "-" {
        return Err(io::Error::other(format!(
            "the pool {name:?} is not the name of a file in the same folder"
        )));
    }
    let read = read_limited(&evidence.with_file_name(name), MAX_POOL_BYTES);
    read.map_err(|error| io::Error::other(format!("cannot read its pool {name:?}: {error}")))
}
