//! Random completions.

use super::campaign::{Aim, Campaign, Ending, Sampled};
use super::{WORK_PER_LISTED_COMPLETION, Weights};
use nqc_check::evidence::Evidence;
use nqc_check::verify::verify;
use nqc_engine::board::{Base, Instance, Residual, Square};
use nqc_engine::driver::{Options, columns_of};
use nqc_engine::error::Error;
use nqc_engine::runtime::{Random, Stopped, Work, counted, random};
use nqc_engine::sampling::Genealogy;
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use serde::Serialize;
use serde_json::json;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// Of all draws together, which are held in memory.
const MAX_QUEENS: u64 = 1 << 27;
/// The pool that the draws come from is to be worth so many independent completions for each of them.
const EFFECTIVE_SAMPLES_PER_DRAW: f64 = 10.0;
/// The runs have the streams from 0 up.
const STREAM_OF_DRAWS: u64 = u64::MAX;

/// The result of [`sample`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sample {
    /// Each is the column of each row's queen, and has been checked. Empty if there is no completion.
    pub completions: Vec<Vec<u32>>,
    /// Whether the draws are exactly uniform and independent.
    pub uniform: bool,
    /// How they were drawn, in words.
    pub reason: String,
    /// Wall time.
    pub seconds: f64,
    count: Option<u64>,
    effective_samples: Option<f64>,
    n: u32,
}

/// Draws completions with replacement. They are exactly uniform if all completions can be counted in a
/// few seconds, or in a quarter of the time limit. Otherwise they are drawn by weight from those that
/// [`estimate`](crate::estimate) finds. If those are worth fewer than `draws`, it gives [`Error::Unknown`].
///
/// ```
/// use queens_completion::{Instance, Options, sample};
///
/// let drawn = sample(&Instance::new(4)?, 20, &Options::default())?;
/// assert!(drawn.uniform && drawn.completions.contains(&vec![2, 4, 1, 3]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sample(instance: &Instance, draws: usize, options: &Options) -> Result<Sample, Error> {
    refuse_too_many(instance, draws)?;
    Ok(or_stopped(instance, draws, USUAL_PART_FOR_EXACT, options)?)
}

pub(crate) const USUAL_PART_FOR_EXACT: f64 = 0.25;

pub(crate) fn refuse_too_many(instance: &Instance, draws: usize) -> Result<(), Error> {
    let most = MAX_QUEENS / u64::from(instance.n());
    if draws as u64 > most {
        return Err(Error::Input(format!(
            "{draws} completions of this size do not fit in memory; draw at most {most} with each seed"
        )));
    }
    Ok(())
}

/// Exact draws may take `part_for_exact` of the budget.
pub(crate) fn or_stopped(
    instance: &Instance,
    draws: usize,
    part_for_exact: f64,
    options: &Options,
) -> Result<Sample, Stopped> {
    let start = Instant::now();
    let (added, sample) = match Residual::new(instance) {
        Ok(board) => of_board(&board, draws, part_for_exact, options)?,
        Err(_) => (Vec::new(), Sample::exact(0)),
    };
    let checked = |added: Vec<Square>| {
        let columns = columns_of(instance, &added);
        verify(instance, &Evidence::Completion(columns.clone())).map(|_| columns)
    };
    let completions = added.into_iter().map(checked).collect::<Result<_, _>>()?;
    Ok(Sample { completions, n: instance.n(), seconds: start.elapsed().as_secs_f64(), ..sample })
}

