//! The checker's crate has no solver among its dependencies, and the checker calls no helper of theirs.

use crate::common::repository;
use std::fs;
use std::path::Path;

/// Without its tests, which may use anything.
fn source(path: impl AsRef<Path>) -> String {
    let text = fs::read_to_string(repository().join("crates/check").join(path)).unwrap();
    text.split("#[cfg(test)]").next().unwrap().replace(".lines()", "")
}

#[test]
fn the_checker_depends_on_plumbing_alone() {
    let manifest = source("Cargo.toml");
    let listed = manifest.split("[dependencies]\n").nth(1).unwrap().lines();
    let names = listed.map_while(|line| line.split_once(['.', ' '])).map(|(name, _)| name);
    let plumbing =
        "either encoding_rs fearless_simd num-rational rayon serde serde_json tempfile thiserror";
    assert_eq!(Vec::from_iter(names).join(" "), plumbing);
}

#[test]
fn the_checker_calls_none_of_the_helpers_that_the_solvers_use() {
    let for_solvers = |path| source(path).split_once("calls none of these").unwrap().1.to_owned();
    let shared =
        ["src/board/instance.rs", "src/board/square.rs", "src/evidence/cover.rs"].map(for_solvers);
    let blocks = shared.iter().flat_map(|text| text.split("\n}\n").next());
    let functions = blocks.flat_map(|block| block.split(" fn ").skip(1));
    let helpers: Vec<_> = functions.flat_map(|rest| rest.split('(').next()).collect();
    assert!(helpers.contains(&"lines") && helpers.contains(&"totals_less_than"));
    let mut paths = vec![repository().join("crates/check/src/verify")];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = source(&path);
        for import in text.split("crate::board::").skip(1) {
            let plain_data = ["Instance;", "Square;", "{Instance, Square};"];
            assert!(plain_data.iter().any(|own| import.starts_with(own)), "{path:?}: {import:.40}");
        }
        for helper in &helpers {
            for owner in [".", "Instance::", "Square::", "Cover::"] {
                assert!(!text.contains(&format!("{owner}{helper}(")), "{path:?} calls {helper}");
            }
        }
    }
}
