//! What one round of the hunt tries.

use super::record::Record;
use super::seeds::find_seed;
use super::walk::Scored;
use crate::model::board::{Instance, Square};
use crate::model::evidence::Verdict;
use crate::runtime::{Limits, Random, Stopped, Work, random};
use crate::studies::construct::{expand_and_trim, pack};
use rand::Rng;

/// Seeds win above this size, and annealing and walks below.
const MIN_N_FOR_SEEDS: u32 = 50;
const MAX_N_FOR_WALKS: u32 = 2000;
const USUAL_MAX_N_FOR_WALKS: u32 = 300;
/// Larger boards get a smaller seed, expanded. Its size grows from the first bound to the second.
const SEED_SIZES: (u32, u32) = (60, 700);
const PACKING_MOVES_PER_QUEEN_SQUARED: u64 = 1500;
const MAX_PACKING_MOVES: u64 = 20_000_000;
const WALK_WORK: u64 = 100_000_000;
/// The search spent on each placement that is a new low in entropy, on boards up to this size.
const PROBE_WORK: Work = Work::of_millis(300);
const MAX_N_TO_PROBE: u32 = 60;

pub struct Round<'a> {
    pub number: u64,
    pub record: &'a Record<'a>,
    pub starts: &'a [Instance],
    pub limits: &'a Limits,
}

impl Round<'_> {
    pub fn play(&self) -> Result<(), Stopped> {
        let Some(record) = self.record.placement().filter(|record| record.queens().len() > 1)
        else {
            return Ok(());
        };
        let (n, mut rng) = (record.n(), random(self.limits.seed, self.number));
        let turns_per_walk = if n <= USUAL_MAX_N_FOR_WALKS { 2 } else { 8 };
        if n >= MIN_N_FOR_SEEDS && (n > MAX_N_FOR_WALKS || self.number % turns_per_walk != 1) {
            return self.expand_a_seed(&record, &mut rng);
        }
        let count = record.queens().len() - 1;
        let moves = PACKING_MOVES_PER_QUEEN_SQUARED * (count * count) as u64;
        let start = match rng.random_range(0..4) {
            0 | 1 if !self.starts.is_empty() => Some(without_extras(
                &self.starts[rng.random_range(0..self.starts.len())],
                count,
                &mut rng,
            )),
            0 => Some(without_extras(&record, count, &mut rng)),
            _ => pack(n, count, moves.min(MAX_PACKING_MOVES), &mut rng),
        };
        match start.map(|start| Scored::new(start, None, self.limits)).transpose()?.flatten() {
            Some(start) => self.walk(start, &mut rng),
            None => Ok(()),
        }
    }

    fn expand_a_seed(&self, record: &Instance, rng: &mut Random) -> Result<(), Stopped> {
        let wanted = record.queens().len() as u32 - 1;
        let largest = (SEED_SIZES.0 + 30 * self.number.min(1000) as u32).min(SEED_SIZES.1);
        let least_factor = wanted.div_ceil(largest.max(SEED_SIZES.1 / 3));
        let factor =
            (least_factor..).find(|factor| factor % 2 != 0 && factor % 3 != 0).unwrap_or(1);
        let size = wanted / factor + rng.random_range(0..2);
        if let Some(blocker) = find_seed(size, self.number, self.limits)?
            .and_then(|seed| expand_and_trim(record.n(), &[seed], self.limits))
        {
            self.record.offer(blocker, "expanding a seed", Work::NONE, self.limits);
        }
        Ok(())
    }

    fn walk(&self, mut current: Scored, rng: &mut Random) -> Result<(), Stopped> {
        let probe = if current.placement.n() <= MAX_N_TO_PROBE { PROBE_WORK } else { Work::NONE };
        let (mut lowest, mut spent) = (f64::INFINITY, 0);
        while spent < WALK_WORK && !current.placement.queens().is_empty() {
            if current.entropy < lowest
                && (probe > Work::NONE || current.entropy < 0.0 || spent == 0)
            {
                lowest = current.entropy;
                if self.record.offer_trimmed(
                    current.placement.clone(),
                    "local moves",
                    probe,
                    self.limits,
                ) == Verdict::NotCompletable
                {
                    break;
                }
            }
            // Most changes put two queens on a line, and cost next to nothing.
            spent += current.work() / 8;
            current = current.step(rng, self.limits)?.unwrap_or(current);
        }
        Ok(())
    }
}

fn without_extras(placement: &Instance, count: usize, rng: &mut Random) -> Instance {
    let mut queens: Vec<Square> = placement.queens().to_vec();
    while queens.len() > count {
        queens.swap_remove(rng.random_range(0..queens.len()));
    }
    Instance::placement(placement.n(), queens)
}
