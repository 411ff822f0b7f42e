//! Certificate against search on the same instances.

mod charts;
mod conditions;
mod family;
mod group;
mod html;
mod outside;
mod summary;
mod trial;

pub use family::BenchFamily;
pub(crate) use family::{MAX_GENERATED, USUAL_SAMPLES, check_count};
pub use outside::OutsideSolver;
pub use trial::{Method, Trial};

use crate::engine::driver::Options;
use crate::error::Error;
use crate::model::board::Instance;
use crate::model::evidence::Verdict;
use clap::ValueEnum;
use conditions::conditions;
use group::Group;
use outside::Fault;
use std::time::Duration;

const USUAL_TIME_LIMIT: Duration = Duration::from_secs(10);

/// What [`bench_with`] compares. Start from the default and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BenchOptions {
    /// The methods of this library.
    pub methods: Vec<Method>,
    /// Programs to time after them.
    pub solvers: Vec<OutsideSolver>,
    /// The command that made the benchmark, for its report.
    pub command: Option<String>,
}

/// Times each method on each named instance, and shows `on_instance` the trials as they finish. It ends
/// early if it is interrupted, or if two methods disagree.
///
/// ```
/// use queens_completion::{Instance, Method, Options, bench};
///
/// let cases = [("eight".to_string(), Instance::new(8)?)];
/// let results = bench(cases, &[Method::Sat, Method::Cp], &Options::default(), |_| {});
/// assert_eq!((results.trials().count(), results.disagreement()), (2, None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn bench(
    cases: impl IntoIterator<Item = (String, Instance)>,
    methods: &[Method],
    options: &Options,
    on_instance: impl FnMut(&Benchmark),
) -> Benchmark {
    let settings = BenchOptions { methods: methods.to_vec(), ..BenchOptions::default() };
    bench_with(cases, &settings, options, on_instance)
}

/// Like [`bench()`], with more settings.
pub fn bench_with(
    cases: impl IntoIterator<Item = (String, Instance)>,
    settings: &BenchOptions,
    options: &Options,
    mut on_instance: impl FnMut(&Benchmark),
) -> Benchmark {
    let time_limit = options.time_limit.or(Some(USUAL_TIME_LIMIT));
    let options = Options { time_limit, progress: None, ..options.clone() };
    let conditions = conditions(&options, settings.command.as_deref());
    let mut results = Benchmark { conditions, has_only_queens: true, rows: Vec::new() };
    let solvers = named_apart(settings);
    for (name, instance) in cases {
        let trial = |&method| Trial::run(&name, &instance, method, &options);
        let outside = |solver| Trial::run_outside(&name, &instance, solver, &options);
        let trials =
            settings.methods.iter().map(trial).chain(solvers.iter().map(outside)).collect();
        if options.is_interrupted() {
            break;
        }
        results.has_only_queens &= instance.is_placement();
        results.rows.push(trials);
        on_instance(&results);
        if results.disagreement().is_some() {
            break;
        }
    }
    results
}

/// Rows tell methods apart by name alone, so a name that is taken gets a number.
fn named_apart(settings: &BenchOptions) -> Vec<OutsideSolver> {
    let mut names: Vec<_> = Method::value_variants().iter().map(Method::to_string).collect();
    let mut solvers = settings.solvers.clone();
    for solver in &mut solvers {
        let earlier = names.iter().filter(|&name| *name == solver.name).count();
        names.push(solver.name.clone());
        if earlier > 0 {
            solver.name += &format!(" ({})", earlier + 1);
        }
    }
    solvers
}

/// The trials of a benchmark so far. It displays as the summary of `nqc bench`.
#[derive(Clone, Debug)]
pub struct Benchmark {
    conditions: Vec<(&'static str, String)>,
    has_only_queens: bool,
    /// For each instance, a trial of each method.
    rows: Vec<Vec<Trial>>,
}

impl Benchmark {
    /// Instance by instance.
    pub fn trials(&self) -> impl Iterator<Item = &Trial> {
        self.rows.iter().flatten()
    }

    /// Those of the last instance.
    pub fn latest(&self) -> &[Trial] {
        self.rows.last().map_or(&[], Vec::as_slice)
    }

    /// In words, if two methods gave opposite verdicts, or a solver a wrong model. That is a bug in one of them.
    pub fn disagreement(&self) -> Option<String> {
        disagreement(self.latest())
    }

    /// A self-contained report with charts.
    pub fn html(&self) -> Result<String, Error> {
        html::report(self)
    }

    pub(crate) fn instance_count(&self) -> usize {
        self.rows.len()
    }

    fn all(&self) -> Group<'_> {
        Group(self.rows.iter().map(Vec::as_slice).filter(|trials| !trials.is_empty()).collect())
    }

    fn method_names(&self) -> impl Iterator<Item = String> {
        self.latest().iter().map(|trial| trial.method_name.clone())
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

    #[test]
    fn opposite_verdicts_disagree_and_unknown_does_not() {
        let trial = |n, method| {
            Trial::run("board", &Instance::new(n).unwrap(), method, &Options::default())
        };
        assert_eq!(disagreement(&[trial(4, Method::Cover), trial(4, Method::Sat)]), None);
        let message = disagreement(&[trial(3, Method::Cp), trial(4, Method::Sat)]).unwrap();
        assert!(message.ends_with("sat says completable, and cp says not-completable"));
    }
}
