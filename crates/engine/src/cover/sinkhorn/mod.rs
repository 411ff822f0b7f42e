//! Covers by Sinkhorn scaling, in O(n) memory.
//!
//! Each column and diagonal has a dual variable, at least 0 on diagonals. Each row spreads one queen
//! over its free squares in proportion to 2^-(the three duals), and a line that gets more than it can
//! hold raises its dual. This is accelerated descent on a convex function. It converges to a
//! fractional completion if there is one. Otherwise the duals drift until the rows' cheapest
//! squares cost more than all duals together, which no completion could pay: that is a cover.
//! Floats only propose it; `exact` rebuilds it in integers.
//!
//! Sources: Sinkhorn (1964) for the scaling, Nesterov (1983) for the momentum, and O'Donoghue and Candès (2015)
//! for restarting it.

mod coarse;
mod cooling;
mod exact;
mod lanes;
mod layout;
mod loads;
mod sharp;
mod squeeze;
mod step;

use crate::board::{Listing, Residual, Square};
use crate::runtime::{Limits, Stopped};
pub(crate) use lanes::LANES;
use layout::Layout;
use loads::SpareRoom;
use nqc_check::evidence::SparseCover;
use std::ops::Range;
use step::Reading;

/// The cost of a line that takes no queen.
const CLOSED: f32 = 1e12;

/// A round of more work than this is shared among threads. A shorter one would be over before they had woken
/// up.
const WORK_OF_SHARED_ROUND: u64 = 1 << 17;

/// How a run of rounds ended.
#[derive(Debug)]
pub enum Scaled {
    Refuted(SparseCover),
    /// The fractional completion overloads its lines by less than the tolerance.
    Converged,
    OutOfRounds,
}

#[derive(Clone, Debug)]
struct Row {
    number: u32,
    /// The queens that it spreads: 1, except on a coarse board.
    mass: f32,
    /// Where its squares are in the board's listing.
    listed: Range<usize>,
    cheapest: f32,
    /// The sum over the row of 2^(cheapest - cost).
    partition: f32,
}

#[derive(Clone, Debug)]
pub struct Sinkhorn {
    layout: Layout,
    rows: Vec<Row>,
    listing: Listing,
    /// The start of every chunk of lines that a pass reads.
    active: Vec<usize>,
    capacities: Vec<f32>,
    /// The least dual of each line.
    floors: Vec<f32>,
    /// A fixed part of each line's cost.
    penalties: Vec<f32>,
    /// Whether any penalty is set. The margin then says nothing about covers.
    is_penalised: bool,
    /// The duals in force, which momentum has carried ahead of `anchors`.
    duals: Vec<f32>,
    anchors: Vec<f32>,
    costs: Vec<f32>,
    loads: Vec<f32>,
    shares: Vec<f32>,
    spare: SpareRoom,
    /// The weight of leaving a diagonal empty. With 1 the shares resemble those of real
    /// completions; with 0 a cover appears soonest.
    slack_weight: f32,
    momentum_age: f32,
    reading: Reading,
    rounds: u64,
    work: u64,
}

/// Duals to return to.
pub struct SavedDuals(Vec<[f32; LANES]>);

impl Sinkhorn {
    pub fn new(board: &Residual) -> Self {
        let mut scaling = Self::blank(Layout::new(board.n(), board.columns()), board.rows());
        scaling.listing = board.listing().clone();
        scaling.follow(board);
        scaling
    }

    fn blank(layout: Layout, rows: &[u32]) -> Self {
        let lines = || vec![0.0; layout.len()];
        Self {
            rows: Vec::new(),
            listing: Listing::default(),
            active: layout.chunks_read(rows.iter().copied()),
            capacities: lines(),
            floors: [vec![-CLOSED; layout.width], vec![0.0; layout.len() - layout.width]].concat(),
            penalties: lines(),
            is_penalised: false,
            duals: lines(),
            anchors: lines(),
            costs: lines(),
            loads: lines(),
            shares: vec![0.0; layout.width],
            spare: SpareRoom::default(),
            slack_weight: 0.0,
            momentum_age: 0.0,
            reading: Reading::default(),
            rounds: 0,
            work: 0,
            layout,
        }
    }

    pub fn with_slack_weight(self, slack_weight: f32) -> Self {
        Self { slack_weight, ..self }
    }

    /// Makes squares less likely by 2^-penalty(d) for each diagonal at distance d from a main one.
    pub fn penalise_diagonals(&mut self, penalty: impl Fn(u32) -> f32) {
        self.is_penalised = true;
        for index in self.layout.width..self.layout.len() {
            self.penalties[index] = penalty(self.layout.line_at(index).1.abs_diff(self.layout.n));
        }
    }

    /// Moves to a board with more queens than the first one, and keeps the duals as a warm start.
    pub fn follow(&mut self, board: &Residual) {
        self.layout = Layout::new(board.n(), board.columns());
        let row = |&number| Row {
            number,
            mass: 1.0,
            listed: self.listing.places_of(number),
            cheapest: 0.0,
            partition: 1.0,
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
            self.anchors[start..start + LANES].copy_from_slice(&self.duals[start..start + LANES]);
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
        self.on_its_threads(limits, |scaling| {
            scaling.run_here(rounds, tolerance, may_refute, limits)
        })
    }

    /// From outside the pool, each round would wait for its threads to wake up.
    fn on_its_threads<R: Send>(
        &mut self,
        limits: &Limits,
        rounds: impl FnOnce(&mut Self) -> R + Send,
    ) -> R {
        if limits.thread_count() > 1 && self.work_per_round() > WORK_OF_SHARED_ROUND {
            limits.in_pool(|| rounds(self))
        } else {
            rounds(self)
        }
    }

    fn run_here(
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
            if self.reading.margin > 0.0 && !self.is_penalised {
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
        (row.cheapest - self.cost(square)).exp2() / row.partition
    }

    pub fn cost(&self, square: Square) -> f32 {
        self.layout.indices(square).iter().map(|&index| self.costs[index]).sum()
    }

    /// Each open row with the largest share that one of its squares got.
    pub fn peaks(&self) -> impl Iterator<Item = (u32, f32)> + '_ {
        self.rows.iter().map(|row| (row.number, 1.0 / row.partition))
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
        let listed = self.listing.squares().len();
        let squares = if self.listing.is_of_allowed() {
            2 * listed
        } else {
            self.rows.len() * (self.layout.squares_per_row() / 4) + listed
        };
        (squares + 20 * self.rows.len() + 12 * self.active.len()) as u64
    }

    /// Takes over the duals of a similar board of the same size.
    pub fn start_from(&mut self, other: &Self) {
        self.duals.copy_from_slice(&other.duals);
        self.anchors.copy_from_slice(&other.duals);
    }

    pub fn save(&self) -> SavedDuals {
        SavedDuals(
            self.active.iter().map(|&start| lanes::chunks(&self.duals)[start / LANES]).collect(),
        )
    }

    pub fn restore(&mut self, saved: &SavedDuals) {
        for (&start, duals) in self.active.iter().zip(&saved.0) {
            self.duals[start..start + LANES].copy_from_slice(duals);
        }
    }
}
