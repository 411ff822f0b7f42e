//! The checker takes nothing from the rest of the program but plain data.

use crate::common;
use std::fs;

/// Without its tests, which may use anything.
fn source(path: impl AsRef<std::path::Path>) -> String {
    let text = fs::read_to_string(common::repository().join(path)).unwrap();
    text.split("#[cfg(test)]").next().unwrap().replace(".lines()", "")
}

#[test]
fn the_checker_imports_data_and_calls_none_of_its_logic() {
    let shared =
        ["src/model/board/instance.rs", "src/model/board/square.rs", "src/model/evidence/cover.rs"]
            .map(source)
            .concat();
    let helpers: Vec<_> =
        shared.split("pub(crate) fn ").skip(1).flat_map(|rest| rest.split('(').next()).collect();
    assert!(helpers.contains(&"lines") && helpers.contains(&"totals_less_than"));
    let boards =
        ["model::board::Instance;", "model::board::Square;", "model::board::{Instance, Square};"];
    let mut paths = vec![common::repository().join("src/check")];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = source(&path);
        for import in text.split("crate::").skip(1) {
            let mut allowed = boards.iter().chain(&["model::evidence::", "check::"]);
            assert!(allowed.any(|start| import.starts_with(start)), "{path:?}: {import:.40}");
        }
        for helper in &helpers {
            for owner in [".", "Instance::", "Square::", "Cover::"] {
                assert!(!text.contains(&format!("{owner}{helper}(")), "{path:?} calls {helper}");
            }
        }
    }
}
