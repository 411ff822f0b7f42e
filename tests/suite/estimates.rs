//! Estimates, samples, counts by square and puzzles.

use crate::common::{Shell, all_completions, any_instance, for_all, options, symmetrised};
use proptest::prelude::{Strategy, prop_oneof};
use queens_completion::construct::{RandomKind, puzzle, random};
use queens_completion::{
    Instance, Square, count, count_by_square, estimate, estimate_by_square, sample,
};
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};

/// From n = 11 on, a symmetric board is counted by cases.
fn boards() -> impl Strategy<Value = Instance> {
    prop_oneof![4 => any_instance(1..=9), 1 => symmetrised(11..=11)]
}

#[test]
fn counts_by_square_are_those_of_brute_force() {
    for_all(150, (boards(), 1..3usize), |(instance, threads)| {
        let (all, mut expected) = (all_completions(&instance), BTreeMap::new());
        for (row, &column) in all.iter().flat_map(|columns| (1..).zip(columns)) {
            *expected.entry(Square::new(row, column)).or_insert(0) += 1;
        }
        let options = options(|options| options.threads = threads);
        let counts = count_by_square(&instance, &options).unwrap();
        assert_eq!((counts.count, counts.by_square), (all.len() as u64, Vec::from_iter(expected)));
        assert_eq!(estimate(&instance, &options).count, Some(all.len() as u64));
    });
}

#[test]
fn exact_draws_pass_a_chi_squared_test() {
    const DRAWS_EACH: usize = 30;
    for_all(60, boards(), |instance| {
        let all = all_completions(&instance);
        let drawn = sample(&instance, DRAWS_EACH * all.len(), &options(|_| {})).unwrap();
        assert!(drawn.uniform && drawn.completions.len() == DRAWS_EACH * all.len());
        let mut tally: BTreeMap<_, _> = all.iter().map(|columns| (columns, 0.0f64)).collect();
        drawn.completions.iter().for_each(|columns| *tally.get_mut(columns).unwrap() += 1.0);
        let (mean, degrees) = (DRAWS_EACH as f64, all.len() as f64);
        let chi_squared: f64 = tally.values().map(|seen| (seen - mean).powi(2) / mean).sum();
        assert!(
            chi_squared <= degrees + 5.0 * (2.0 * degrees).sqrt(),
            "{chi_squared} for {degrees}"
        );
    });
}

/// OEIS A000170.
#[test]
fn the_estimate_is_near_the_known_counts_whatever_the_threads() {
    for (n, known) in [(20, 39029188884.0f64), (24, 227514171973736.0), (27, 234907967154122528.0)]
    {
        let [alone, shared] = [1, 3].map(|threads| {
            estimate(&Instance::new(n).unwrap(), &options(|own| own.threads = threads))
        });
        assert_eq!((alone.log10_interval, alone.count), (shared.log10_interval, None));
        let [low, high] = alone.log10_interval.unwrap();
        assert!(
            high - low < 0.02 && (alone.log10_estimate.unwrap() - known.log10()).abs() < high - low
        );
    }
}

/// A large board has no known count, but its draws must agree with the shares, and these with the exact ones.
#[test]
fn estimated_shares_and_inexact_draws_follow_the_counts() {
    let board = random(RandomKind::Placement, 18, 2, 1).unwrap();
    let (exact, options) =
        (count_by_square(&board, &options(|own| own.threads = 2)).unwrap(), options(|_| {}));
    let larger = Instance::new(20).unwrap();
    let shares = BTreeMap::from_iter(estimate_by_square(&larger, &options).by_square.unwrap());
    let drawn = sample(&larger, 4000, &options).unwrap();
    assert!(!drawn.uniform && BTreeSet::from_iter(&drawn.completions).len() > 3500);
    for (square, share) in shares {
        let has_it = |columns: &&Vec<u32>| columns[square.row as usize - 1] == square.column;
        assert!(
            (drawn.completions.iter().filter(has_it).count() as f64 / 4000.0 - share).abs() < 0.025
        );
    }
    let shares = BTreeMap::from_iter(estimate_by_square(&board, &options).by_square.unwrap());
    for (square, count) in exact.by_square {
        assert!(
            (shares.get(&square).unwrap_or(&0.0) - count as f64 / exact.count as f64).abs() < 0.02
        );
    }
}

