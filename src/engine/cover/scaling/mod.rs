//! Covers by matrix scaling, in O(n) memory.
//!
//! Each column and diagonal has a toll, at least 0 on diagonals. Each row spreads one queen over
//! its free squares in proportion to 2^-(the three tolls), and a line that gets more than it can
//! hold raises its toll. This is accelerated descent on a convex function. It converges to a
//! fractional completion if there is one. Otherwise the tolls drift until the rows' cheapest
//! squares cost more than all tolls together, which no completion could pay: that is a cover.
//! Floats only propose it; `exact` rebuilds it in integers.

mod coarse;
mod exact;
mod lanes;
mod layout;
mod sharp;
mod squeeze;
mod step;
mod sweep;

use crate::model::board::{Residual, Square};
use crate::model::evidence::SparseCover;
use crate::runtime::{Limits, Stopped};
use lanes::LANES;
use layout::Layout;
use std::ops::Range;
use step::Reading;

/// The price of a line that takes no queen.
const CLOSED: f32 = 1e12;

/// How a run of rounds ended.
#[derive(Debug)]
pub(crate) enum Scaled {
    Refuted(SparseCover),
    /// The fractional completion overloads its lines by less than the tolerance.
    Converged,
    OutOfRounds,
}

#[derive(Clone, Debug)]
struct Row {
    number: u32,
    /// 1, except on a coarse board.
    mass: f32,
    blocked: Range<usize>,
    cheapest: f32,
    /// The sum over the row of 2^(cheapest - price).
    spread: f32,
}

#[derive(Clone, Debug)]
pub(crate) struct Scaling {
    layout: Layout,
    rows: Vec<Row>,
    blocked: Vec<Square>,
    /// The start of every chunk of lines that a sweep reads.
    active: Vec<usize>,
    capacities: Vec<f32>,
    /// A fixed part of each line's price.
    surcharges: Vec<f32>,
    /// If so, the margin says nothing about covers.
    is_surcharged: bool,
    /// The tolls in force, which momentum has carried ahead of `anchors`.
    tolls: Vec<f32>,
    anchors: Vec<f32>,
    prices: Vec<f32>,
    loads: Vec<f32>,
    shares: Vec<f32>,
    /// The weight of leaving a diagonal empty. With 1 the shares resemble those of real
    /// completions; with 0 a cover appears soonest.
    idleness: f32,
    momentum_age: f32,
    reading: Reading,
    rounds: u64,
    work: u64,
}

/// Tolls to return to.
pub(crate) struct SavedTolls(Vec<[f32; LANES]>);

impl Scaling {
    pub fn new(board: &Residual) -> Self {
        let mut scaling = Self::blank(Layout::new(board.n(), board.columns()), board.rows());
        scaling.blocked = board.blocked().to_vec();
        scaling.follow(board);
        scaling
    }

    fn blank(layout: Layout, rows: &[u32]) -> Self {
        let lines = || vec![0.0; layout.len()];
        Self {
            rows: Vec::new(),
            blocked: Vec::new(),
            active: layout.chunks_read(rows.iter().copied()),
            capacities: lines(),
            surcharges: lines(),
            is_surcharged: false,
            tolls: lines(),
            anchors: lines(),
            prices: lines(),
            loads: lines(),
            shares: vec![0.0; layout.width],
            idleness: 0.0,
            momentum_age: 0.0,
            reading: Reading::default(),
            rounds: 0,
            work: 0,
            layout,
        }
    }

    pub fn with_idleness(self, idleness: f32) -> Self {
        Self { idleness, ..self }
    }

    /// Makes squares less likely by 2^-surcharge(d) for each diagonal at distance d from a main one.
    pub fn surcharge_diagonals(&mut self, surcharge: impl Fn(u32) -> f32) {
        self.is_surcharged = true;
        for index in self.layout.width..self.layout.len() {
            self.surcharges[index] =
                surcharge(self.layout.line_at(index).1.abs_diff(self.layout.n));
        }
    }

