//! Scaling at a falling temperature, which finds the duals of an LP without interior.
//!
//! Say that some squares are in no fractional completion. Then there is a direction in which the duals can move
//! for ever at no cost, and which makes just those squares dearer. Plain scaling drifts that way ever more
//! slowly. So each round here also multiplies all duals. The next rounds undo that wherever it overloads a line,
//! and only the part along that direction keeps growing, geometrically.
//!
//! This is known as epsilon-scaling (Kosowsky and Yuille, 1994).

use super::Sinkhorn;
use crate::board::{Family, Line};
use crate::runtime::{Limits, Stopped};

const GROWTH_PER_ROUND: f32 = 1.08;
/// Beyond this, a dual in 32 bits no longer tells the shares of two squares apart.
const HIGHEST_DUAL: f32 = (1 << 17) as f32;
/// The duals have stalled if so many rounds multiply them by less than `LEAST_GROWTH`.
const ROUNDS_PER_LOOK: u64 = 16;
const LEAST_GROWTH: f32 = 1.3;

impl Sinkhorn {
    /// Makes these diagonals hold exactly one queen, which lets their duals fall below 0.
    pub fn require(&mut self, diagonals: impl Iterator<Item = Line>) {
        for diagonal in diagonals {
            let (family, number) = diagonal.family_and_number(self.layout.n);
            let start = self.layout.starts()[if family == Family::Diagonal { 1 } else { 2 }];
            self.floors[start + number as usize - 1] = -super::CLOSED;
        }
    }

    /// Goes on until the duals refute the board, stall or reach the end of their precision. Tells whether they
    /// have outgrown their gap, without which they rule nothing out.
    pub fn cool(&mut self, limits: &Limits) -> Result<bool, Stopped> {
        self.on_its_threads(limits, |scaling| {
            let mut height = 0.0;
            loop {
                scaling.read(limits)?;
                if scaling.reading.margin > 0.0 {
                    return Ok(true);
                }
                if scaling.rounds.is_multiple_of(ROUNDS_PER_LOOK) {
                    let earlier = std::mem::replace(&mut height, scaling.height());
                    if height > HIGHEST_DUAL || height <= earlier * LEAST_GROWTH {
                        return Ok(f64::from(height) > -scaling.reading.margin);
                    }
                }
                scaling.advance();
                scaling.grow();
            }
        })
    }

    /// The open columns and diagonals, in the order of [`Line`], each with its dual.
    pub fn duals(&self) -> impl Iterator<Item = (Line, f32)> + '_ {
        self.open_indices().map(|index| (self.layout.line(index), self.duals[index]))
    }

    /// Raising all columns alike changes nothing, so their common part is taken out and does not grow.
    fn grow(&mut self) {
        let columns = self.open_indices().take_while(|&index| index < self.layout.width);
        let mean = columns.map(|index| self.duals[index]).sum::<f32>() / self.rows.len() as f32;
        for &start in &self.active {
            let common = if start < self.layout.width { mean } else { 0.0 };
            for duals in [&mut self.duals, &mut self.anchors] {
                let chunk = &mut duals[start..start + super::LANES];
                chunk.iter_mut().for_each(|dual| *dual = (*dual - common) * GROWTH_PER_ROUND);
            }
        }
    }

    fn height(&self) -> f32 {
        self.open_indices().map(|index| self.duals[index].abs()).fold(0.0, f32::max)
    }
}
