//! `nqc solve`

use crate::app::cli::flags::RunFlags;
use crate::app::cli::input::InputFlags;
use crate::app::cli::long_run::LongRunFlags;
use crate::app::cli::output::{Done, failure};
use crate::app::cli::report::{Answer, ReportFlags, answer_each};
use crate::long_run::Question;
use crate::{CoverMethod, Instance, Options, Search, explain, solve};

/// Decide whether the queens can be extended to n
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc solve -n 8 --queens \"b4 d5\"
  nqc solve board.txt --evidence proof.json
  nqc solve board.txt --explain
  nqc solve *.param --json --time-limit 10
  nqc solve board.txt --search sat --no-cover
  nqc solve hard.json --checkpoint hard.ckpt --evidence proof.json")]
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
    /// Also shrink a refuted instance to what is needed, or say whether the completion is unique
    #[arg(long, conflicts_with_all = ["checkpoint", "shard", "merge"])]
    explain: bool,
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
    if args.long_run.are_given() && matches!(args.search, Search::Sat | Search::Local) {
        return Err(failure(
            "only the tree searches can be resumed or sharded: use --search auto or cp",
        ));
    }
    let options = |turn| Options {
        search: args.search,
        use_cover: !args.no_cover,
        cover_method: args.cover_method,
        ..args.run.options_for(turn, "searching")
    };
    let answer = |instance: &Instance, options: &Options| {
        if args.explain {
            Answer::Explained(explain(instance, options))
        } else {
            Answer::Plain(solve(instance, options))
        }
    };
    answer_each(
        Question::Solve,
        args.input,
        &args.report,
        &args.long_run,
        &args.run,
        options,
        answer,
    )
}
