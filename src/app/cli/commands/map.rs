//! `nqc map`

use crate::app::cli::batch::{Batch, Turn};
use crate::app::cli::drawing::{MAX_N_TO_DRAW, drawing};
use crate::app::cli::flags::RunFlags;
use crate::app::cli::input::{Board, InputFlags};
use crate::app::cli::output::{
    Done, Status, base, duration, emphasised, is_quiet, push_json, push_line,
};
use crate::{Map, Square, map};

/// Say for each free square whether some completion uses it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc map -n 8 --queens \"b4 d5\"
  nqc map board.json --json --time-limit 10
  nqc render board.json --view map -o map.png")]
pub struct Args {
    /// Print one JSON object per instance
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    run: RunFlags,
}

pub fn run(args: Args) -> Done {
    Batch::of(&args.input, args.run.thread_count())?.print(|board, turn, text| {
        let squares = map(&board.instance, &args.run.options_for(turn, "squares settled"))?;
        if args.json {
            push_json(text, &board.labelled(squares.report(base())))?;
        } else {
            push_line(text, describe(board, turn, &squares));
        }
        Ok(Status::answered_if(squares.undecided.is_empty()))
    })
}

fn describe(board: &Board, turn: Turn, squares: &Map) -> String {
    let (verdict, time) = (emphasised(squares.verdict), duration(squares.seconds));
    let text =
        format!("{}{verdict} ({time}): {}{}", turn.prefix(board), squares.reason, board.as_read());
    if !turn.is_alone || is_quiet() {
        return text;
    }
    if board.instance.n() > MAX_N_TO_DRAW {
        return text
            + "\nThe board is too large to draw here; use --json, or nqc render --view map.";
    }
    let symbol = |square: Square| {
        let is_in = |list: &[Square]| list.binary_search(&square).is_ok();
        if is_in(&squares.viable) {
            'o'
        } else if is_in(&squares.dead) {
            '!'
        } else if is_in(&squares.undecided) {
            '?'
        } else {
            '-'
        }
    };
    text + &drawing(&board.instance, |square| Some(symbol(square)))
}
