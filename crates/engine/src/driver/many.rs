//! Many instances at once.

use super::{Options, Outcome, solve};
use crate::board::Instance;
use crate::runtime::in_order;
use std::convert::Infallible;

/// Decides each instance, several at a time, and returns the outcomes in order. The time limit applies
/// to each, and progress is the share of instances that are done.
///
/// ```
/// # use nqc_check::{board::Instance, evidence::Verdict};
/// # use nqc_engine::driver::{Options, solve_many};
/// let outcomes = solve_many(&[Instance::new(3)?, Instance::new(4)?], &Options::default());
/// assert_eq!(outcomes[0].verdict, Verdict::NotCompletable);
/// assert_eq!(outcomes[1].verdict, Verdict::Completable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_many(instances: &[Instance], options: &Options) -> Vec<Outcome> {
    let threads = options.limits().thread_count();
    let threads_each = (threads / instances.len().max(1)).max(1);
    let for_each = Options { threads: threads_each, progress: None, ..options.clone() };
    let (mut waiting, mut outcomes) = (instances.iter(), Vec::with_capacity(instances.len()));
    let Ok(()) = in_order(
        threads,
        |most| waiting.by_ref().take(most).collect(),
        |instance| solve(instance, &for_each),
        |done| {
            outcomes.extend(done);
            options.report(outcomes.len() as f64 / instances.len() as f64);
            Ok::<(), Infallible>(())
        },
    );
    outcomes
}
