//! `nqc count`

use super::batch::Turn;
use super::flags::RunFlags;
use super::input::{Board, InputFlags};
use super::long_run::LongRunFlags;
use super::output::{
    Done, Status, base, counted, failure, push_json, push_line, say, spaced, to_stdout,
};
use crate::board::Square;
use crate::check::verify;
use crate::driver::{columns_of, enumerate};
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

pub fn run(mut args: Args) -> Done {
    args.long_run.settle_input(&mut args.input)?;
    if args.long_run.is_shard() {
        let options = args.run.options_for(Turn::only(args.run.thread_count()), "counting");
        return args.long_run.run_shard(Question::Count, &args.input, options, args.json);
    }
    let batch = args.long_run.batch(&args.input, &args.run)?;
    if !args.list {
        return batch.print(|board, turn, text| count_one(&args, board, turn, text));
    }
    batch.one_by_one(|board, turn| {
        let mut text = Vec::new();
        let status = count_one(&args, board, turn, &mut text)?;
        to_stdout(|out| out.write_all(&text)).map(|()| status)
    })
}

fn count_one(args: &Args, board: &Board, turn: Turn, text: &mut Vec<u8>) -> Done {
    let (start, listed, failed) = (Instant::now(), Mutex::new(Vec::new()), OnceLock::new());
    let instance = &board.instance;
    let list = |added: &[Square]| {
        let columns = columns_of(instance, added);
        verify(instance, &Evidence::Completion(columns.clone()))
            .map_err(|rejection| failure(format!("internal error: {rejection}")))?;
        if !args.json {
            return say(spaced(&base().numbers(&columns)));
        }
        listed.lock().unwrap_or_else(PoisonError::into_inner).push(base().numbers(&columns));
        Ok(())
    };
    let take = |added: &[Square]| list(added).map_err(|failure| failed.set(failure)).is_ok();
    let total = if args.list {
        enumerate(instance, &args.run.options(), Goal::List(&take))
    } else if args.long_run.are_given() {
        args.long_run
            .findings(Question::Count, instance, &args.run.options_for(turn, "counting"))?
            .count()
    } else {
        enumerate(instance, &args.run.options_for(turn, "counting"), Goal::Count)
    };
    failed.into_inner().map_or(Ok(()), Err)?;
    if args.json {
        let mut line = json!({"n": instance.n(), "count": total.as_ref().ok(), "seconds": start.elapsed().as_secs_f64()});
        if let Some(path) = board.source.path {
            line["file"] = json!(path.to_string_lossy());
        }
        if let Some(number) = board.source.number {
            line["board"] = json!(number);
        }
        if let Err(reason) = &total {
            line["reason"] = json!(reason.to_string());
        }
        if args.list {
            let mut completions = listed.into_inner().unwrap_or_else(PoisonError::into_inner);
            completions.sort_unstable();
            line["completions"] = json!(completions);
        }
        push_json(text, &line)?;
    } else {
        let answer = match &total {
            Ok(count) => counted(count, "completion"),
            Err(reason) => format!("unknown: {reason}"),
        };
        push_line(text, format!("{}{answer}{}", turn.prefix(board), board.as_read()));
    }
    Ok(Status::answered_if(total.is_ok()))
}
