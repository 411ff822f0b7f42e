//! An estimate of the number of completions, and of the share of them that use each square.

use super::campaign::{Aim, Campaign, Ending, Sampled};
use super::interval::Z;
use super::{Weights, by_square};
use crate::pictures::{self, Picture};
use nqc_engine::board::{Base, Instance, Residual, Square, Symmetry};
use nqc_engine::driver::Options;
use nqc_engine::error::Error;
use nqc_engine::runtime::{Stopped, StoppedBy, Work, counted};
use serde::Serialize;
use std::collections::{BTreeMap, HashMap};
use std::time::Instant;

/// Without a time limit, it aims at an interval of this much either way.
const USUAL_PRECISION: f64 = 0.01;
const WORK_PER_COUNTED_COMPLETION: Work = Work::of_nanos(100);

/// The result of [`estimate`]. It is in floating point, and proves nothing unless `count` is known.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Estimate {
    /// The logarithm to base 10 of an unbiased estimate. `None` if no completion was found.
    pub log10_estimate: Option<f64>,
    /// The same for the ends of a 95% interval. `None` also if the runs are too few or too uneven.
    pub log10_interval: Option<[f64; 2]>,
    /// The exact number, if counting took no longer than estimating would have.
    pub count: Option<u64>,
    /// After [`estimate_by_square`]: the squares that a sampled completion uses, row by row, each with
    /// the share of the completions that do.
    pub by_square: Option<Vec<(Square, f64)>>,
    /// Why there is neither an interval nor an exact number, if so.
    pub stopped_by: Option<StoppedBy>,
    /// The result in words.
    pub reason: String,
    /// Wall time.
    pub seconds: f64,
    method: Option<&'static str>,
    runs: u64,
    n: u32,
    base: Base,
}

/// Estimates the number of completions by sequential Monte Carlo. It runs for all of the time limit.
/// Without one it aims at 1% either way, for at most about 10 s, and equal seeds give equal results.
///
/// ```
/// use queens_completion::{Instance, Options, estimate};
///
/// let found = estimate(&Instance::new(27)?, &Options::default());
/// let known = 234_907_967_154_122_528_f64.log10();
/// assert!((found.log10_estimate.unwrap() - known).abs() < 0.02);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn estimate(instance: &Instance, options: &Options) -> Estimate {
    timed(instance, false, options)
}

/// Like [`estimate`], and it also fills in [`Estimate::by_square`], which takes about twice as long.
pub fn estimate_by_square(instance: &Instance, options: &Options) -> Estimate {
    timed(instance, true, options)
}

fn timed(instance: &Instance, wants_squares: bool, options: &Options) -> Estimate {
    let start = Instant::now();
    let found = match Residual::new(instance) {
        Ok(board) => of_board(instance, &board, wants_squares, options),
        Err(_) => Ok(Estimate::exact(0, wants_squares.then(Vec::new))),
    };
    let found = found.unwrap_or_else(|stopped| Estimate {
        stopped_by: Some(stopped.by),
        reason: format!("unknown: {stopped}"),
        ..Estimate::default()
    });
    Estimate {
        n: instance.n(),
        base: options.base,
        seconds: start.elapsed().as_secs_f64(),
        ..found
    }
}

fn of_board(
    instance: &Instance,
    board: &Residual,
    wants_squares: bool,
    options: &Options,
) -> Result<Estimate, Stopped> {
    let (limits, weights) = (options.limits(), Weights::of(board.clone()));
    let aim = Aim {
        effective_samples: match options.time_limit {
            Some(_) => f64::INFINITY,
            None => (Z / USUAL_PRECISION).powi(2),
        },
        keeps_genealogy: wants_squares,
        work_per_completion: match wants_squares {
            true => super::WORK_PER_LISTED_COMPLETION,
            false => WORK_PER_COUNTED_COMPLETION,
        },
        part_for_exact: if wants_squares { 0.1 } else { 0.0 },
    };
    let exact = |work| {
        let options = options.for_step(&limits);
        if !wants_squares {
            return Ok(Estimate::exact(weights.sum_within(&[], &options, work)?, None));
        }
        let counts = by_square::within(instance, &weights, &options, work)?;
        Ok(Estimate::exact(counts.count, Some(counts.shares())))
    };
    let mut shares = MeanShares::default();
    let ending = Campaign::new(board, aim, options, &limits)
        .run(exact, |genealogy, weight| shares.mix_in(genealogy.shares(), weight))?;
    Ok(match ending {
        Ending::Exact(estimate) => estimate,
        Ending::Sampled(sampled) => Estimate {
            by_square: wants_squares.then(|| shares.on(instance, board)),
            ..Estimate::sampled(&sampled)
        },
    })
}

/// The mean of the runs' shares, by weight. Each entry is to be divided by `scale`.
#[derive(Default)]
struct MeanShares {
    entries: HashMap<Square, f64>,
    scale: f64,
}

