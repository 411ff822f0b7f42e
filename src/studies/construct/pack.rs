//! Finds a placement that the paper's line weights are likely to refute, by simulated annealing.
//!
//! Each queen closes four lines, and so takes their weight out of the cover's total, while the number of
//! missing queens falls by only 1. So the best placement is the one whose lines weigh most. During the search,
//! queens may attack each other, at a penalty that rises as it cools.

use super::Confinement;
use nqc_engine::board::{Family, Instance, Line, Square};
use nqc_engine::cover::ClosedForm;
use nqc_engine::runtime::{Limits, Random};
use rand::Rng;
use std::ops::RangeInclusive;

const TEMPERATURES: u64 = 60;
/// The last temperature, as a multiple of the usual difference in weight between neighbouring lines.
const COLDEST: f32 = 0.25;

/// The placement of so many orbits whose lines weigh most, among those without attacks that about `moves` moves
/// meet. An orbit is a queen with her images under the hunt's symmetry, if it has one.
pub(crate) fn pack(
    confinement: &Confinement,
    orbits: usize,
    moves: u64,
    rng: &mut Random,
    limits: &Limits,
) -> Option<Instance> {
    if orbits == 0 {
        return Some(confinement.placement_of(&[]));
    }
    let (n, mut state) = (confinement.n, Annealing::new(confinement, orbits, rng));
    let count = state.count;
    let steps = state.weights[Family::Column.range(n)].windows(2);
    let unit = steps.map(|pair| (pair[0] - pair[1]).abs()).sum::<f32>().max(1e-6) / n as f32;
    let hottest = 1.0 + count as f32 / 6.0;
    let first_cost = unit * hottest * rng.random_range(0.5..3.0);
    let mut best: Option<(f64, Vec<Square>)> = None;
    for stage in (0..TEMPERATURES).map(|stage| stage as f32 / TEMPERATURES as f32) {
        if limits.check().is_err() {
            break;
        }
        let temperature = unit * hottest * (COLDEST / hottest).powf(stage);
        let clash_cost = first_cost * (1.0 + 4.0 * stage.powi(3));
        for _ in 0..moves / TEMPERATURES {
            state.try_move(temperature, clash_cost, rng);
            if state.clashes == 0
                && best
                    .as_ref()
                    .is_none_or(|(weight, _)| state.weight > *weight + 1e-3 * f64::from(unit))
            {
                best = Some((state.weight, state.queens.clone()));
            }
        }
    }
    best.map(|(_, queens)| confinement.placement_of(&queens))
}

struct Annealing<'a> {
    confinement: &'a Confinement,
    /// Of all queens, with their images and the kept ones.
    count: usize,
    weights: Vec<f32>,
    /// What a line counts for if it already has a queen. It is capped, so that sharing a heavy line is never
    /// better than having a usual one alone.
    shared_weights: Vec<f32>,
    /// One of each orbit.
    queens: Vec<Square>,
    occupants: Vec<u16>,
    weight: f64,
    clashes: i32,
}

impl<'a> Annealing<'a> {
    fn new(confinement: &'a Confinement, orbits: usize, rng: &mut Random) -> Self {
        let (n, count) =
            (confinement.n, confinement.kept.len() + orbits * confinement.orbit_size());
        let form = ClosedForm::for_threshold(n);
        let lines = (0..Line::count(n) as u32).map(|line| Line(line).family_and_number(n));
        let weights: Vec<_> = lines.map(|(family, at)| form.entry(family, at) as f32).collect();
        let mut shared_weights = weights.clone();
        for family in Family::ALL {
            let weights = &mut shared_weights[family.range(n)];
            let mut ranked = weights.to_vec();
            ranked.sort_unstable_by(|a, b| b.total_cmp(a));
            weights
                .iter_mut()
                .for_each(|weight| *weight = weight.min(ranked[count.min(ranked.len() - 1)]));
        }
        let (queens, occupants) = (Vec::new(), vec![0; weights.len()]);
        let mut state = Self {
            confinement,
            count,
            weights,
            shared_weights,
            queens,
            occupants,
            weight: 0.0,
            clashes: 0,
        };
        let margin = n.saturating_sub(count as u32) / 2;
        confinement.kept.iter().for_each(|&queen| state.occupy_lines(queen));
        for _ in 0..orbits {
            let [row, column] = [(); 2].map(|()| rng.random_range(margin + 1..=n - margin));
            let queen = confinement.nearest(Square::new(row, column));
            state.queens.push(queen);
            state.occupy(queen);
        }
        state
    }

    /// Swaps the columns of two queens, or moves one a little or far.
    fn try_move(&mut self, temperature: f32, clash_cost: f32, rng: &mut Random) {
        let ([rows, columns], orbits) = (&self.confinement.window, self.queens.len());
        let (first, second) = (rng.random_range(0..orbits), rng.random_range(0..orbits));
        let (a, b) = (self.queens[first], self.queens[second]);
        let kind = rng.random_range(0..8);
        let reach = [1, 3, self.count as u32][kind % 3];
        let mut near = |at: u32, lines: &RangeInclusive<u32>| {
            rng.random_range(
                at.saturating_sub(reach).max(*lines.start())..=(at + reach).min(*lines.end()),
            )
        };
        let moves: &[(usize, Square)] = if kind < 3 || first == second {
            &[(first, Square::new(near(a.row, rows), near(a.column, columns)))]
        } else {
            &[(first, Square::new(a.row, b.column)), (second, Square::new(b.row, a.column))]
        };
        let (weight, clashes) = (self.weight, self.clashes);
        for &(queen, to) in moves {
            self.vacate(self.queens[queen]);
            self.occupy(to);
        }
        let gain = (self.weight - weight) as f32 - clash_cost * (self.clashes - clashes) as f32;
        let is_taken = gain >= 0.0
            || (gain > -12.0 * temperature && gain > temperature * rng.random::<f32>().ln());
        for &(queen, to) in moves {
            if is_taken {
                self.queens[queen] = to;
            } else {
                self.vacate(to);
                self.occupy(self.queens[queen]);
            }
        }
    }

    fn occupy(&mut self, queen: Square) {
        self.confinement.orbit(queen).for_each(|image| self.occupy_lines(image));
    }

    fn occupy_lines(&mut self, queen: Square) {
        for line in queen.lines(self.confinement.n) {
            self.tally(line, 1);
            self.occupants[line.index()] += 1;
        }
    }

    fn vacate(&mut self, queen: Square) {
        let n = self.confinement.n;
        for line in self.confinement.orbit(queen).flat_map(|image| image.lines(n)) {
            self.occupants[line.index()] -= 1;
            self.tally(line, -1);
        }
    }

    fn tally(&mut self, line: Line, sign: i32) {
        let is_shared = self.occupants[line.index()] > 0;
        let weights = if is_shared { &self.shared_weights } else { &self.weights };
        self.weight += f64::from(sign) * f64::from(weights[line.index()]);
        self.clashes += sign * i32::from(is_shared);
    }
}
