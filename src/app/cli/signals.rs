//! What the process does on a signal.

use nqc_engine::runtime::MEMORY_IS_SHORT;
use signal_hook::consts::{SIGABRT, SIGINT, SIGTERM};
use signal_hook::flag;
use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock, OnceLock};
use std::time::Duration;

/// Tools such as `timeout` signal twice at once. Only a later signal means impatience.
const PATIENCE: Duration = Duration::from_millis(500);
pub const UNKNOWN_STATUS: u8 = 3;
const IMPATIENT_STATUS: c_int = 130;

static INTERRUPT: OnceLock<Arc<AtomicBool>> = OnceLock::new();
/// The last signal that asked the run to stop, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static ENDS_BY_SIGNAL: AtomicBool = AtomicBool::new(false);

/// When the system refuses memory, Rust or HiGHS says so and aborts. That is a limit like any other,
/// but a bug aborts too. So an abort counts as a limit only under a cap on memory, and never after a panic.
pub fn end_as_unknown_if_out_of_memory() {
    MEMORY_IS_SHORT.store(is_memory_capped(), Ordering::Relaxed);
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        MEMORY_IS_SHORT.store(false, Ordering::Relaxed);
        report(panic);
    }));
    let status = UNKNOWN_STATUS.into();
    // Without the handler, the process still ends with no verdict.
    let _ = flag::register_conditional_shutdown(SIGABRT, status, MEMORY_IS_SHORT.clone());
    let _ = flag::register_conditional_default(SIGABRT, Arc::new(AtomicBool::new(true)));
}

/// Without a cap, Linux grants nearly every request, and kills a process if memory then runs out.
fn is_memory_capped() -> bool {
    let read = |path| std::fs::read_to_string(path).unwrap_or_default();
    let limits = read("/proc/self/limits");
    let caps = ["Max address space", "Max data size"];
    let mut values =
        limits.lines().filter_map(|line| caps.iter().find_map(|cap| line.strip_prefix(cap)));
    values.any(|value| !value.trim_start().starts_with("unlimited"))
        || read("/proc/sys/vm/overcommit_memory").trim() == "2"
}

pub fn set_ends_by_signal(is_wanted: bool) {
    ENDS_BY_SIGNAL.store(is_wanted, Ordering::Relaxed);
}

/// A shell leaves its loop only if the signal itself has ended the command.
pub fn end_by_signal_if_wanted() {
    let signal = RECEIVED.load(Ordering::Relaxed) as c_int;
    if signal != 0 && ENDS_BY_SIGNAL.load(Ordering::Relaxed) {
        // If this fails, the exit status still tells.
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
}

/// From the first call on, Ctrl-C and its kin set this flag instead of ending the process.
pub fn interrupt_flag() -> Arc<AtomicBool> {
    INTERRUPT.get_or_init(listen).clone()
}

/// Whether Ctrl-C would still end the process at once.
pub fn is_unguarded() -> bool {
    INTERRUPT.get().is_none()
}

/// For work that does not look at the flag. After Ctrl-C it is left to end with the process.
pub fn unless_interrupted<R: Send + 'static>(
    work: impl FnOnce() -> R + Send + 'static,
) -> Option<R> {
    let (result, awaited) = mpsc::channel();
    let thread = std::thread::spawn(move || result.send(work()));
    while !was_interrupted() {
        match awaited.recv_timeout(PATIENCE / 25) {
            Ok(done) => return Some(done),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => std::panic::resume_unwind(thread.join().err()?),
        }
    }
    None
}

pub fn was_interrupted() -> bool {
    INTERRUPT.get().is_some_and(|flag| flag.load(Ordering::Relaxed))
}

fn listen() -> Arc<AtomicBool> {
    let (interrupt, is_impatient) = (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default());
    for signal in stopping_signals() {
        // Without a handler the signal ends the process, which is still a way to stop.
        let _ = if ENDS_BY_SIGNAL.load(Ordering::Relaxed) {
            flag::register_conditional_default(signal, is_impatient.clone())
        } else {
            flag::register_conditional_shutdown(signal, IMPATIENT_STATUS, is_impatient.clone())
        };
        let _ = flag::register_usize(signal, RECEIVED.clone(), signal as usize);
        let _ = flag::register(signal, interrupt.clone());
    }
    let watched = interrupt.clone();
    let _ = std::thread::Builder::new().spawn(move || {
        while !watched.load(Ordering::Relaxed) {
            std::thread::sleep(PATIENCE / 5);
        }
        std::thread::sleep(PATIENCE);
        is_impatient.store(true, Ordering::Relaxed);
    });
    interrupt
}

/// A signal that the parent ignores, as `nohup` does with hangups, stays ignored.
#[cfg(unix)]
fn stopping_signals() -> Vec<c_int> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let Some(ignored) = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) else {
        // There is no telling, so hangups keep whatever meaning they have.
        return vec![SIGINT, SIGTERM];
    };
    let signals = [SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
    signals.into_iter().filter(|signal| (ignored >> (signal - 1)) & 1 == 0).collect()
}

#[cfg(not(unix))]
fn stopping_signals() -> Vec<c_int> {
    vec![SIGINT, SIGTERM]
}
