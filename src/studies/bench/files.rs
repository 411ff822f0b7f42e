//! Which files a benchmark keeps, and the boards that it saves.

use super::group::Group;
use super::{Method, Trial};
use crate::formats::{Format, fingerprint};
use crate::questions::export::{ExportOptions, Target, export, save_file};
use nqc_engine::board::Instance;
use nqc_engine::error::Error;
use nqc_engine::runtime::StoppedBy;
use std::path::{Path, PathBuf};
use std::time::Duration;

const MAX_LETTERS_OF_NAME: usize = 100;

/// The files that [`bench_into`](crate::bench_into) keeps. Start from the default and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BenchFiles {
    /// The rows, as they finish: JSON or JSON Lines if the name ends so, and otherwise CSV.
    pub rows: Option<PathBuf>,
    /// Whether to go on from the rows in that file. Otherwise an earlier file is kept beside the new one.
    pub resume: bool,
    /// A folder for the boards on which some method ran out of time, or took at least `hard_after`.
    pub hard: Option<PathBuf>,
    /// See `hard`.
    pub hard_after: Option<Duration>,
    /// A folder for the non-completable boards that are not trivial, and that the certificate missed.
    pub missed: Option<PathBuf>,
    /// Whether the folders get CNF instead of instances.
    pub as_cnf: bool,
}

impl BenchFiles {
    pub(super) fn make_folders(&self, methods: &[Method]) -> Result<(), Error> {
        if self.missed.is_some() && !methods.contains(&Method::Cover) {
            return Err(Error::input(
                "to save what the certificate missed, the methods must include cover",
            ));
        }
        let make =
            |folder: &PathBuf| std::fs::create_dir_all(folder).map_err(Error::writing(folder));
        self.hard.iter().chain(&self.missed).try_for_each(make)
    }

    pub(super) fn save_board(&self, instance: &Instance, trials: &[Trial]) -> Result<(), Error> {
        let is_slow = |trial: &Trial| {
            trial.stopped_by == Some(StoppedBy::TimeLimit)
                || self.hard_after.is_some_and(|long| trial.seconds >= long.as_secs_f64())
        };
        let hard = self.hard.as_ref().filter(|_| trials.iter().any(is_slow));
        let missed =
            self.missed.as_ref().filter(|_| Group(vec![trials]).missed_by_cover().len() > 0);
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
        let (target, ending) = if self.as_cnf {
            (Target::Cnf, "cnf")
        } else {
            (Target::Instance(Format::Json), "json")
        };
        let ready = export(instance, None, target, ExportOptions::default())?;
        let path = folder.join(format!("{stem}.{}.{ending}", fingerprint(instance)));
        save_file(path, |out| ready.write(out))
    }
}
