//! `nqc solve`

use crate::app::cli::output::{Done, failure};
use crate::app::cli::report::{Answer, DecisionFlags, answer_each};
use crate::long_run::Question;
use crate::{CoverMethod, Instance, Options, Search, explain, solve};

/// Decide whether the queens can be extended to n
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc solve -n 8 --queens \"b4 d5\"
  nqc solve board.txt --evidence proof.json
  nqc solve board.txt --explain
  nqc solve *.param --json --time-limit 10
  nqc solve board.txt --verbose --without local-search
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
    flags: DecisionFlags,
}

pub fn run(args: Args) -> Done {
    if args.flags.long_run.are_given() && matches!(args.search, Search::Sat | Search::Local) {
        return Err(failure(
            "only the tree searches can be resumed or sharded: use --search auto or cp",
        ));
    }
    let tune = |options| Options {
        search: args.search,
        use_cover: !args.no_cover,
        cover_method: args.cover_method,
        ..options
    };
    let answer = |instance: &Instance, options: &Options| {
        if args.explain {
            Answer::Explained(explain(instance, options))
        } else {
            Answer::Plain(solve(instance, options))
        }
    };
    answer_each(Question::Solve, args.flags, tune, answer)
}
