//! A placement with exactly one completion, and no queen to spare.

use crate::questions::count::sample;
use nqc_check::evidence::Verdict;
use nqc_engine::board::{Instance, Square};
use nqc_engine::driver::{Options, solve};
use nqc_engine::error::Error;
use nqc_engine::runtime::random;
use rand::seq::SliceRandom;

/// The solution is exactly uniform up to n = 14, where that takes no time to speak of.
const PART_FOR_EXACT: f64 = 0.005;

/// A placement that has exactly one completion, and has more without any one of its queens. It draws a
/// solution with [`sample`](crate::sample), and takes its queens off in random order wherever that leaves
/// it the only completion. Equal seeds give equal puzzles, unless there is a time limit.
///
/// ```
/// use queens_completion::{Options, construct::puzzle, count};
///
/// let options = Options::default();
/// assert_eq!(count(&puzzle(12, &options)?, &options), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn puzzle(n: u32, options: &Options) -> Result<Instance, Error> {
    let limits = options.limits();
    let drawn = sample::or_stopped(&Instance::new(n)?, 1, PART_FOR_EXACT, options)?;
    let Some(solution) = drawn.completions.first() else {
        return Err(Error::Input(format!("the {n} x {n} board has no solution")));
    };
    let mut queens: Vec<_> = (1..).zip(solution).map(|(row, &at)| Square::new(row, at)).collect();
    queens.shuffle(&mut random(options.seed, 1));
    // Taking others off only adds completions, so a queen who is needed once stays needed.
    for at in (0..queens.len()).rev() {
        let queen = queens.swap_remove(at);
        let another = Instance::placement(n, queens.iter().copied()).with_blocked([queen])?;
        let outcome = solve(&another, &options.for_step(&limits));
        match outcome.verdict {
            Verdict::NotCompletable => {}
            Verdict::Completable => queens.push(queen),
            Verdict::Unknown => return Err(outcome.stopped().into()),
        }
    }
    Ok(Instance::placement(n, queens))
}
