//! A warm start from a coarser board.
//!
//! On a large board the best duals vary slowly from line to line. A board a quarter as wide, whose
//! lines hold the average capacity of those they stand for, finds their shape at a sixteenth of
//! the cost per round.

use super::layout::{FAMILIES, Layout};
use super::{Row, Sinkhorn};
use crate::runtime::{Limits, Stopped};

/// Each coarse board is this many times narrower than the one that it helps.
pub const SHRINK: u32 = 4;
/// A board narrower than this would no longer have the shape of the real one.
const SMALLEST_COARSE_BOARD: u32 = 60;
/// A coarse board may take as much work as so many rounds on the next finer board.
const FINE_ROUNDS_PER_COARSE_BOARD: u64 = 200;
/// A coarse board with less overload than this per row counts as fractionally completable.
const CONVERGED: f32 = 1e-4;
/// A coarse board only approximates the real one, so its margin is trusted only from this much per row.
const CLEAR_MARGIN: f64 = 0.01;

impl Sinkhorn {
    /// A coarse board has no blocked squares. So it does not resemble a sparse board, and would cost more than
    /// that.
    pub fn has_coarser_board(&self) -> bool {
        let n = self.layout.n / SHRINK;
        !self.listing.is_of_allowed()
            && n >= SMALLEST_COARSE_BOARD
            && self.rows.len() >= 2 * n as usize
    }

    /// Sets the duals from coarser boards, at a cost of about `work` at most. Tells whether one of
    /// them was fractionally completable.
    pub fn warm_start(&mut self, work: u64, limits: &Limits) -> Result<bool, Stopped> {
        if !self.has_coarser_board() {
            return Ok(false);
        }
        let n = self.layout.n / SHRINK;
        let mut coarse = self.coarsened(n);
        let mut converged = coarse.warm_start(work, limits)?;
        let most =
            if converged { 0 } else { FINE_ROUNDS_PER_COARSE_BOARD * u64::from(SHRINK * SHRINK) };
        let mut rounds = most.min(work / 2 / coarse.work_per_round());
        let mut round = 0;
        while round < rounds && !converged {
            coarse.read(limits)?;
            converged = coarse.reading.overload < CONVERGED * n as f32;
            // Interpolation loses some margin, so go on past the first refutation.
            if coarse.reading.margin > CLEAR_MARGIN * f64::from(n) {
                rounds = rounds.min(2 * round + 1);
            }
            coarse.advance();
            round += 1;
        }
        self.interpolate(&coarse);
        self.work += coarse.work;
        Ok(converged)
    }

    pub(super) fn coarsened(&self, n: u32) -> Self {
        let all: Vec<_> = (1..=n).collect();
        let mut coarse = Self::blank(Layout::new(n, &all), &all);
        let scale = n as f32 / self.layout.n as f32;
        let mut masses = vec![0.0; n as usize];
        for row in &self.rows {
            for (index, part) in
                neighbours(row.number as usize - 1, self.layout.n as usize, n as usize, scale)
            {
                masses[index] += row.mass * part * scale;
            }
        }
        let row =
            |(number, mass)| Row { number, mass, listed: 0..0, cheapest: 0.0, partition: 1.0 };
        coarse.rows = (1..).zip(masses).filter(|&(_, mass)| mass > 0.0).map(row).collect();
        for (fine, near) in self.neighbouring_lines(coarse.layout.clone()) {
            for (index, part) in near {
                coarse.capacities[index] += self.capacities[fine] * part * scale;
            }
        }
        for (penalty, &capacity) in coarse.penalties.iter_mut().zip(&coarse.capacities) {
            *penalty = -capacity.max(1e-9).log2();
        }
        coarse
    }

    pub(super) fn interpolate(&mut self, coarse: &Self) {
        for (fine, near) in self.neighbouring_lines(coarse.layout.clone()) {
            if self.capacities[fine] > 0.0 {
                self.duals[fine] =
                    near.iter().map(|&(index, part)| part * coarse.duals[index]).sum();
                self.anchors[fine] = self.duals[fine];
            }
        }
    }

    /// The index of each line, with the two coarse lines that it lies between.
    fn neighbouring_lines(
        &self,
        coarse: Layout,
    ) -> impl Iterator<Item = (usize, [(usize, f32); 2])> + use<> {
        let (n, starts) = (self.layout.n, self.layout.starts());
        let scale = coarse.n as f32 / n as f32;
        (0..3).flat_map(move |family| {
            let [lines, coarse_lines] = [n, coarse.n].map(|n| FAMILIES[family].range(n).len());
            let coarse_start = coarse.starts()[family];
            (0..lines).map(move |line| {
                let near = neighbours(line, lines, coarse_lines, scale);
                (starts[family] + line, near.map(|(index, part)| (coarse_start + index, part)))
            })
        })
    }
}

/// Maps a family onto its coarse one, middle to middle, with the parts of linear interpolation.
fn neighbours(line: usize, lines: usize, coarse_lines: usize, scale: f32) -> [(usize, f32); 2] {
    let last = (coarse_lines - 1) as f64;
    let position =
        ((line as f64 - (lines - 1) as f64 / 2.0) * f64::from(scale) + last / 2.0).clamp(0.0, last);
    let below = (position as usize).min(coarse_lines - 2);
    let part = (position - below as f64) as f32;
    [(below, 1.0 - part), (below + 1, part)]
}
