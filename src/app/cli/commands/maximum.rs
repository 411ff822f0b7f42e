//! `nqc maximum`

use crate::app::cli::batch::{Batch, Turn};
use crate::app::cli::drawing::{MAX_N_TO_DRAW, drawing};
use crate::app::cli::flags::RunFlags;
use crate::app::cli::input::{Board, InputFlags};
use crate::app::cli::output::{Done, Status, base, duration, is_quiet, push_json, push_line};
use crate::app::cli::report::{ReportFlags, Reporter};
use crate::questions::maximum::maximum;
use crate::{Maximum, Options, Square};
use nqc_engine::board::Line;

/// Find the most queens that fit, with the given ones
#[derive(clap::Args)]
#[command(after_help = "At a limit it gives a lower and an upper bound, and the exit status 3.

Examples:
  nqc construct central -n 31 -m 7 | nqc maximum - --evidence most.json
  nqc maximum board.json --json --time-limit 60
  nqc render most.json -o most.png")]
pub struct Args {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    run: RunFlags,
}

pub fn run(args: Args) -> Done {
    let reporter = Reporter::new(&args.input, &args.report);
    Batch::of(&args.input, args.run.thread_count())?.print(|board, turn, text| {
        let destination = reporter.claim_evidence(board, turn)?;
        let options = Options {
            record_proof: destination.is_some(),
            ..args.run.options_for(turn, "searching")
        };
        let most = maximum(&board.instance, &options)?;
        if args.report.json {
            push_json(text, &board.labelled(most.report(base())))?;
        } else {
            push_line(text, describe(board, turn, &most));
        }
        if let Some(path) = destination {
            reporter.save(&most.evidence_file(&board.instance)?, &path)?;
        }
        Ok(Status::answered_if(most.maximum().is_some()))
    })
}

fn describe(board: &Board, turn: Turn, most: &Maximum) -> String {
    let (n, time) = (board.instance.n(), duration(most.seconds));
    let text = format!("{}{} ({time}){}", turn.prefix(board), most.reason, board.as_read());
    if !turn.is_alone || is_quiet() {
        return text;
    }
    if n > MAX_N_TO_DRAW {
        return text
            + "\nThe board is too large to draw here; use --json, or nqc render --view maximum.";
    }
    let empty_lines = Line::left_empty_by(&most.queens, n);
    let symbol = |square: Square| match most.queens.binary_search(&square) {
        Ok(_) => Some('q'),
        Err(_) => square.lines(n).iter().any(|line| empty_lines.contains(line)).then_some('+'),
    };
    text + &drawing(&board.instance, symbol)
}
