//! Keeps other runs out of a file.
//!
//! The lock is the system's, so it ends with the process. It belongs to the file and not to its name. So a
//! writer locks the new file before that gets the name, and whoever has got a lock checks that the name still
//! leads to the locked file.

use same_file::Handle;
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

/// A run that only replaces a file holds its lock for a moment, which is worth waiting for.
const PATIENCE: Duration = Duration::from_secs(1);
const TIME_BETWEEN_TRIES: Duration = Duration::from_millis(5);

pub struct Lock {
    handle: Handle,
    path: PathBuf,
    /// The file was created empty, only to have something to lock.
    is_placeholder: bool,
    /// The file's length and time of change after our last write.
    as_written: Option<(u64, SystemTime)>,
}

/// A rename would replace a read-only file, or another user's. The superuser could even open one.
pub fn open_for_writing(path: &Path) -> io::Result<File> {
    if fs::metadata(path)?.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    OpenOptions::new().read(true).write(true).open(path)
}

impl Lock {
    /// `None` if there is no such file.
    pub fn on_existing(path: &Path) -> io::Result<Option<Self>> {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let lock = match open_for_writing(path) {
                Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
                opened => Self::unlocked(opened?, path)?,
            };
            // Some cluster file systems have no locks. Then the run goes on without one.
            let is_held = matches!(lock.file().try_lock(), Err(TryLockError::WouldBlock));
            if !is_held && lock.is_in_place() {
                return Ok(Some(lock));
            } else if Instant::now() >= deadline {
                return Err(io::Error::other("another run is using this file"));
            }
            std::thread::sleep(TIME_BETWEEN_TRIES);
        }
    }

    /// A file that this creates is removed again if it stays empty.
    pub fn creating(path: &Path) -> io::Result<Self> {
        let is_placeholder = match File::create_new(path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => false,
            created => created.map(|_| true)?,
        };
        let Some(mut lock) = Self::on_existing(path)? else { return Self::creating(path) };
        lock.is_placeholder = is_placeholder;
        Ok(lock)
    }

    /// For a file that we have filled, and that is about to get the name `path`.
    pub fn on_new(file: &File, path: &Path) -> io::Result<Self> {
        let mut lock = Self::unlocked(file.try_clone()?, path)?;
        // No other run knows this file yet, so this fails only where there are no locks.
        let _ = lock.file().try_lock();
        lock.note_as_written();
        Ok(lock)
    }

    fn unlocked(file: File, path: &Path) -> io::Result<Self> {
        let handle = Handle::from_file(file)?;
        Ok(Self { handle, path: path.into(), is_placeholder: false, as_written: None })
    }

    /// On Windows and SMB, the lock keeps out every handle but this one.
    pub fn file(&self) -> &File {
        self.handle.as_file()
    }

    /// Whether the name still leads to this file. An editor does not ask for the lock.
    pub fn is_in_place(&self) -> bool {
        Handle::from_path(&self.path).is_ok_and(|named| named == self.handle)
    }

    pub fn note_as_written(&mut self) {
        self.as_written = self.state();
    }

    pub fn is_as_written(&self) -> bool {
        self.as_written.is_some() && self.as_written == self.state() && self.is_in_place()
    }

    fn state(&self) -> Option<(u64, SystemTime)> {
        let metadata = self.file().metadata().ok()?;
        Some((metadata.len(), metadata.modified().ok()?))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let is_empty = || self.state().is_some_and(|(length, _)| length == 0);
        if self.is_placeholder && is_empty() && self.is_in_place() {
            // An empty file that stays does no harm.
            let _ = fs::remove_file(&self.path);
        }
    }
}
