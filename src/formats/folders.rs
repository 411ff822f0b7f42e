//! Folders in place of files.

use nqc_check::text::name_of;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The paths, with the files below each folder in its place, as every command takes them. Inside folders, it
/// passes over hidden files, notes, pools, checkpoints and links to folders.
pub fn files_in(paths: &[PathBuf]) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let named =
            |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", name_of(path)));
        let entries =
            fs::read_dir(path).and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
        let mut entries: Vec<PathBuf> = entries.map_err(named)?;
        entries.retain(|entry| !is_passed_over(entry));
        entries.sort();
        files.extend(files_in(&entries)?);
    }
    Ok(files)
}

fn is_passed_over(entry: &Path) -> bool {
    let name = entry.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.')
        || [".md", ".pool", ".ckpt"].iter().any(|ending| name.ends_with(ending))
        || entry.is_symlink() && entry.is_dir()
}
