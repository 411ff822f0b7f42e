//! `nqc solve`

use super::flags::RunFlags;
use super::input::InputFlags;
use super::meter::delayed_meter;
use super::output::Done;
use super::report::{ReportFlags, decide_each};
use crate::cover::CoverMethod;
use crate::driver::{Options, Search, solve};

/// Decide whether the queens can be extended to n
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc solve -n 8 --queens \"b4 d5\"
  nqc solve board.txt --evidence proof.json
  nqc solve *.param --json --time-limit 10
  nqc solve board.txt --search sat --no-cover")]
pub struct Args {
    /// The search that runs when the certificate is inconclusive
    #[arg(long, value_enum, default_value_t)]
    search: Search,
    /// Search only: use no cover, before the search or inside it
    #[arg(long)]
    no_cover: bool,
    /// How to look for a cover before the search
    #[arg(long, value_enum, default_value_t, conflicts_with = "no_cover", value_name = "METHOD")]
    cover_method: CoverMethod,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    run: RunFlags,
}

pub fn run(args: Args) -> Done {
    let options = || Options {
        search: args.search,
        use_cover: !args.no_cover,
        cover_method: args.cover_method,
        record_proof: args.report.evidence.is_some(),
        ..args.run.options().with_progress(delayed_meter("searching"))
    };
    decide_each(&args.input, &args.report, |instance| solve(instance, &options()))
}
