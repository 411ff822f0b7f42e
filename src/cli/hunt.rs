//! `nqc hunt`

use super::flags::{RunFlags, size_range};
use super::hunt_files::{HuntFiles, read_starts, save_placement};
use super::output::{
    Done, Status, base, check_destinations, counted, duration, failure, file_or_in_folder, note,
    say, say_json, spaced,
};
use super::report::describe;
use super::signals::was_interrupted;
use crate::board::Instance;
use crate::construct::Seed;
use crate::hunt::{Blocker, Hunt, Rounds, best_seed};
use crate::journal::Shard;
use crate::runtime::Limits;
use serde::Serialize;
use serde_json::json;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

const USUAL_TIME_LIMIT: Duration = Duration::from_secs(30);
const MAX_QUEENS_TO_PRINT: usize = 50;

/// Search for a small non-completable placement
#[derive(clap::Args)]
#[command(after_help = "Without --time-limit or --rounds, each n gets 30 seconds.

Examples:
  nqc hunt -n 37 --time-limit 5 --evidence blocker.json
  nqc hunt -n 99 --start mine.txt
  nqc hunt -n 24..100 --shard 1/4 --evidence found
  nqc hunt --seed-size 100 --rounds 8 -o seed.json")]
pub struct Args {
    /// A board size, or a range such as 24..40 with both ends included
    #[arg(short = 'n', long = "size", value_name = "N", value_parser = size_range, required_unless_present_any = ["seed_size", "start"])]
    sizes: Option<RangeInclusive<u32>>,
    /// Placements or evidence files to start from
    #[arg(long, value_name = "FILE", num_args = 1.., alias = "from")]
    start: Vec<PathBuf>,
    /// Stop after this many rounds
    #[arg(long, value_name = "COUNT")]
    rounds: Option<u64>,
    /// Do only part I of N, counted from 1: of the sizes in a range, or else of the rounds
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Search instead for a seed: a solution of this size that is good to expand
    #[arg(long, value_name = "M", conflicts_with_all = ["sizes", "start", "evidence"], value_parser = clap::value_parser!(u32).range(4..=8192))]
    seed_size: Option<u32>,
    /// Keep the best blocker's evidence here, and start from what is there; for a range, a folder
    #[arg(long, value_name = "PATH")]
    evidence: Option<PathBuf>,
    /// The same for the placement alone
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Print one JSON object per n
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    run: RunFlags,
}

#[derive(Serialize)]
struct BlockerJson<'a, Fields> {
    queens: Vec<[u32; 2]>,
    size: usize,
    minimal: bool,
    smallest: bool,
    found_by: &'a str,
    hunt_seconds: f64,
    #[serde(flatten)]
    outcome: Fields,
}

impl Args {
    fn limits(&self) -> Limits {
        let has_own_end = self.run.time_limit.is_some() || self.rounds.is_some();
        self.run.options().limits().within((!has_own_end).then_some(USUAL_TIME_LIMIT))
    }

    fn rounds_of(&self, shard: Shard) -> Rounds {
        Rounds {
            first: shard.index.into(),
            step: shard.count.into(),
            end: self.rounds.unwrap_or(u64::MAX),
        }
    }
}

pub fn run(args: Args) -> Done {
    if let Some(size) = args.seed_size {
        return hunt_seed(&args, size);
    }
    let (names, starts): (Vec<_>, Vec<_>) = read_starts(&args.start)?.into_iter().unzip();
    let sizes = args.sizes.clone().unwrap_or_else(|| starts[0].n()..=starts[0].n());
    if let Some((name, start)) =
        names.iter().zip(&starts).find(|(_, start)| !sizes.contains(&start.n()))
    {
        return Err(failure(format!(
            "{name}: this placement has n = {}, which is not being hunted",
            start.n()
        )));
    }
    let (is_range, shard) = (sizes.start() != sizes.end(), args.shard.unwrap_or_default());
    let (of_sizes, of_rounds) =
        if is_range { (shard, Shard::default()) } else { (Shard::default(), shard) };
    let mut status = Status::Answered;
    for n in sizes
        .skip(of_sizes.index as usize)
        .step_by(of_sizes.count as usize)
        .filter(|&n| n > 1 || !is_range)
    {
        if was_interrupted() {
            return Ok(Status::Unknown);
        }
        let starts = starts.iter().filter(|start| start.n() == n).cloned().collect();
        status = status.max(hunt_one(&args, n, starts, args.rounds_of(of_rounds), is_range)?);
    }
    Ok(status)
}