#[test]
fn a_puzzle_has_one_completion_and_needs_each_queen() {
    let mut different = BTreeSet::new();
    for (n, seed) in [1, 4, 5, 6, 8, 9, 13, 20, 40].into_iter().flat_map(|n| [(n, 0), (n, 1)]) {
        let options = options(|options| options.seed = seed);
        let board = puzzle(n, &options).unwrap();
        assert_eq!(count(&board, &options), Some(1));
        for spared in board.queens() {
            let others = board.queens().iter().filter(|&queen| queen != spared).copied();
            assert!(
                count(&Instance::new(n).unwrap().with_queens(others).unwrap(), &options) > Some(1)
            );
        }
        different.insert((n, board.queens().to_vec()));
    }
    assert!(different.len() >= 15);
}

#[test]
fn the_command_says_what_is_estimated_and_what_is_not_known() {
    let shell = Shell::new();
    assert!(
        shell.expect(0, "nqc count -n 27 --estimate").out.starts_with("an estimate: about 2.3")
    );
    let exact =
        shell.expect(0, "nqc count -n 8 --estimate --by-square --json --output-base 0").json();
    assert_eq!((&exact["count"], &exact["by_square"][0]), (&json!(92), &json!([0, 0, 4.0 / 92.0])));
    assert_eq!(exact["log10_low"], exact["log10_high"]);
    let none = shell.expect(0, "nqc count -n 3 --estimate --json").json();
    assert!(none["count"] == 0 && none["log10_estimate"].is_null());
    for flags in ["--estimate", "--sample 2", "--by-square"] {
        let cut = shell.expect(3, &format!("nqc count -n 40 {flags} --time-limit 0 --json")).json();
        assert!(cut["stopped_by"] == "time-limit" && cut["log10_low"].is_null(), "{cut}");
        shell
            .refuses(&format!("nqc count -n 8 {flags} --up-to-symmetry"), &["cannot be used with"]);
    }
    assert!(shell.expect(0, "nqc count -n 4 --by-square").out.contains(" . 1 1 .\n 1 . . 1\n"));
    let drawn =
        shell.expect(0, "nqc count -n 4 --queens 1,2 --sample 2 --json --output-base 0").json();
    assert_eq!(
        (&drawn["completions"], &drawn["uniform"]),
        (&json!([[1, 3, 0, 2], [1, 3, 0, 2]]), &json!(true))
    );
    shell.refuses("nqc count -n 1000 --sample 1000000000", &["do not fit in memory"]);
    shell.refuses("nqc construct puzzle -n 3", &["no solution"]);
    assert!(shell.expect(0, "nqc render -n 30 --view by-square").out.contains("an estimated"));
    assert!(shell.expect(0, "nqc render -n 8 --view by-square").out.contains("of 92 completions"));
}

#[test]
fn a_pool_that_is_worth_too_few_completions_gives_no_draws() {
    let shell = Shell::new();
    let sparse = "nqc construct random -n 120 --kind allowed -m 1200 --seed 2";
    let ran = shell
        .expect(3, &format!("{sparse} | nqc count - --sample 100 --time-limit 1 --json"))
        .json();
    assert_eq!(ran["completions"], json!([]));
    // Draws that are given hardly repeat, since each of these boards has over 10^9 completions.
    for (n, allowed, draws) in [(40, 500, 300), (60, 900, 100), (30, 600, 2000)] {
        let board = random(RandomKind::Allowed, n, allowed, 0).unwrap();
        let limited = options(|own| own.time_limit = Some(std::time::Duration::from_secs(1)));
        let Ok(drawn) = sample(&board, draws, &limited) else { continue };
        assert!(2 * BTreeSet::from_iter(&drawn.completions).len() > draws, "n = {n}");
    }
}
