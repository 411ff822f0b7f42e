//! `nqc first`

use super::flags::RunFlags;
use super::input::InputFlags;
use super::meter::delayed_meter;
use super::output::Done;
use super::report::{ReportFlags, decide_each};
use crate::driver::{Options, first};

/// Find the lexicographically first completion
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc first -n 48 --evidence first-48.json
  nqc first board.txt --json --time-limit 60")]
pub struct Args {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    run: RunFlags,
}

pub fn run(args: Args) -> Done {
    decide_each(&args.input, &args.report, |instance| {
        let options =
            Options { record_proof: args.report.evidence.is_some(), ..args.run.options() };
        first(instance, &options.with_progress(delayed_meter("rows settled")))
    })
}
