//! `nqc theorem --coq`, and what Coq makes of its files.

use crate::common::{Shell, repository};

#[test]
fn the_stored_witness_is_what_the_command_writes() {
    let shell = Shell::new();
    shell.expect(0, "nqc theorem --coq Stored.v");
    let stored = std::fs::read_to_string(repository().join("proof/Stored.v")).unwrap();
    assert!(shell.read("Stored.v") == stored, "run: nqc theorem --coq proof/Stored.v");
}

#[test]
fn a_bound_that_the_proof_cannot_take_writes_no_file() {
    let shell = Shell::new();
    shell.expect(1, "nqc theorem -t 0.2117 --coq bound.v");
    shell.refuses("nqc theorem -t 0.5 --coq bound.v", &["up to 0.3"]);
    shell.refuses("nqc theorem -t 0.2118000000001 --coq bound.v", &["12 digits"]);
    shell.refuses("nqc theorem --coq missing/bound.v", &["missing/bound.v"]);
    assert!(!shell.path("bound.v").exists());
}

#[test]
#[ignore = "needs coqc on the path"]
fn coq_accepts_the_bound_of_a_new_seed_and_no_damaged_copy() {
    let shell = Shell::new();
    shell.expect(0, "nqc hunt --seed-size 20 --rounds 2 -o seed.json");
    shell.expect(0, "nqc theorem seed.json -t 0.215 --coq good.v");
    let good = shell.read("good.v");
    let after = |marker: &str| good.split_once(marker).unwrap().1;
    let first: u64 = after("forall n, ").split(' ').next().unwrap().parse().unwrap();
    let first_column = after(":= [\n  [\n  ").split(';').next().unwrap();
    let proof = after("* n.\n").lines().next().unwrap();
    let damages = [
        ("earlier", format!("forall n, {first} "), format!("forall n, {} ", first - 1)),
        ("stronger", "215 * n".into(), "211 * n".into()),
        ("seed", format!("[\n  {first_column};"), "[\n  0;".into()),
        ("admitted", proof.into(), "Admitted.".into()),
    ];
    for (name, sound, damaged) in &damages {
        shell.write(&format!("{name}.v"), good.replacen(sound, damaged, 1));
    }
    let out = shell.expect(1, "$REPO/scripts/proof.sh *.v").out;
    assert!(out.contains("good.v: accepted") && out.contains("<= 215 * n"), "{out}");
    for (name, ..) in damages {
        assert!(out.contains(&format!("{name}.v: REJECTED")), "{name}: {out}");
    }
}
