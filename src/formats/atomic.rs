//! Files that appear whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// Writes beside the target and renames, so a failure leaves an existing file as it was.
pub(crate) fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let write_to = |file: &fs::File| {
        let mut out = BufWriter::new(file);
        write(&mut out).and_then(|()| out.flush())
    };
    if is_device(path) {
        return write_to(&fs::OpenOptions::new().write(true).open(path)?);
    }
    let (target, temporary) = temporary_beside(path)?;
    write_to(temporary.as_file())?;
    temporary.as_file().sync_all()?;
    temporary.persist(target).map(drop).map_err(|failure| failure.error)
}

/// Fails now if [`write_atomically`] would fail after a long computation.
pub(crate) fn ensure_writable(path: &Path) -> io::Result<()> {
    if is_device(path) { Ok(()) } else { temporary_beside(path).map(drop) }
}

/// Pipes and devices cannot be replaced by a rename.
fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

fn temporary_beside(path: &Path) -> io::Result<(PathBuf, NamedTempFile)> {
    if path.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder =
        target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened as any new file is, so that it gets the usual permissions.
    let temporary = tempfile::Builder::new()
        .prefix(".nqc-")
        .make_in(folder, |name| fs::File::create_new(name))?;
    if let Ok(existing) = fs::metadata(&target) {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    Ok((target, temporary))
}