fn hunt_one(
    args: &Args,
    n: u32,
    mut starts: Vec<Instance>,
    rounds: Rounds,
    is_range: bool,
) -> Done {
    if n == 1 {
        return Err(failure("every placement on the 1 x 1 board is completable"));
    }
    let evidence = file_or_in_folder(
        args.evidence.as_deref(),
        is_range,
        format!("blocker-{n}.evidence.json"),
    )?;
    let output = file_or_in_folder(args.output.as_deref(), is_range, format!("blocker-{n}.json"))?;
    let files = HuntFiles::open(n, evidence, output)?;
    starts.extend(files.earlier());
    starts.sort_by_key(|start| start.queens().len());
    let (start, failed) = (Instant::now(), OnceLock::new());
    let on_improvement = |best: &Blocker| {
        note(format!(
            "n = {n}: {} by {}, after {}",
            counted(best.size(), "queen"),
            best.found_by,
            duration(start.elapsed().as_secs_f64())
        ));
        if let Err(failure) = files.save(best) {
            failed.get_or_init(|| failure);
        }
    };
    let Some(best) = (Hunt {
        n,
        starts: &starts,
        rounds,
        limits: &args.limits(),
        on_improvement: &on_improvement,
    })
    .run() else {
        note(format!("n = {n}: no blocker was found"));
        return Ok(Status::Unknown);
    };
    print(args, &best, start.elapsed().as_secs_f64(), is_range)?;
    failed.into_inner().map_or(Ok(Status::Answered), Err)
}

fn print(args: &Args, best: &Blocker, hunt_seconds: f64, is_range: bool) -> Done<()> {
    let (queens, size, n) = (best.placement.queens(), best.size(), best.placement.n());
    if args.json {
        let outcome = best.outcome.report(base());
        return say_json(&BlockerJson {
            queens: base().squares(queens),
            size,
            minimal: best.is_minimal,
            smallest: best.is_smallest,
            found_by: best.found_by,
            hunt_seconds,
            outcome,
        });
    }
    let standing = match (best.is_smallest, best.is_minimal) {
        (true, _) => "proven smallest",
        (_, true) => "proven minimal: no queen can be dropped",
        _ => "minimality not proven",
    };
    let listed: String = queens.iter().map(|&queen| format!(" {}", base().show(queen))).collect();
    let listed = if size <= MAX_QUEENS_TO_PRINT {
        listed.as_str()
    } else {
        " --json or --output gives the squares"
    };
    say(format!(
        "n = {n}: {} ({:.4} n), {standing}:{listed}",
        counted(size, "queen"),
        size as f64 / f64::from(n)
    ))?;
    if is_range { Ok(()) } else { say(describe(&best.placement, &best.outcome, "", true)) }
}

fn hunt_seed(args: &Args, size: u32) -> Done {
    check_destinations(&args.output)?;
    let summary = |seed: &Seed, round| {
        format!(
            "round {round}: spread {}, constant {:.6}, threshold {:.6}",
            seed.spread(),
            seed.constant(),
            seed.threshold()
        )
    };
    let rounds = args.rounds_of(args.shard.unwrap_or_default());
    let Some((seed, round)) =
        best_seed(size, rounds, &args.limits(), |seed, round| note(summary(seed, round)))
    else {
        note("no seed was found");
        return Ok(Status::Unknown);
    };
    if args.json {
        say_json(
            &json!({"n": size, "completion": base().numbers(&seed.0), "round": round, "spread": seed.spread(), "constant": seed.constant(), "threshold": seed.threshold()}),
        )?;
    } else {
        say(format!("{}\n{}", summary(&seed, round), spaced(&base().numbers(&seed.0))))?;
    }
    let solution = Instance::placement(size, seed.queens());
    args.output.iter().try_for_each(|path| save_placement(path, &solution))?;
    Ok(Status::Answered)
}
