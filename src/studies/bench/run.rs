//! Times the methods on each board, and keeps the files of the run up to date.

use super::conditions::conditions;
use super::rows::RowsFile;
use super::{BenchFiles, Benchmark, Method, OutsideSolver, Trial};
use crate::formats::checkpoint::Shard;
use clap::ValueEnum;
use nqc_engine::board::Instance;
use nqc_engine::driver::Options;
use nqc_engine::error::Error;
use std::collections::HashMap;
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
    /// The part of the boards to run.
    pub shard: Shard,
    /// The number of boards over all shards, so that a report on fewer says that it is partial.
    pub planned: Option<usize>,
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
    on_instance: impl FnMut(&Benchmark),
) -> Benchmark {
    bench_into(cases, settings, &BenchFiles::default(), options, on_instance)
        .expect("only files can fail")
}

/// Like [`bench_with`], and keeps files as it goes. It fails only before the first trial. A file that
/// cannot be written later loses no result, and is among [`Benchmark::warnings`].
pub fn bench_into(
    cases: impl IntoIterator<Item = (String, Instance)>,
    settings: &BenchOptions,
    files: &BenchFiles,
    options: &Options,
    mut on_instance: impl FnMut(&Benchmark),
) -> Result<Benchmark, Error> {
    let time_limit = options.time_limit.unwrap_or(USUAL_TIME_LIMIT);
    let options = Options { time_limit: Some(time_limit), progress: None, ..options.clone() };
    let (mut rows, mut results) = RowsFile::open(files, time_limit)?;
    files.make_folders(&settings.methods)?;
    results.conditions = conditions(&options, settings.command.as_deref());
    let (solvers, mut copies) = (named_apart(settings), HashMap::new());
    for (name, instance) in settings.shard.share_of(cases.into_iter()) {
        let board = Trial::of_board(&name, &instance, settings.planned, &options);
        let copy = *copies
            .entry((name, board.fingerprint.clone()))
            .and_modify(|copy| *copy += 1)
            .or_insert(0);
        let (place, mut trials) = (results.place_of(&board, copy), Vec::<Trial>::new());
        for &method in &settings.methods {
            if !results.has(place, &method.to_string())
                && trials.iter().all(|done| done.method != method)
            {
                trials.push(board.run(&instance, method, &options));
            }
        }
        let lacking = solvers.iter().filter(|solver| !results.has(place, &solver.name));
        trials.extend(lacking.map(|solver| board.run_outside(&instance, solver, &options)));
        if options.is_interrupted() {
            break;
        } else if !trials.is_empty() {
            results.add(place, trials);
            rows.save_latest(&mut results);
            on_instance(&results);
        }
        let saved = results
            .place_of(&board, copy)
            .map(|place| files.save_board(&instance, &results.boards[place]));
        if let Some(Err(error)) = saved {
            results.failed_to_save.get_or_insert(error.to_string());
        }
        if results.disagreement.is_some() {
            break;
        }
    }
    results.is_interrupted = options.is_interrupted();
    rows.close(&mut results);
    Ok(results)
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
