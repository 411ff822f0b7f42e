//! Flags that several commands share.

use super::batch::Turn;
use super::meter::delayed_meter;
use super::signals::interrupt_flag;
use crate::engine::driver::Options;
use crate::model::board::MAX_N;
use crate::runtime::Limits;
use std::ops::RangeInclusive;
use std::time::Duration;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct RunFlags {
    /// Stop each instance, or each n, after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// With one thread, equal seeds give equal runs
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
}

impl RunFlags {
    pub fn thread_count(&self) -> usize {
        Limits { threads: self.threads.map_or(0, usize::from), ..Limits::default() }.thread_count()
    }

    /// For one board of the input, with a bar of this name if it has the terminal.
    pub fn options_for(&self, turn: Turn, label: &'static str) -> Options {
        let options = Options { threads: turn.threads, ..self.options() };
        if turn.has_terminal { options.with_progress(delayed_meter(label)) } else { options }
    }

    /// From this call on, Ctrl-C stops the work instead of the process.
    pub fn options(&self) -> Options {
        Options {
            time_limit: self.time_limit,
            threads: self.threads.map_or(0, usize::from),
            seed: self.seed,
            interrupt: Some(interrupt_flag()),
            ..Options::default()
        }
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

pub fn board_size(text: &str) -> Result<u32, String> {
    let n = text.trim().parse().ok().filter(|n| (1..=MAX_N).contains(n));
    n.ok_or_else(|| format!("n must be a whole number within the limit of 1 to {MAX_N}"))
}

pub fn size_range(text: &str) -> Result<RangeInclusive<u32>, String> {
    range(text, board_size)
}

pub fn count_range(text: &str) -> Result<RangeInclusive<u64>, String> {
    range(text, |number| {
        number
            .parse::<u32>()
            .map(u64::from)
            .map_err(|_| "expected a count, or a range such as 0..20".into())
    })
}

/// `N`, or `FIRST..LAST` with both ends included.
fn range<T: PartialOrd>(
    text: &str,
    number: fn(&str) -> Result<T, String>,
) -> Result<RangeInclusive<T>, String> {
    let (first, last) = text
        .split_once("..")
        .map_or((text, text), |(first, last)| (first, last.trim_start_matches('=')));
    let range = number(first)?..=number(last)?;
    if range.is_empty() {
        Err("the range is empty: its first number is above its last".into())
    } else {
        Ok(range)
    }
}

pub fn alpha(text: &str) -> Result<f64, String> {
    let alpha = text.parse().ok().filter(|alpha| crate::engine::cover::ALPHA_RANGE.contains(alpha));
    alpha.ok_or_else(|| "alpha must be a number from 0.001 to 1000".into())
}
