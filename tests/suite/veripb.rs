//! VeriPB accepts each kind of exported refutation, and rejects it for another board.

use crate::common::patterns::{CONTRADICTIONS, PLAIN, random};
use crate::common::{Shell, all_completions};
use crate::structured::hard_block_in;
use queens_completion::Instance;

const EXPORT: &str = "nqc export proof.json -o board.opb && nqc export proof.json -o proof.pbp";
const CHECK: &str = "veripb board.opb proof.pbp";

#[track_caller]
fn is_accepted(shell: &Shell, script: &str) {
    let ran = shell.expect(0, &format!("set -e; {script}; {EXPORT}; {CHECK}"));
    assert!(ran.out.contains("VERIFIED UNSAT") && ran.err.contains("bytes"), "{script}: {ran:?}");
}

#[test]
#[ignore = "needs veripb on the path"]
fn every_kind_of_refutation_is_accepted() {
    let shell = Shell::new();
    for stored in [
        "1/case-tree",
        "1/case-tree-covers",
        "1/conflict",
        "1/cover",
        "1/sat",
        "1/sat-long-lines",
        "2/lines",
        "2/sums",
        "2/leaves",
    ] {
        is_accepted(
            &shell,
            &format!("cp $REPO/tests/stored/format-{stored}.evidence.json proof.json"),
        );
    }
    for instance in [
        "-n 2",
        "-n 2 --queens 1,1",
        "$REPO/instances/hidden-core.txt",
        "$REPO/instances/hidden-pigeonhole.txt",
    ] {
        is_accepted(&shell, &format!("nqc solve {instance} --evidence proof.json"));
    }
    let mut refuted = 0;
    for seed in 0..16 {
        let solve = format!(
            "nqc construct random --kind diagonals -n 20 -m 19 --seed {seed} | nqc solve - --threads 1 --evidence proof.json"
        );
        if shell.expect(0, &solve).out.starts_with("not-completable") {
            is_accepted(&shell, "true");
            refuted += 1;
        }
    }
    assert!(refuted > 5);
}

/// The first two boards get the whole formula, and the third that of the core.
#[test]
#[ignore = "needs veripb on the path"]
fn small_contradictions_in_large_boards_are_accepted() {
    let (shell, rng) = (Shell::new(), &mut random(5));
    let accepts = |board: Instance| {
        shell.write("board.json", serde_json::json!(board).to_string());
        if shell.expect(0, "nqc solve board.json --evidence proof.json").out.starts_with("not-") {
            is_accepted(&shell, "true");
        }
    };
    for (pattern, n) in [(PLAIN[0].1, 1000), (PLAIN[1].1, 100), (PLAIN[1].1, 10_000)] {
        for (at, (_, rows)) in CONTRADICTIONS.into_iter().enumerate() {
            accepts(pattern(n, 12, rng).planted(&rows(rng), rng).unwrap().instance(at % 2 == 0));
        }
    }
    assert!(shell.read("board.opb").lines().count() < 1000);
    for seed in 0..12 {
        accepts(hard_block_in([100, 10_000][seed as usize % 3 / 2], seed).1);
    }
}

#[test]
#[ignore = "needs veripb on the path"]
fn reductions_are_accepted_with_each_kind_of_proof_inside() {
    let (shell, mut seen) = (Shell::new(), std::collections::BTreeMap::new());
    for (method, board, evidence) in crate::reduction::reductions() {
        let count = seen.entry((method, board.n() > 12)).or_insert(0);
        *count += 1;
        if *count <= 6 {
            let mut file = serde_json::json!(evidence);
            (file["format"], file["verdict"]) = (9.into(), "not-completable".into());
            file["instance"] = serde_json::json!(board);
            shell.write("proof.json", file.to_string());
            is_accepted(&shell, "true");
        }
    }
    assert!(seen.len() >= 4, "{seen:?}");
}

/// A queen in the first square leaves a block that has no completion.
#[test]
#[ignore = "needs veripb on the path"]
fn a_core_within_a_first_completion_is_accepted() {
    let shell = Shell::new();
    let squares = (4..=6).flat_map(|row| (1..=13).map(move |column| (row, column)));
    let blocked = squares.filter(|(_, column)| ![1, 10, 11, 12].contains(column));
    let board = Instance::new(13).unwrap().with_blocked(blocked).unwrap();
    shell.write("board.json", serde_json::json!(board).to_string());
    shell.expect(0, "nqc first board.json --evidence first.json");
    let mut file: serde_json::Value = serde_json::from_str(&shell.read("first.json")).unwrap();
    for refutation in [
        serde_json::json!({"case_tree": {"steps": "x", "covers": []}}),
        serde_json::json!({"case_tree": {"steps": "-22 . p0:0 x", "covers": []}}),
        serde_json::json!({"sat_proof": {"encoding": "product", "drat": "-1 0\n-2 0\n0\n"}}),
    ] {
        let core = serde_json::json!({"rows": [4, 5, 6], "columns": [], "refutation": refutation});
        file["first"]["earlier"][0]["refutation"] = serde_json::json!({"core": core});
        shell.write("proof.json", file.to_string());
        is_accepted(&shell, "true");
    }
}

