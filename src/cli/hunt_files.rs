//! The files in which `nqc hunt` keeps its best blocker.

use super::input::{self, Entry, ReadFlags};
use super::output::{Done, check_destinations, failure, name_of, note, to_file_or_stdout};
use super::report::save_evidence;
use crate::board::{Instance, Residual};
use crate::hunt::Blocker;
use serde_json::json;
use std::path::{Path, PathBuf};

pub struct HuntFiles {
    evidence: Option<PathBuf>,
    placement: Option<PathBuf>,
    /// What the files held for this n when the hunt began.
    earlier: Vec<(PathBuf, Instance)>,
}

impl HuntFiles {
    pub fn open(n: u32, evidence: Option<PathBuf>, placement: Option<PathBuf>) -> Done<Self> {
        let paths = || evidence.iter().chain(&placement);
        check_destinations(paths())?;
        let read = |path: &PathBuf| {
            Some((path.clone(), read_placement(path).ok().filter(|found| found.n() == n)?))
        };
        let earlier = paths().filter(|path| path.is_file()).filter_map(read).collect();
        Ok(Self { evidence, placement, earlier })
    }

    pub fn earlier(&self) -> impl Iterator<Item = Instance> + '_ {
        self.earlier.iter().map(|(_, placement)| placement.clone())
    }

    /// A file with fewer queens stays, even if this hunt had no time to refute them again.
    pub fn save(&self, best: &Blocker) -> Done<()> {
        let may_replace = |path: &&PathBuf| {
            let is_smaller = |(own, placement): &(PathBuf, Instance)| {
                own == *path && placement.queens().len() < best.size()
            };
            let stays = self.earlier.iter().any(is_smaller);
            if stays {
                note(format!("warning: {} is kept, because it holds fewer queens", name_of(path)));
            }
            !stays
        };
        self.evidence
            .iter()
            .filter(may_replace)
            .try_for_each(|path| save_evidence(path, &best.placement, &best.outcome))?;
        self.placement
            .iter()
            .filter(may_replace)
            .try_for_each(|path| save_placement(path, &best.placement))
    }
}

pub fn read_placement(path: &Path) -> Done<Instance> {
    as_start(input::read_one(path)?, &name_of(path))
}

/// Every board of these files, with its name.
pub fn read_starts(paths: &[PathBuf]) -> Done<Vec<(String, Instance)>> {
    let read = |entry: Entry| {
        let name = entry.source.name();
        let start = as_start(entry.read()?.instance, &name)?;
        Ok((name, start))
    };
    ReadFlags::default().entries(paths, None)?.map(read).collect()
}

fn as_start(start: Instance, name: &str) -> Done<Instance> {
    if !start.is_placement() {
        return Err(failure(format!(
            "{name}: a start has queens alone, without blocked squares or excluded diagonals"
        )));
    }
    match Residual::new(&start) {
        Ok(_) => Ok(start),
        Err(queen) => Err(failure(format!("{name}: queen {queen} is attacked by another"))),
    }
}

pub fn save_placement(path: &Path, placement: &Instance) -> Done<()> {
    to_file_or_stdout(Some(path), |out| {
        writeln!(out, "{}", json!({"n": placement.n(), "queens": placement.queens()}))
    })
}
