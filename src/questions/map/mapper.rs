//! What the threads of one map share.

use super::survey::Survey;
use nqc_engine::board::Square;
use nqc_engine::driver::Options;
use nqc_engine::runtime::{Limits, Stopped, in_order};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct Mapper<'a> {
    survey: Mutex<Survey<'a>>,
    pub options: &'a Options,
    pub limits: Limits,
}

impl<'a> Mapper<'a> {
    pub fn new(survey: Survey<'a>, options: &'a Options, limits: Limits) -> Self {
        Self { survey: Mutex::new(survey), options, limits }
    }

    pub fn survey(&self) -> MutexGuard<'_, Survey<'a>> {
        self.survey.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn report(&self, survey: &Survey) {
        self.options.report(1.0 - survey.undecided_count() as f64 / survey.free_count as f64);
    }

    /// Works on the squares side by side, each within the limits that it is given.
    pub fn for_each(
        &self,
        squares: Vec<Square>,
        work: impl Fn(Square, &Limits) -> Result<(), Stopped> + Sync,
    ) -> Result<(), Stopped> {
        let (mut waiting, threads) = (squares.into_iter(), self.limits.thread_count());
        if threads == 1 || waiting.len() <= 1 {
            return waiting.try_for_each(|square| work(square, &self.limits));
        }
        let alone = self.limits.on_one_thread();
        in_order(
            threads,
            |most| waiting.by_ref().take(most).collect(),
            |square| work(square, &alone),
            |results| results.collect(),
        )
    }
}
