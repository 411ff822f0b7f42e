//! The sampler for tight and sparse boards, where one queen can change the prospects of all other squares.
//!
//! Each particle has its own list of live squares, and updates its `beliefs` after each queen. They give
//! its promise, and the row or column to branch on. They fail where few completions are left, but there the
//! exact count is cheap, and takes over.

use super::beliefs::{Beliefs, Live};
use super::genealogy::{Descent, Genealogy};
use super::thinning::Thinning;
use super::{MAX_BYTES, Run, Sampler};
use crate::board::{Incidence, Residual, Square};
use crate::runtime::{Limits, Random, Stopped, Work};
use crate::search::tree::{Case, Progress, TreeSearch};
use rand::Rng;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

pub const MAX_SQUARES: usize = 1 << 19;
/// A child starts from its parent's messages, which need little mending.
const ITERATIONS_PER_QUEEN: usize = 2;
const ITERATIONS_AT_ROOT: usize = 50;
/// The population grows as the particles shrink, so that each step costs the same, up to this factor.
const MAX_GROWTH: f64 = 64.0;
const LEAST_POPULATION: u64 = 2;
/// A particle is counted exactly if that is likely to take less than a millisecond: it has few rows and
/// completions, and a small sum of log2(squares / 4) over its rows and columns.
const MAX_ROWS_TO_COUNT: usize = 64;
const MAX_LOG_COMPLETIONS_TO_COUNT: f64 = 7.0;
const MAX_SIZE_TO_COUNT: f64 = 35.0;
const WORK_PER_SQUARE: Work = Work::of_nanos(40);
const WORK_PER_COUNT: Work = Work::of_micros(60);

pub fn sampler(board: &Residual) -> Option<Box<dyn Sampler>> {
    let board = Incidence::of(board, MAX_SQUARES)?;
    let mut squares: Vec<_> = board.squares.iter().copied().map(Live::from).collect();
    Beliefs::new(&board).propagate(&mut squares, ITERATIONS_AT_ROOT);
    Some(Box::new(ByBelief { board, squares }))
}

struct ByBelief {
    board: Incidence,
    squares: Vec<Live>,
}

struct Particle {
    squares: Vec<Live>,
    missing: usize,
    log_weight: f64,
    /// The logarithm of its weight times its likely number of completions.
    log_promise: f64,
    /// The squares of the line to branch on, as places in `squares`, each with its probability.
    branches: Vec<(u32, f32)>,
    descent: Descent,
}

/// The state of one run.
struct Population<'a> {
    board: &'a Incidence,
    limits: Limits,
    rng: &'a mut Random,
    genealogy: Genealogy,
    particles: Vec<Particle>,
    /// The particles that were counted, each as one of its completions and the logarithm of its total weight.
    finished: Vec<(Descent, f64)>,
    work: Work,
    beliefs: Beliefs,
    /// For the particle at hand: the lines of its new queens, and the squares of each row and column.
    is_taken: Vec<bool>,
    counts: Vec<u32>,
}

impl ByBelief {
    fn work_per_particle(&self) -> Work {
        WORK_PER_SQUARE * (self.squares.len() * self.board.row_count()) as u64
    }
}

impl Sampler for ByBelief {
    fn name(&self) -> &'static str {
        "belief-propagation"
    }

    fn least_work(&self) -> Work {
        self.work_per_particle() * LEAST_POPULATION
    }

    fn run(
        &self,
        work: Work,
        keeps_genealogy: bool,
        rng: &mut Random,
        limits: &Limits,
    ) -> Result<Run, Stopped> {
        let most = MAX_BYTES / size_of_val(&self.squares[..]).max(1);
        let first_size = (work.pays_for(self.work_per_particle()) as usize).clamp(1, most);
        let mut population = Population {
            board: &self.board,
            limits: limits.on_one_thread(),
            rng,
            genealogy: Genealogy::new(keeps_genealogy),
            particles: Vec::new(),
            finished: Vec::new(),
            work: Work::NONE,
            beliefs: Beliefs::new(&self.board),
            is_taken: vec![false; self.board.lines.len()],
            counts: vec![0; 2 * self.board.row_count()],
        };
        population.admit(self.squares.clone(), self.board.row_count(), 0.0, Genealogy::ROOT)?;
        while !population.particles.is_empty() {
            let squares: usize = population.particles.iter().map(|own| own.squares.len()).sum();
            let growth = (self.squares.len() * population.particles.len()) as f64 / squares as f64;
            population.add_queens(first_size as f64 * growth.min(MAX_GROWTH))?;
        }
        Ok(population.into_run())
    }
}

