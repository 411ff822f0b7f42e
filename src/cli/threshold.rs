//! `nqc threshold`

use super::flags::{RunFlags, size_range};
use super::hunt_files::read_placement;
use super::long_run::report_shard;
use super::meter::Meter;
use super::output::{
    Done, Status, about, base, cannot_write, check_destinations, counted, duration, failure,
    file_or_in_folder, note, say, say_json,
};
use super::signals::was_interrupted;
use crate::board::{Instance, Square};
use crate::construct;
use crate::evidence::{Evidence, StoredPool, ThresholdClaim};
use crate::formats::{EvidenceFile, write_pool};
use crate::journal::Shard;
use crate::threshold::{self, Bounds, Job, MAX_N_FOR_SWEEP, Pool, Study, ThresholdError, Witness};
use serde_json::json;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Larger pools go to a file beside the evidence.
const MAX_INLINE_POOL_BYTES: usize = 4 << 20;
const HEADING: &str = "      n  qc(n)            time  lower bound; upper bound";

/// Compute the completion threshold qc(n), or proven bounds when time runs out
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc threshold 4..20
  nqc threshold 13 --count --list
  nqc threshold 24 --checkpoint qc24.ckpt --evidence qc24.json
  nqc threshold 1001 --time-limit 10
  nqc threshold 26 --shard 3/40 --checkpoint shard-3.ckpt
  nqc threshold 26 --merge shard-*.ckpt --evidence qc26.json")]
pub struct Args {
    /// A board size, or a range such as 4..20 with both ends included
    #[arg(value_name = "N", value_parser = size_range)]
    sizes: RangeInclusive<u32>,
    /// Count the smallest blockers
    #[arg(long)]
    count: bool,
    /// List the smallest blockers, up to symmetry
    #[arg(long)]
    list: bool,
    /// Print one JSON object per n
    #[arg(long)]
    json: bool,
    /// Print the exact values as an OEIS b-file
    #[arg(long, conflicts_with_all = ["json", "list"], alias = "bfile")]
    b_file: bool,
    /// Write evidence of both bounds; for a range, PATH is a folder
    #[arg(long, value_name = "PATH")]
    evidence: Option<PathBuf>,
    /// A known blocker, so that only smaller placements are swept; give it to every shard and the merge
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Save progress here, and resume from it; for a range, PATH is a folder
    #[arg(long, value_name = "PATH")]
    checkpoint: Option<PathBuf>,
    /// Do only part I of N, counted from 1; its checkpoint is its result [default: qc<n>-<I>of<N>.ckpt]
    #[arg(long, value_name = "I/N", conflicts_with_all = ["evidence", "b_file"])]
    shard: Option<Shard>,
    /// Only tell whether the shard is finished, and write nothing
    #[arg(long, requires = "shard")]
    status: bool,
    /// Join the checkpoints of all shards, and report as if they were one run
    #[arg(long, value_name = "CHECKPOINT", num_args = 1.., conflicts_with_all = ["shard", "checkpoint"])]
    merge: Vec<PathBuf>,
    #[command(flatten)]
    run: RunFlags,
}

pub fn run(args: Args) -> Done {
    let is_range = args.sizes.start() != args.sizes.end();
    if is_range && (!args.merge.is_empty() || args.start.is_some()) {
        return Err(failure("--merge and --start take one n, not a range"));
    }
    let (mut status, mut needs_heading) = (Status::Answered, !args.json && !args.b_file);
    let mut b_file = BFile { last: None, end: *args.sizes.end() };
    for n in args.sizes.clone() {
        if is_range && (n == 2 || n == 3) {
            note(ThresholdError::Undefined(n));
            continue;
        }
        let start = Instant::now();
        let evidence =
            file_or_in_folder(args.evidence.as_deref(), is_range, format!("qc{n}.json"))?;
        check_destinations(&evidence)?;
        let is_done = match study(&args, n, is_range)? {
            Studied::Shard { is_finished } => is_finished,
            Studied::Whole(bounds) => {
                let saved = evidence.map_or(Ok(()), |path| save_evidence(&path, &bounds));
                if std::mem::take(&mut needs_heading) {
                    say(HEADING)?;
                }
                if args.b_file {
                    say(b_file.line_for(&bounds))?;
                } else {
                    print(&args, &bounds, start.elapsed().as_secs_f64())?;
                }
                saved?;
                bounds.exact().is_some()
                    && (bounds.blockers.is_some() || !(args.count || args.list))
            }
        };
        status = status.max(Status::answered_if(is_done));
        if was_interrupted() && n < *args.sizes.end() {
            return Ok(Status::Unknown);
        }
    }
    Ok(status)
}

/// The indices of a b-file have no gap, so a value that would leave one becomes a comment.
struct BFile {
    last: Option<u32>,
    end: u32,
}

impl BFile {
    fn line_for(&mut self, bounds: &Bounds) -> String {
        let n = bounds.n;
        let Some(value) = bounds.exact() else {
            return format!("# {} <= qc({n}) <= {}", bounds.lower, bounds.upper());
        };
        // qc(2) and qc(3) are undefined.
        let would_leave_gap =
            (n == 1 && self.end > 3) || self.last.is_some_and(|last| last + 1 != n);
        if would_leave_gap {
            return format!("# qc({n}) = {value}");
        }
        self.last = Some(n);
        format!("{n} {value}")
    }
}

enum Studied {
    Whole(Box<Bounds>),
    Shard { is_finished: bool },
}

