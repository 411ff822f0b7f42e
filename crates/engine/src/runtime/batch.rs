//! Works on a stream of jobs with several threads, and hands on the results in the jobs' order.
//!
//! Jobs travel in chunks, which grow while they are quick, so that a million tiny ones do not pay a
//! lock each. Only a bounded number of chunks is under way, so memory does not grow with the stream.

use super::heartbeat;
use super::limits::worker;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, channel, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

const MAX_JOBS_PER_CHUNK: usize = 64;
const CHUNKS_AHEAD_PER_THREAD: usize = 64;
const QUICK: Duration = Duration::from_millis(1);
/// A result waits at most this long behind a slow job of its chunk.
const PATIENCE: Duration = Duration::from_millis(50);

struct Chunk<R> {
    results: Receiver<R>,
    /// Closes when the chunk is done. Waiting on `results` would cost a wake-up for each.
    end: Receiver<()>,
}

/// `supply` gives at most so many jobs, and none only at the end. `emit` runs on this thread.
pub fn in_order<Job: Send, R: Send, E>(
    threads: usize,
    supply: impl FnMut(usize) -> Vec<Job> + Send,
    work: impl Fn(Job) -> R + Sync,
    mut emit: impl FnMut(&mut dyn Iterator<Item = R>) -> Result<(), E>,
) -> Result<(), E> {
    let (supply, (queue, chunks)) =
        (Mutex::new(supply), sync_channel(CHUNKS_AHEAD_PER_THREAD * threads));
    std::thread::scope(|scope| {
        let (supply, work) = (&supply, &work);
        let mut started = 0;
        for queue in std::iter::repeat_n(queue, threads) {
            started += usize::from(
                worker().spawn_scoped(scope, move || serve(supply, work, &queue)).is_ok(),
            );
        }
        if started == 0 {
            return alone(supply, work, emit);
        }
        for chunk in chunks {
            while chunk.end.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                heartbeat::beat_if_due();
                emit(&mut chunk.results.try_iter())?;
            }
            heartbeat::beat_if_due();
            emit(&mut chunk.results.try_iter())?;
        }
        Ok(())
    })
}

fn serve<Job, R>(
    supply: &Mutex<impl FnMut(usize) -> Vec<Job>>,
    work: &impl Fn(Job) -> R,
    queue: &SyncSender<Chunk<R>>,
) {
    let mut size = 1;
    loop {
        let ((sender, results), (_until_done, end)) = (channel(), channel());
        let mut supply = supply.lock().unwrap_or_else(PoisonError::into_inner);
        let jobs = supply(size);
        // Under the lock, so that chunks queue in the order of their jobs.
        if jobs.is_empty() || queue.send(Chunk { results, end }).is_err() {
            return;
        }
        drop(supply);
        let start = Instant::now();
        for job in jobs {
            if sender.send(work(job)).is_err() {
                return;
            }
        }
        size = if start.elapsed() < QUICK {
            (2 * size).min(MAX_JOBS_PER_CHUNK)
        } else {
            size.div_ceil(4)
        };
    }
}

/// For a system that refuses more threads.
fn alone<Job, R, E>(
    supply: &Mutex<impl FnMut(usize) -> Vec<Job>>,
    work: &impl Fn(Job) -> R,
    mut emit: impl FnMut(&mut dyn Iterator<Item = R>) -> Result<(), E>,
) -> Result<(), E> {
    let mut supply = supply.lock().unwrap_or_else(PoisonError::into_inner);
    while let Some(job) = supply(1).pop() {
        emit(&mut std::iter::once(work(job)))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_whatever_each_job_takes() {
        let (mut jobs, mut results) = (0..5000u64, Vec::new());
        let work = |job| {
            std::thread::sleep(Duration::from_millis(if job % 997 == 0 { 20 } else { 0 }));
            job
        };
        let emit = |more: &mut dyn Iterator<Item = u64>| -> Result<(), ()> {
            results.extend(more);
            Ok(())
        };
        in_order(4, |most| jobs.by_ref().take(most).collect(), work, emit).unwrap();
        assert!(results.into_iter().eq(0..5000));
    }

    #[test]
    fn an_endless_supply_ends_when_no_more_is_wanted() {
        assert_eq!(in_order(3, |most| vec![(); most], |()| (), |_| Err("enough")), Err("enough"));
    }
}
