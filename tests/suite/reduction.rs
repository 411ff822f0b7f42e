//! The reduction, the board's form and varisat's share: what they leave alone, and their evidence.

use crate::common::{Shell, any_instance, for_all, free_squares, images, options, oracle};
use proptest::prelude::*;
use queens_completion::construct::{RandomKind, random};
use queens_completion::{Evidence, Instance, Options, Search, Verdict, solve, verify};
use serde_json::{Value, json};
use std::collections::BTreeSet;

fn recording(search: Search) -> Options {
    options(|options| (options.search, options.record_proof) = (search, true))
}

/// The queens (i, slope i mod n), less those of the top rows.
fn less_top_rows(n: u32, slope: u32, rows: u32) -> Instance {
    let queens = (rows..n).map(|row| (row + 1, slope * row % n + 1));
    Instance::new(n).unwrap().with_queens(queens).unwrap()
}

/// Small boards that the LP leaves open, since many of their diagonals are excluded.
fn tight_boards() -> impl Iterator<Item = Instance> {
    (0..400).map(|seed| {
        let n = 8 + seed as u32 % 5;
        random(RandomKind::Diagonals, n, (n - 2 + seed as u32 % 2).into(), seed).unwrap()
    })
}

/// A small board whose rows alternate with rows that have one square each, so that the run starts again.
fn among_forced_rows(seed: u64) -> Instance {
    let given = random(RandomKind::Placement, 150, 118, seed).unwrap();
    let free = free_squares(&given).into_iter().enumerate();
    let kept = free.filter(|(at, _)| (at * 7919 + seed as usize) % 13 < 10).map(|(_, own)| own);
    Instance::new(150).unwrap().with_allowed(kept.chain(given.queens().to_vec())).unwrap()
}

/// Each with the name of the proof inside.
pub fn reductions() -> impl Iterator<Item = (String, Instance, Evidence)> {
    let by_lp = tight_boards().map(|board| (board, recording(Search::Sat)));
    let by_forced_moves = (0..40).flat_map(|seed| {
        let default = recording(Search::Auto);
        let by_learning = default.clone().without("guided").unwrap().without("lp").unwrap();
        [default, by_learning].map(|options| (among_forced_rows(seed), options))
    });
    by_lp.chain(by_forced_moves).filter_map(|(board, options)| {
        let outcome = solve(&board, &options);
        let evidence = outcome.evidence.filter(|own| matches!(own, Evidence::Reduction(_)))?;
        Some((outcome.method?.to_owned(), board, evidence))
    })
}

#[test]
fn varisat_after_the_reduction_agrees_with_brute_force() {
    let mut reduced = 0;
    let mut check = |instance: Instance| {
        let outcome = solve(&instance, &recording(Search::Sat));
        assert_eq!(outcome.verdict == Verdict::Completable, oracle(&instance) > 0);
        assert_eq!(verify(&instance, outcome.evidence.as_ref().unwrap()), Ok(outcome.verdict));
        reduced += usize::from(
            json!(outcome.spending.by_method())["reduction"]["struck"].as_u64() > Some(0),
        );
    };
    tight_boards().for_each(&mut check);
    for_all(300, any_instance(4..=9), &mut check);
    assert!(reduced > 50, "{reduced}");
}

#[test]
fn each_method_s_refutation_of_a_smaller_board_is_evidence_for_the_whole() {
    let mut methods = BTreeSet::new();
    for (method, board, evidence) in reductions() {
        assert_eq!(verify(&board, &evidence), Ok(Verdict::NotCompletable), "{method}");
        methods.insert(method);
    }
    assert!(methods.len() >= 4 && methods.contains("sat"), "{methods:?}");
}

/// Claims about a completable board are false, however they were put together.
#[test]
fn no_damaged_reduction_refutes_a_completable_board() {
    let (shell, mut rejected) = (Shell::new(), 0);
    for (_, board, evidence) in reductions().filter(|(_, board, _)| board.n() <= 12).take(40) {
        // The bounds stay, and one of the excluded diagonals opens.
        for key in ["excluded_diagonals", "excluded_anti_diagonals"] {
            let mut instance = json!(board);
            instance[key].as_array_mut().unwrap().pop();
            let mut file = json!(evidence);
            let head = json!({"format": 9, "instance": instance, "verdict": "not-completable"});
            file.as_object_mut().unwrap().extend(head.as_object().unwrap().clone());
            shell.write("proof.json", file.to_string());
            if shell.expect(0, "nqc solve proof.json --no-cover").out.starts_with("completable") {
                shell.expect(1, "nqc verify proof.json");
                rejected += 1;
            }
        }
    }
    assert!(rejected > 5, "{rejected}");
}

#[test]
fn a_solution_less_its_top_rows_is_completed_in_each_of_its_images() {
    for image in images(&less_top_rows(499, 3, 99)) {
        for search in [Search::Auto, Search::Sat] {
            assert_eq!(solve(&image, &recording(search)).verdict, Verdict::Completable);
        }
    }
}

/// The methods that had a turn, with their counters.
fn turns(instance: &Instance) -> Value {
    let mut methods = json!(solve(instance, &recording(Search::Auto)).spending.by_method());
    for spent in methods.as_object_mut().unwrap().values_mut() {
        spent["seconds"].take();
    }
    methods
}

#[test]
fn the_same_free_squares_get_the_same_turns_however_they_are_given() {
    let boards = (prop::sample::select(vec![101, 211, 307]), 2..6u32, 20..90u32);
    for_all(12, boards, |(n, slope, rows)| {
        let placement = less_top_rows(n, slope, rows);
        let squares = [free_squares(&placement), placement.queens().to_vec()].concat();
        let allowed = placement.clone().with_allowed(squares.clone()).unwrap();
        let blocked = allowed.without_allowed_list().unwrap().into_owned();
        assert_eq!(turns(&allowed), turns(&placement));
        assert_eq!(turns(&blocked), turns(&placement));
        // Without the queens, forced moves find them, and the run starts again.
        let bare = Instance::new(n).unwrap().with_allowed(squares).unwrap();
        assert_eq!(turns(&bare), turns(&bare.without_allowed_list().unwrap()));
        assert_eq!(solve(&bare, &recording(Search::Auto)).verdict, Verdict::Completable);
    });
}

#[test]
fn varisat_has_turns_by_default_and_they_repeat_exactly() {
    let board = random(RandomKind::Allowed, 100, 750, 5003).unwrap();
    let first = turns(&board);
    assert!(first["sat"]["turns"].as_u64() > Some(1), "{first}");
    assert_eq!(turns(&board), first);
}

#[test]
#[ignore = "needs ../shared"]
fn shared_scarce_board_falls_to_varisat() {
    let solve =
        "nqc solve $REPO/../shared/hard/scarce-76.json --threads 1 --json --evidence p.json";
    let shell = Shell::new();
    assert_eq!(shell.expect(0, solve).json()["method"], "sat");
    shell.expect(0, "nqc verify p.json");
}
