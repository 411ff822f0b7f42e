//! Boards with few free squares in each row.

use crate::common::{Shell, alone, any_instance, for_all, options, oracle};
use queens_completion::construct::{RandomKind, random_keeping};
use queens_completion::{
    Evidence, Instance, Options, Search, Square, Stage, Verdict, certify, count, count_classes,
    first, map, solve, verify,
};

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

/// The same problem, with all but one of its blocked squares left off a list of allowed ones.
fn by_allowed_squares(instance: &Instance) -> Instance {
    let n = instance.n();
    let (blocked, unlisted) = instance.blocked().split_at(instance.blocked().len().min(1));
    let squares = (1..=n).flat_map(|row| (1..=n).map(move |column| Square::new(row, column)));
    Instance::new(n)
        .and_then(|board| board.with_allowed(squares.filter(|square| !unlisted.contains(square))))
        .and_then(|board| board.with_blocked(blocked.to_vec()))
        .and_then(|board| board.with_queens(instance.queens().to_vec()))
        .and_then(|board| board.with_excluded_diagonals(instance.excluded_diagonals().to_vec()))
        .and_then(|board| {
            board.with_excluded_anti_diagonals(instance.excluded_anti_diagonals().to_vec())
        })
        .unwrap()
}

#[test]
fn a_list_of_allowed_squares_is_the_same_problem_as_the_others_blocked() {
    let recording = options(|options| options.record_proof = true);
    for_all(400, any_instance(1..=9), |blocked| {
        let allowed = by_allowed_squares(&blocked);
        assert_eq!(count(&allowed, &recording), Some(oracle(&blocked)));
        for options in [&recording, &alone(Search::Sat)] {
            assert_eq!(proves(&allowed, options).0, proves(&blocked, options).0);
        }
        let evidence = first(&allowed, &recording).evidence.unwrap();
        assert_eq!(verify(&allowed, &evidence), verify(&blocked, &evidence));
        assert_eq!(
            map(&allowed, &recording).unwrap().viable,
            map(&blocked, &recording).unwrap().viable
        );
    });
}

#[test]
fn only_symmetries_of_the_allowed_squares_join_completions() {
    let classes = |unlisted: &[(u32, u32)]| {
        let squares = (1..=6).flat_map(|row| (1..=6).map(move |column| (row, column)));
        let allowed = squares.filter(|square| !unlisted.contains(square));
        let instance = Instance::new(6).unwrap().with_allowed(allowed).unwrap();
        count_classes(&instance, &options(|_| {})).unwrap()
    };
    // None of the four completions has a queen on a main diagonal.
    assert_eq!((classes(&[]), classes(&[(1, 1), (2, 2), (1, 6)])), (1, 4));
}

#[test]
fn evidence_fails_once_the_list_of_allowed_squares_changes() {
    let board =
        |squares: &[(u32, u32)]| Instance::new(4).unwrap().with_allowed(squares.to_vec()).unwrap();
    let (whole, short) =
        (board(&[(1, 2), (2, 4), (3, 1), (4, 3)]), board(&[(1, 2), (2, 4), (3, 1)]));
    assert!(verify(&short, &Evidence::Completion(vec![2, 4, 1, 3])).is_err());
    let by_search = solve(&short, &alone(Search::Cp));
    for refuted in
        [certify(&short, &options(|_| {})), by_search, solve(&short, &alone(Search::Sat))]
    {
        let evidence = refuted.evidence.unwrap();
        assert_eq!(verify(&short, &evidence), Ok(Verdict::NotCompletable));
        assert!(verify(&whole, &evidence).is_err());
    }
    let stray = whole.with_queens([(1, 1)]).unwrap();
    assert_eq!(proves(&stray, &options(|_| {})), (Verdict::NotCompletable, Stage::Conflict));
}

#[test]
fn random_allowed_squares_keep_every_line_its_least() {
    for (n, count, min_free) in
        [(1, 1, 1), (12, 144, 4), (50, 300, 4), (3000, 20_000, 3), (40, 0, 0)]
    {
        let instance = random_keeping(RandomKind::Allowed, n, count, 1, min_free).unwrap();
        let allowed = instance.allowed().unwrap();
        assert_eq!(allowed.len() as u64, count);
        let mut counts = vec![[0; 2]; n as usize];
        for square in allowed {
            counts[square.row as usize - 1][0] += 1;
            counts[square.column as usize - 1][1] += 1;
        }
        assert!(counts.as_flattened().iter().all(|&count| count >= min_free));
    }
}

#[test]
fn a_board_too_large_for_blocked_squares_is_decided_by_its_allowed_ones() {
    let shell = Shell::new();
    shell.refuses("nqc construct random --kind blocked -n 10000 -m 99800000", &["allowed"]);
    shell.expect(0, "nqc construct random --kind allowed -n 10000 -m 200000 -o a.json");
    shell.expect(0, "nqc construct random --kind allowed -n 10000 -m 50000 --min-free 0 -o b.json");
    for (name, verdict) in [("a", "is completable"), ("b", "is not-completable")] {
        let script =
            format!("nqc solve {name}.json --evidence proof.json >&2 && nqc verify proof.json");
        assert!(shell.expect(0, &script).out.contains(verdict));
    }
    shell.refuses("nqc export a.json --to asp", &["cannot list allowed squares"]);
    assert_eq!(
        shell.expect(0, "nqc export a.json --to python | nqc export - --to json").out,
        shell.read("a.json")
    );
}

#[test]
fn other_formats_and_cores_get_the_other_squares_as_blocked() {
    let shell = Shell::new();
    shell.write("a.json", r#"{"n": 2, "base": 0, "allowed": [[0, 1]]}"#);
    assert_eq!(shell.expect(0, "nqc export a.json --to grid").out, "x .\nx x\n");
    shell.write("none.json", r#"{"n": 1, "allowed": []}"#);
    let explained = shell.expect(0, "nqc solve none.json --explain --json").json();
    assert_eq!(explained["core"]["blocked"], serde_json::json!([[1, 1]]));
    let all = shell.expect(0, r#"echo '{"n": 1, "allowed": null}' | nqc solve - --json"#).json();
    assert_eq!(all["verdict"], "completable");
    shell.refuses(r#"echo '{"n": 4, "allowed": [[5, 1]]}' | nqc solve -"#, &["off the board"]);
}

#[test]
fn the_map_of_a_sparse_board_tells_dead_squares_from_viable_ones() {
    let open = blocked_but_for(120, 12, 3, 4);
    let columns = solve(&open, &options(|_| {})).completion().unwrap().to_vec();
    // Only one square stays in row 1, so all that its queen attacks are dead.
    let queen = Square::new(1, columns[0]);
    let others = (1..=120).filter(|&column| column != queen.column).map(|column| (1, column));
    let squares = map(&open.with_blocked(others).unwrap(), &options(|_| {})).unwrap();
    let is_attacked = |square: &Square| {
        square.row > 1 && [0, square.row - 1].contains(&square.column.abs_diff(queen.column))
    };
    assert!(squares.undecided.is_empty() && !squares.dead.is_empty());
    assert!(squares.dead.iter().all(is_attacked) && !squares.viable.iter().any(is_attacked));
}
