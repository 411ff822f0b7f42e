//! Prints the outcome of a run, and stores its evidence.

use super::batch::{Batch, Turn};
use super::drawing::{MAX_N_TO_DRAW, drawing};
use super::explain;
use super::flags::RunFlags;
use super::input::{Board, InputFlags, Source};
use super::long_run::LongRunFlags;
use super::output::{
    Done, Status, base, cannot_write, check_destinations, duration, emphasised, failure, is_quiet,
    name_of, note, push_json, push_line, spaced,
};
use crate::engine::driver::{Options, Outcome};
use crate::model::board::{Instance, Residual};
use crate::model::evidence::Verdict;
use crate::questions::resumable::Question;
use crate::{Explanation, Why};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Instant;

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

pub enum Answer {
    Plain(Outcome),
    Explained(Explanation),
}

/// For `solve` and `first`: by `answer` on each instance, or as a long run.
pub fn answer_each(
    question: Question,
    mut input: InputFlags,
    flags: &ReportFlags,
    long_run: &LongRunFlags,
    run: &RunFlags,
    options: impl Fn(Turn) -> Options + Sync,
    answer: impl Fn(&Instance, &Options) -> Answer + Sync,
) -> Done {
    long_run.settle_input(&mut input)?;
    if long_run.is_shard() {
        if flags.evidence.is_some() {
            return Err(failure(
                "a shard keeps its proofs in its checkpoint; give --evidence with --merge",
            ));
        }
        return long_run.run_shard(
            question,
            &input,
            options(Turn::only(run.thread_count())),
            flags.json,
        );
    }
    let decide = |instance: &Instance, turn| {
        let (start, options) =
            (Instant::now(), Options { record_proof: flags.evidence.is_some(), ..options(turn) });
        if !long_run.are_given() {
            return Ok(answer(instance, &options));
        }
        let outcome = long_run.findings(question, instance, &options)?.outcome(&options);
        Ok(Answer::Plain(Outcome { seconds: start.elapsed().as_secs_f64(), ..outcome }))
    };
    decide_each(long_run.batch(&input, run)?, flags, decide)
}

/// Runs `decide` on each board, and reports as it goes.
pub fn decide_each(
    batch: Batch,
    flags: &ReportFlags,
    decide: impl Fn(&Instance, Turn) -> Done<Answer> + Sync,
) -> Done {
    let reporter = Reporter::new(batch.input, flags);
    batch.print(|board, turn, text| reporter.board(board, turn, text, &decide))
}

struct Reporter<'a> {
    flags: &'a ReportFlags,
    /// For each file, a name for its evidence that no other file has.
    stems: Vec<String>,
}

impl<'a> Reporter<'a> {
    fn new(input: &InputFlags, flags: &'a ReportFlags) -> Self {
        let (mut taken, mut stems) = (HashSet::new(), Vec::new());
        for path in input.files.iter().filter(|_| flags.evidence.is_some()) {
            let stem = path
                .file_stem()
                .filter(|&stem| stem != "-")
                .map_or("instance".into(), |stem| stem.to_string_lossy());
            let mut names =
                std::iter::once(stem.to_string()).chain((2..).map(|copy| format!("{stem}-{copy}")));
            stems.extend(names.find(|name| taken.insert(name.clone())));
        }
        Self { flags, stems }
    }

    fn board(
        &self,
        board: &Board,
        turn: Turn,
        text: &mut Vec<u8>,
        decide: &impl Fn(&Instance, Turn) -> Done<Answer>,
    ) -> Done {
        let (instance, destination) = (&board.instance, self.destination(board.source, turn)?);
        check_destinations(&destination)?;
        let answer = decide(instance, turn)?;
        let (Answer::Plain(outcome) | Answer::Explained(Explanation { outcome, .. })) = &answer;
        match (&answer, self.flags.json) {
            (Answer::Plain(_), true) => {
                push_json(text, &board.source.labelled(outcome.report(base())))?
            }
            (Answer::Explained(all), true) => {
                push_json(text, &board.source.labelled(all.report(base())))?
            }
            (Answer::Plain(_), false) => {
                let words = describe(instance, outcome, &board.as_read(), turn.detail());
                push_line(text, turn.prefix(board) + &words);
            }
            (Answer::Explained(Explanation { why, .. }), false) => {
                // The core is drawn in place of the instance.
                let detail =
                    if matches!(why, Why::Core { .. }) { Detail::Brief } else { turn.detail() };
                push_line(
                    text,
                    turn.prefix(board) + &describe(instance, outcome, &board.as_read(), detail),
                );
                push_line(
                    text,
                    turn.prefix(board) + &explain::describe(instance, why, turn.detail()),
                );
            }
        }
        if let Some(path) = destination {
            save_evidence(&path, instance, outcome)?;
        }
        Ok(Status::answered_if(outcome.verdict != Verdict::Unknown))
    }

    fn destination(&self, source: Source, turn: Turn) -> Done<Option<PathBuf>> {
        let folder = match &self.flags.evidence {
            Some(folder) if !turn.is_alone || folder.is_dir() => folder,
            other => return Ok(other.clone()),
        };
        std::fs::create_dir_all(folder).map_err(cannot_write(folder))?;
        let stem = self.stems.get(source.file_index).map_or("instance", String::as_str);
        let board = source.number.map_or(String::new(), |number| format!(".board-{number}"));
        Ok(Some(folder.join(format!("{stem}{board}.evidence.json"))))
    }
}

fn save_evidence(path: &Path, instance: &Instance, outcome: &Outcome) -> Done<()> {
    if outcome.verdict == Verdict::Unknown {
        note(format!("warning: {} was not written, because there is no verdict", name_of(path)));
        return Ok(());
    }
    Ok(outcome.save_evidence(instance, path)?)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// For one of several boards.
    Brief,
    Drawn,
}

pub fn describe(instance: &Instance, outcome: &Outcome, as_read: &str, detail: Detail) -> String {
    let stage = outcome.decided_by.map_or(String::new(), |stage| format!("by {stage}, "));
    let mut text = format!(
        "{} ({stage}{}): {}{as_read}",
        emphasised(outcome.verdict),
        duration(outcome.seconds),
        outcome.reason_counting_from(base())
    );
    if let Some(columns) = outcome.prefix().filter(|columns| !columns.is_empty()) {
        text += &format!("\n{}", spaced(&base().numbers(columns)));
    }
    if detail == Detail::Drawn && !is_quiet() {
        if instance.n() <= MAX_N_TO_DRAW {
            text += &draw(instance, outcome.completion());
        } else if outcome.completion().is_some() && outcome.prefix().is_none() {
            text += "\nThe board is too large to draw; --json prints the completion.";
        }
    }
    text
}

pub fn draw(instance: &Instance, completion: Option<&[u32]>) -> String {
    if let Some(columns) = completion {
        return drawing(instance, |square| {
            (columns[square.row as usize - 1] == square.column).then_some('q')
        });
    }
    match Residual::new(instance) {
        Ok(board) => drawing(instance, |square| (!board.is_free(square)).then_some('-')),
        Err(_) => drawing(instance, |_| None),
    }
}
