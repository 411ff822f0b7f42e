//! Threads that look for the same thing, of which the first to find it stops the others.

use super::Limits;
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

pub(crate) struct Race<'a, Prize> {
    whole: &'a Limits,
    /// The limits of each runner. They allow one thread, and count as reached once the race is won.
    limits: Limits,
    prize: OnceLock<Prize>,
    is_won: Arc<AtomicBool>,
}

impl<'a, Prize: Send + Sync> Race<'a, Prize> {
    pub fn new(whole: &'a Limits) -> Self {
        let (is_won, mut limits) = (Arc::default(), whole.on_one_thread());
        // A runner has one thread, so a race within a race has one runner and keeps the outer flag.
        if whole.thread_count() > 1 {
            limits.is_overtaken = Some(Arc::clone(&is_won));
        }
        Self { whole, limits, prize: OnceLock::new(), is_won }
    }

    /// Runs one runner, on this thread.
    pub fn run(&self, runner: impl FnOnce(&Limits) -> Option<Prize>) {
        if let Some(prize) = runner(&self.limits) {
            self.prize.get_or_init(|| prize);
            self.is_won.store(true, Relaxed);
        }
    }

    /// Once for each thread, on those that are idle.
    pub fn run_on_all(&self, runner: impl Fn(&Limits) -> Option<Prize> + Sync) {
        match self.whole.thread_count() {
            1 => self.run(runner),
            threads => self.whole.in_pool(|| {
                (0..threads).into_par_iter().with_max_len(1).for_each(|_| self.run(&runner))
            }),
        }
    }

    pub fn is_won(&self) -> bool {
        self.prize.get().is_some()
    }

    pub fn prize(self) -> Option<Prize> {
        self.prize.into_inner()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_winner_stops_a_runner_that_would_never_end() {
        let (limits, has_started) =
            (Limits { threads: 2, ..Limits::default() }, AtomicBool::new(false));
        let race = Race::new(&limits);
        std::thread::scope(|scope| {
            scope.spawn(|| {
                race.run(|own| {
                    has_started.store(true, Relaxed);
                    while own.check().is_ok() {}
                    Some("late")
                })
            });
            while !has_started.load(Relaxed) {
                std::thread::yield_now();
            }
            race.run(|_| Some("first"));
        });
        assert_eq!((race.prize(), limits.check()), (Some("first"), Ok(())));
    }
}
