//! `nqc bench`

use super::flags::{RunFlags, board_size, count_range};
use super::input::ReadFlags;
use super::meter::Meter;
use super::output::{
    Done, Status, about, check_destinations, error, failure, for_each_of, note, say, say_json,
    to_file_or_stdout, to_stdout, write_csv,
};
use super::signals::was_interrupted;
use crate::bench::{Method, Trial, disagreement, report, summary};
use crate::board::Instance;
use crate::construct::{self, RandomKind};
use crate::driver::Options;
use clap::ValueEnum;
use std::cell::Cell;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const USUAL_TIME_LIMIT: Duration = Duration::from_secs(10);
const TIME_BETWEEN_SAVES: Duration = Duration::from_secs(1);
const USUAL_STEPS: u64 = 10;
const MAX_GENERATED: u64 = 1_000_000;

/// Compare the certificate and the searches on the same instances
#[derive(clap::Args)]
#[command(
    after_help = "Without --time-limit, each method gets 10 seconds per instance. Opposite verdicts stop the run
with exit status 1.

Examples:
  nqc bench instances/*.json --time-limit 1 --html report.html
  nqc bench --family placement -n 30 -m 0..24 --samples 20 -o rows.csv
  nqc bench --family central -n 61 --time-limit 2"
)]
pub struct Args {
    /// Instance files, or folders of them
    #[arg(value_name = "PATH", required_unless_present = "family")]
    paths: Vec<PathBuf>,
    /// Generate the instances instead
    #[arg(long, value_parser = ["placement", "blocked", "diagonals", "central"], requires = "n", conflicts_with = "paths")]
    family: Option<String>,
    /// The board size
    #[arg(short, long = "size", value_parser = board_size)]
    n: Option<u32>,
    /// How many queens, squares or diagonals to generate, as a number or a range [default: from easy to impossible]
    #[arg(short = 'm', long, value_parser = count_range, value_name = "RANGE", requires = "family")]
    counts: Option<RangeInclusive<u64>>,
    /// The step through that range [default: a tenth of it]
    #[arg(long, requires = "family", value_parser = clap::value_parser!(u64).range(1..))]
    step: Option<u64>,
    /// Random instances per step
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..=MAX_GENERATED))]
    samples: u64,
    /// The methods to compare
    #[arg(long, value_enum, value_delimiter = ',', default_value = "cover,sat,cp,auto")]
    methods: Vec<Method>,
    /// Print one JSON object per instance and method
    #[arg(long)]
    json: bool,
    /// Print the same rows as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Keep the rows in this file as they finish: JSON if its name ends so, and otherwise CSV
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Write a self-contained report with charts
    #[arg(long, value_name = "PATH")]
    html: Option<PathBuf>,
    #[command(flatten)]
    read: ReadFlags,
    #[command(flatten)]
    run: RunFlags,
}

/// A name, and the instance or why it cannot be had.
type Case = (String, Done<Instance>);
type Cases<'a> = Box<dyn Iterator<Item = Case> + 'a>;

pub fn run(args: Args) -> Done {
    check_destinations(args.output.iter().chain(&args.html))?;
    let files = instance_files(&args)?;
    let (cases, expected) = match (&args.family, args.n) {
        (Some(family), Some(n)) => generated(&args, family, n)?,
        _ => (from_files(&args, &files)?, files.len()),
    };
    let options = Options {
        time_limit: args.run.time_limit.or(Some(USUAL_TIME_LIMIT)),
        ..args.run.options()
    };
    let (meter, mut results, mut last_save, mut has_disagreed) =
        (Meter::new(), Vec::new(), None::<Instant>, false);
    // Taking a case builds or reads it, so none is taken once the run is over.
    let is_over = Cell::new(false);
    let cases = cases.take_while(|_| !is_over.get());
    let status = for_each_of(cases.enumerate(), |(done, (name, instance))| {
        if has_disagreed || was_interrupted() {
            is_over.set(true);
            return Ok(Status::Unknown);
        }
        meter.show("benchmark", done as f64 / expected.max(done + 1) as f64);
        let instance = instance?;
        let trials: Vec<_> = args
            .methods
            .iter()
            .map(|&method| Trial::run(&name, &instance, method, &options))
            .collect();
        if was_interrupted() {
            return Ok(Status::Unknown);
        }
        has_disagreed = disagreement(&trials).map(|message| error(&message)).is_some();
        let printed = meter.paused(|| print(&args, &trials, results.is_empty()));
        results.push(trials);
        if last_save.is_none_or(|time| time.elapsed() >= TIME_BETWEEN_SAVES) {
            save_rows(&args, &results)?;
            last_save = Some(Instant::now());
        }
        printed.map(|()| if has_disagreed { Status::Rejected } else { Status::Answered })
    });
    drop(meter);
    if !results.is_empty() {
        finish(&args, &options, &results)?;
    }
    status
}

fn generated<'a>(args: &'a Args, family: &'a str, n: u32) -> Done<(Cases<'a>, usize)> {
    let (kind, size) = (RandomKind::from_str(family, false).ok(), u64::from(n));
    let counts = args.counts.clone().unwrap_or(match kind {
        Some(RandomKind::Blocked) => 0..=size * size.saturating_sub(5),
        Some(RandomKind::Diagonals) => 0..=size,
        Some(RandomKind::Placement) => 0..=size * 4 / 5,
        None => 1..=(size / 3).max(1),
    });
    let step = args.step.unwrap_or(if kind.is_none() {
        1
    } else {
        ((counts.end() - counts.start()) / USUAL_STEPS).max(1)
    });
    if ((counts.end() - counts.start()) / step).saturating_mul(args.samples) > MAX_GENERATED {
        return Err(failure(format!("a generated family is limited to {MAX_GENERATED} instances")));
    }
    let counts: Vec<_> =
        counts.step_by(step as usize).filter(|count| kind.is_some() || count % 6 == 1).collect();
    if counts.is_empty() {
        return Err(failure("the range holds no m = 1 (mod 6)"));
    }
    let samples = if kind.is_some() { args.samples } else { 1 };
    let case = move |count, seed| match kind {
        None => {
            (format!("central-n{n}-m{count}"), construct::central(n, count as u32).map_err(failure))
        }
        Some(kind) => (
            format!("{family}-n{n}-m{count}-seed{seed}"),
            construct::random(kind, n, count, seed).map_err(failure),
        ),
    };
    let expected = counts.len() * samples as usize;
    let cases_of = move |count| {
        (0..samples).map(move |sample| case(count, args.run.seed.wrapping_add(sample)))
    };
    Ok((Box::new(counts.into_iter().flat_map(cases_of)), expected))
}

fn instance_files(args: &Args) -> Done<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in &args.paths {
        collect_files(path, &mut files)?;
    }
    if files.is_empty() && args.family.is_none() {
        return Err(failure("the folders hold no instance files"));
    }
    Ok(files)
}

fn from_files<'a>(args: &Args, files: &'a [PathBuf]) -> Done<Cases<'a>> {
    let entries = args.read.entries(files, args.n)?;
    Ok(Box::new(
        entries.map(|entry| (entry.source.name(), entry.read().map(|board| board.instance))),
    ))
}

/// Inside folders, it passes over hidden files, notes and links to folders.
fn collect_files(path: &Path, files: &mut Vec<PathBuf>) -> Done<()> {
    if !path.is_dir() {
        files.push(path.into());
        return Ok(());
    }
    let entries = std::fs::read_dir(path)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, _>>());
    let mut entries = entries.map_err(about(path))?;
    entries.sort();
    let is_skipped = |entry: &Path| {
        let name = entry.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with('.') || name.ends_with(".md") || (entry.is_symlink() && entry.is_dir())
    };
    entries
        .iter()
        .filter(|entry| !is_skipped(entry))
        .try_for_each(|entry| collect_files(entry, files))
}

fn print(args: &Args, trials: &[Trial], is_first: bool) -> Done<()> {
    if args.json {
        trials.iter().try_for_each(say_json)
    } else if args.csv {
        to_stdout(|out| write_csv(out, trials.iter().map(inert), is_first))
    } else {
        let cell = |trial: &Trial| {
            format!(
                "{} {} {}",
                trial.method,
                if trial.is_decided() { "in" } else { "unknown after" },
                super::output::duration(trial.seconds)
            )
        };
        let verdict = trials.iter().find(|trial| trial.is_decided()).unwrap_or(&trials[0]).verdict;
        say(format!(
            "{}: {verdict}; {}",
            trials[0].instance,
            trials.iter().map(cell).collect::<Vec<_>>().join(", ")
        ))
    }
}

/// Spreadsheets run a cell that starts like a formula.
fn inert(trial: &Trial) -> Trial {
    let guard =
        if trial.instance.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    Trial { instance: format!("{guard}{}", trial.instance), ..trial.clone() }
}

fn save_rows(args: &Args, results: &[Vec<Trial>]) -> Done<()> {
    let Some(path) = &args.output else { return Ok(()) };
    let mut trials = results.iter().flatten();
    to_file_or_stdout(Some(path), |out| {
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("json") => Ok(serde_json::to_writer_pretty(out, &trials.collect::<Vec<_>>())?),
            Some("jsonl") => {
                trials.try_for_each(|trial| writeln!(out, "{}", serde_json::to_string(trial)?))
            }
            _ => write_csv(out, trials.map(inert), true),
        }
    })
}

fn finish(args: &Args, options: &Options, results: &[Vec<Trial>]) -> Done<()> {
    save_rows(args, results)?;
    if let Some(path) = &args.html {
        let conditions = format!(
            "time limit {:?}, {} threads",
            options.time_limit.unwrap_or_default(),
            options.limits().thread_count()
        );
        let page = report(results, &args.methods, &conditions).map_err(failure)?;
        to_file_or_stdout(Some(path), |out| out.write_all(page.as_bytes()))?;
    }
    let line = |[method, cells @ ..]: [String; 6]| {
        format!("\n{method:<6}{}", cells.map(|cell| format!("{cell:>17}")).concat())
    };
    let table: String = summary(results, &args.methods).into_iter().map(line).collect();
    if args.json || args.csv {
        note(table);
        return Ok(());
    }
    say(table)
}
