//! The sample files of `docs/evidence.md`, one for each rule.

use crate::common::repository;
use queens_completion::{Options, verify_file};
use std::collections::BTreeMap;

/// For each sample of the folder, why it is rejected, if it is.
fn rejections(folder: &str) -> BTreeMap<String, Option<String>> {
    let mut all = BTreeMap::new();
    for entry in std::fs::read_dir(repository().join("tests/evidence").join(folder)).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "json") {
            let rejection = match verify_file(&path, &Options::default()) {
                Ok(checked) => checked.proves.is_none().then_some(checked.reason),
                Err(error) => Some(error.to_string().replace(&*path.to_string_lossy(), "")),
            };
            all.insert(path.file_name().unwrap().to_string_lossy().into_owned(), rejection);
        }
    }
    assert!(all.len() > 10);
    all
}

#[test]
fn each_valid_sample_is_accepted() {
    for (name, rejection) in rejections("valid") {
        assert_eq!(rejection, None, "{name}");
    }
}

#[test]
fn each_invalid_sample_is_rejected_for_its_own_cause() {
    let table = repository().join("tests/evidence/invalid/causes.tsv");
    let table = std::fs::read_to_string(table).unwrap();
    let causes: BTreeMap<_, _> = table.lines().map(|row| row.split_once('\t').unwrap()).collect();
    let rejections = rejections("invalid");
    assert!(rejections.keys().eq(causes.keys()), "each sample needs a row in causes.tsv");
    for ((name, rejection), cause) in rejections.iter().zip(causes.values()) {
        let is_for_cause = rejection.as_ref().is_some_and(|words| words.contains(cause));
        assert!(is_for_cause, "{name}: {rejection:?} lacks {cause:?}");
    }
}
