//! Patterned boards, and small contradictions in large boards.

use crate::common::patterns::{CONTRADICTIONS, HELD_OUT, PLAIN, TUNING, can_fill, random};
use crate::common::{Shell, alone, for_all, options};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use queens_completion::construct::{RandomKind, random_keeping};
use queens_completion::{
    Evidence, Instance, Options, Outcome, Search, Verdict, Why, certify, count, explain, solve,
    verify,
};
use serde_json::json;
use std::collections::BTreeSet;

fn recording() -> Options {
    options(|options| options.record_proof = true)
}

fn without(names: &[&str]) -> Options {
    names.iter().fold(recording(), |options, name| options.without(name).unwrap())
}

fn only(kept: &[&str]) -> Options {
    without(
        &Options::methods()
            .map(|(name, _)| name)
            .filter(|name| !kept.contains(name))
            .collect::<Vec<_>>(),
    )
}

#[track_caller]
fn proves(instance: &Instance, options: &Options) -> Outcome {
    let outcome = solve(instance, options);
    let evidence = outcome.evidence.as_ref().unwrap_or_else(|| panic!("{}", outcome.reason));
    assert_eq!(verify(instance, evidence), Ok(outcome.verdict), "by {:?}", outcome.method);
    outcome
}

#[test]
fn patterned_boards_are_completed() {
    let mut methods = BTreeSet::new();
    let patterns = select([&HELD_OUT[..], &TUNING].concat());
    for_all(
        150,
        (patterns, 30..600u32, 3..8u32, any::<(u64, bool)>()),
        |((name, pattern), n, room, (seed, is_transposed))| {
            let outcome =
                proves(&pattern(n, room, &mut random(seed)).instance(is_transposed), &recording());
            assert_eq!(outcome.verdict, Verdict::Completable, "{name}");
            methods.extend(outcome.method);
        },
    );
    assert!(methods.contains("modular") && methods.len() > 2, "{methods:?}");
}

#[test]
fn a_contradiction_is_found_in_any_board_and_its_evidence_fits_no_other() {
    let mut methods = BTreeSet::new();
    let boards = (select([&HELD_OUT[..], &PLAIN, &PLAIN].concat()), 200..2000u32, 4..16u32);
    for_all(
        200,
        (boards, select(&CONTRADICTIONS[..]), any::<(u64, bool)>()),
        |(((_, pattern), n, room), (name, rows), (seed, is_transposed))| {
            let rng = &mut random(seed);
            let board = pattern(n, room, rng);
            let planted = board.clone().planted(&rows(rng), rng).unwrap().instance(is_transposed);
            let outcome = proves(&planted, &recording());
            assert_eq!(outcome.verdict, Verdict::NotCompletable, "{name}");
            assert_eq!(solve(&planted, &options(|_| {})).method, outcome.method);
            assert!(verify(&board.instance(is_transposed), &outcome.evidence.unwrap()).is_err());
            methods.extend(outcome.method);
        },
    );
    let expected = ["forced-moves", "hall", "cores", "learning"];
    assert!(expected.iter().all(|name| methods.contains(name)), "{methods:?}");
}

/// The other rows of the large board have so much room that only the confined ones matter.
#[test]
fn confined_rows_are_refuted_exactly_if_backtracking_cannot_fill_them() {
    let mut refuted_by = BTreeSet::new();
    let confined = (2..9usize, 0..3u32).prop_flat_map(|(rows, spare)| {
        let columns: Vec<_> = (0..rows as u32 + spare).collect();
        proptest::collection::vec(subsequence(columns, 1..=rows.min(5)), rows)
    });
    let turned_off =
        subsequence(vec!["forced-moves", "hall", "cores", "learning", "scaling"], 0..=5);
    for_all(
        400,
        (confined, turned_off, any::<(u64, bool)>()),
        |(rows, turned_off, (seed, is_transposed))| {
            let rng = &mut random(seed);
            let Some(board) = PLAIN[1].1(300, 0, rng).planted(&rows, rng) else { return };
            let outcome = proves(&board.instance(is_transposed), &without(&turned_off));
            let can_fill = can_fill(&rows, &mut Vec::new());
            assert_eq!(outcome.verdict == Verdict::Completable, can_fill);
            refuted_by.extend(outcome.method.filter(|_| !can_fill));
        },
    );
    let expected = ["forced-moves", "hall", "cores", "learning", "blocks"];
    assert!(expected.iter().all(|name| refuted_by.contains(name)), "{refuted_by:?}");
}

