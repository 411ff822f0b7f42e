//! Decides between the exact count and the samplers, and runs a sampler until its mean is good enough.
//!
//! Pilot rounds of growing size try every sampler, and the exact count wherever that looks cheap. Their runs
//! are then dropped, and the number of further runs is fixed in advance, so that no choice biases the mean.

use super::interval::Runs;
use nqc_engine::board::Residual;
use nqc_engine::driver::Options;
use nqc_engine::runtime::{Limits, Stopped, StoppedBy, Work, random};
use nqc_engine::sampling::{Genealogy, Run, Sampler, samplers_for};
use rayon::prelude::*;
use std::time::Instant;

/// What a campaign may spend if there is no time limit.
const USUAL_BUDGET: Work = Work::of_seconds(10);
/// A board that no sampler holds has a quick exact count only if a cover or forced moves settle it.
const WORK_WITHOUT_SAMPLER: Work = Work::of_millis(100);
/// A shorter run spends much of its time on tables that do not depend on its population.
const FIRST_RUN_WORK: Work = Work::of_millis(1);
/// At this size those tables cost almost nothing. It is used if the time limit allows so many runs of it.
const AMPLE_RUN_WORK: Work = Work::of_millis(4);
const LEAST_AMPLE_RUNS: u64 = 200;
const PILOT_RUNS: u64 = 8;
const GROWTH_PER_ROUND: u64 = 4;
/// Runs that vary less than this are near enough to normal, and a larger population gains nothing more.
const SETTLED_RELATIVE_VARIANCE: f64 = 0.1;
/// Once the pilot has spent this part of the budget, larger runs would leave too few for an interval.
const PILOT_PART: f64 = 1.0 / 20.0;
const LEAST_RUNS: u64 = 32;
/// If there are few completions, the exact method first gets a fifth of what the sampling would take.
const EXACT_DIVISOR: u64 = 5;

/// What the caller wants of a campaign.
pub struct Aim {
    /// One over the relative variance of the mean: as many independent completions would say as much.
    pub effective_samples: f64,
    pub keeps_genealogy: bool,
    /// What the exact method costs for each completion that it visits.
    pub work_per_completion: Work,
    /// The exact method gets this part of the budget if it looks enough, even where sampling would be quicker.
    pub part_for_exact: f64,
}

pub enum Ending<Exact> {
    Exact(Exact),
    Sampled(Sampled),
}

pub struct Sampled {
    pub runs: Runs,
    pub method: &'static str,
    /// What ended it before its aim was reached.
    pub stopped: Stopped,
}

struct Pilot<'a> {
    sampler: &'a dyn Sampler,
    runs: Runs,
    work_per_run: Work,
    /// Of two draws from one run, on average.
    chance_of_repeat: f64,
}

pub struct Campaign<'a> {
    board: &'a Residual,
    options: &'a Options,
    limits: &'a Limits,
    aim: Aim,
    start: Instant,
    spent: Work,
    /// Each run has its own random stream, so the number of threads changes nothing.
    runs_started: u64,
}

impl<'a> Campaign<'a> {
    pub fn new(board: &'a Residual, aim: Aim, options: &'a Options, limits: &'a Limits) -> Self {
        let start = Instant::now();
        Self { board, options, limits, aim, start, spent: Work::NONE, runs_started: 0 }
    }

    /// `exact` must give up when it has used the work that it is given. `take` gets the genealogy of
    /// each run that has found a completion, with that run's share of the weight so far.
    pub fn run<Exact>(
        mut self,
        exact: impl Fn(Work) -> Result<Exact, Stopped>,
        mut take: impl FnMut(&Genealogy, f64),
    ) -> Result<Ending<Exact>, Stopped> {
        let exact = |work| match exact(work) {
            Err(stopped) if stopped.is_of_one_method() => Ok(None),
            ended => ended.map(Some),
        };
        if let Some(answer) = exact(FIRST_RUN_WORK)? {
            return Ok(Ending::Exact(answer));
        }
        let samplers = match samplers_for(self.board, self.limits) {
            Err(too_large) if too_large.is_of_one_method() => {
                return exact(WORK_WITHOUT_SAMPLER)?.map(Ending::Exact).ok_or(too_large);
            }
            samplers => samplers?,
        };
        let least = samplers.iter().map(|sampler| sampler.least_work()).min();
        let mut run_work = FIRST_RUN_WORK.max(least.unwrap_or(Work::NONE));
        let mut pilot = loop {
            let pilot = self.best_of(&samplers, run_work)?;
            let is_last = pilot.runs.relative_variance() <= SETTLED_RELATIVE_VARIANCE
                || self.part_spent() > PILOT_PART;
            let round_work = run_work * PILOT_RUNS;
            let exact_work =
                if is_last { round_work.max(self.last_work_for_exact(&pilot)) } else { round_work };
            if self.looks_countable(&pilot.runs, exact_work)
                && let Some(answer) = exact(exact_work)?
            {
                return Ok(Ending::Exact(answer));
            }
            if is_last {
                break pilot;
            }
            run_work = run_work * GROWTH_PER_ROUND;
        };
        // A few runs tell the variance only to within a factor of 3 or so, and the number of further ones rests on it.
        if self.aim.effective_samples.is_finite()
            && pilot.work_per_run * LEAST_RUNS <= self.budget() / 100
        {
            self.repeat(pilot.sampler, run_work, LEAST_RUNS, &mut |run| {
                _ = pilot.runs.add(run.log_count)
            })?;
        }
        if self.aim.effective_samples.is_infinite()
            && AMPLE_RUN_WORK * LEAST_AMPLE_RUNS <= self.budget()
        {
            run_work = run_work.max(AMPLE_RUN_WORK);
        }
        let (sampler, wanted) = (pilot.sampler, self.runs_wanted(&pilot));
        let mut runs = Runs::default();
        let ended = self.repeat(sampler, run_work, wanted, &mut |run| {
            let share = runs.add(run.log_count);
            if share > 0.0 {
                take(&run.genealogy, share);
            }
        });
        let stopped = ended.err().unwrap_or_else(|| {
            Stopped::new(StoppedBy::GaveUp, "it stops after about 10 s unless given a time limit")
        });
        Ok(Ending::Sampled(Sampled { runs, method: sampler.name(), stopped }))
    }

