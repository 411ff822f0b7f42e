//! The completions of an instance: how many there are, and which.

pub(crate) mod by_square;
mod campaign;
mod cases;
mod estimate;
mod interval;
mod list;
pub(crate) mod sample;
mod turned;

pub use by_square::{SquareCounts, count_by_square};
pub use estimate::{Estimate, estimate, estimate_by_square};
pub use list::{Completions, completions};
pub use sample::{Sample, sample};

use nqc_engine::board::{Instance, Residual, Square, Symmetry};
use nqc_engine::driver::Options;
use nqc_engine::runtime::{Limits, Stopped, Work};
use nqc_engine::search::tree::{Case, Progress, TreeSearch};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const WORK_PER_LISTED_COMPLETION: Work = Work::of_nanos(400);

/// What is counted or listed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Counting {
    /// Every completion.
    #[default]
    Completions,
    /// The classes of completions under the rotations and reflections that take the instance to itself.
    Classes,
}

/// The number of completions, or `None` if a limit was reached first.
pub fn count(instance: &Instance, options: &Options) -> Option<u64> {
    total(instance, options).ok()
}

/// The number of [classes](Counting::Classes) of completions, or `None` if a limit was reached first.
///
/// ```
/// use queens_completion::{Instance, Options, count_classes};
///
/// assert_eq!(count_classes(&Instance::new(8)?, &Options::default()), Some(12));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn count_classes(instance: &Instance, options: &Options) -> Option<u64> {
    Counting::Classes.of(instance, options).ok()
}

impl Counting {
    pub(crate) fn of(self, instance: &Instance, options: &Options) -> Result<u64, Stopped> {
        let limits = options.limits();
        self.given_total(instance, total(instance, options)?, &limits)
    }

    /// By Burnside's lemma, the number of classes is the mean number of completions that a symmetry keeps.
    pub(crate) fn given_total(
        self,
        instance: &Instance,
        total: u64,
        limits: &Limits,
    ) -> Result<u64, Stopped> {
        if self == Self::Completions || total <= 1 {
            return Ok(total);
        }
        let Ok(board) = Residual::new(instance) else { return Ok(0) };
        let group = Symmetry::of(instance);
        let mut kept = u128::from(total);
        // A reflection keeps none: a queen off its axis attacks her image, and one at most is on it.
        for rotation in Symmetry::ROTATIONS {
            if group.contains(&rotation) {
                kept += u128::from(turned::count(&board, rotation, limits)?);
            }
        }
        Ok((kept / group.len() as u128) as u64)
    }
}

pub(crate) fn total(instance: &Instance, options: &Options) -> Result<u64, Stopped> {
    Residual::new(instance).map_or(Ok(0), |board| Weights::of(board).sum(&[], options))
}

/// A weight for each completion of a board. It depends on the board and the completion alone, and
/// all weights add up to the number of completions.
pub(crate) struct Weights {
    board: Residual,
    cases: Vec<Case>,
}

impl Weights {
    pub fn of(board: Residual) -> Self {
        Self { cases: cases::of(&board), board }
    }

    pub fn are_all_one(&self) -> bool {
        self.cases.iter().all(|case| case.weight == 1)
    }

    /// Over the completions that have these queens.
    pub fn sum(&self, queens: &[Square], options: &Options) -> Result<u64, Stopped> {
        self.sum_within(queens, options, Work::UNLIMITED)
    }

    fn sum_within(&self, queens: &[Square], options: &Options, work: Work) -> Result<u64, Stopped> {
        let limits = options.limits();
        let cases: Vec<_> = self.cases.iter().filter_map(|case| case.with_queens(queens)).collect();
        let monitor = &|progress: Progress| {
            options.report(progress.done);
            progress.work <= work.nanos()
        };
        let search =
            TreeSearch { prunes_by_cover: options.use_cover, monitor, ..TreeSearch::new(&limits) };
        search.count(&self.board, &cases)
    }

    /// Hands `take` the added queens and the weight of each completion that has a weight, and returns their sum.
    fn visit(
        &self,
        options: &Options,
        work: Work,
        take: &(dyn Fn(&[Square], u64) + Sync),
    ) -> Result<u64, Stopped> {
        let (limits, mut sum, mut work_before) = (options.limits(), 0, 0);
        for (done, case) in self.cases.iter().enumerate() {
            let Some(board) = case.applied_to(&self.board) else { continue };
            let own_work = AtomicU64::new(0);
            let monitor = &|progress: Progress| {
                options.report((done as f64 + progress.done) / self.cases.len() as f64);
                own_work.fetch_max(progress.work, Relaxed);
                work_before + progress.work <= work.nanos()
            };
            let take = |added: &[Square]| {
                take(&[&case.queens, added].concat(), case.weight);
                true
            };
            let search = TreeSearch { monitor, ..TreeSearch::new(&limits) };
            sum += case.weight * search.list(&board, &take)?;
            work_before += own_work.into_inner();
        }
        Ok(sum)
    }
}
