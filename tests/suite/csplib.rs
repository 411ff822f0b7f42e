//! The published answers of CSPLib problems 079 and 080, read from `../shared/csplib` or `$CSPLIB`.

use crate::common;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;

/// Checks every `step`-th row of the answers, and returns how many that were.
fn sweep(step: usize, flags: &[&str], is_wanted: impl Fn(&str) -> bool) -> usize {
    let folder = std::env::var_os("CSPLIB")
        .map_or(common::repository().join("../shared/csplib"), PathBuf::from);
    let answers =
        std::fs::read_to_string(folder.join("answers.tsv")).expect("the CSPLib sample is missing");
    let mut by_diagonals: BTreeMap<&str, Vec<(&str, &str)>> = BTreeMap::new();
    for row in answers.lines().skip(1).filter(|row| is_wanted(row)).step_by(step) {
        let [file, diagonals, verdict] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("bad row {row}")
        };
        by_diagonals.entry(diagonals).or_default().push((file, verdict));
    }
    for (diagonals, rows) in &by_diagonals {
        let mut solve = Command::new(env!("CARGO_BIN_EXE_nqc"));
        solve
            .current_dir(&folder)
            .args(["solve", "--json"])
            .args(flags)
            .args(rows.iter().map(|row| row.0));
        if !diagonals.is_empty() {
            solve.args(["--diagonals", diagonals]);
        }
        let output = String::from_utf8(solve.output().unwrap().stdout).unwrap();
        assert_eq!(output.lines().count(), rows.len());
        for (line, (file, verdict)) in output.lines().zip(rows) {
            assert_eq!(
                serde_json::from_str::<serde_json::Value>(line).unwrap()["verdict"],
                *verdict,
                "{file} {diagonals}"
            );
        }
    }
    by_diagonals.values().map(Vec::len).sum()
}

#[test]
#[ignore = "needs the CSPLib sample"]
fn csplib_every_published_answer_is_matched() {
    let rows = sweep(1, &[], |_| true);
    println!("{rows} published answers matched");
    assert!(rows > 5000);
}

#[test]
#[ignore = "needs the CSPLib sample"]
fn csplib_sat_matches_the_smaller_ones() {
    let is_small =
        |row: &str| ["diag-10", "diag-15", "queens.28"].iter().any(|family| row.contains(family));
    assert!(sweep(5, &["--search", "sat", "--no-cover"], is_small) > 300);
}
