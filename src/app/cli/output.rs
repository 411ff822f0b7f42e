//! Standard output, standard error and the exit status.

pub(super) use nqc_check::text::name_of;
pub(super) use nqc_engine::runtime::{counted, duration, spaced};

use super::signals::{UNKNOWN_STATUS, interrupt_flag, is_unguarded, was_interrupted};
use crate::formats::save;
use nqc_check::text::escaped;
use nqc_engine::board::Base;
use nqc_engine::error::Error;
use nqc_engine::output::file_behind;
use serde::Serialize;
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

static QUIET: AtomicBool = AtomicBool::new(false);
static COUNTS_FROM_0: AtomicBool = AtomicBool::new(false);

/// In a batch the gravest status wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Answered,
    Unknown,
    BadInput,
    Rejected,
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Self::Answered => 0,
            Self::Rejected => 1,
            Self::BadInput => 2,
            Self::Unknown => UNKNOWN_STATUS,
        }
    }

    pub fn answered_if(is_answered: bool) -> Self {
        if is_answered { Self::Answered } else { Self::Unknown }
    }
}

pub enum Failure {
    Message(Status, String),
    ClosedPipe,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Rejected(_) => Status::Rejected,
            Error::Unknown(_) => Status::Unknown,
            _ => Status::BadInput,
        };
        Self::Message(status, error.to_string())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        failure(error)
    }
}

pub type Done<T = Status> = Result<T, Failure>;

pub fn failure(message: impl Display) -> Failure {
    Failure::Message(Status::BadInput, message.to_string())
}

/// For `map_err`: names the file that an error is about.
pub fn about<E: Display>(path: &Path) -> impl Fn(E) -> Failure + '_ {
    move |error| failure(format!("{}: {error}", name_of(path)))
}

pub fn set_quiet(quiet: bool) {
    QUIET.store(quiet, Ordering::Relaxed);
}

pub fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed)
}

pub fn set_base(base: Base) {
    COUNTS_FROM_0.store(base == Base::Zero, Ordering::Relaxed);
}

pub fn base() -> Base {
    if COUNTS_FROM_0.load(Ordering::Relaxed) { Base::Zero } else { Base::One }
}

pub fn error(message: &str) {
    // There is nowhere to report that standard error has failed.
    let _ = writeln!(io::stderr(), "error: {}", escaped(message));
}

/// Reports a failure, so that the run can go on. Only a closed pipe ends it.
pub fn reported(done: Done) -> Done {
    let Err(Failure::Message(status, message)) = done else { return done };
    error(&message);
    Ok(status)
}

/// For a doubt about which board was meant, or a file that was kept or not written. Not even `--quiet` hides it.
pub fn warn(message: impl Display) {
    let _ = writeln!(io::stderr(), "warning: {}", escaped(&message.to_string()));
}

pub fn note(message: impl Display) {
    if !is_quiet() {
        log_line(message);
    }
}

/// A note that `--quiet` does not hide.
pub fn log_line(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", escaped(&message.to_string()));
}

/// Runs each job of a batch, so that one bad file does not lose the other results.
pub fn for_each_of<T>(jobs: impl IntoIterator<Item = T>, mut run: impl FnMut(T) -> Done) -> Done {
    let mut worst = Status::Answered;
    for job in jobs {
        worst = worst.max(reported(run(job))?);
    }
    Ok(worst)
}

pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Done<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => failure(format!("cannot write to standard output: {error}")),
    })
}

pub fn say(text: impl Display) -> Done<()> {
    to_stdout(|out| writeln!(out, "{text}"))
}

pub fn say_json(value: &impl Serialize) -> Done<()> {
    to_stdout(|out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

pub fn push_line(text: &mut Vec<u8>, line: impl AsRef<str>) {
    text.extend(line.as_ref().as_bytes());
    text.push(b'\n');
}

pub fn push_json(text: &mut Vec<u8>, value: &impl Serialize) -> Done<()> {
    serde_json::to_writer(&mut *text, value).map_err(failure)?;
    text.push(b'\n');
    Ok(())
}

pub fn write_csv(
    out: &mut dyn Write,
    rows: impl IntoIterator<Item = impl Serialize>,
    with_heading: bool,
) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new().has_headers(with_heading).from_writer(out);
    rows.into_iter().try_for_each(|row| writer.serialize(row))?;
    writer.flush()
}

/// A command that handles Ctrl-C itself finishes its file. In any other, Ctrl-C abandons the file.
pub fn to_file_or_stdout(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Done<()> {
    let Some(path) = path.filter(|&path| path != Path::new("-")) else { return to_stdout(write) };
    // Only an ordinary file has a temporary one to remove, and a pipe may keep a writer waiting.
    if !is_unguarded() || file_behind(path).is_none() {
        return save(path, write).map_err(cannot_write(path));
    }
    interrupt_flag();
    let written = save(path, |out| {
        let mut out = BufWriter::new(Interruptible(out));
        write(&mut out)?;
        out.flush()
    });
    if written.is_err() && was_interrupted() {
        let words = format!("interrupted, so {} was not written", name_of(path));
        return Err(Failure::Message(Status::Unknown, words));
    }
    written.map_err(cannot_write(path))
}

struct Interruptible<'a>(&'a mut dyn Write);

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if was_interrupted() { Err(io::Error::other("interrupted")) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.write(&[]).map(drop)
    }
}

pub fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Failure + '_ {
    move |error| Error::writing(path)(error).into()
}

/// Bold text, on a terminal that has not asked for no colour.
pub fn emphasised(text: impl Display) -> String {
    static IS_WANTED: LazyLock<bool> = LazyLock::new(|| {
        io::stdout().is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
    });
    if *IS_WANTED { format!("\x1b[1m{text}\x1b[0m") } else { text.to_string() }
}
