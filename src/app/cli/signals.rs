//! What the process does on a signal.

use super::output::Status;
use signal_hook::consts::{SIGABRT, SIGINT, SIGTERM};
use signal_hook::flag;
use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// Tools such as `timeout` signal twice at once. Only a later signal means impatience.
const PATIENCE: Duration = Duration::from_millis(500);
const IMPATIENT_STATUS: c_int = 130;

static INTERRUPT: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// When the system refuses memory, Rust or HiGHS says so and aborts. That is a limit like any other.
pub fn end_as_unknown_on_abort() {
    let always = Arc::new(AtomicBool::new(true));
    // Without the handler, the process still ends with no verdict.
    let _ = flag::register_conditional_shutdown(SIGABRT, Status::Unknown.code().into(), always);
}

/// From the first call on, Ctrl-C and its kin set this flag instead of ending the process.
pub fn interrupt_flag() -> Arc<AtomicBool> {
    INTERRUPT.get_or_init(listen).clone()
}

pub fn was_interrupted() -> bool {
    INTERRUPT.get().is_some_and(|flag| flag.load(Ordering::Relaxed))
}

fn listen() -> Arc<AtomicBool> {
    let (interrupt, is_impatient) = (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default());
    for signal in stopping_signals() {
        // Without a handler the signal ends the process, which is still a way to stop.
        let _ = flag::register_conditional_shutdown(signal, IMPATIENT_STATUS, is_impatient.clone());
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
