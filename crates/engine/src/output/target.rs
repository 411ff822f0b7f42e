//! Where an output's path leads, once its links are followed.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

const MAX_LINKS: usize = 40;

pub enum Target {
    /// An ordinary file, which need not exist yet.
    File(PathBuf),
    Stream(Stream),
}

/// Something that a rename must not replace.
pub enum Stream {
    /// One of this process's open descriptors. It may be a log that others are writing too, and opening
    /// its path again would give a second position in that file.
    #[cfg(unix)]
    Descriptor(filedescriptor::FileDescriptor),
    /// A pipe, a device or another process's descriptor.
    Named(PathBuf),
}

impl Stream {
    pub fn open(&mut self) -> io::Result<Box<dyn Write + '_>> {
        Ok(match self {
            #[cfg(unix)]
            Self::Descriptor(descriptor) => Box::new(descriptor),
            Self::Named(path) => Box::new(fs::OpenOptions::new().append(true).open(path)?),
        })
    }
}

impl Target {
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            let folder = fs::canonicalize(folder_of(&path))?;
            #[cfg(unix)]
            if let Some(descriptor) = as_descriptor(&folder, &path) {
                return descriptor.map(Self::Stream);
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
                Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
                Ok(found) if !found.is_file() => return Ok(Self::Stream(Stream::Named(path))),
                _ => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its links go round in a circle"))
    }
}

/// One name for all paths that lead to the same ordinary file, which need not exist yet.
pub fn file_behind(path: &Path) -> Option<PathBuf> {
    let Ok(Target::File(file)) = Target::of(path) else { return None };
    let in_its_folder = || Some(fs::canonicalize(folder_of(&file)).ok()?.join(file.file_name()?));
    fs::canonicalize(&file).ok().or_else(in_its_folder)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(unix)]
fn as_descriptor(folder: &Path, path: &Path) -> Option<io::Result<Stream>> {
    let is_in_proc = folder.starts_with("/proc") && folder.ends_with("fd");
    if !is_in_proc && folder != Path::new("/dev/fd") {
        return None;
    }
    if is_in_proc && !folder.starts_with(fs::canonicalize("/proc/self").ok()?) {
        return Some(Ok(Stream::Named(path.to_owned())));
    }
    let number: std::os::fd::RawFd = path.file_name()?.to_str()?.parse().ok()?;
    let not_open = |_| io::Error::other(format!("descriptor {number} is not open"));
    Some(filedescriptor::FileDescriptor::dup(&number).map(Stream::Descriptor).map_err(not_open))
}
