//! A new file that is whole and on the disk before it gets its name, and never open to more users than the old.

use super::target::folder_of;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// It has a hidden name, and is removed if it is dropped.
pub struct Temporary(NamedTempFile);

impl Temporary {
    /// A file beside `target`, with this content and with the access rights of `target`, if that exists.
    pub fn filled(
        target: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Self> {
        let (folder, old) =
            (folder_of(target), target.is_file().then(|| File::open(target)).transpose()?);
        let fill = |mut file: &File| {
            old.as_ref().map_or(Ok(()), |old| copy_access(old, file))?;
            write(&mut file)?;
            sync(file)
        };
        let named = create_in(folder, old.is_some())?;
        #[cfg(target_os = "linux")]
        if let Some((file, link)) = unnamed_like(named.as_file(), folder) {
            use rustix::fs::{AtFlags, CWD, linkat};
            drop(named);
            fill(&file)?;
            let name_it = |name: &Path| {
                linkat(CWD, &link, CWD, name, AtFlags::SYMLINK_FOLLOW)?;
                file.try_clone()
            };
            return hidden().make_in(folder, name_it).map(Self);
        }
        fill(named.as_file()).map(|()| Self(named))
    }

    pub fn file(&self) -> &File {
        self.0.as_file()
    }

    /// Returns the file if the name is taken.
    pub fn take_free_name(self, target: &Path) -> io::Result<Option<Self>> {
        match self.0.persist_noclobber(target) {
            Ok(_) => sync_folder(folder_of(target)).map(|()| None),
            Err(refused) if fs::symlink_metadata(target).is_ok() => Ok(Some(Self(refused.file))),
            // Some file systems have neither hard links nor a rename that spares its target.
            Err(refused) => Self(refused.file).replace(target).map(|()| None),
        }
    }

    pub fn replace(self, target: &Path) -> io::Result<()> {
        self.0.persist(target)?;
        sync_folder(folder_of(target))
    }
}

/// Fails if the folder takes no new file, or is like `/tmp` and lets only its owner replace `target`.
pub fn refuse_unless_replaceable(target: &Path) -> io::Result<()> {
    let folder = folder_of(target);
    let _probe = create_in(folder, true)?;
    #[cfg(unix)]
    if let (Ok(file), Ok(folder)) = (fs::metadata(target), fs::metadata(folder)) {
        use std::os::unix::fs::MetadataExt;
        let is_sticky = folder.mode() & 0o1000 != 0;
        let may_replace = [0, file.uid(), folder.uid()];
        if is_sticky && !may_replace.contains(&rustix::process::geteuid().as_raw()) {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is another user's"));
        }
    }
    Ok(())
}

fn hidden() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".nqc-");
    builder
}

/// Unless it is private, the file gets what the umask or the folder's default ACL gives any new file.
fn create_in(folder: &Path, is_private: bool) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if is_private { 0o600 } else { 0o666 });
    hidden().make_in(folder, |name| options.open(name))
}

/// A file without a name, which not even `kill -9` leaves behind, and the link to it. NFS has no such files.
/// Old kernels and ZFS ignore the umask for them, so the mode is taken from an ordinary file.
#[cfg(target_os = "linux")]
fn unnamed_like(ordinary: &File, folder: &Path) -> Option<(File, std::path::PathBuf)> {
    use rustix::fs::{Mode, OFlags, fstat, open};
    use std::os::fd::AsRawFd;
    let mode = Mode::from_raw_mode(fstat(ordinary).ok()?.st_mode);
    let file = open(folder, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, mode).ok()?;
    let link = std::path::PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
    link.exists().then(|| (file.into(), link))
}

/// Copies the owner where the system allows that, and the group, the ACL and the mode. If the group or the ACL
/// cannot be copied, the mode would speak of other users than before, so the file stays private.
#[cfg(unix)]
fn copy_access(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    let found = old.metadata()?;
    let has_same_users = fchown(new, None, Some(found.gid())).is_ok() && copy_acl(old, new).is_ok();
    let mode = found.mode() & if has_same_users { 0o777 } else { 0o700 };
    // A file system without modes may refuse this, and only the superuser can give a file away.
    let _ = new.set_permissions(fs::Permissions::from_mode(mode));
    let _ = fchown(new, Some(found.uid()), None);
    Ok(())
}

#[cfg(not(unix))]
fn copy_access(old: &File, new: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())
}

/// It also removes an ACL that the new file has inherited from its folder.
#[cfg(unix)]
fn copy_acl(old: &File, new: &File) -> io::Result<()> {
    use xattr::FileExt;
    for name in ["system.posix_acl_access", "system.nfs4_acl"] {
        match [old, new].map(|file| file.get_xattr(name).ok().flatten()) {
            [Some(acl), _] => new.set_xattr(name, &acl)?,
            [None, Some(_)] => new.remove_xattr(name)?,
            [None, None] => {}
        }
    }
    Ok(())
}

/// Makes what was written survive a power cut, where the file system can. One that cannot has still
/// taken the data, so that is no reason to fail a finished computation.
pub fn sync(file: &File) -> io::Result<()> {
    let synced = file.sync_all();
    // On macOS that was F_FULLFSYNC, which SMB volumes lack though they have a plain fsync.
    #[cfg(target_vendor = "apple")]
    let synced = synced.or_else(|error| {
        if is_unsupported(&error) { Ok(rustix::fs::fsync(file)?) } else { Err(error) }
    });
    synced.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

fn is_unsupported(error: &io::Error) -> bool {
    // On macOS, ENOTSUP differs from the EOPNOTSUPP that has a kind.
    #[cfg(unix)]
    if error.raw_os_error() == Some(rustix::io::Errno::NOTSUP.raw_os_error()) {
        return true;
    }
    matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported)
}

/// The same for a rename. Some systems do not let a folder be opened.
fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).and_then(|folder| sync(&folder)) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        synced => synced,
    }
}
