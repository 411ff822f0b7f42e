//! Saves evidence.

use super::{Output, announce};
use crate::formats::evidence_file::EvidenceFile;
use std::io;
use std::path::Path;

/// Who chose the name of an evidence file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Naming {
    /// A user who gives the same name for one board after another wants the last one's evidence.
    ByUser,
    /// Two boards in different folders can get the same name, and both are wanted.
    AfterBoard,
}

impl EvidenceFile {
    pub fn save(&self, path: &Path, naming: Naming) -> io::Result<()> {
        let is_expendable = |old: &_, _: &_| self.may_replace(old, naming == Naming::ByUser);
        Output::open(path)?.write(is_expendable, |out| self.write(out)).map(announce)
    }
}
