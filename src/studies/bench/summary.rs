//! A benchmark in sentences and tables, for the terminal and for the report.

use super::group::{Group, is_conflict};
use super::{Benchmark, Method, Trial};
use crate::formats::escaped;
use crate::model::evidence::Verdict;
use crate::runtime::{counted, duration};
use std::collections::BTreeMap;
use std::fmt;

/// A heading, and the rows below it.
pub type Table = Vec<Vec<String>>;

pub const ABOUT_TIMES: &str =
    "Times are medians. In brackets: the boards that the method left unknown.";

impl Benchmark {
    pub(super) fn has_cover(&self) -> bool {
        self.latest().iter().any(|trial| trial.method == Method::Cover)
    }

    /// What the instances are measured by.
    pub(super) fn given_name(&self) -> &'static str {
        if self.has_only_queens { "queens" } else { "given" }
    }

    pub(super) fn given_in_full(&self) -> &'static str {
        if self.has_only_queens { "queens" } else { "queens, squares and diagonals given" }
    }

    pub(super) fn headline(&self) -> String {
        let all = self.all();
        let blockers = counted(all.non_completable().len(), "non-completable board");
        if self.has_cover() {
            format!("The certificate refuted {} of the {blockers}.", all.refuted_by_cover().len())
        } else {
            format!("The certificate was not run; the other methods found {blockers}.")
        }
    }

    /// What the headline leaves out.
    pub(super) fn remarks(&self) -> String {
        let all = self.all();
        let completable = all.with_any(|trial| trial.verdict == Verdict::Completable);
        let mut remarks = format!(
            "Of {} in all, {} had a completion, and {} stayed unknown to every method.",
            counted(all.len(), "board"),
            completable.len(),
            all.undecided().len()
        );
        if let conflicts @ 1.. = all.with_any(is_conflict).len() {
            remarks += &format!(
                " On {conflicts}, the given queens break a rule; that needs no certificate."
            );
        }
        let is_ours = |trial: &Trial| trial.is_decided() && trial.method != Method::Outside;
        if let unchecked @ 1.. = all.non_completable().without_any(is_ours).len() {
            remarks += &format!(
                " For {unchecked}, non-completable is the word of an outside solver, and unchecked."
            );
        }
        if let faults @ 1.. = self.trials().filter_map(Trial::warning).count() {
            remarks += &format!(" An outside solver failed in {}.", counted(faults, "trial"));
        }
        remarks
    }

    pub(super) fn method_table(&self) -> Table {
        let heading = ["method", "completable", "not-completable", "unknown", "fastest on", "time"];
        let (all, mut table) = (self.all(), vec![heading.map(String::from).to_vec()]);
        for (method, name) in self.method_names().enumerate() {
            let count =
                |verdict| all.trials_of(method).filter(|trial| trial.verdict == verdict).count();
            let wins = all.0.iter().filter(|trials| fastest(trials) == Some(method)).count();
            table.push(vec![
                name,
                count(Verdict::Completable).to_string(),
                count(Verdict::NotCompletable).to_string(),
                count(Verdict::Unknown).to_string(),
                wins.to_string(),
                duration(all.trials_of(method).map(|trial| trial.seconds).sum()),
            ]);
        }
        table
    }

    pub(super) fn about_reach(&self) -> String {
        format!("Among these boards, by number of {}:", self.given_in_full())
    }

    /// For each n, between which numbers of queens the certificate stops working.
    pub(super) fn reach_table(&self) -> Table {
        let heading =
            ["n", "fewest non-completable", "fewest refuted by cover", "most missed by cover"];
        let mut table = vec![heading.map(String::from).to_vec()];
        for (n, group) in self.all().by_size() {
            let numbers = [
                Some(n),
                group.non_completable().fewest_given(),
                group.refuted_by_cover().fewest_given(),
                group.missed_by_cover().most_given(),
            ];
            table.push(
                numbers
                    .map(|number| number.map_or("-".into(), |number| number.to_string()))
                    .to_vec(),
            );
        }
        table
    }

    pub(super) fn cost_table(&self, key_name: &str, groups: &BTreeMap<usize, Group>) -> Table {
        let mut heading = vec![key_name.to_owned(), "boards".into(), "non-completable".into()];
        heading.extend(self.has_cover().then(|| "by cover".into()));
        heading.extend(self.method_names());
        let mut table = vec![heading];
        for (key, group) in groups {
            let mut counts = vec![*key, group.len(), group.non_completable().len()];
            counts.extend(self.has_cover().then(|| group.refuted_by_cover().len()));
            let costs = (0..self.latest().len()).map(|method| cost(group, method));
            table.push(counts.iter().map(usize::to_string).chain(costs).collect());
        }
        table
    }
}

fn cost(group: &Group, method: usize) -> String {
    let median = duration(group.median_seconds(method));
    match group.trials_of(method).filter(|trial| !trial.is_decided()).count() {
        0 => median,
        unknown => format!("{median} ({unknown})"),
    }
}

fn fastest(trials: &[Trial]) -> Option<usize> {
    let decided = (0..trials.len()).filter(|&method| trials[method].is_decided());
    decided.min_by(|&a, &b| trials[a].seconds.total_cmp(&trials[b].seconds))
}

/// The summary that `nqc bench` prints.
impl fmt::Display for Benchmark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(words) = self.disagreement() {
            writeln!(out, "{}", escaped(&words))?;
        }
        writeln!(out, "{}\n{}", self.headline(), self.remarks())?;
        let all = self.all();
        write_table(out, &self.method_table())?;
        if self.has_cover() {
            write!(out, "\n{}", self.about_reach())?;
            write_table(out, &self.reach_table())?;
        }
        write_table(out, &self.cost_table("n", &all.by_size()))?;
        write_table(out, &self.cost_table(self.given_name(), &all.by_given()))?;
        writeln!(out, "{ABOUT_TIMES}")?;
        self.conditions
            .iter()
            .try_for_each(|(name, value)| write!(out, "\n{name}: {}", escaped(value)))
    }
}

fn write_table(out: &mut fmt::Formatter<'_>, table: &Table) -> fmt::Result {
    let width_of = |column: usize| {
        table.iter().map(|row| escaped(&row[column]).chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..table[0].len()).map(width_of).collect();
    for row in table {
        write!(out, "\n{:<1$}", escaped(&row[0]), widths[0])?;
        for (cell, width) in row.iter().zip(&widths).skip(1) {
            write!(out, "  {:>width$}", escaped(cell))?;
        }
    }
    writeln!(out)
}
