//! Every solver against a brute-force oracle, and against the others where that is too slow.

use crate::common::{alone, any_instance, for_all, images, options, oracle};
use queens_completion::construct::{RandomKind, best, central, random};
use queens_completion::{
    Base, Instance, Options, Search, Stage, Verdict, certify, count, solve, verify,
};
use std::collections::BTreeSet;

#[track_caller]
fn proves(instance: &Instance, options: &Options) -> (Verdict, Stage) {
    let outcome = solve(instance, options);
    let evidence = outcome.evidence.unwrap_or_else(|| panic!("{}: {instance:?}", outcome.reason));
    assert_eq!(verify(instance, &evidence), Ok(outcome.verdict), "{instance:?}");
    (outcome.verdict, outcome.decided_by.unwrap())
}

fn verdict_of(completions: u64) -> Verdict {
    if completions > 0 { Verdict::Completable } else { Verdict::NotCompletable }
}

#[test]
fn all_agree_with_the_oracle_under_every_symmetry() {
    let mut seen = BTreeSet::new();
    for_all(500, any_instance(1..=10), |original| {
        let completions = oracle(&original);
        let expected = verdict_of(completions);
        for instance in images(&original) {
            for options in [
                alone(Search::Sat),
                alone(Search::Cp),
                options(|options| options.record_proof = true),
            ] {
                let (verdict, stage) = proves(&instance, &options);
                assert_eq!(verdict, expected, "{:?}", options.search);
                seen.insert((stage, verdict == Verdict::Completable));
            }
            assert_eq!(solve(&instance, &options(|_| {})).verdict, expected);
            assert_eq!(count(&instance, &options(|_| {})), Some(completions));
            assert!(
                [expected, Verdict::Unknown]
                    .contains(&certify(&instance, &options(|_| {})).verdict)
            );
        }
    });
    assert_eq!(seen.len(), 8, "some stage never gave some verdict: {seen:?}");
}

#[test]
fn local_search_completes_or_says_unknown() {
    let (mut completable, mut completed) = (0, 0);
    for_all(150, any_instance(4..=9), |instance| {
        let outcome = solve(&instance, &alone(Search::Local));
        let expected = verdict_of(oracle(&instance));
        assert!(outcome.verdict == Verdict::Unknown || outcome.verdict == expected);
        assert!(
            outcome.verdict != Verdict::NotCompletable
                || outcome.decided_by == Some(Stage::Conflict)
        );
        completable += u32::from(expected == Verdict::Completable);
        completed += u32::from(outcome.verdict == Verdict::Completable);
    });
    assert!(completed * 10 >= completable * 9 && completed > 20, "{completed} of {completable}");
}

#[test]
fn edge_cases() {
    let board = |n| Instance::new(n).unwrap();
    let full = board(4).with_queens([(1, 2), (2, 4), (3, 1), (4, 3)]).unwrap();
    let cases = [
        (board(1), 1),
        (board(2), 0),
        (board(3), 0),
        (board(6), 4),
        (board(1).with_blocked([(1, 1)]).unwrap(), 0),
        (full.clone().with_blocked([(2, 4)]).unwrap(), 0),
        (full.clone().with_excluded_diagonals([5]).unwrap(), 0),
        (full.clone().with_excluded_anti_diagonals([2]).unwrap(), 0),
        (full.clone().with_queens([(1, 1)]).unwrap(), 0),
        (full.clone().with_queens([(1, 2)]).unwrap(), 1),
        (full, 1),
    ];
    for (instance, completions) in cases {
        for search in [Search::Auto, Search::Sat, Search::Cp] {
            for use_cover in [false, true] {
                let options = options(|options| {
                    (options.search, options.use_cover, options.record_proof) =
                        (search, use_cover, true)
                });
                assert_eq!(proves(&instance, &options).0, verdict_of(completions), "{instance:?}");
                assert_eq!(count(&instance, &options), Some(completions));
            }
        }
    }
}

#[test]
fn counts_match_the_known_values() {
    let known = [2, 10, 4, 40, 92, 352, 724, 2680, 14_200, 73_712, 365_596, 2_279_184];
    for (n, completions) in (4..).zip(known) {
        assert_eq!(
            count(&Instance::new(n).unwrap(), &Options::default()),
            Some(completions),
            "n = {n}"
        );
    }
}

