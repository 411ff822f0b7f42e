//! Keeps a random part of the candidates, and weighs them so that no expectation changes.
//!
//! This is systematic sampling: the chances add up from one random offset, and a candidate survives if the
//! sum passes a whole number with it. A vector's lanes each have such a sum, for their own particles.

use crate::runtime::{Random, bits};
use rand::Rng;

/// So many particles offer their squares at once. It is the same on every vector unit, and so are the results.
pub const LANES: usize = 16;
/// Chances are whole multiples of one over this, and never 0. So the weights are right even if a
/// promise has underflowed or is not a number.
const CERTAIN: u32 = 1 << 22;

/// A particle with one more queen.
#[derive(Clone, Copy)]
pub struct Survivor {
    pub parent: u32,
    /// The square, as the sampler numbers it.
    pub choice: u32,
    /// Its part of the total promise, times the population and [`CERTAIN`].
    due: f32,
}

impl Survivor {
    /// What its parent's weight is multiplied by.
    #[inline(always)]
    pub fn gain(self) -> f32 {
        CERTAIN as f32 / chance(self.due) as f32
    }

    /// At its new weight. That is about 1, unless it was sure to survive.
    #[inline(always)]
    pub fn promise(self) -> f32 {
        self.due * self.gain() / CERTAIN as f32
    }
}

/// From 1 to [`CERTAIN`].
#[inline(always)]
fn chance(due: f32) -> u32 {
    // Adding 2^23 to a smaller float leaves its whole part in the low bits.
    const ROUNDER: f32 = (2 * CERTAIN) as f32;
    const MOST: f32 = (CERTAIN - 1) as f32;
    let capped = if due < MOST { due } else { MOST };
    (capped + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits() - 1)
}

/// Up to 32 squares of one row, for each of [`LANES`] consecutive particles.
pub struct Offers<'a> {
    pub first_parent: u32,
    pub first_choice: u32,
    /// For each particle, a bit for each square that it can take.
    pub squares: [u32; LANES],
    /// The promise of a candidate is its particle's, times the odds of its square.
    pub promises: &'a [f32; LANES],
    pub odds: &'a [f32; 32],
}

pub struct Thinning<'a> {
    /// The first `count` entries are the survivors.
    room: &'a mut Vec<Survivor>,
    count: usize,
    scale: f32,
    /// Each is below [`CERTAIN`].
    running_sums: [u32; LANES],
}

impl<'a> Thinning<'a> {
    /// About `population` will survive, or fewer if some hold much of the promise. The total of the
    /// promises may be a guess.
    pub fn new(total: f64, population: f64, rng: &mut Random, room: &'a mut Vec<Survivor>) -> Self {
        Self {
            room,
            count: 0,
            scale: (population / total * f64::from(CERTAIN)) as f32,
            running_sums: std::array::from_fn(|_| rng.random_range(0..CERTAIN)),
        }
    }

    #[inline(always)]
    pub fn offer(&mut self, parent: u32, choice: u32, promise: f32) {
        let due = promise * self.scale;
        let sum = self.running_sums[0] + chance(due);
        self.running_sums[0] = sum % CERTAIN;
        self.note(Survivor { parent, choice, due }, sum >= CERTAIN);
    }

    /// A candidate that does not survive is overwritten by the next, which spares a branch.
    #[inline(always)]
    fn note(&mut self, candidate: Survivor, survives: bool) {
        match self.room.get_mut(self.count) {
            Some(slot) => *slot = candidate,
            None => self.room.push(candidate),
        }
        self.count += usize::from(survives);
    }

    /// Like [`Self::offer`] for each candidate, and quicker. But each lane rounds its own number of survivors,
    /// which adds variance to a small population.
    #[inline(always)]
    pub fn offer_all(&mut self, offers: Offers) {
        let Offers { first_parent, first_choice, squares, promises, odds } = offers;
        let dues = promises.map(|promise| promise * self.scale);
        let (mut sums, mut kept) = (self.running_sums, [0u32; LANES]);
        for at in bits(squares.iter().fold(0u32, |any, own| any | own)) {
            let (square, odds) = (1 << at, odds[at % 32]);
            for lane in 0..LANES {
                let chance =
                    if squares[lane] & square == 0 { 0 } else { chance(dues[lane] * odds) };
                let sum = sums[lane].wrapping_add(chance);
                kept[lane] |= if sum as i32 >= CERTAIN as i32 { square } else { 0 };
                sums[lane] = sum % CERTAIN;
            }
        }
        self.running_sums = sums;
        // Each turn takes one survivor from each lane that has one left.
        loop {
            let lanes =
                (0..LANES).fold(0u32, |lanes, lane| lanes | u32::from(kept[lane] != 0) << lane);
            if lanes == 0 {
                return;
            }
            for lane in bits(lanes) {
                let at = kept[lane % LANES].trailing_zeros();
                let due = dues[lane % LANES] * odds[at as usize % 32];
                let (parent, choice) = (first_parent + lane as u32, first_choice + at);
                self.note(Survivor { parent, choice, due }, true);
            }
            kept = kept.map(|own| own & own.wrapping_sub(1));
        }
    }

    pub fn survivors(self) -> &'a [Survivor] {
        &self.room[..self.count]
    }
}
