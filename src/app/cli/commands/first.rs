//! `nqc first`

use crate::app::cli::flags::RunFlags;
use crate::app::cli::input::InputFlags;
use crate::app::cli::long_run::LongRunFlags;
use crate::app::cli::output::Done;
use crate::app::cli::report::{Answer, ReportFlags, answer_each};
use crate::questions::first::first;
use crate::questions::resumable::Question;

/// Find the lexicographically first completion
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc first -n 48 --evidence first-48.json
  nqc first board.txt --json --time-limit 60
  nqc first -n 120 --checkpoint first-120.ckpt")]
pub struct Args {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    long_run: LongRunFlags,
    #[command(flatten)]
    run: RunFlags,
}

pub fn run(args: Args) -> Done {
    let options = |turn| args.run.options_for(turn, "rows settled");
    answer_each(
        Question::First,
        args.input,
        &args.report,
        &args.long_run,
        &args.run,
        options,
        |instance, options| Answer::Plain(first(instance, options)),
    )
}
