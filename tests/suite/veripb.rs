//! VeriPB accepts each kind of exported refutation, and rejects it for another board.

use crate::common::Shell;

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
fn only_a_refutation_that_holds_is_exported() {
    let shell = Shell::new();
    shell.refuses("nqc export -n 3 --to pbp", &["--evidence"]);
    shell.refuses("nqc solve -n 8 --evidence a.json; nqc export a.json --to pbp", &["refutation"]);
    let damage =
        "sed 's/\"denominator\":/&9/' $REPO/tests/stored/format-1/cover.evidence.json > bad.json";
    shell.expect(1, &format!("{damage}; nqc export bad.json -o bad.pbp"));
    assert!(!shell.path("bad.pbp").exists());
}
