//! `nqc verify`

use super::meter::delayed_meter;
use super::output::{
    Done, Status, about, counted, emphasised, for_each_of, name_of, say, say_json,
};
use crate::check::{Rejection, joined_pool, verify_threshold, verify_with_progress};
use crate::evidence::{Evidence, StoredPool, ThresholdClaim};
use crate::formats::{EvidenceFile, EvidenceFileError, escaped, read_pool};
use crate::runtime::Limits;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Check evidence files, and say what they prove
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc verify proof.json
  nqc verify proofs/*.json --json")]
pub struct Args {
    /// Files written by --evidence; - is standard input
    #[arg(value_name = "EVIDENCE", required = true)]
    files: Vec<PathBuf>,
    /// Print one JSON object per file
    #[arg(long)]
    json: bool,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

pub fn run(args: Args) -> Done {
    for_each_of(&args.files, |path| {
        let start = Instant::now();
        let checked = match EvidenceFile::open(path).map_err(about(path))? {
            Ok(file) => check(&args, path, &file)?,
            Err(EvidenceFileError::Damaged(cause)) => Err(Rejection(cause)),
            Err(unreadable) => return Err(about(path)(unreadable)),
        };
        let verified = checked.is_ok();
        let (reason, mut line) =
            checked.unwrap_or_else(|rejection| (rejection.to_string(), json!({})));
        if args.json {
            (line["file"], line["verified"], line["reason"]) =
                (json!(path.to_string_lossy()), json!(verified), json!(reason));
            line["seconds"] = json!(start.elapsed().as_secs_f64());
            say_json(&line)?;
        } else {
            say(format!(
                "{}: {}: {}",
                name_of(path),
                emphasised(if verified { "verified" } else { "rejected" }),
                escaped(&reason)
            ))?;
        }
        Ok(if verified { Status::Answered } else { Status::Rejected })
    })
}

/// What the file proves, in words and as JSON fields.
fn check(
    args: &Args,
    path: &Path,
    file: &EvidenceFile,
) -> Done<Result<(String, Value), Rejection>> {
    let (instance, n) = (&file.instance, file.instance.n());
    let limits = Limits { threads: args.threads.map_or(0, usize::from), ..Limits::default() };
    let Some(claim @ ThresholdClaim { lower, upper, pool }) = &file.threshold else {
        let meter = delayed_meter("checking");
        let progress = |share| {
            meter(share);
            true
        };
        let verify = || verify_with_progress(instance, &file.evidence, &progress);
        let has_leaves = matches!(file.evidence, Evidence::CaseTree(_) | Evidence::First(_));
        let verdict = if has_leaves { limits.in_pool(verify) } else { verify() };
        return Ok(verdict.map(|verdict| (statement(file), json!({"n": n, "verdict": verdict}))));
    };
    let checked = match pool {
        StoredPool::Completions(completions) => joined_pool(completions, n).and_then(|pool| {
            limits.in_pool(|| verify_threshold(instance, &file.evidence, claim, &pool, &|_| true))
        }),
        StoredPool::File(name) => {
            let pool = read_pool(path, name).map_err(about(path))?;
            limits.in_pool(|| verify_threshold(instance, &file.evidence, claim, &pool, &|_| true))
        }
    };
    let bounds = if lower == upper {
        format!("qc({n}) = {lower}")
    } else {
        format!("{lower} <= qc({n}) <= {upper}")
    };
    let upper_by =
        if *upper == n - 1 { format!("qc({n}) < {n} by definition") } else { statement(file) };
    let reason = format!(
        "{bounds}: the pool completes every placement of at most {}, and {upper_by}",
        counted(lower, "queen")
    );
    Ok(checked.map(|()| (reason, json!({"n": n, "lower": lower, "upper": upper, "qc": (lower == upper).then_some(lower)}))))
}

fn statement(file: &EvidenceFile) -> String {
    let (instance, n) = (&file.instance, file.instance.n());
    let mut parts = vec![counted(instance.queens().len(), "queen")];
    let restrictions = [
        (instance.blocked().len(), "blocked square"),
        (instance.excluded_lines().count(), "excluded diagonal"),
    ];
    parts.extend(
        restrictions
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| counted(count, what)),
    );
    let by = match &file.evidence {
        Evidence::Completion(_) => "a completion".into(),
        Evidence::First(_) => "a completion that is the lexicographically first".into(),
        Evidence::Conflict(_) => "a conflict among the given queens".into(),
        Evidence::Cover(cover) => format!(
            "a cover of total {}/{} < {}",
            cover.numerator(),
            cover.denominator,
            instance.missing_queens()
        ),
        Evidence::CaseTree(_) => "a case tree".into(),
        Evidence::SatProof(_) => "a SAT proof".into(),
    };
    format!("the {n} x {n} board with {} is {}, by {by}", parts.join(", "), file.evidence.verdict())
}