/// The rows of a small board, as the columns of their free squares.
fn rows_of(instance: &Instance) -> Vec<Vec<u32>> {
    let n = instance.n();
    let is_free = |row: u32, column: u32| {
        !instance.excluded_diagonals().contains(&(column + n - row))
            && !instance.excluded_anti_diagonals().contains(&(row + column - 1))
    };
    (1..=n).map(|row| (0..n).filter(|column| is_free(row, column + 1)).collect()).collect()
}

/// These need the kernel or the LP search, whose proofs must be moved to where the block lies.
pub fn hard_block_in(n: u32, seed: u64) -> (Instance, Instance) {
    let (block, rng) =
        (random_keeping(RandomKind::Diagonals, 22, 21, seed, 4).unwrap(), &mut random(seed));
    let board = PLAIN[1].1(n, 0, rng).planted(&rows_of(&block), rng).unwrap();
    (block, board.instance(seed % 2 == 1))
}

#[test]
fn a_block_gets_the_verdict_that_it_has_alone() {
    let mut kinds = BTreeSet::new();
    for seed in 0..30 {
        let (block, board) = hard_block_in(2000, seed);
        let outcome = proves(&board, &recording());
        assert_eq!(outcome.verdict, solve(&block, &recording()).verdict);
        kinds
            .insert((outcome.method.unwrap(), matches!(outcome.evidence, Some(Evidence::Core(_)))));
    }
    assert!(
        kinds.contains(&("blocks", true)) && kinds.contains(&("local-search", false)),
        "{kinds:?}"
    );
}

/// A cluster's queens often clash with the block's, and then leave the rest of the block without a completion.
#[test]
fn the_completion_of_a_block_is_tried_whatever_else_presolve_has_filled() {
    let mut options = recording();
    options.time_limit = Some(std::time::Duration::from_secs(60));
    let drawn = (0..).map(|seed| hard_block_in(100, seed));
    let completable = |block: &Instance| solve(block, &options).verdict == Verdict::Completable;
    for (_, board) in drawn.filter(|(block, _)| completable(block)).take(8) {
        assert_eq!(proves(&board, &options).verdict, Verdict::Completable);
    }
}

/// Belief propagation alone does not find the few completions of such a block.
#[test]
fn a_sparse_board_is_completed_around_a_hard_block() {
    let rng = &mut random(6);
    let block = random_keeping(RandomKind::Diagonals, 24, 23, 2, 4).unwrap();
    let board = PLAIN[0].1(3000, 16, rng).planted(&rows_of(&block), rng).unwrap().instance(false);
    let outcome = proves(&board, &recording());
    assert_eq!(
        (outcome.verdict, outcome.method),
        (Verdict::Completable, Some("belief-propagation"))
    );
}

/// Some of these take thousands of conflicts, so clauses are forgotten too.
#[test]
fn learning_alone_agrees_with_the_tree_search() {
    let mut completable = 0;
    for seed in 0..40 {
        let n = [12, 20, 30, 36][seed as usize % 4];
        let instance = random_keeping(RandomKind::Allowed, n, u64::from(n) * 6, seed, 3).unwrap();
        let expected = proves(&instance, &only(&["guided"])).verdict;
        assert_eq!(proves(&instance, &only(&["learning"])).verdict, expected);
        completable += u32::from(expected == Verdict::Completable);
    }
    assert!((5..35).contains(&completable), "{completable}");
}

/// On a long board it does not jump far back, and so learns facts at levels above 0.
#[test]
fn learning_alone_decides_long_boards() {
    let (rng, parts) = (&mut random(1), TUNING[4].1);
    for (_, rows) in
        [CONTRADICTIONS[5], CONTRADICTIONS[6], CONTRADICTIONS[8]].iter().cycle().take(12)
    {
        let board = parts(3000, 4, rng);
        assert_eq!(
            proves(&board.instance(false), &only(&["learning"])).verdict,
            Verdict::Completable
        );
        let planted = board.planted(&rows(rng), rng).unwrap().instance(false);
        assert_eq!(proves(&planted, &only(&["learning"])).verdict, Verdict::NotCompletable);
    }
}

