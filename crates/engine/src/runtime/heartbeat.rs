//! Lets a thread that has called the library attend to other things meanwhile.
//!
//! Whenever that thread checks its limits, or waits for other threads, it asks whether a beat is due.

use std::cell::{Cell, RefCell};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

const PERIOD: Duration = Duration::from_millis(50);

type Beat = Box<dyn FnMut()>;

thread_local! {
    static DUE: Cell<Option<Instant>> = const { Cell::new(None) };
    static BEAT: RefCell<Option<Beat>> = const { RefCell::new(None) };
}

/// Runs `work`, and has the functions of this library that it calls run `beat` on this thread, about
/// 20 times a second. This suits an interpreter that handles signals on its main thread alone: `beat`
/// looks for them, and sets [`Options::interrupt`](crate::driver::Options::interrupt).
///
/// ```
/// # use nqc_engine::{board::Instance, driver::Options, driver::solve, runtime::*};
/// use std::sync::{Arc, atomic::AtomicBool, atomic::Ordering};
///
/// let (board, stop) = (Instance::new(10_000_000)?, Arc::new(AtomicBool::new(false)));
/// let mut options = Options::default();
/// options.interrupt = Some(stop.clone());
/// let beat = move || stop.store(true, Ordering::Relaxed);
/// assert_eq!(with_heartbeat(beat, || solve(&board, &options)).stopped_by, Some(StoppedBy::Interrupt));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn with_heartbeat<R>(beat: impl FnMut() + 'static, work: impl FnOnce() -> R) -> R {
    let _outer = Outer {
        due: DUE.replace(Some(Instant::now() + PERIOD)),
        beat: BEAT.replace(Some(Box::new(beat))),
    };
    work()
}

/// The heartbeat to go back to, also after a panic.
struct Outer {
    due: Option<Instant>,
    beat: Option<Beat>,
}

impl Drop for Outer {
    fn drop(&mut self) {
        DUE.set(self.due);
        BEAT.set(self.beat.take());
    }
}

pub(super) fn is_wanted() -> bool {
    DUE.get().is_some()
}

#[inline]
pub(super) fn beat_if_due() {
    if DUE.get().is_some_and(|due| Instant::now() >= due) {
        beat();
    }
}

#[cold]
fn beat() {
    // The callback is taken out of its cell while it runs, because it may call the library itself.
    if let Some(mut beat) = BEAT.take() {
        beat();
        BEAT.set(Some(beat));
        DUE.set(Some(Instant::now() + PERIOD));
    }
}

/// Waits for a message, or until the sender is dropped.
pub(crate) fn wait_for<Message>(end: &Receiver<Message>) -> Option<Message> {
    loop {
        let received = end.recv_timeout(PERIOD);
        beat_if_due();
        if !matches!(received, Err(RecvTimeoutError::Timeout)) {
            return received.ok();
        }
    }
}
