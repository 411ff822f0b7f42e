//! `nqc first`

use crate::app::cli::output::Done;
use crate::app::cli::report::{Answer, DecisionFlags, answer_each};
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
    flags: DecisionFlags,
}

pub fn run(args: Args) -> Done {
    let answer = |instance: &_, options: &_| Answer::Plain(first(instance, options));
    answer_each(Question::First, args.flags, |options| options, answer)
}