fn study(args: &Args, n: u32, is_range: bool) -> Done<Studied> {
    let finds_all = args.count || args.list;
    let start = args.start.as_deref().map(read_placement).transpose()?;
    let start = start.as_ref();
    if !args.merge.is_empty() {
        return Ok(Studied::Whole(Box::new(
            threshold::merge(n, finds_all, start, &args.merge).map_err(failure)?,
        )));
    }
    let Shard { index, count } = args.shard.unwrap_or_default();
    let job = Job { n, shard: index, shards: count, finds_all };
    let name = args
        .shard
        .map_or(format!("qc{n}.ckpt"), |shard| format!("qc{n}-{}of{count}.ckpt", shard.index + 1));
    let checkpoint = file_or_in_folder(args.checkpoint.as_deref(), is_range, name.clone())?
        .or(args.shard.map(|_| name.into()));
    let (meter, limits) = (Meter::new(), args.run.options().limits());
    let progress =
        |size: u32, share: f64| meter.show(&format!("n = {n}, placements of {size} queens"), share);
    let study = Study {
        job,
        start,
        checkpoint: checkpoint.as_deref(),
        limits: &limits,
        progress: &progress,
    };
    let explain = |error| match (error, &checkpoint) {
        (ThresholdError::Checkpoint(cause), Some(path)) => about(path)(cause),
        (other, _) => failure(other),
    };
    let Some(path) = checkpoint.as_ref().filter(|_| args.shard.is_some()) else {
        return Ok(Studied::Whole(Box::new(study.bounds().map_err(explain)?)));
    };
    let is_finished = if args.status { study.is_shard_finished(path) } else { study.shard() };
    let is_finished = is_finished.map_err(explain)?;
    drop(meter);
    report_shard(&job, n, path, is_finished, args.json)?;
    Ok(Studied::Shard { is_finished })
}

fn print(args: &Args, bounds: &Bounds, seconds: f64) -> Done<()> {
    let (n, lower, upper) = (bounds.n, bounds.lower, bounds.upper());
    let witness = bounds.witness.as_ref();
    let (pool, queens) = (counted(bounds.pool_size(), "completion"), counted(lower, "queen"));
    let mut lower_by = format!("every placement of at most {queens} is in a pool of {pool}");
    if bounds.undecided > 0 {
        lower_by += &format!(", and {} larger placements stayed unknown", bounds.undecided);
    } else if n > MAX_N_FOR_SWEEP {
        lower_by += &format!(" (the exhaustive sweep ends at n = {MAX_N_FOR_SWEEP})");
    }
    let stage = witness.and_then(|witness| witness.outcome.decided_by);
    let upper_by = stage.map_or("qc(n) < n by definition".into(), |stage| {
        format!("a blocker of {}, refuted by {stage}", counted(upper + 1, "queen"))
    });
    if args.json {
        let mut line = json!({
            "n": n, "lower": lower, "upper": upper, "qc": bounds.exact(), "witness": witness.map(|witness| base().squares(witness.placement.queens())),
            "lower_by": lower_by, "upper_by": upper_by, "pool": bounds.pool_size(), "seconds": seconds, "core_seconds": bounds.core_seconds,
        });
        if args.count || args.list {
            (line["blockers"], line["blockers_up_to_symmetry"]) =
                (json!(bounds.blocker_count()), json!(bounds.blockers.as_ref().map(Vec::len)));
        }
        if args.list {
            line["blocker_list"] = json!(bounds.blockers.as_ref().map(|all| {
                all.iter().map(|queens| base().squares(queens)).collect::<Vec<_>>()
            }));
        }
        return say_json(&line);
    }
    let value = bounds.exact().map_or(format!("{lower}..{upper}"), |value| value.to_string());
    let squares = |queens: &[Square]| {
        queens.iter().map(|&queen| base().show(queen)).collect::<Vec<_>>().join(" ")
    };
    let shown = witness
        .map(|witness| witness.placement.queens())
        .filter(|queens| queens.len() <= 8)
        .map_or(String::new(), |queens| format!(": {}", squares(queens)));
    say(format!("{n:>7}  {value:<11} {:>9}  {lower_by}; {upper_by}{shown}", duration(seconds)))?;
    if let (Some(count), Some(blockers)) = (bounds.blocker_count(), &bounds.blockers) {
        say(format!("{:9}{count} smallest blockers, {} up to symmetry", "", blockers.len()))?;
        blockers
            .iter()
            .filter(|_| args.list)
            .try_for_each(|blocker| say(format!("{:9}{}", "", squares(blocker))))?;
    }
    Ok(())
}

fn save_evidence(path: &Path, bounds: &Bounds) -> Done<()> {
    let pool = match &bounds.pool {
        Pool::Listed(completions) => StoredPool::Completions(completions.clone()),
        Pool::Packed(bytes) if bytes.len() > MAX_INLINE_POOL_BYTES => {
            StoredPool::File(write_pool(path, bytes).map_err(cannot_write(path))?)
        }
        Pool::Packed(bytes) => StoredPool::Completions(
            bytes
                .chunks(bounds.n as usize)
                .map(|columns| columns.iter().map(|&column| column.into()).collect())
                .collect(),
        ),
    };
    let file = match &bounds.witness {
        Some(Witness { placement, outcome }) => {
            let evidence = outcome.evidence.clone();
            let evidence =
                evidence.ok_or_else(|| failure("internal error: the witness has no evidence"))?;
            EvidenceFile::new(placement.clone(), outcome.decided_by, evidence)
        }
        None => {
            let solution = Evidence::Completion(construct::solution(bounds.n));
            EvidenceFile::new(Instance::placement(bounds.n, []), None, solution)
        }
    };
    let threshold = Some(ThresholdClaim { lower: bounds.lower, upper: bounds.upper(), pool });
    EvidenceFile { threshold, ..file }.save(path).map_err(cannot_write(path))
}
