//! The files in which `nqc hunt` keeps its best blocker.

use super::input;
use super::output::{Done, about, check_destinations, name_of, note, to_file_or_stdout};
use super::report::save_evidence;
use crate::board::{Instance, Residual};
use crate::formats::read_instance;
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
    let start = read_instance(input::read(path)?).map_err(about(path))?;
    if !start.is_placement() {
        return Err(about(path)(
            "a start has queens alone, without blocked squares or excluded diagonals",
        ));
    }
    Residual::new(&start)
        .map_err(|queen| about(path)(format!("queen {queen} is attacked by another")))?;
    Ok(start)
}

pub fn save_placement(path: &Path, placement: &Instance) -> Done<()> {
    to_file_or_stdout(Some(path), |out| {
        writeln!(out, "{}", json!({"n": placement.n(), "queens": placement.queens()}))
    })
}