    /// Moves to a board with more queens than the first one, and keeps the tolls as a warm start.
    pub fn follow(&mut self, board: &Residual) {
        self.layout = Layout::new(board.n(), board.columns());
        let first_blocked = |row| self.blocked.partition_point(|square| square.row < row);
        let row = |&number| Row {
            number,
            mass: 1.0,
            blocked: first_blocked(number)..first_blocked(number + 1),
            cheapest: 0.0,
            spread: 1.0,
        };
        self.rows = board.rows().iter().map(row).collect();
        for &start in &self.active {
            let (family, number) = self.layout.line_at(start);
            let open = board.open(family).get(number as usize - 1..).unwrap_or_default();
            let (capacities, padding) =
                self.capacities[start..start + LANES].split_at_mut(open.len().min(LANES));
            capacities
                .iter_mut()
                .zip(open)
                .for_each(|(capacity, &open)| *capacity = f32::from(open));
            padding.fill(0.0);
            self.anchors[start..start + LANES].copy_from_slice(&self.tolls[start..start + LANES]);
        }
        self.momentum_age = 0.0;
    }

    /// Runs until the overload is below `tolerance`, or with `may_refute` until a cover is found.
    pub fn run(
        &mut self,
        rounds: u64,
        tolerance: f32,
        may_refute: bool,
        limits: &Limits,
    ) -> Result<Scaled, Stopped> {
        // Rounding errors in the loads add up to about this much.
        let tolerance = tolerance.max(self.rows.len() as f32 * 1e-5);
        for round in 1..=rounds {
            self.read(limits)?;
            if self.reading.margin > 0.0 && !self.is_surcharged {
                if !may_refute {
                    break;
                }
                if let Some(cover) = self.exact_cover(limits)? {
                    return Ok(Scaled::Refuted(cover));
                }
            }
            if self.reading.overload < tolerance {
                return Ok(Scaled::Converged);
            }
            if round < rounds {
                self.advance();
            }
        }
        Ok(Scaled::OutOfRounds)
    }

    /// The part of its row's queen that a free square got in the last round.
    pub fn share(&self, square: Square) -> f32 {
        let row = &self.rows[self.rows.partition_point(|row| row.number < square.row)];
        (row.cheapest - self.price(square)).exp2() / row.spread
    }

    pub fn price(&self, square: Square) -> f32 {
        self.layout.indices(square).iter().map(|&index| self.prices[index]).sum()
    }

    /// Each open row with the largest share that one of its squares got.
    pub fn peaks(&self) -> impl Iterator<Item = (u32, f32)> + '_ {
        self.rows.iter().map(|row| (row.number, 1.0 / row.spread))
    }

    /// The tolls of the columns, diagonals and anti-diagonals, each from line 1 on.
    pub fn tolls(&self) -> [&[f32]; 3] {
        let n = self.layout.n as usize;
        let [columns, diagonals, anti_diagonals] = self.layout.starts();
        [
            &self.tolls[columns..][..n],
            &self.tolls[diagonals..][..2 * n - 1],
            &self.tolls[anti_diagonals..][..2 * n - 1],
        ]
    }

    pub fn rounds(&self) -> u64 {
        self.rounds
    }

    /// The effort so far, in the unit of [`Self::work_per_round`].
    pub fn work(&self) -> u64 {
        self.work
    }

    /// About the nanoseconds that a round takes, but the same on every machine.
    pub fn work_per_round(&self) -> u64 {
        (self.rows.len() * (self.layout.squares_per_row() / 4 + 20)
            + self.blocked.len()
            + 12 * self.active.len()) as u64
    }

    /// Takes over the tolls of a similar board of the same size.
    pub fn start_from(&mut self, other: &Self) {
        self.tolls.copy_from_slice(&other.tolls);
        self.anchors.copy_from_slice(&other.tolls);
    }

    pub fn save(&self) -> SavedTolls {
        SavedTolls(
            self.active.iter().map(|&start| lanes::chunks(&self.tolls)[start / LANES]).collect(),
        )
    }

    pub fn restore(&mut self, saved: &SavedTolls) {
        for (&start, tolls) in self.active.iter().zip(&saved.0) {
            self.tolls[start..start + LANES].copy_from_slice(tolls);
        }
    }
}
