//! Progress and time left: a bar on a terminal, and now and then a line in a log.

use super::output::{duration, is_quiet, note};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::IsTerminal;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

const STEPS: u64 = 1000;
const FIRST_BAR: Duration = Duration::from_millis(300);
const TIME_BETWEEN_BARS: Duration = Duration::from_millis(100);
/// A longer one says no more than that the end is not in sight.
const LONGEST_ESTIMATE: Duration = Duration::from_secs(365 * 24 * 3600);
const FIRST_LOG_LINE: Duration = Duration::from_secs(2);
const TIME_BETWEEN_LOG_LINES: Duration = Duration::from_secs(30);

/// For work that is mostly over at once, and that reports often. The bar goes when this is dropped.
pub fn delayed_meter(label: &'static str) -> impl Fn(f64) + Send + Sync {
    let state = Mutex::new((Instant::now() + FIRST_BAR, None));
    move |share| {
        let Ok(mut state) = state.try_lock() else { return };
        let (due, meter) = &mut *state;
        if Instant::now() >= *due {
            *due = Instant::now() + TIME_BETWEEN_BARS;
            meter.get_or_insert_with(Meter::new).show(label, share);
        }
    }
}

pub struct Meter {
    bar: ProgressBar,
    state: Mutex<State>,
}

struct State {
    label: String,
    /// When this label was first shown, and its share then: a resumed run does not start at 0.
    since: (Instant, f64),
    next_log_line: Instant,
}

impl Meter {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:24} {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = if is_quiet() {
            ProgressBar::hidden()
        } else {
            ProgressBar::new(STEPS).with_style(style)
        };
        let state = State {
            label: String::new(),
            since: (Instant::now(), 0.0),
            next_log_line: Instant::now() + FIRST_LOG_LINE,
        };
        Self { bar: bar.with_finish(ProgressFinish::AndClear), state: Mutex::new(state) }
    }

    pub fn show(&self, label: &str, share: f64) {
        let (now, mut state) =
            (Instant::now(), self.state.lock().unwrap_or_else(PoisonError::into_inner));
        if state.label != label {
            (state.label, state.since) = (label.into(), (now, share));
        }
        let left =
            (now - state.since.0).as_secs_f64() * (1.0 - share).max(0.0) / (share - state.since.1);
        let left = if left <= LONGEST_ESTIMATE.as_secs_f64() {
            format!(", about {} left", duration(left))
        } else {
            String::new()
        };
        let text = format!("{label}: {:.1}%{left}", 100.0 * share);
        if std::io::stderr().is_terminal() {
            self.bar.set_position((share * STEPS as f64) as u64);
            self.bar.set_message(text);
        } else if now >= state.next_log_line {
            state.next_log_line = now + TIME_BETWEEN_LOG_LINES;
            note(text);
        }
    }

    /// Hides the bar while something else is printed.
    pub fn paused<R>(&self, print: impl FnOnce() -> R) -> R {
        self.bar.suspend(print)
    }
}
