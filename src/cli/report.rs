//! Prints the outcome of a run, and stores its evidence.

use super::input::{InputFlags, Source};
use super::long_run::LongRunFlags;
use super::output::{
    Done, Status, cannot_write, check_destinations, duration, emphasised, failure, for_each_of,
    is_quiet, name_of, note, say, say_json, spaced,
};
use crate::board::{Instance, Residual, Square};
use crate::cover::CoverMethod;
use crate::driver::{Options, Outcome, StageRecord};
use crate::evidence::{Cover, Evidence, Stage, Verdict};
use crate::formats::{EvidenceFile, grid_rows};
use crate::parts::Question;
use serde::Serialize;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::Instant;

const MAX_N_TO_DRAW: u32 = 40;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ReportFlags {
    /// Print one JSON object per instance
    #[arg(long)]
    json: bool,
    /// Write evidence that `nqc verify` checks; with several instances, PATH is a folder
    #[arg(long, value_name = "PATH")]
    pub evidence: Option<PathBuf>,
}

#[derive(Serialize)]
pub struct OutcomeJson<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    n: u32,
    verdict: Verdict,
    decided_by: Option<Stage>,
    reason: &'a str,
    seconds: f64,
    stages: &'a BTreeMap<Stage, StageRecord>,
    missing_queens: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    cover_method: Option<CoverMethod>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alpha: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cover_total: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<&'a [Square]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    completion: Option<&'a [u32]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    prefix: Option<&'a [u32]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cover: Option<&'a Cover>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fractional_completion: Vec<(u32, u32, f64)>,
}

impl<'a> OutcomeJson<'a> {
    pub fn new(source: Source, instance: &Instance, outcome: &'a Outcome) -> Self {
        let certificate = outcome.certificate.as_ref();
        let shares = certificate.iter().flat_map(|found| &found.fractional_completion);
        Self {
            file: source.map(|path| path.to_string_lossy().into_owned()),
            n: instance.n(),
            verdict: outcome.verdict,
            decided_by: outcome.decided_by,
            reason: &outcome.reason,
            seconds: outcome.seconds,
            stages: &outcome.stages,
            missing_queens: instance.missing_queens(),
            cover_method: certificate.map(|found| found.method),
            alpha: certificate.and_then(|found| found.alpha),
            cover_total: outcome.cover().map(Cover::total),
            conflict: if let Some(Evidence::Conflict(queens)) = &outcome.evidence {
                Some(queens)
            } else {
                None
            },
            completion: outcome.completion(),
            prefix: outcome.prefix().filter(|_| outcome.verdict == Verdict::Unknown),
            cover: outcome.cover(),
            fractional_completion: shares
                .map(|&(square, share)| (square.row, square.column, share))
                .collect(),
        }
    }
}

/// For `solve` and `first`: by `answer` on each instance, or as a long run.
pub fn answer_each(
    question: Question,
    mut input: InputFlags,
    flags: &ReportFlags,
    long_run: &LongRunFlags,
    options: impl Fn() -> Options,
    answer: fn(&Instance, &Options) -> Outcome,
) -> Done {
    long_run.settle_input(&mut input)?;
    if long_run.is_shard() {
        if flags.evidence.is_some() {
            return Err(failure(
                "a shard keeps its proofs in its checkpoint; give --evidence with --merge",
            ));
        }
        return long_run.run_shard(question, &input, options(), flags.json);
    }
    decide_each(&input, flags, |instance| {
        let (start, options) =
            (Instant::now(), Options { record_proof: flags.evidence.is_some(), ..options() });
        if !long_run.are_given() {
            return Ok(answer(instance, &options));
        }
        let outcome = long_run.findings(question, instance, &options)?.outcome(&options);
        Ok(Outcome { seconds: start.elapsed().as_secs_f64(), ..outcome })
    })
}

