//! The queens of all particles of a run, as a tree in which relatives share their common queens.

use crate::board::Square;
use crate::runtime::Random;
use rand::Rng;

/// A particle's last queen, as her place in the tree.
pub type Descent = u32;

#[derive(Default)]
pub struct Genealogy {
    is_kept: bool,
    /// Each queen with the one before her, who comes earlier in the list.
    queens: Vec<(Descent, Square)>,
    /// The completions, each with the running total of their weights.
    completions: Vec<(Descent, f64)>,
}

impl Genealogy {
    /// That of a particle with no added queen.
    pub const ROOT: Descent = Descent::MAX;
    pub const BYTES_PER_QUEEN: usize = size_of::<(Descent, Square)>();

    pub(super) fn new(is_kept: bool) -> Self {
        Self { is_kept, ..Self::default() }
    }

    pub(super) fn is_kept(&self) -> bool {
        self.is_kept
    }

    #[inline]
    pub(super) fn add_queen(&mut self, parent: Descent, queen: Square) -> Descent {
        let descent = self.queens.len() as Descent;
        if self.is_kept {
            self.queens.push((parent, queen));
        }
        descent
    }

    pub(super) fn add_completion(&mut self, descent: Descent, weight: f64) {
        if self.is_kept {
            self.completions.push((descent, self.total_weight() + weight));
        }
    }

    fn total_weight(&self) -> f64 {
        self.completions.last().map_or(0.0, |&(_, total)| total)
    }

    /// The chance that two draws give the same completion, or 0 if none is kept.
    pub fn chance_of_repeat(&self) -> f64 {
        let mut before = 0.0;
        let share = |&(_, total): &(Descent, f64)| {
            (total - std::mem::replace(&mut before, total)) / self.total_weight()
        };
        self.completions.iter().map(share).map(|share| share * share).sum()
    }

    /// The added queens of a completion, drawn by weight. There must be one.
    pub fn draw(&self, rng: &mut Random) -> Vec<Square> {
        let target = rng.random::<f64>() * self.total_weight();
        let at = self.completions.partition_point(|&(_, total)| total < target);
        let (mut descent, mut queens) = (self.completions[at].0, Vec::new());
        while let Some(&(parent, queen)) = self.queens.get(descent as usize) {
            queens.push(queen);
            descent = parent;
        }
        queens
    }

    /// Each queen with the share of the weight whose completions have her. A square can come many times.
    pub fn shares(&self) -> impl Iterator<Item = (Square, f64)> + '_ {
        let (mut shares, mut before) = (vec![0.0; self.queens.len()], 0.0);
        for &(descent, total) in &self.completions {
            shares[descent as usize] += (total - before) / self.total_weight();
            before = total;
        }
        let hand_on = move |(at, &(parent, queen)): (usize, &(Descent, Square))| {
            let share = shares[at];
            if let Some(of_parent) = shares.get_mut(parent as usize) {
                *of_parent += share;
            }
            (share > 0.0).then_some((queen, share))
        };
        self.queens.iter().enumerate().rev().filter_map(hand_on)
    }
}
