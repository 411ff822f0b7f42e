//! Boards with few free squares in each row.

use crate::common::{alone, options};
use queens_completion::construct::{RandomKind, random_keeping};
use queens_completion::{Instance, Options, Search, Stage, Verdict, certify, solve, verify};

fn blocked_but_for(n: u32, per_row: u32, seed: u64, min_free: u32) -> Instance {
    random_keeping(RandomKind::Blocked, n, (n * (n - per_row)).into(), seed, min_free).unwrap()
}

#[track_caller]
fn proves(instance: &Instance, options: &Options) -> (Verdict, Stage) {
    let outcome = solve(instance, options);
    let evidence = outcome.evidence.unwrap_or_else(|| panic!("{}", outcome.reason));
    assert_eq!(verify(instance, &evidence), Ok(outcome.verdict));
    (outcome.verdict, outcome.decided_by.unwrap())
}

#[test]
fn belief_propagation_completes_boards_above_the_threshold() {
    for (n, per_row) in [(150, 9), (300, 9), (300, 12), (500, 20), (500, 30), (200, 45)] {
        let instance = blocked_but_for(n, per_row, 77, 4);
        assert_eq!(proves(&instance, &options(|_| {})), (Verdict::Completable, Stage::Local));
    }
}

#[test]
fn belief_propagation_keeps_given_queens_and_excluded_diagonals() {
    let open = blocked_but_for(200, 14, 5, 4);
    let columns = solve(&open, &options(|_| {})).completion().unwrap().to_vec();
    let queens: Vec<_> = (1..).zip(columns).collect();
    let unused = (1..400).filter(|&number| queens.iter().all(|(i, j)| i + j - 1 != number));
    let instance = open.with_queens(queens[..10].to_vec()).unwrap();
    let instance = instance.with_excluded_anti_diagonals(unused.step_by(10)).unwrap();
    assert_eq!(proves(&instance, &alone(Search::Local)), (Verdict::Completable, Stage::Local));
}

/// Nothing in the SAT search depends on how a board is stored.
#[test]
fn searches_and_covers_agree_with_sat_around_the_threshold() {
    let (mut completable, mut covered) = (0, 0);
    for seed in 0..60 {
        let instance = blocked_but_for(30, 5 + seed as u32 % 3, seed, 1 + seed as u32 % 4);
        let (expected, _) = proves(&instance, &alone(Search::Sat));
        assert_eq!(proves(&instance, &options(|options| options.record_proof = true)).0, expected);
        let by_cover = certify(&instance, &options(|_| {})).verdict;
        assert!([expected, Verdict::Unknown].contains(&by_cover));
        completable += u32::from(expected == Verdict::Completable);
        covered += u32::from(by_cover == expected);
    }
    assert!((5..55).contains(&completable) && covered >= 3, "{completable} {covered}");
}
