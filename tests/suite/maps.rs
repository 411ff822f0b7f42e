//! The map of viable squares, against brute force and against one `solve` for each square.

use crate::common::{
    Shell, all_completions, any_instance, for_all, free_squares, options, symmetrised,
};
use proptest::prop_oneof;
use queens_completion::construct::{RandomKind, best, central, random};
use queens_completion::{Instance, Square, Verdict, map, solve};
use serde_json::json;
use std::collections::BTreeSet;

#[test]
fn it_agrees_with_brute_force() {
    let mut mixed = 0;
    for_all(700, prop_oneof![any_instance(1..=11), symmetrised(1..=10)], |instance| {
        let squares = map(&instance, &options(|_| {})).unwrap();
        assert_eq!(squares.verdict, solve(&instance, &options(|_| {})).verdict);
        if squares.reason.contains("break a rule") {
            return;
        }
        let used = all_completions(&instance).into_iter().flat_map(|columns| (1..).zip(columns));
        let used: BTreeSet<_> = used.map(Square::from).collect();
        let (viable, dead) =
            free_squares(&instance).into_iter().partition(|square| used.contains(square));
        mixed += u32::from(!squares.viable.is_empty() && !squares.dead.is_empty());
        assert_eq!((squares.viable, squares.dead, squares.undecided), (viable, dead, vec![]));
    });
    assert!(mixed > 100, "{mixed}");
}

/// These need the listing and the searches, or are too large for the sampler.
#[test]
fn it_agrees_with_solve_on_harder_boards() {
    let all_but_one = |blocker: Instance| {
        Instance::new(blocker.n()).unwrap().with_queens(blocker.queens()[1..].to_vec()).unwrap()
    };
    let mut boards = vec![
        central(35, 7).unwrap(),
        all_but_one(best(24).unwrap()),
        all_but_one(best(27).unwrap()),
    ];
    boards.extend((0..4).map(|seed| random(RandomKind::Blocked, 26, 505, seed).unwrap()));
    boards.extend((0..3).map(|seed| random(RandomKind::Diagonals, 20, 14, seed).unwrap()));
    // The largest board for the sampler's vectors, and the smallest for local search.
    for (n, blocked) in [(31, 735), (32, 790)] {
        boards.extend((0..2).map(|seed| random(RandomKind::Blocked, n, blocked, seed).unwrap()));
    }
    // Too tight for the sampler, so the dives settle most of it.
    boards.push(random(RandomKind::Diagonals, 30, 20, 1005).unwrap());
    boards.push(random(RandomKind::Diagonals, 40, 15, 0).unwrap());
    boards.push(random(RandomKind::Placement, 260, 130, 0).unwrap());
    let mut dead = 0;
    for board in boards {
        let squares = map(&board, &options(|options| options.threads = 2)).unwrap();
        assert_eq!(squares.viable.len() + squares.dead.len(), free_squares(&board).len());
        for (list, verdict) in
            [(&squares.viable, Verdict::Completable), (&squares.dead, Verdict::NotCompletable)]
        {
            for &square in list {
                let with = board.clone().with_queens([square]).unwrap();
                assert_eq!(
                    solve(&with, &options(|_| {})).verdict,
                    verdict,
                    "{square} on {board:?}"
                );
            }
        }
        dead += if squares.viable.is_empty() { 0 } else { squares.dead.len() };
    }
    assert!(dead > 300, "{dead}");
}

#[test]
fn the_command_draws_and_says_what_is_undecided() {
    let shell = Shell::new();
    assert!(shell.expect(0, "nqc map -n 4").out.contains("  ! o o !\n  o ! ! o\n"));
    let line = shell.expect(0, "nqc map -n 4 --queens 1,2 --json --output-base 0").json();
    assert_eq!(line["viable"], json!([[1, 3], [2, 0], [3, 2]]));
    assert_eq!((&line["dead"], &line["undecided"]), (&json!([[2, 2], [3, 0], [3, 3]]), &json!([])));
    let cut = shell.expect(3, "nqc map -n 9 --json --time-limit 0").json();
    assert_eq!(
        (cut["undecided"].as_array().unwrap().len(), &cut["verdict"]),
        (81, &json!("unknown"))
    );
    assert!(shell.expect(0, "nqc render -n 4 --view map").out.contains("8 viable, 8 dead"));
    shell.expect(3, "nqc render -n 9 --view map --time-limit 0 -o map.svg");
    assert!(shell.read("map.svg").contains("81 undecided"));
    shell.refuses("nqc map -n 2001", &["2001 open rows"]);
}
