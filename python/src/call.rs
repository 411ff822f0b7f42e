//! One call into the library: without the interpreter's lock, but with an ear for Ctrl-C.
//!
//! The library's threads never touch Python. They leave notes, and the calling thread hands those to the
//! user's callbacks at each heartbeat.

use crate::convert::{bad_input, named, raised, whole};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use queens_completion::{Options, with_heartbeat};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

const MAX_THREADS: usize = 1024;
const ALPHAS: std::ops::RangeInclusive<f64> = 0.001..=1000.0;

type Note = Box<dyn FnOnce(Python) -> PyResult<()> + Send>;

#[derive(Default)]
struct Mail {
    notes: Vec<Note>,
    /// Only the latest counts.
    progress: Option<Note>,
    /// From a signal or a callback.
    exception: Option<PyErr>,
}

#[derive(Clone, Default)]
pub struct Call {
    mail: Arc<Mutex<Mail>>,
    interrupt: Arc<AtomicBool>,
}

impl Call {
    /// Reads the keywords that all functions share.
    pub fn with_options(keywords: &Bound<PyDict>) -> PyResult<(Self, Options)> {
        let (call, mut options) = (Self::default(), Options::default());
        options.interrupt = Some(call.interrupt.clone());
        for (key, value) in keywords {
            if value.is_none() {
                continue;
            }
            match key.extract()? {
                "time_limit" => options.time_limit = time_limit(value.extract()?)?,
                "threads" => options.threads = threads(value.extract()?)?,
                "seed" => options.seed = whole("seed", value.extract()?)?,
                "search" => options.search = named("search", value.extract()?)?,
                "cover" => options.use_cover = value.extract()?,
                "cover_method" => options.cover_method = named("cover_method", value.extract()?)?,
                "alpha" => options.alpha = Some(alpha(value.extract()?)?),
                "proof" => options.record_proof = value.extract()?,
                "progress" => options = options.with_progress(call.reporter(keywords)?),
                "without" => options = without(options, &value)?,
                "verbose" if value.extract()? => options = options.with_log(call.logger()),
                "verbose" => {}
                other => {
                    return Err(PyTypeError::new_err(format!(
                        "unexpected keyword argument {other:?}"
                    )));
                }
            }
        }
        Ok((call, options))
    }

    pub fn run<R: Send>(&self, py: Python, work: impl FnOnce() -> R + Send) -> PyResult<R> {
        let call = self.clone();
        let result = py.detach(|| {
            with_heartbeat(
                move || {
                    Python::try_attach(|py| call.attend(py));
                },
                work,
            )
        });
        self.attend(py);
        let exception = self.mail().exception.take();
        match exception {
            Some(exception) => Err(exception),
            None => Ok(result),
        }
    }

    pub fn note(&self, note: impl FnOnce(Python) -> PyResult<()> + Send + 'static) {
        self.mail().notes.push(Box::new(note));
    }

    /// Hands a share of the work to the keyword `progress`, if that is given.
    pub fn reporter(
        &self,
        keywords: &Bound<PyDict>,
    ) -> PyResult<impl Fn(f64) + Send + Sync + use<>> {
        let callback = keywords.get_item("progress")?.filter(|callback| !callback.is_none());
        let (call, callback) = (self.clone(), callback.map(|callback| Arc::new(callback.unbind())));
        Ok(move |share| {
            if let Some(callback) = callback.clone() {
                call.mail().progress =
                    Some(Box::new(move |py| callback.call1(py, (share,)).map(drop)));
            }
        })
    }

    /// Writes to `sys.stderr`, which a notebook shows.
    fn logger(&self) -> impl Fn(String) + Send + Sync + use<> {
        let call = self.clone();
        move |line| {
            call.note(move |py| {
                py.import("sys")?.getattr("stderr")?.call_method1("write", (line + "\n",)).map(drop)
            });
        }
    }

    fn mail(&self) -> MutexGuard<'_, Mail> {
        self.mail.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn attend(&self, py: Python) {
        if self.interrupt.load(Ordering::Relaxed) {
            return;
        }
        if let Err(exception) = self.deliver(py) {
            self.mail().exception = Some(exception);
            self.interrupt.store(true, Ordering::Relaxed);
        }
    }

    fn deliver(&self, py: Python) -> PyResult<()> {
        let Mail { notes, progress, .. } = std::mem::take(&mut *self.mail());
        for note in notes.into_iter().chain(progress) {
            note(py)?;
        }
        py.check_signals()
    }
}

/// One method's name, or several.
fn without(options: Options, names: &Bound<PyAny>) -> PyResult<Options> {
    let one =
        |options: Options, name: String| options.without(&name.replace('_', "-")).map_err(raised);
    match names.extract() {
        Ok(name) => one(options, name),
        Err(_) => {
            names.try_iter()?.try_fold(options, |options, name| one(options, name?.extract()?))
        }
    }
}

fn time_limit(seconds: f64) -> PyResult<Option<Duration>> {
    if seconds == f64::INFINITY {
        return Ok(None);
    }
    let limit = Duration::try_from_secs_f64(seconds);
    limit
        .map(Some)
        .map_err(|_| bad_input("time_limit: expected a number of seconds, such as 10 or 0.5"))
}

fn threads(count: i128) -> PyResult<usize> {
    match usize::try_from(count) {
        Ok(count @ 1..=MAX_THREADS) => Ok(count),
        _ => Err(bad_input(format!("threads: {count} is not in 1..={MAX_THREADS}"))),
    }
}

fn alpha(slope: f64) -> PyResult<f64> {
    if ALPHAS.contains(&slope) {
        Ok(slope)
    } else {
        Err(bad_input("alpha must be a number from 0.001 to 1000"))
    }
}