/// Returns the added queens of each draw.
fn of_board(
    board: &Residual,
    draws: usize,
    part_for_exact: f64,
    options: &Options,
) -> Result<(Vec<Vec<Square>>, Sample), Stopped> {
    let (limits, weights) = (options.limits(), Weights::of(board.clone()));
    let aim = Aim {
        effective_samples: EFFECTIVE_SAMPLES_PER_DRAW * draws as f64,
        keeps_genealogy: true,
        work_per_completion: WORK_PER_LISTED_COMPLETION,
        part_for_exact,
    };
    let (mut rng, mut drawn) = (random(limits.seed, STREAM_OF_DRAWS), vec![Vec::new(); draws]);
    let mut chance_of_repeat = 0.0;
    let ending = Campaign::new(board, aim, options, &limits).run(
        |work| weights.sum_within(&[], &options.for_step(&limits), work),
        |genealogy, share| {
            chance_of_repeat *= (1.0 - share) * (1.0 - share);
            chance_of_repeat += share * share * genealogy.chance_of_repeat();
            redraw(&mut drawn, genealogy, share, &mut rng);
        },
    )?;
    match ending {
        Ending::Exact(count) => {
            let options = options.for_step(&limits.on_one_thread());
            Ok((by_rank(&weights, count, draws, &options, &mut rng)?, Sample::exact(count)))
        }
        Ending::Sampled(sampled) if sampled.runs.log10_mean().is_none() => {
            let stopped = sampled.stopped;
            Err(Stopped::new(stopped.by, format!("sampling found no completion; {stopped}")))
        }
        Ending::Sampled(Sampled { runs, stopped, .. }) => {
            // Runs of unequal weight lower the pool's worth, and so do few completions in each run.
            let by_weights = runs.count as f64 / runs.relative_variance();
            let worth = by_weights.min(1.0 / chance_of_repeat).clamp(1.0, 1e15).round();
            let pool = format!("worth about {}", counted(worth, "independent completion"));
            if worth < draws as f64 {
                let words = format!("the pool is {pool}, too few for {draws} draws; {stopped}");
                return Err(Stopped::new(stopped.by, words));
            }
            let reason = format!("not exactly uniform: drawn by weight from a pool that is {pool}");
            Ok((drawn, Sample { reason, effective_samples: Some(worth), ..Sample::default() }))
        }
    }
}

/// Replaces each draw, with the chance `share`, by one from this run. So in the end each comes from a
/// run chosen by weight.
fn redraw(drawn: &mut [Vec<Square>], genealogy: &Genealogy, share: f64, rng: &mut Random) {
    let mut at = 0usize;
    loop {
        // The gaps between the replaced draws are geometric.
        at = at.saturating_add(((1.0 - rng.random::<f64>()).ln() / (-share).ln_1p()) as usize);
        let Some(draw) = drawn.get_mut(at) else { return };
        (*draw, at) = (genealogy.draw(rng), at + 1);
    }
}

/// Draws ranks below the count, and picks out the completions that have them in one visit of all.
fn by_rank(
    weights: &Weights,
    count: u64,
    draws: usize,
    options: &Options,
    rng: &mut Random,
) -> Result<Vec<Vec<Square>>, Stopped> {
    if count == 0 {
        return Ok(Vec::new());
    }
    let mut ranks: Vec<_> = (0..draws).map(|_| rng.random_range(0..count)).collect();
    ranks.sort_unstable();
    let so_far = Mutex::new((0, Vec::new()));
    weights.visit(options, Work::UNLIMITED, &|queens, weight| {
        let (passed, drawn) = &mut *so_far.lock().unwrap_or_else(PoisonError::into_inner);
        *passed += weight;
        while ranks.get(drawn.len()).is_some_and(|rank| rank < passed) {
            drawn.push(queens.to_vec());
        }
    })?;
    let (_, mut drawn) = so_far.into_inner().unwrap_or_else(PoisonError::into_inner);
    // The weights are right for each class under the symmetries, and a random image is uniform in its class.
    let (group, n) = (weights.board.symmetries(), weights.board.n());
    for queens in &mut drawn {
        *queens = group.choose(rng).map_or(Vec::new(), |symmetry| symmetry.squares(queens, n));
    }
    drawn.shuffle(rng);
    Ok(drawn)
}

impl Sample {
    fn exact(count: u64) -> Self {
        let reason = match count {
            0 => "there is no completion to draw".into(),
            _ => format!("drawn exactly uniformly from {}", counted(count, "completion")),
        };
        Self { uniform: true, reason, count: Some(count), ..Self::default() }
    }

    /// The fields of `nqc count --sample --json`, with columns counted from `base`.
    pub fn report(&self, base: Base) -> impl Serialize + use<> {
        let completions: Vec<_> = self.completions.iter().map(|own| base.numbers(own)).collect();
        json!({
            "n": self.n, "completions": completions, "uniform": self.uniform, "count": self.count,
            "effective_samples": self.effective_samples, "reason": self.reason, "seconds": self.seconds,
        })
    }
}
