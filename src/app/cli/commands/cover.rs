//! `nqc cover`

use crate::app::cli::batch::Batch;
use crate::app::cli::flags::{MethodFlags, RunFlags};
use crate::app::cli::input::InputFlags;
use crate::app::cli::output::{Done, failure};
use crate::app::cli::report::{Answer, ReportFlags, decide_each};
use crate::app::cli::values::alpha;
use crate::engine::cover::CoverMethod;
use crate::engine::driver::{Options, certify};

/// Try the cover certificate alone
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc construct central -n 1001 -m 217 | nqc cover - --evidence proof.json
  nqc cover board.json --method highs --json
  nqc cover board.json --method closed-form --alpha 3.29")]
pub struct Args {
    /// How to look for a cover
    #[arg(long, value_enum, default_value_t)]
    method: CoverMethod,
    /// The slope of the closed form [default: the best one]
    #[arg(long, value_parser = alpha)]
    alpha: Option<f64>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    run: RunFlags,
    #[command(flatten)]
    methods: MethodFlags,
}

pub fn run(args: Args) -> Done {
    let cover_method = match (args.method, args.alpha) {
        (CoverMethod::Auto | CoverMethod::ClosedForm, Some(_)) => CoverMethod::ClosedForm,
        (_, Some(_)) => return Err(failure("--alpha belongs to --method closed-form")),
        (method, None) => method,
    };
    decide_each(Batch::of(&args.input, args.run.thread_count())?, &args.report, |board, turn| {
        let options = Options {
            cover_method,
            alpha: args.alpha,
            threads: turn.threads,
            ..args.run.options()
        };
        let options = args.methods.applied_to(options, || turn.prefix(board))?;
        Ok(Answer::Plain(certify(&board.instance, &options)))
    })
}
