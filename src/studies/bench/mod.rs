//! Certificate against search on the same instances.
//!
//! `run` times the methods, and `rows` stores and reads the trials. A [`Benchmark`] holds them by board.
//! `summary` turns it into sentences and tables, which `html` and `documents` lay out.

mod charts;
mod conditions;
mod documents;
mod family;
mod files;
mod group;
mod html;
mod options;
mod outside;
mod rows;
mod run;
mod share;
mod summary;
mod trial;

pub use family::BenchFamily;
pub(crate) use family::{MAX_GENERATED, USUAL_SAMPLES, check_count};
pub use options::{BenchOptions, SavedAs};
pub use outside::OutsideSolver;
pub(crate) use rows::write_csv_rows;
pub use run::{BenchPlan, bench};
pub use trial::{Method, Trial};

use crate::pictures::Picture;
use group::Group;
use nqc_check::evidence::Verdict;
use nqc_engine::error::Error;
use outside::Fault;
use std::collections::HashMap;
use std::ops::Range;

/// The trials of a benchmark so far. It displays as the summary of `nqc bench`.
#[derive(Clone, Debug, Default)]
pub struct Benchmark {
    conditions: Vec<(&'static str, String)>,
    /// Each with its name, in the order of their first trials.
    methods: Vec<(Method, String)>,
    /// For each board, at most one trial of each method, and at least one in all.
    boards: Vec<Vec<Trial>>,
    boards_by_name: HashMap<String, Vec<usize>>,
    /// The last board that got trials, and which of its trials those are.
    latest: (usize, Range<usize>),
    disagreement: Option<String>,
    is_interrupted: bool,
    /// Stored trials that were left out, because an earlier file had the same method on the same board.
    repeated: usize,
    /// For rows that do not state theirs.
    assumed_time_limit: Option<f64>,
    /// About the files: those that were kept, and those that could not be written.
    pub(crate) kept: Vec<String>,
    pub(crate) failed_to_save: Option<String>,
}

impl Benchmark {
    /// Instance by instance.
    pub fn trials(&self) -> impl Iterator<Item = &Trial> {
        self.boards.iter().flatten()
    }

    /// Those that have just run on the last instance.
    pub fn latest(&self) -> &[Trial] {
        self.boards.get(self.latest.0).map_or(&[], |trials| &trials[self.latest.1.clone()])
    }

    /// In words, if two methods gave opposite verdicts, or a solver a wrong model. That is a bug in one of them.
    pub fn disagreement(&self) -> Option<String> {
        self.disagreement.clone()
    }

    /// In words: files that were kept or could not be written, and trials in which a solver failed.
    pub fn warnings(&self) -> Vec<String> {
        let about_files = self.kept.iter().chain(&self.failed_to_save).cloned();
        about_files.chain(self.trials().filter_map(Trial::warning)).collect()
    }

    /// A self-contained report with charts.
    pub fn html(&self) -> Result<String, Error> {
        html::report(self)
    }

    /// How often the certificate sufficed, against n and for each family.
    pub fn plot(&self) -> Result<Picture, Error> {
        charts::share_by_size(self)
    }

    pub(crate) fn instance_count(&self) -> usize {
        self.boards.len()
    }

    fn all(&self) -> Group<'_> {
        Group(self.boards.iter().map(Vec::as_slice).collect())
    }

    fn method_names(&self) -> impl Iterator<Item = &str> {
        self.methods.iter().map(|(_, name)| name.as_str())
    }

    /// The place of the trial's board. A run may have one board several times, and `copy` counts those from 0.
    fn place_of(&self, trial: &Trial, copy: usize) -> Option<usize> {
        let places = self.boards_by_name.get(&trial.instance)?.iter().copied();
        places.filter(|&place| self.boards[place][0].is_on_board_of(trial)).nth(copy)
    }

    fn has(&self, place: Option<usize>, method_name: &str) -> bool {
        place.is_some_and(|place| {
            self.boards[place].iter().any(|own| own.method_name == method_name)
        })
    }

    /// Adds trials to the board at this place, or else to a new one.
    fn add(&mut self, place: Option<usize>, trials: Vec<Trial>) {
        let Some(first) = trials.first() else { return };
        let place = place.unwrap_or_else(|| {
            self.boards_by_name.entry(first.instance.clone()).or_default().push(self.boards.len());
            self.boards.push(Vec::new());
            self.boards.len() - 1
        });
        for trial in &trials {
            if self.method_names().all(|name| name != trial.method_name) {
                self.methods.push((trial.method, trial.method_name.clone()));
            }
        }
        let board = &mut self.boards[place];
        self.latest = (place, board.len()..board.len() + trials.len());
        board.extend(trials);
        self.disagreement = self.disagreement.take().or_else(|| disagreement(board));
    }
}

fn disagreement(trials: &[Trial]) -> Option<String> {
    for trial in trials {
        if let Some(fault @ Fault::WrongModel(_)) = &trial.fault {
            return Some(format!(
                "DISAGREEMENT on {} with {}: {fault}",
                trial.instance, trial.method_name
            ));
        }
    }
    let with = |verdict| trials.iter().find(|trial| trial.verdict == verdict);
    let (yes, no) = (with(Verdict::Completable)?, with(Verdict::NotCompletable)?);
    Some(format!(
        "DISAGREEMENT on {}: {} says completable, and {} says not-completable",
        yes.instance, yes.method_name, no.method_name
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Instance, Options};

    #[test]
    fn opposite_verdicts_disagree_and_unknown_does_not() {
        let trial = |n, method| {
            let (board, options) = (Instance::new(n).unwrap(), Options::default());
            Trial::of_board("board", &board, None, &options).run(&board, method, &options)
        };
        assert_eq!(disagreement(&[trial(4, Method::Cover), trial(4, Method::Sat)]), None);
        let message = disagreement(&[trial(3, Method::Cp), trial(4, Method::Sat)]).unwrap();
        assert!(message.ends_with("sat says completable, and cp says not-completable"));
    }
}