impl Population<'_> {
    /// Replaces the particles by about `size` of their children.
    fn add_queens(&mut self, size: f64) -> Result<(), Stopped> {
        let (parents, mut room) = (std::mem::take(&mut self.particles), Vec::new());
        let best = parents.iter().map(|parent| parent.log_promise).fold(f64::MIN, f64::max);
        let promise = |parent: &Particle| (parent.log_promise - best).exp();
        let mut thinning =
            Thinning::new(parents.iter().map(promise).sum(), size, self.rng, &mut room);
        for (place, parent) in (0..).zip(&parents) {
            let promise = promise(parent) as f32;
            parent
                .branches
                .iter()
                .for_each(|&(choice, share)| thinning.offer(place, choice, promise * share));
        }
        for survivor in thinning.survivors() {
            self.limits.check()?;
            let parent = &parents[survivor.parent as usize];
            self.is_taken.fill(false);
            let descent = self.place(&parent.squares[survivor.choice as usize], parent.descent);
            let log_weight = parent.log_weight + f64::from(survivor.gain()).ln();
            self.admit(parent.squares.clone(), parent.missing - 1, log_weight, descent)?;
        }
        Ok(())
    }

    fn place(&mut self, queen: &Live, descent: Descent) -> Descent {
        queen.lines.iter().for_each(|&line| self.is_taken[line as usize] = true);
        self.genealogy.add_queen(descent, self.board.square(queen.lines))
    }

    fn is_live(&self, square: &Live) -> bool {
        !square.lines.iter().fold(false, |taken, &line| taken | self.is_taken[line as usize])
    }

    /// Drops the attacked squares and makes the forced moves. What is left dies, is counted, or joins the particles.
    fn admit(
        &mut self,
        mut squares: Vec<Live>,
        mut missing: usize,
        log_weight: f64,
        mut descent: Descent,
    ) -> Result<(), Stopped> {
        self.work = self.work + WORK_PER_SQUARE * squares.len() as u64;
        loop {
            squares.retain(|square| self.is_live(square));
            self.counts.fill(0);
            for square in &squares {
                square.lines[..2].iter().for_each(|&line| self.counts[line as usize] += 1);
            }
            if self.counts.iter().filter(|&&count| count > 0).count() < 2 * missing {
                return Ok(());
            }
            if !self.counts.contains(&1) {
                break;
            }
            for square in &squares {
                let is_last = square.lines[..2].iter().any(|&line| self.counts[line as usize] == 1);
                if is_last && self.is_live(square) {
                    (descent, missing) = (self.place(square, descent), missing - 1);
                }
            }
        }
        if missing == 0 {
            self.finished.push((descent, log_weight));
            return Ok(());
        }
        self.beliefs.propagate(&mut squares, ITERATIONS_PER_QUEEN);
        let log_count = self.beliefs.bethe_log_count(&squares);
        if missing <= MAX_ROWS_TO_COUNT
            && log_count <= MAX_LOG_COMPLETIONS_TO_COUNT
            && self.size() <= MAX_SIZE_TO_COUNT
        {
            return self.count(&squares, log_weight, descent);
        }
        let (log_promise, branches) = (log_weight + log_count, self.beliefs.branches(&squares));
        self.particles.push(Particle {
            squares,
            missing,
            log_weight,
            log_promise,
            branches,
            descent,
        });
        Ok(())
    }

    fn size(&self) -> f64 {
        let open = self.counts.iter().filter(|&&count| count > 0);
        open.map(|&count| f64::from(count) / 4.0).product::<f64>().log2()
    }

    fn count(
        &mut self,
        squares: &[Live],
        log_weight: f64,
        descent: Descent,
    ) -> Result<(), Stopped> {
        let board = Residual::of_free_squares(
            squares.iter().map(|own| self.board.square(own.lines)).collect(),
        );
        let work = AtomicU64::new(0);
        let monitor = &|progress: Progress| {
            work.store(progress.work, Relaxed);
            true
        };
        let search = TreeSearch { monitor, ..TreeSearch::new(&self.limits) };
        let (count, queens) = match self.genealogy.is_kept() {
            true => count_and_draw(search, &board, self.rng)?,
            false => (search.count(&board, &[Case::whole()])?, Vec::new()),
        };
        self.work = self.work + WORK_PER_COUNT + Work::of_nanos(work.into_inner());
        if count > 0 {
            let last = queens
                .into_iter()
                .fold(descent, |parent, queen| self.genealogy.add_queen(parent, queen));
            self.finished.push((last, log_weight + (count as f64).ln()));
        }
        Ok(())
    }

    fn into_run(mut self) -> Run {
        let unit = self.finished.iter().map(|&(_, log)| log).fold(f64::NEG_INFINITY, f64::max);
        let mut total = 0.0f64;
        for (descent, log_weight) in self.finished {
            let weight = (log_weight - unit).exp();
            self.genealogy.add_completion(descent, weight);
            total += weight;
        }
        Run { log_count: unit + total.ln(), work: self.work, genealogy: self.genealogy }
    }
}

/// The number of completions, and a uniformly random one: the kth that is found replaces it with chance 1/k.
fn count_and_draw(
    search: TreeSearch,
    board: &Residual,
    rng: &mut Random,
) -> Result<(u64, Vec<Square>), Stopped> {
    let so_far = Mutex::new((0u64, Vec::new(), rng));
    let count = search.list(board, &|queens| {
        let (found, drawn, rng) = &mut *so_far.lock().unwrap_or_else(PoisonError::into_inner);
        *found += 1;
        if rng.random_range(0..*found) == 0 {
            *drawn = queens.to_vec();
        }
        true
    })?;
    Ok((count, so_far.into_inner().unwrap_or_else(PoisonError::into_inner).1))
}
