//! `nqc count`

use super::flags::RunFlags;
use super::input::{InputFlags, Source};
use super::long_run::LongRunFlags;
use super::meter::delayed_meter;
use super::output::{Done, Status, counted, failure, for_each_of, name_of, say, say_json, spaced};
use crate::board::{Instance, Square};
use crate::check::verify;
use crate::driver::{Options, columns_of, enumerate};
use crate::evidence::Evidence;
use crate::parts::Question;
use crate::search::cp::Goal;
use serde_json::json;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Instant;

/// Count the completions
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc count -n 12
  nqc count -n 8 --queens \"b4 d5\" --list")]
pub struct Args {
    /// Also print each completion, as the column of each row's queen
    #[arg(long, conflicts_with_all = ["checkpoint", "shard", "merge"])]
    list: bool,
    /// Print one JSON object per instance
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    long_run: LongRunFlags,
    #[command(flatten)]
    run: RunFlags,
}

impl Args {
    fn options_with_bar(&self) -> Options {
        self.run.options().with_progress(delayed_meter("counting"))
    }
}

pub fn run(mut args: Args) -> Done {
    args.long_run.settle_input(&mut args.input)?;
    if args.long_run.is_shard() {
        return args.long_run.run_shard(
            Question::Count,
            &args.input,
            args.options_with_bar(),
            args.json,
        );
    }
    for_each_of(args.input.sources()?, |source| count_one(&args, source, &args.input.load(source)?))
}

fn count_one(args: &Args, source: Source, instance: &Instance) -> Done {
    let (start, listed, failed) = (Instant::now(), Mutex::new(Vec::new()), OnceLock::new());
    let list = |added: &[Square]| {
        let columns = columns_of(instance, added);
        verify(instance, &Evidence::Completion(columns.clone()))
            .map_err(|rejection| failure(format!("internal error: {rejection}")))?;
        if !args.json {
            return say(spaced(&columns));
        }
        listed.lock().unwrap_or_else(PoisonError::into_inner).push(columns);
        Ok(())
    };
    let take = |added: &[Square]| list(added).map_err(|failure| failed.set(failure)).is_ok();
    let total = if args.list {
        enumerate(instance, &args.run.options(), Goal::List(&take))
    } else if args.long_run.are_given() {
        args.long_run.findings(Question::Count, instance, &args.options_with_bar())?.count()
    } else {
        enumerate(instance, &args.options_with_bar(), Goal::Count)
    };
    failed.into_inner().map_or(Ok(()), Err)?;
    if args.json {
        let mut line = json!({"n": instance.n(), "count": total.as_ref().ok(), "seconds": start.elapsed().as_secs_f64()});
        if let Some(path) = source {
            line["file"] = json!(path.to_string_lossy());
        }
        if let Err(reason) = &total {
            line["reason"] = json!(reason.to_string());
        }
        if args.list {
            let mut completions = listed.into_inner().unwrap_or_else(PoisonError::into_inner);
            completions.sort_unstable();
            line["completions"] = json!(completions);
        }
        say_json(&line)?;
    } else {
        let name = source
            .filter(|_| args.input.files.len() > 1)
            .map_or(String::new(), |path| format!("{}: ", name_of(path)));
        match &total {
            Ok(count) => say(name + &counted(count, "completion")),
            Err(reason) => say(format!("{name}unknown: {reason}")),
        }?;
    }
    Ok(Status::answered_if(total.is_ok()))
}
