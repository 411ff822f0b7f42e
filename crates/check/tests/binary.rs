//! `nqc-check` on the sample files of the specification.

use std::path::{Path, PathBuf};
use std::process::Command;

fn samples(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/evidence").join(folder);
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().unwrap() == "json").collect()
}

/// The exit status, and how many files were verified.
fn run(paths: &[PathBuf]) -> (i32, usize) {
    let ran = Command::new(env!("CARGO_BIN_EXE_nqc-check")).args(paths).output().unwrap();
    let verified = String::from_utf8(ran.stdout).unwrap().matches(": verified: ").count();
    (ran.status.code().unwrap(), verified)
}

#[test]
fn it_verifies_every_valid_sample_and_no_invalid_one() {
    let [valid, invalid] = ["valid", "invalid"].map(samples);
    assert!(valid.len() > 30 && invalid.len() > 30);
    assert_eq!(run(&valid), (0, valid.len()));
    assert_eq!(run(&[invalid, valid.clone()].concat()), (1, valid.len()));
}

#[test]
fn no_file_and_a_file_that_is_no_evidence_are_status_2() {
    assert_eq!(run(&[]), (2, 0));
    assert_eq!(
        run(&["Cargo.toml".into(), "missing.json".into(), samples("valid").remove(0)]),
        (2, 1)
    );
}