#[test]
fn contradictions_are_proven_far_beyond_8192_open_rows() {
    let rng = &mut random(2);
    for (_, pattern) in PLAIN {
        let board = pattern(20_000, 10, rng);
        for (at, (name, rows)) in CONTRADICTIONS.into_iter().enumerate() {
            let planted = board.clone().planted(&rows(rng), rng).unwrap().instance(at % 2 == 0);
            assert_eq!(proves(&planted, &recording()).verdict, Verdict::NotCompletable, "{name}");
        }
    }
}

#[test]
fn the_certificate_alone_finds_a_hall_violator() {
    let rng = &mut random(3);
    let board = PLAIN[1].1(30_000, 0, rng).planted(&CONTRADICTIONS[3].1(rng), rng).unwrap();
    let outcome = certify(&board.instance(true), &recording());
    assert_eq!((outcome.method, outcome.cover().unwrap().total()), (Some("hall"), 29_999.0));
}

/// Row i may take the first i columns of a solution, so each forced queen forces the next.
#[test]
fn forced_moves_go_on_into_lines_that_had_many_squares() {
    let n = 1001;
    let column = move |row: u32| 2 * row % n + 1;
    let staircase = (0..n).flat_map(|row| (0..=row).map(move |above| (row + 1, column(above))));
    let board = Instance::new(n).unwrap().with_allowed(staircase).unwrap();
    assert_eq!(proves(&board, &only(&["forced-moves"])).verdict, Verdict::Completable);
    let blocked = board.with_blocked([(501, column(500))]).unwrap();
    assert_eq!(proves(&blocked, &only(&["forced-moves"])).verdict, Verdict::NotCompletable);
}

#[test]
fn complete_searches_take_any_number_of_rows_with_few_free_squares() {
    let n = 9001;
    let diagonal = (0..n).map(|row| (row + 1, 2 * row % n + 1));
    let board = Instance::new(n).unwrap().with_allowed(diagonal.chain([(1, 5), (7, 1)])).unwrap();
    assert_eq!(count(&board, &recording()), Some(1));
    let refuted = board.clone().with_blocked([(1, 1)]).unwrap();
    for options in [alone(Search::Sat), only(&["guided"])] {
        assert_eq!(proves(&board, &options).verdict, Verdict::Completable);
        assert_eq!(proves(&refuted, &options).verdict, Verdict::NotCompletable);
    }
}

#[test]
fn an_explanation_starts_from_the_core() {
    let rng = &mut random(4);
    for (n, is_minimal) in [(120, true), (20_000, false)] {
        let board =
            PLAIN[0].1(n, 20, rng).planted(&CONTRADICTIONS[5].1(rng), rng).unwrap().instance(false);
        let Why::Core { core, is_minimal: is_proven } = explain(&board, &recording()).why else {
            panic!()
        };
        let rows: BTreeSet<_> = core.blocked().iter().map(|square| square.row).collect();
        assert_eq!((rows.len(), core.allowed(), is_proven), (3, None, is_minimal));
        assert_eq!(proves(&core, &recording()).verdict, Verdict::NotCompletable);
    }
}

#[test]
fn the_output_names_the_lines_of_the_contradiction() {
    let shell = Shell::new();
    let blocked =
        [700, 701].into_iter().flat_map(|row| (3..=5000).map(move |column| (row, column)));
    shell.write(
        "a.json",
        json!(Instance::new(5000).unwrap().with_blocked(blocked).unwrap()).to_string(),
    );
    let ran = shell.expect(0, "nqc solve a.json --verbose --evidence proof.json");
    assert!(ran.out.contains("2 rows cannot all get a queen; see rows 700 701"), "{ran:?}");
    assert!(ran.err.contains("listed 2 of the 10000 open rows and columns"), "{ran:?}");
    assert!(shell.expect(0, "nqc verify proof.json").out.contains("a core of 2 rows"));
    let line = shell.expect(0, "nqc solve a.json --json --output-base 0").json();
    assert_eq!((&line["core_rows"], &line["core_columns"]), (&json!([699, 700]), &json!([])));
}