/// Large enough for batches, look-ahead, several blocks and work stealing.
#[test]
fn the_tuned_path_agrees_with_checked_proofs_on_one_thread_and_several() {
    let families = [
        (RandomKind::Diagonals, 19, 17),
        (RandomKind::Blocked, 30, 708),
        (RandomKind::Blocked, 50, 2160),
    ];
    for (kind, n, amount) in families {
        let mut verdicts = BTreeSet::new();
        for seed in 0..12 {
            let instance = random(kind, n, amount, seed).unwrap();
            let (expected, _) = proves(
                &instance,
                &options(|options| (options.record_proof, options.threads) = (true, 3)),
            );
            for threads in [1, 3] {
                assert_eq!(
                    solve(&instance, &options(|options| options.threads = threads)).verdict,
                    expected,
                    "{kind:?} {seed}"
                );
            }
            verdicts.insert(expected.to_string());
        }
        assert_eq!(verdicts.len(), 2, "{kind:?} {n} has one verdict only");
    }
}

/// Lines of more than 15 squares keep the search in its guided part.
#[test]
fn the_guided_search_counts_like_the_kernel_on_its_cases() {
    let instance = Instance::new(17)
        .unwrap()
        .with_blocked(
            (2..=17)
                .flat_map(|i| (2..=17).map(move |j| (i, j)))
                .filter(|(i, j)| (i * i + 3 * j) % 7 < 3),
        )
        .unwrap();
    let by_first_row = (1..=17).map(|column| {
        count(&instance.clone().with_queens([(1, column)]).unwrap(), &options(|_| {})).unwrap()
    });
    let total = count(&instance, &options(|options| options.threads = 2));
    assert_eq!(total, Some(by_first_row.sum()));
    assert!(total > Some(0));
}

#[test]
fn long_lines_have_the_same_cnf_in_the_solver_and_the_checker() {
    // Four rows that share three columns, below rows long enough for the product encoding.
    let cramped = Instance::new(40)
        .unwrap()
        .with_blocked(
            (37..=40)
                .flat_map(|i| (1..=40).filter(|j| j % 13 != 1 || *j == 40).map(move |j| (i, j))),
        )
        .unwrap();
    assert_eq!(proves(&cramped, &alone(Search::Sat)), (Verdict::NotCompletable, Stage::Sat));
    assert_eq!(
        proves(&Instance::new(40).unwrap(), &alone(Search::Sat)),
        (Verdict::Completable, Stage::Sat)
    );
}

#[test]
fn frontier_and_large_boards_are_completed() {
    let frontier = [(61, 13), (91, 19), (201, 43), (255, 55)].map(|(n, m)| central(n, m).unwrap());
    let large = [0, 50_000, 99_000]
        .map(|queens| random(RandomKind::Placement, 100_000, queens, 5).unwrap());
    for instance in frontier.iter().chain(&large) {
        assert_eq!(
            proves(instance, &options(|_| {})).0,
            Verdict::Completable,
            "n = {}",
            instance.n()
        );
    }
}

#[test]
fn a_large_blocker_less_one_queen_falls_to_a_batch_dive() {
    for n in [300, 700] {
        let blocker = best(n).unwrap();
        let instance =
            Instance::new(n).unwrap().with_queens(blocker.queens()[1..].to_vec()).unwrap();
        let outcome = solve(&instance, &options(|_| {}));
        assert_eq!(verify(&instance, outcome.evidence.as_ref().unwrap()), Ok(Verdict::Completable));
        let report = serde_json::to_value(outcome.report(Base::One)).unwrap();
        assert!((1..=3).contains(&report["stages"]["cp"]["dives"].as_u64().unwrap()), "{report}");
    }
}

#[test]
fn an_empty_line_refutes_a_board_too_large_to_search() {
    let n = 200_000;
    let board = Instance::new(n).unwrap().with_blocked((1..=n).map(|row| (row, 777))).unwrap();
    for instance in &images(&board)[..2] {
        assert_eq!(
            proves(instance, &options(|_| {})),
            (Verdict::NotCompletable, Stage::Propagation)
        );
        assert_eq!(
            proves(instance, &options(|options| options.search = Search::Local)).1,
            Stage::Cover
        );
    }
}

#[test]
fn a_seed_and_one_thread_repeat_exactly() {
    for instance in [central(91, 19).unwrap(), Instance::new(500).unwrap()] {
        let run = |seed| solve(&instance, &options(|options| options.seed = seed)).evidence;
        assert_eq!(run(7), run(7));
    }
    let run = |seed| {
        solve(&Instance::new(500).unwrap(), &options(|options| options.seed = seed)).evidence
    };
    assert_ne!(run(7), run(8));
}