    /// The pilot of the sampler that needs the least work for a given precision.
    fn best_of<'s>(
        &mut self,
        samplers: &'s [Box<dyn Sampler>],
        run_work: Work,
    ) -> Result<Pilot<'s>, Stopped> {
        let mut pilots = Vec::new();
        for sampler in samplers.iter().filter(|sampler| sampler.least_work() <= run_work) {
            let (mut runs, mut chance_of_repeat, before) =
                (Runs::default(), 0.0, self.spent.nanos());
            self.repeat(&**sampler, run_work, PILOT_RUNS, &mut |run| {
                runs.add(run.log_count);
                chance_of_repeat += run.genealogy.chance_of_repeat() / PILOT_RUNS as f64;
            })?;
            let work_per_run = Work::of_nanos((self.spent.nanos() - before) / PILOT_RUNS + 1);
            pilots.push(Pilot { sampler: &**sampler, runs, work_per_run, chance_of_repeat });
        }
        // Runs that vary widely understate their variance, so a wide pilot counts for worse than it shows.
        let cost = |pilot: &Pilot| {
            let variance = pilot.runs.relative_variance();
            variance * (1.0 + variance).powi(2) * pilot.work_per_run.nanos() as f64
        };
        // If none has found anything, the last is the likeliest to.
        let best = pilots.into_iter().rev().min_by(|a, b| cost(a).total_cmp(&cost(b)));
        Ok(best.expect("the work of a run is at least the least of some sampler"))
    }

    fn last_work_for_exact(&self, pilot: &Pilot) -> Work {
        let asked_for =
            Work::of_nanos((self.budget().nanos() as f64 * self.aim.part_for_exact) as u64);
        let sampling = (pilot.work_per_run * self.runs_wanted(pilot)).min(self.budget());
        asked_for.max(sampling / EXACT_DIVISOR)
    }

    fn looks_countable(&self, pilot: &Runs, work: Work) -> bool {
        let visits = work.pays_for(self.aim.work_per_completion) as f64;
        let in_reach = visits * self.board.symmetries().len() as f64;
        pilot.log10_mean().is_none_or(|log10| log10 <= in_reach.log10())
    }

    fn runs_wanted(&self, pilot: &Pilot) -> u64 {
        let runs_per_sample = pilot.runs.relative_variance().max(pilot.chance_of_repeat);
        let needed = (runs_per_sample * self.aim.effective_samples) as u64;
        let affordable = match self.options.time_limit {
            Some(_) => u64::MAX,
            None => USUAL_BUDGET.pays_for(pilot.work_per_run),
        };
        if self.aim.effective_samples.is_finite() { needed.min(affordable) } else { affordable }
            .max(LEAST_RUNS)
    }

    fn repeat(
        &mut self,
        sampler: &dyn Sampler,
        run_work: Work,
        times: u64,
        take: &mut dyn FnMut(Run),
    ) -> Result<(), Stopped> {
        let (limits, keeps_genealogy) = (self.limits, self.aim.keeps_genealogy);
        let run = |stream: u64| {
            sampler.run(run_work, keeps_genealogy, &mut random(limits.seed, stream), limits)
        };
        let (threads, end) =
            (limits.thread_count() as u64, self.runs_started.saturating_add(times));
        while self.runs_started < end {
            let streams = self.runs_started..end.min(self.runs_started + threads);
            self.runs_started = streams.end;
            let ended: Vec<_> = match threads {
                1 => streams.map(run).collect(),
                _ => limits.in_pool(|| streams.into_par_iter().map(run).collect()),
            };
            for run in ended {
                let run = run?;
                // A run whose particles all die at once still takes some time.
                self.spent = self.spent + run.work.max(run_work / 16);
                take(run);
            }
            self.options.report(self.part_spent().min(1.0));
        }
        Ok(())
    }

    fn budget(&self) -> Work {
        let nanos = |time: std::time::Duration| time.as_nanos().try_into().unwrap_or(u64::MAX);
        self.options.time_limit.map_or(USUAL_BUDGET, |time| Work::of_nanos(nanos(time)))
    }

    /// By the clock if there is a time limit, and otherwise by work, so that the run repeats exactly.
    fn part_spent(&self) -> f64 {
        match self.options.time_limit {
            Some(limit) => self.start.elapsed().as_secs_f64() / limit.as_secs_f64(),
            None => self.spent.nanos() as f64 / USUAL_BUDGET.nanos() as f64,
        }
    }
}