#[test]
#[ignore = "needs veripb on the path"]
fn a_proof_for_another_board_is_rejected() {
    let shell = Shell::new();
    for stored in ["1/case-tree", "1/cover", "1/sat", "2/sums", "2/leaves"] {
        is_accepted(
            &shell,
            &format!("cp $REPO/tests/stored/format-{stored}.evidence.json proof.json"),
        );
        let mut file: serde_json::Value = serde_json::from_str(&shell.read("proof.json")).unwrap();
        file["instance"]["queens"].as_array_mut().unwrap().pop().unwrap();
        shell.write("other.json", file["instance"].to_string());
        shell.expect(0, "nqc export other.json -o board.opb");
        // With the right number of constraints, the steps themselves must fail.
        let count = "$(sed -n '1s/.* //p' board.opb)";
        let ran = shell.run(&format!("sed -i \"2s/.*/f {count} ;/\" proof.pbp && {CHECK}"));
        assert!(ran.code != 0 && !ran.out.contains("VERIFIED"), "{stored}: {ran:?}");
    }
}

#[test]
#[ignore = "needs veripb on the path"]
fn first_completions_are_accepted() {
    let shell = Shell::new();
    for arguments in ["-n 1", "-n 4 --queens '[2, 4, 1, 3]'", "-n 8 --queens b4", "-n 31", "-n 40"]
    {
        is_accepted(&shell, &format!("nqc first {arguments} --evidence proof.json"));
    }
}

/// Three rows share three columns, so a queen in the first of these leaves too few. The other lines are long.
#[test]
#[ignore = "needs veripb on the path"]
fn a_sat_proof_within_a_first_completion_is_accepted() {
    let shell = Shell::new();
    let squares = (35..=37).flat_map(|row| (1..=37).map(move |column| (row, column)));
    let blocked = squares.filter(|(_, column)| ![1, 10, 20].contains(column));
    shell.write(
        "board.json",
        serde_json::json!(Instance::new(37).unwrap().with_blocked(blocked).unwrap()).to_string(),
    );
    shell.expect(0, "nqc first board.json --evidence proof.json");
    shell
        .expect(0, "nqc solve board.json --queens 1,1 --search sat --no-cover --evidence sat.json");
    let [mut file, sat] = ["proof.json", "sat.json"]
        .map(|name| serde_json::from_str::<serde_json::Value>(&shell.read(name)).unwrap());
    file["first"]["earlier"][0]["refutation"] = serde_json::json!({"sat_proof": sat["sat_proof"]});
    shell.write("proof.json", file.to_string());
    is_accepted(&shell, "true");
    assert!(shell.read("proof.pbp").contains(": x"), "no helper variable was defined");
}

#[test]
#[ignore = "needs veripb on the path"]
fn a_later_completion_is_rejected() {
    let shell = Shell::new();
    is_accepted(&shell, "nqc first -n 8 --evidence proof.json");
    let mut file: serde_json::Value = serde_json::from_str(&shell.read("proof.json")).unwrap();
    file["first"]["completion"] = serde_json::json!([1, 6, 8, 3, 7, 4, 2, 5]);
    shell.write("later.json", file.to_string());
    shell.expect(1, "nqc export later.json -o later.pbp");
    let ran = shell.run(&format!("nqc export later.json -o board.opb && echo exported && {CHECK}"));
    assert!(
        ran.code != 0 && ran.out.contains("exported") && !ran.out.contains("VERIFIED"),
        "{ran:?}"
    );
}

#[test]
fn the_formula_of_a_first_completion_holds_for_exactly_the_earlier_ones() {
    let (shell, all) = (Shell::new(), all_completions(&Instance::new(7).unwrap()));
    shell.expect(0, "nqc first -n 7 --evidence proof.json");
    let mut file: serde_json::Value = serde_json::from_str(&shell.read("proof.json")).unwrap();
    for bound in all.iter().step_by(13) {
        file["first"]["completion"] = serde_json::json!(bound);
        shell.write("claim.json", file.to_string());
        let formula = shell.expect(0, "nqc export claim.json --to opb").out;
        for columns in &all {
            let holds = |constraint: &str| {
                let (terms, least) = constraint.trim_end_matches(" ;").split_once(" >= ").unwrap();
                let words: Vec<_> = terms.split(' ').collect();
                let is_queen = |name: &str| {
                    let id = name[1..].parse::<usize>().unwrap() - 1;
                    columns[id / 7] as usize == id % 7 + 1
                };
                let values = words
                    .chunks(2)
                    .filter(|term| is_queen(term[1]))
                    .map(|term| term[0].parse::<i32>().unwrap());
                values.sum::<i32>() >= least.parse().unwrap()
            };
            assert_eq!(
                formula.lines().filter(|line| !line.starts_with('*')).all(holds),
                columns < bound
            );
        }
    }
}

#[test]
fn only_a_refutation_that_holds_is_exported() {
    let shell = Shell::new();
    shell.refuses("nqc export -n 3 --to pbp", &["--evidence"]);
    shell.refuses("nqc solve -n 8 --evidence a.json; nqc export a.json --to pbp", &["refutation"]);
    let damage =
        "sed 's/\"denominator\":/&9/' $REPO/tests/stored/format-1/cover.evidence.json > bad.json";
    shell.expect(1, &format!("{damage}; nqc export bad.json -o bad.pbp"));
    assert!(!shell.path("bad.pbp").exists());
}
