//! The boards that a benchmark saves.

use super::group::Group;
use super::{BenchOptions, Method, SavedAs, Trial};
use crate::formats::{Format, fingerprint};
use crate::questions::export::{ExportOptions, Target, export, save_file};
use nqc_engine::board::Instance;
use nqc_engine::error::Error;
use nqc_engine::runtime::StoppedBy;
use std::path::{Path, PathBuf};

const MAX_LETTERS_OF_NAME: usize = 100;

impl BenchOptions {
    pub(super) fn make_folders(&self) -> Result<(), Error> {
        if self.save_missed.is_some() && !self.methods.contains(&Method::Cover) {
            return Err(Error::input(
                "to save what the certificate missed, the methods must include cover",
            ));
        }
        let make =
            |folder: &PathBuf| std::fs::create_dir_all(folder).map_err(Error::writing(folder));
        self.save_hard.iter().chain(&self.save_missed).try_for_each(make)
    }

    pub(super) fn save_board(&self, instance: &Instance, trials: &[Trial]) -> Result<(), Error> {
        let is_slow = |trial: &Trial| {
            trial.stopped_by == Some(StoppedBy::TimeLimit)
                || self.hard_after.is_some_and(|long| trial.seconds >= long.as_secs_f64())
        };
        let hard = self.save_hard.as_ref().filter(|_| trials.iter().any(is_slow));
        let missed =
            self.save_missed.as_ref().filter(|_| Group(vec![trials]).missed_by_cover().len() > 0);
        hard.into_iter()
            .chain(missed)
            .try_for_each(|folder| self.save_in(folder, instance, &trials[0].instance))
    }

    /// A board's name may be any text, so the file's has only its plain letters, and the board's fingerprint.
    fn save_in(&self, folder: &Path, instance: &Instance, name: &str) -> Result<(), Error> {
        let plain =
            name.replace(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-', "_");
        let stem =
            plain[plain.len().saturating_sub(MAX_LETTERS_OF_NAME)..].trim_start_matches(['-', '_']);
        let (target, ending) = match self.save_as {
            SavedAs::Cnf => (Target::Cnf, "cnf"),
            SavedAs::Json => (Target::Instance(Format::Json), "json"),
        };
        let ready = export(instance, None, target, ExportOptions::default())?;
        let path = folder.join(format!("{stem}.{}.{ending}", fingerprint(instance)));
        save_file(path, |out| ready.write(out))
    }
}
