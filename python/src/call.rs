//! One call into the library: without the interpreter's lock, but with an ear for Ctrl-C.
//!
//! The library's threads never touch Python. They leave notes, and the calling thread hands those to the
//! user's callbacks at each heartbeat.

use crate::convert::{bad_input, base_of, texts_of, unexpected_keyword};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use queens_completion::{Options, Setting, with_heartbeat};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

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
                "cover" => options.use_cover = value.extract()?,
                "proof" => options.record_proof = value.extract()?,
                "progress" => options = options.with_progress(call.reporter(keywords)?),
                "verbose" if value.extract()? => options = options.with_log(call.logger()),
                "verbose" => {}
                name => {
                    let setting = Setting::named(name).ok_or_else(|| unexpected_keyword(name))?;
                    for text in texts_of(&value)? {
                        let set = (setting.set)(&mut options, &text.to_string_lossy());
                        set.map_err(|cause| bad_input(format!("{name}: {cause}")))?;
                    }
                }
            }
        }
        Ok((call, options))
    }

    /// The same, for results that are shown counting from `base`.
    pub fn counting_from(base: i64, keywords: &Bound<PyDict>) -> PyResult<(Self, Options)> {
        let (call, options) = Self::with_options(keywords)?;
        Ok((call, Options { base: base_of(base)?, ..options }))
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