impl MeanShares {
    /// `weight` is the run's share of the total so far.
    fn mix_in(&mut self, shares: impl Iterator<Item = (Square, f64)>, weight: f64) {
        self.scale /= 1.0 - weight;
        // The earlier runs no longer matter, or there are none.
        if !(1.0..1e100).contains(&self.scale) {
            self.entries.values_mut().for_each(|entry| *entry /= self.scale);
            self.scale = 1.0;
        }
        for (square, share) in shares {
            *self.entries.entry(square).or_default() += share * weight * self.scale;
        }
    }

    /// With the given queens. A symmetry of the board keeps the true shares, so their mean over it is better.
    fn on(self, instance: &Instance, board: &Residual) -> Vec<(Square, f64)> {
        let given = instance.queens().iter().filter(|_| !self.entries.is_empty());
        let mut shares: BTreeMap<_, _> = given.map(|&queen| (queen, 1.0)).collect();
        let group = board.symmetries();
        for (square, entry) in BTreeMap::from_iter(self.entries) {
            for image in group.iter().map(|&own| Symmetry::square(own, square, board.n())) {
                *shares.entry(image).or_default() += entry / self.scale / group.len() as f64;
            }
        }
        shares.into_iter().filter(|&(_, share)| share > 0.0).collect()
    }
}

impl Estimate {
    fn exact(count: u64, by_square: Option<Vec<(Square, f64)>>) -> Self {
        let log10 = (count > 0).then(|| (count as f64).log10());
        Self {
            log10_estimate: log10,
            log10_interval: log10.map(|log10| [log10; 2]),
            count: Some(count),
            by_square,
            reason: format!("{}, counted exactly", counted(count, "completion")),
            method: Some("exact"),
            ..Self::default()
        }
    }

    fn sampled(Sampled { runs, method, stopped }: &Sampled) -> Self {
        let (log10_estimate, log10_interval) = (runs.log10_mean(), runs.log10_interval());
        let reason = match (log10_estimate, log10_interval) {
            (Some(mean), Some([low, high])) => {
                // Two digits of the interval's width show.
                let digits = (2.0 - (high - low).log10()).clamp(1.0, 8.0) as usize;
                let [mean, low, high] = [mean, low, high].map(|log10| scientific(log10, digits));
                format!(
                    "an estimate: about {mean} completions, with a 95% interval from {low} to {high}"
                )
            }
            (Some(mean), None) => format!(
                "unknown: the runs are too few or too uneven, so the estimate of {} has no \
                 interval and may be far too low; {stopped}",
                scientific(mean, 0)
            ),
            (None, _) => format!(
                "unknown: sampling found no completion, which does not show that there is none; {stopped}"
            ),
        };
        Self {
            log10_estimate,
            log10_interval,
            stopped_by: log10_interval.is_none().then_some(stopped.by),
            reason,
            method: Some(method),
            runs: runs.count,
            ..Self::default()
        }
    }

    /// The fields of `nqc count --estimate --json`, with rows and columns counted from `base`.
    pub fn report(&self, base: Base) -> impl Serialize + '_ {
        Report {
            n: self.n,
            log10_estimate: self.log10_estimate,
            log10_low: self.log10_interval.map(|[low, _]| low),
            log10_high: self.log10_interval.map(|[_, high]| high),
            count: self.count,
            method: self.method,
            runs: self.runs,
            stopped_by: self.stopped_by,
            reason: &self.reason,
            seconds: self.seconds,
            by_square: self.by_square.as_ref().map(|shares| base.triples(shares)),
        }
    }

    /// The heat map of [`Self::by_square`].
    pub fn picture(&self, instance: &Instance) -> Result<Picture, Error> {
        let shares = self.by_square.as_ref().filter(|_| self.stopped_by.is_none());
        let nothing = || Error::Unknown(format!("there is nothing to draw: {}", self.reason));
        let total = match (self.count, self.log10_estimate) {
            (None, Some(log10)) => format!("an estimated {} completions", scientific(log10, 1)),
            (count, _) => counted(count.unwrap_or(0), "completion"),
        };
        Ok(pictures::shares(instance, shares.ok_or_else(nothing)?, &total, self.base))
    }
}

#[derive(Serialize)]
struct Report<'a> {
    n: u32,
    log10_estimate: Option<f64>,
    log10_low: Option<f64>,
    log10_high: Option<f64>,
    count: Option<u64>,
    method: Option<&'static str>,
    runs: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped_by: Option<StoppedBy>,
    reason: &'a str,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    by_square: Option<Vec<(u32, u32, f64)>>,
}

/// As `2.349e17`, with so many digits after the point, for a number that no float could hold.
fn scientific(log10: f64, digits: usize) -> String {
    let mantissa = format!("{:.digits$e}", 10f64.powf(log10 - log10.floor()));
    // Rounding can carry into the exponent.
    let (mantissa, carry) = mantissa.split_once('e').unwrap_or_default();
    format!("{mantissa}e{}", log10.floor() as i64 + i64::from(carry == "1"))
}

#[cfg(test)]
mod tests {
    use super::scientific;

    #[test]
    fn huge_numbers_are_rounded_like_others() {
        assert_eq!(scientific(2349f64.log10() + 2000.0, 2), "2.35e2003");
        assert_eq!(scientific(9996f64.log10(), 2), "1.00e4");
        assert_eq!(scientific(0.5f64.log10(), 0), "5e-1");
    }
}
