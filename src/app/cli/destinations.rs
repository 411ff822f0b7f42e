//! The files that a run reads and writes. Each is claimed before the work, so that a refusal loses nothing.

use super::output::{Done, Failure, cannot_write, failure, name_of};
use nqc_engine::output::{Output, file_behind};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

struct Claims {
    /// Each with the flag that named it.
    outputs: BTreeMap<PathBuf, &'static str>,
    inputs: BTreeSet<PathBuf>,
    /// Inputs whose links have not been followed yet. A run without an output never needs that.
    unresolved: Vec<PathBuf>,
}

fn claims() -> MutexGuard<'static, Claims> {
    static CLAIMS: Mutex<Claims> = Mutex::new(Claims {
        outputs: BTreeMap::new(),
        inputs: BTreeSet::new(),
        unresolved: Vec::new(),
    });
    CLAIMS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For the file that `flag` names, if it was given.
pub fn claim(flag: &'static str, path: Option<impl AsRef<Path>>) -> Done<()> {
    let Some(path) = path.as_ref().map(AsRef::as_ref) else { return Ok(()) };
    reserve(flag, path)?;
    Output::open(path).map(drop).map_err(cannot_write(path))
}

/// The same for a flag that takes `-` for standard output.
pub fn claim_unless_stdout(flag: &'static str, path: Option<&Path>) -> Done<()> {
    claim(flag, path.filter(|&path| path != Path::new("-")))
}

/// For a checkpoint, which the library checks and locks when it opens it.
pub fn reserve(flag: &'static str, path: &Path) -> Done<()> {
    let Some(file) = file_behind(path) else { return Ok(()) };
    let mut claims = claims();
    claims.resolve_inputs()?;
    if claims.inputs.contains(&file) {
        return Err(is_an_input(flag, path));
    }
    match *claims.outputs.entry(file).or_insert(flag) {
        other if other == flag => Ok(()),
        other => Err(failure(format!(
            "{other} and {flag} both name {}, so one would replace the other",
            name_of(path)
        ))),
    }
}

/// Locks the file that the run improves in place: `path`, or if that is a folder, the file `name` in it.
/// The run starts from such a file in any case, so one in a folder may also be among its inputs.
pub fn claim_to_improve(
    flag: &'static str,
    path: Option<&Path>,
    is_range: bool,
    name: String,
) -> Done<Option<Output>> {
    let Some(file) = file_or_in_folder(path, is_range, name)? else { return Ok(None) };
    if let Some(in_folder) = file_behind(&file).filter(|_| path != Some(&file)) {
        let mut claims = claims();
        claims.resolve_inputs()?;
        claims.inputs.remove(&in_folder);
    }
    reserve(flag, &file)?;
    Output::locked(&file).map(Some).map_err(cannot_write(&file))
}

/// No output of the run may replace these files.
pub fn claim_inputs(paths: &[PathBuf]) -> Done<()> {
    let mut claims = claims();
    claims.unresolved.extend_from_slice(paths);
    if claims.outputs.is_empty() { Ok(()) } else { claims.resolve_inputs() }
}

/// Where a command with one file per n puts this one.
fn file_or_in_folder(path: Option<&Path>, is_range: bool, name: String) -> Done<Option<PathBuf>> {
    match path {
        Some(folder) if is_range || folder.is_dir() => std::fs::create_dir_all(folder)
            .map(|()| Some(folder.join(name)))
            .map_err(cannot_write(folder)),
        other => Ok(other.map(Path::to_owned)),
    }
}

impl Claims {
    fn resolve_inputs(&mut self) -> Done<()> {
        for path in std::mem::take(&mut self.unresolved) {
            // Standard input may be redirected from a file.
            let readable = if path == Path::new("-") { Path::new("/dev/stdin") } else { &path };
            let Ok(file) = std::fs::canonicalize(readable) else { continue };
            if let Some(flag) = self.outputs.get(&file) {
                return Err(is_an_input(flag, &file));
            }
            self.inputs.insert(file);
        }
        Ok(())
    }
}

fn is_an_input(flag: &str, path: &Path) -> Failure {
    failure(format!(
        "{flag} and an input of this run both name {}; choose another name",
        name_of(path)
    ))
}
