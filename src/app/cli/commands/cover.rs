//! `nqc cover`

use crate::app::cli::batch::Batch;
use crate::app::cli::flags::{RunFlags, flag, logging_for, method_flags};
use crate::app::cli::input::InputFlags;
use crate::app::cli::output::{Done, failure};
use crate::app::cli::report::{Answer, ReportFlags, decide_each};
use nqc_engine::cover::CoverMethod;
use nqc_engine::driver::{Options, certify};

/// Try the cover certificate alone
#[derive(clap::Args)]
#[command(args = [flag("cover_method").long("method"), flag("alpha")], args = method_flags())]
#[command(after_help = "Examples:
  nqc construct central -n 1001 -m 217 | nqc cover - --evidence proof.json
  nqc cover board.json --method highs --json
  nqc cover board.json --method closed-form --alpha 3.29")]
pub struct Args {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    run: RunFlags,
}

pub fn run(args: Args) -> Done {
    let cover_method = match (args.run.given.cover_method, args.run.given.alpha) {
        (CoverMethod::Auto | CoverMethod::ClosedForm, Some(_)) => CoverMethod::ClosedForm,
        (_, Some(_)) => return Err(failure("--alpha belongs to --method closed-form")),
        (method, None) => method,
    };
    decide_each(Batch::of(&args.input, args.run.thread_count())?, &args.report, |board, turn| {
        let options = Options { cover_method, threads: turn.threads, ..args.run.options() };
        Ok(Answer::Plain(certify(&board.instance, &logging_for(board, turn, options))))
    })
}
