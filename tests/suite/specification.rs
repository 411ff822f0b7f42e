//! The sample files of `docs/evidence.md`, one for each rule.

use crate::common::repository;
use queens_completion::{Options, verify_file};
use std::ffi::OsStr;

#[test]
fn each_sample_is_accepted_or_rejected_as_its_folder_says() {
    for (folder, is_sound) in [("valid", true), ("tolerated", true), ("invalid", false)] {
        let entries = std::fs::read_dir(repository().join("tests/evidence").join(folder)).unwrap();
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.retain(|path| path.extension() == Some(OsStr::new("json")));
        assert!(paths.len() > 10);
        for path in paths {
            let checked = verify_file(&path, &Options::default());
            assert_eq!(checked.is_ok_and(|checked| checked.proves.is_some()), is_sound, "{path:?}");
        }
    }
}
