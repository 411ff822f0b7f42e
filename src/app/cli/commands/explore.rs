//! `nqc explore`

use crate::app::cli::flags::RunFlags;
use crate::app::cli::input::InputFlags;
use crate::app::cli::output::{Done, Status, note, say};
use crate::app::cli::signals::was_interrupted;
use crate::app::cli::unused::{READING, has_no_use_for};
use crate::explore;
use std::io::{self, IsTerminal, Write, stdout};
use std::process::{Command, Stdio};
use std::time::Duration;
use tempfile::NamedTempFile;

const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(50);

/// Move queens in a browser, and see what changes
#[derive(clap::Args)]
#[command(
    after_help = "It serves the page on 127.0.0.1 until Ctrl-C. Without --time-limit, each search or hunt gets 30 seconds.

Examples:
  nqc explore
  nqc explore board.json
  nqc explore -n 8 --queens \"b4 d5\" --port 9000 --no-open"
)]
pub struct Args {
    /// The port; 0 is any free one [default: 8338, or any if that is taken]
    #[arg(long)]
    port: Option<u16>,
    /// Only print the address, also on a terminal
    #[arg(long)]
    no_open: bool,
    /// Print the address as a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    run: RunFlags,
}

pub fn run(args: Args) -> Done {
    if !args.input.are_given() {
        has_no_use_for(READING, "no file is read");
    }
    let start = if args.input.are_given() { Some(args.input.load_one()?.0.instance) } else { None };
    let address = explore(start, args.port, &args.run.options())?;
    say(if args.json { serde_json::json!({"url": address}).to_string() } else { address.clone() })?;
    note("The board is at this address until you press Ctrl-C.");
    // Without an opener, the printed address serves.
    let _redirect = (!args.no_open && stdout().is_terminal()).then(|| open_in_browser(&address));
    while !was_interrupted() {
        std::thread::sleep(TIME_BETWEEN_LOOKS);
    }
    Ok(Status::Answered)
}

/// Every user can see a command's arguments, so the token goes through a private file that leads to the address.
fn open_in_browser(address: &str) -> io::Result<NamedTempFile> {
    let mut redirect = tempfile::Builder::new().prefix("nqc-").suffix(".html").tempfile()?;
    writeln!(redirect, r#"<!DOCTYPE html><meta http-equiv="refresh" content="0; url={address}">"#)?;
    let opener = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    let mut command = Command::new(opener);
    command.arg(redirect.path()).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // Some openers stay until the browser ends.
    std::thread::spawn(move || command.status());
    Ok(redirect)
}
