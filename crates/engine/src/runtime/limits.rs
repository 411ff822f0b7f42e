//! The deadline, the interrupt flag and the threads of one run.

use super::{Stopped, heartbeat};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::alloc::Layout;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::channel;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// Searches recurse once per queen, and a waiting thread runs other searches on top of its own.
const STACK_BYTES: usize = 64 << 20;
const WORKER: &str = "nqc-worker";

#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub deadline: Option<Instant>,
    pub interrupt: Option<Arc<AtomicBool>>,
    /// 0 stands for all cores.
    pub threads: usize,
    pub seed: u64,
    /// Is set once another thread has what this one is looking for.
    pub is_overtaken: Option<Arc<AtomicBool>>,
}

impl Limits {
    pub fn check(&self) -> Result<(), Stopped> {
        heartbeat::beat_if_due();
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Stopped::interrupt())
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stopped::time_limit())
        } else if self.is_overtaken.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Stopped::gave_up("another thread was sooner"))
        } else {
            Ok(())
        }
    }

    /// The limit that is reached, if any, since that may be what made the work fail.
    pub fn reason_or(&self, other: Stopped) -> Stopped {
        self.check().err().unwrap_or(other)
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// These limits, ending at the latest after `time`.
    pub fn within(&self, time: Option<Duration>) -> Self {
        let own = time.and_then(|time| Instant::now().checked_add(time));
        Self { deadline: own.into_iter().chain(self.deadline).min(), ..self.clone() }
    }

    pub fn on_one_thread(&self) -> Self {
        Self { threads: 1, ..self.clone() }
    }

    pub fn thread_count(&self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        match self.threads {
            0 => *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from)),
            threads => threads,
        }
    }

    /// Runs `work` on a large stack: this thread's if it has one, or else a new thread's. A pool
    /// would make a program's own threads wait for each other.
    pub fn on_large_stack<R: Send>(mut work: impl FnMut() -> R + Send) -> R {
        if std::thread::current().name() == Some(WORKER) {
            return work();
        }
        let joined = std::thread::scope(|scope| {
            let ((until_done, end), work) = (channel::<()>(), &mut work);
            let thread = worker()
                .spawn_scoped(scope, move || {
                    let _until_done = until_done;
                    work()
                })
                .ok()?;
            heartbeat::wait_for(&end);
            Some(thread.join())
        });
        match joined {
            Some(Ok(result)) => result,
            Some(Err(panic)) => std::panic::resume_unwind(panic),
            None => work(),
        }
    }

    /// Runs `work` where rayon uses this run's number of threads.
    pub fn in_pool<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        let pool = shared_pool(self.thread_count());
        if !heartbeat::is_wanted() {
            return pool.install(work);
        }
        let ((until_done, end), mut result) = (channel::<()>(), None);
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                result = Some(work());
                drop(until_done);
            });
            heartbeat::wait_for(&end);
        });
        result.expect("the scope passes on a panic of the work")
    }

    /// The same, but a thread that is in a pool stays there. This keeps rayon's global pool unused,
    /// which a forked process could not use.
    pub fn in_any_pool<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        if rayon::current_thread_index().is_some() { work() } else { self.in_pool(work) }
    }
}

/// A thread that searches can run on.
pub(crate) fn worker() -> std::thread::Builder {
    std::thread::Builder::new().name(WORKER.into()).stack_size(STACK_BYTES)
}

/// Pools are kept, because starting threads costs more than deciding most instances. A forked
/// process has none of its parent's threads, and starts its own.
fn shared_pool(threads: usize) -> Arc<ThreadPool> {
    static POOLS: Mutex<BTreeMap<(u32, usize), Arc<ThreadPool>>> = Mutex::new(BTreeMap::new());
    let build = || {
        let builder = ThreadPoolBuilder::new().num_threads(threads).thread_name(|_| WORKER.into());
        match builder.stack_size(STACK_BYTES).build() {
            Ok(pool) => Arc::new(pool),
            Err(_) => out_of_memory(threads.saturating_mul(STACK_BYTES)),
        }
    };
    let mut pools = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    pools.entry((std::process::id(), threads)).or_insert_with(build).clone()
}

/// Whether an abort is to be put down to memory.
pub static MEMORY_IS_SHORT: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Ends the process as a failed allocation does, for memory that was refused in another way.
pub fn out_of_memory(bytes: usize) -> ! {
    MEMORY_IS_SHORT.store(true, Ordering::Relaxed);
    std::alloc::handle_alloc_error(Layout::array::<u8>(bytes).unwrap_or(Layout::new::<u8>()))
}
