//! `nqc solve`

use crate::app::cli::flags::flag;
use crate::app::cli::output::Done;
use crate::app::cli::report::{Answer, DecisionFlags, answer_each};
use crate::long_run::Question;
use crate::{Instance, Options, explain, solve};

/// Decide whether the queens can be extended to n
#[derive(clap::Args)]
#[command(args = [flag("search"), flag("cover_method").conflicts_with("no_cover")])]
#[command(after_help = "Examples:
  nqc solve -n 8 --queens \"b4 d5\"
  nqc solve board.txt --evidence proof.json
  nqc solve board.txt --explain
  nqc solve *.param --json --time-limit 10
  nqc solve board.txt --verbose --without local-search
  nqc solve board.txt --search sat --no-cover
  nqc solve hard.json --checkpoint hard.ckpt --evidence proof.json")]
pub struct Args {
    /// Search only: use no cover, before the search or inside it
    #[arg(long)]
    no_cover: bool,
    /// Also shrink a refuted instance to what is needed, or say whether the completion is unique
    #[arg(long, conflicts_with_all = ["checkpoint", "shard", "merge"])]
    explain: bool,
    #[command(flatten)]
    flags: DecisionFlags,
}

pub fn run(args: Args) -> Done {
    let tune = |options| Options { use_cover: !args.no_cover, ..options };
    let answer = |instance: &Instance, options: &Options| {
        if args.explain {
            Answer::Explained(explain(instance, options))
        } else {
            Answer::Plain(solve(instance, options))
        }
    };
    answer_each(Question::Solve, args.flags, tune, answer)
}
