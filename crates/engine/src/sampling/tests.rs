//! Each sampler alone, with so small a population that it must thin, against the exact count.

use super::*;
use crate::board::{Instance, Square};
use crate::runtime::random;
use crate::search::tree::{Case, TreeSearch};
use rand::Rng;
use std::collections::BTreeMap;
use std::sync::Mutex;

/// So many open rows and columns, scattered over a board of size n, in which a square is free with this chance.
fn scattered(n: u32, open: usize, chance: f64, rng: &mut Random) -> Residual {
    let mut lines = || rand::seq::index::sample(rng, n as usize, open).into_vec();
    let (rows, columns) = (lines(), lines());
    let mut squares = Vec::new();
    for (row, column) in (0..open * open).map(|at| (at / open, at % open)) {
        if row == column || rng.random_bool(chance) {
            squares.push(Square::new(rows[row] as u32 + 1, columns[column] as u32 + 1));
        }
    }
    squares.sort_unstable();
    Residual::of_free_squares(squares)
}

/// Of the runs' estimates, in multiples of the exact count.
fn mean_and_error(runs: impl Iterator<Item = Run>, exact: f64) -> (f64, f64) {
    let ratios: Vec<_> = runs.map(|run| run.log_count.exp() / exact).collect();
    let mean = ratios.iter().sum::<f64>() / ratios.len() as f64;
    let squares: f64 = ratios.iter().map(|ratio| (ratio - mean).powi(2)).sum();
    (mean, squares.sqrt() / ratios.len() as f64)
}

#[test]
fn every_sampler_is_unbiased_at_every_width_of_mask() {
    const RUNS: u64 = 100;
    let (limits, mut rng) = (Limits::default().on_one_thread(), random(0, 0));
    for (n, open, chance) in [
        (13, 13, 1.0),
        (30, 14, 0.6),
        (64, 13, 0.6),
        (200, 12, 0.6),
        (900, 11, 0.6),
        (1100, 11, 0.6),
    ] {
        let board = scattered(n, open, chance, &mut rng);
        let exact = TreeSearch::new(&limits).count(&board, &[Case::whole()]).unwrap() as f64;
        for sampler in samplers_for(&board, &limits).unwrap() {
            for keeps_genealogy in [false, true] {
                let run = |_| {
                    sampler
                        .run(sampler.least_work() * 2, keeps_genealogy, &mut rng, &limits)
                        .unwrap()
                };
                let (mean, error) = mean_and_error((0..RUNS).map(run), exact);
                let name = sampler.name();
                assert!(0.0 < error && error < 0.1, "{name} at n = {n}: {error}");
                assert!((mean - 1.0).abs() < 4.0 * error, "{name} at n = {n}: {mean}, {error}");
            }
        }
    }
}

#[test]
fn a_population_that_is_thinned_in_lanes_is_unbiased() {
    const RUNS: u64 = 200;
    let (limits, mut rng) = (Limits::default().on_one_thread(), random(0, 0));
    for (n, open, chance) in [(13, 13, 1.0), (60, 14, 0.6), (200, 12, 0.6)] {
        let board = scattered(n, open, chance, &mut rng);
        let exact = TreeSearch::new(&limits).count(&board, &[Case::whole()]).unwrap() as f64;
        let sampler = in_order::sampler(&board, &limits).unwrap().unwrap();
        let run = |_| sampler.run(sampler.least_work() * 50, true, &mut rng, &limits).unwrap();
        let (mean, error) = mean_and_error((0..RUNS).map(run), exact);
        assert!(0.0 < error && error < 0.01, "n = {n}: {error}");
        assert!((mean - 1.0).abs() < 4.0 * error, "n = {n}: {mean}, {error}");
    }
}

#[test]
fn each_candidate_weighs_1_on_average_whatever_its_promise() {
    use super::thinning::{LANES, Offers, Thinning};
    const ROUNDS: usize = 4000;
    let mut rng = random(0, 0);
    let promises = &std::array::from_fn(|lane| [0.5, 1.0, f32::NAN, f32::INFINITY][lane % 4]);
    let odds = &std::array::from_fn(|at| [0.3, 0.8, 5.0][at % 3]);
    let squares: [u32; LANES] = std::array::from_fn(|_| rng.random());
    let (mut weights, mut room) = ([[0.0; 32]; LANES], Vec::new());
    for _ in 0..ROUNDS {
        let mut thinning = Thinning::new(1.0, 1.0, &mut rng, &mut room);
        thinning.offer_all(Offers { first_parent: 16, first_choice: 32, squares, promises, odds });
        for kept in thinning.survivors() {
            weights[kept.parent as usize - 16][kept.choice as usize - 32] += kept.gain();
        }
    }
    for (weights, squares) in weights.iter().zip(squares) {
        for (at, weight) in weights.iter().enumerate() {
            let expected = (squares >> at & 1) as f32;
            assert!((weight / ROUNDS as f32 - expected).abs() <= 0.15 * expected, "{weights:?}");
        }
    }
}

#[test]
fn the_weighted_shares_are_the_true_ones() {
    let (limits, mut rng) = (Limits::default().on_one_thread(), random(0, 0));
    let instance = Instance::new(13).unwrap().with_queens([(3, 5)]).unwrap();
    let (board, counts) = (Residual::new(&instance).unwrap(), Mutex::new(BTreeMap::new()));
    let tally = |queens: &[Square]| {
        queens.iter().for_each(|&queen| *counts.lock().unwrap().entry(queen).or_insert(0.0) += 1.0);
        true
    };
    let total = TreeSearch::new(&limits).list(&board, &tally).unwrap() as f64;
    for sampler in samplers_for(&board, &limits).unwrap() {
        let mut left = counts.lock().unwrap().clone();
        for _ in 0..1000 {
            let run = sampler.run(sampler.least_work() * 8, true, &mut rng, &limits).unwrap();
            for (square, share) in run.genealogy.shares() {
                *left.get_mut(&square).unwrap() -= share * run.log_count.exp() / 1000.0;
            }
        }
        assert!(
            left.values().all(|left| left.abs() < 0.025 * total),
            "{}: {left:?}",
            sampler.name()
        );
    }
}
