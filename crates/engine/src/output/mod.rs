//! Writes files so that no work is lost.
//!
//! Invariant: a file is replaced only if the caller's rule shows it to be *expendable*. Any other is kept
//! beside the new one under a spare name, or refused.
//!
//! The new content is whole and on the disk before it gets its name (`temporary`). The old file is locked
//! while it is judged and replaced, so that two runs cannot both judge the same file.

mod evidence;
mod expendable;
mod lock;
mod pools;
mod target;
mod temporary;

pub use evidence::{Naming, may_replace, save_evidence};
pub use expendable::start_of;
pub use lock::open_for_writing;
pub use pools::{remove_pool_unless_named, write_pool};
pub use target::file_behind;
pub use temporary::sync;

use expendable::{have_equal_bytes, refuse_if_needed_by_name};
use lock::Lock;
use nqc_check::text::name_of;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock};
use target::Target;
use temporary::Temporary;

static ON_KEPT_FILE: RwLock<fn(&str)> = RwLock::new(|_| {});

/// Has `warn` called, with a sentence for the user, whenever saving keeps an earlier file under another name.
pub fn on_kept_file(warn: fn(&str)) {
    *ON_KEPT_FILE.write().unwrap_or_else(PoisonError::into_inner) = warn;
}

/// Passes on what [`Output::write`] says about a kept file.
pub fn announce(kept: Option<String>) {
    kept.inspect(|words| ON_KEPT_FILE.read().unwrap_or_else(PoisonError::into_inner)(words));
}

/// Makes the file appear whole, unless there is one. Of several that try at once, one succeeds.
pub fn create_unless_present(path: &Path, content: &[u8]) -> io::Result<()> {
    match Target::of(path)? {
        Target::File(file) if !file.try_exists()? => {
            let new = Temporary::filled(&file, |out| out.write_all(content))?;
            new.take_free_name(&file).map(drop)
        }
        _ => Ok(()),
    }
}

/// A path that may be written.
pub struct Output {
    path: PathBuf,
    target: Target,
    /// Of a file that the run improves in place.
    lock: Option<Lock>,
}

impl Output {
    /// Fails at once if writing would fail after a long computation.
    pub fn open(path: &Path) -> io::Result<Self> {
        let target = Target::of(path)?;
        if let Target::File(file) = &target {
            if let Some(old) = Lock::on_existing(file)? {
                refuse_if_needed_by_name(old.file())?;
            }
            temporary::refuse_unless_replaceable(file)?;
        }
        Ok(Self { path: path.into(), target, lock: None })
    }

    /// Also keeps other runs out of the file, until this value is dropped.
    pub fn locked(path: &Path) -> io::Result<Self> {
        let mut output = Self::open(path)?;
        if let Target::File(file) = &output.target {
            output.lock = Some(Lock::creating(file)?);
        }
        Ok(output)
    }

    /// A locked file with a spare name, for a result that must leave this file as it is.
    pub fn beside(&self) -> io::Result<Self> {
        Self::locked(&spare_name(&self.path, "new"))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The locked file, unless it is empty.
    pub fn stored(&self) -> Option<&File> {
        self.lock.as_ref().map(Lock::file).filter(|file| !is_empty(file))
    }

    /// Whether the locked file holds exactly what this value has written to it.
    pub fn is_as_written(&self) -> bool {
        self.lock.as_ref().is_some_and(Lock::is_as_written)
    }

    /// Adds to a file that [`Self::is_as_written`].
    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        let lock = self.lock.as_mut().ok_or(ErrorKind::Unsupported)?;
        lock.file().seek(SeekFrom::End(0))?;
        lock.file().write_all(bytes)?;
        lock.note_as_written();
        Ok(())
    }

    /// Gives the path this content. `is_expendable` is asked about the old and the new file, if something could
    /// be lost. If it says no, the old file is kept, and a sentence about that is returned.
    pub fn write(
        &mut self,
        is_expendable: impl FnOnce(&File, &File) -> bool,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Option<String>> {
        let write_to = |file: &mut dyn Write| {
            let mut out = BufWriter::new(file);
            write(&mut out)?;
            out.flush()
        };
        let file = match &mut self.target {
            Target::File(file) => file.clone(),
            Target::Stream(stream) => return write_to(&mut stream.open()?).map(|()| None),
        };
        let mut new = Temporary::filled(&file, write_to)?;
        let next_lock = self.lock.is_some().then(|| Lock::on_new(new.file(), &file)).transpose()?;
        let kept = loop {
            let own = self.lock.as_ref().filter(|lock| lock.is_in_place());
            let taken = if own.is_none() { Lock::on_existing(&file)? } else { None };
            let Some(old) = own.or(taken.as_ref()) else {
                // If another run is sooner, its file is judged next.
                let Some(refused) = new.take_free_name(&file)? else { break None };
                new = refused;
                continue;
            };
            // The caller has read a file that someone has since replaced.
            let has_lost_its_file = self.lock.is_some() && own.is_none();
            let loses_nothing = is_empty(old.file())
                || old.is_as_written()
                || have_equal_bytes(old.file(), new.file())
                || !has_lost_its_file && is_expendable(old.file(), new.file());
            let kept = if loses_nothing { None } else { Some(self.keep(old.file(), &file)?) };
            new.replace(&file)?;
            break kept;
        };
        self.lock = next_lock;
        Ok(kept)
    }

    /// Gives the old file a spare name. Its owner and permissions stay, since it is the same file.
    fn keep(&self, old: &File, file: &Path) -> io::Result<String> {
        refuse_if_needed_by_name(old)?;
        let mut spare = spare_name(&self.path, "old");
        // Some file systems have no hard links, and a symbolic link may lead to another one.
        if fs::hard_link(file, &spare).is_err() {
            spare = spare_name(file, "old");
            fs::rename(file, &spare)?;
        }
        let [name, spare] = [name_of(&self.path), name_of(&spare)];
        Ok(format!("{name} held something that the new file does not; it is kept as {spare}"))
    }
}

/// All of an open file, if it has at most `limit` bytes.
pub fn bytes_of(mut file: &File, limit: u64) -> io::Result<Vec<u8>> {
    if file.metadata()?.len() > limit {
        return Err(ErrorKind::FileTooLarge.into());
    }
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes).map(|_| bytes)
}

fn is_empty(file: &File) -> bool {
    file.metadata().is_ok_and(|found| found.len() == 0)
}

/// For `rows.csv` and `old`, the first of `rows.old-1.csv`, `rows.old-2.csv` and so on that is free.
fn spare_name(path: &Path, word: &str) -> PathBuf {
    let numbered = |number: u64| {
        let mut ending = std::ffi::OsString::from(format!("{word}-{number}"));
        ending.extend(path.extension().into_iter().flat_map(|own| [".".as_ref(), own]));
        path.with_extension(ending)
    };
    let is_free = |spare: &PathBuf| fs::symlink_metadata(spare).is_err();
    (1..).map(numbered).find(is_free).expect("a folder has finitely many files")
}