/// Runs `decide` on each instance, and reports as it goes.
pub fn decide_each(
    input: &InputFlags,
    flags: &ReportFlags,
    mut decide: impl FnMut(&Instance) -> Done<Outcome>,
) -> Done {
    let sources = input.sources()?;
    let is_batch = sources.len() > 1;
    let mut names_taken = HashSet::new();
    for_each_of(sources, |source| {
        let instance = input.load(source)?;
        let destination = match &flags.evidence {
            Some(folder) if is_batch || folder.is_dir() => {
                Some(in_folder(folder, source, &mut names_taken)?)
            }
            other => other.clone(),
        };
        check_destinations(&destination)?;
        let outcome = decide(&instance)?;
        // The evidence goes first and the verdict in any case: neither failure loses the other.
        let saved = destination.map_or(Ok(()), |path| save_evidence(&path, &instance, &outcome));
        if flags.json {
            say_json(&OutcomeJson::new(source, &instance, &outcome))?;
        } else {
            let name = source
                .filter(|_| is_batch)
                .map_or(String::new(), |path| format!("{}: ", name_of(path)));
            say(format!("{name}{}", describe(&instance, &outcome, !is_batch)))?;
        }
        saved.map(|()| Status::answered_if(outcome.verdict != Verdict::Unknown))
    })
}

fn in_folder(folder: &Path, source: Source, taken: &mut HashSet<String>) -> Done<PathBuf> {
    std::fs::create_dir_all(folder).map_err(cannot_write(folder))?;
    let stem = source
        .and_then(Path::file_stem)
        .filter(|&stem| stem != "-")
        .map_or("instance".into(), |stem| stem.to_string_lossy());
    let names = (1..).map(|copy| {
        if copy == 1 {
            format!("{stem}.evidence.json")
        } else {
            format!("{stem}-{copy}.evidence.json")
        }
    });
    Ok(folder.join(names.into_iter().find(|name| taken.insert(name.clone())).unwrap_or_default()))
}

pub fn save_evidence(path: &Path, instance: &Instance, outcome: &Outcome) -> Done<()> {
    match &outcome.evidence {
        Some(evidence) => EvidenceFile::new(instance.clone(), outcome.decided_by, evidence.clone())
            .save(path)
            .map_err(cannot_write(path)),
        None => {
            note(format!(
                "warning: {} was not written, because there is no verdict",
                name_of(path)
            ));
            Ok(())
        }
    }
}

pub fn describe(instance: &Instance, outcome: &Outcome, in_detail: bool) -> String {
    let stage = outcome.decided_by.map_or(String::new(), |stage| format!("by {stage}, "));
    let mut text = format!(
        "{} ({stage}{}): {}",
        emphasised(outcome.verdict),
        duration(outcome.seconds),
        outcome.reason
    );
    if let Some(columns) = outcome.prefix().filter(|columns| !columns.is_empty()) {
        text += &format!("\n{}", spaced(columns));
    }
    if in_detail && !is_quiet() {
        if instance.n() <= MAX_N_TO_DRAW {
            text += &drawing(instance, outcome.completion());
        } else if outcome.completion().is_some() && outcome.prefix().is_none() {
            text += "\nThe board is too large to draw; --json prints the completion.";
        }
    }
    text
}

fn drawing(instance: &Instance, completion: Option<&[u32]>) -> String {
    let board = Residual::new(instance).ok().filter(|_| completion.is_none());
    let rows = grid_rows(instance, |square| match (completion, &board) {
        (Some(columns), _) if columns[square.row as usize - 1] == square.column => Some('q'),
        _ if instance.forbids(square) => Some('x'),
        (_, Some(board)) if !board.is_free(square) => Some('-'),
        _ => None,
    });
    let meanings = [('Q', "given"), ('q', "added"), ('x', "forbidden"), ('-', "attacked")];
    let used = meanings.iter().filter(|(symbol, _)| rows.iter().any(|row| row.contains(*symbol)));
    let legend: Vec<_> = used.map(|(symbol, meaning)| format!("{symbol} {meaning}")).collect();
    format!("\n\n  {}\n\n  {}", rows.join("\n  "), legend.join(", "))
}
