//! Property tests, for the unit tests and the integration tests alike.

use proptest::prelude::{ProptestConfig, Strategy};
use proptest::test_runner::{RngSeed, TestRunner};
use std::cell::RefCell;

/// A seeded run of so many cases, which leaves no files behind.
pub fn properties(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Like `proptest!`, but `check` can count what it has seen.
pub fn for_all<S: Strategy>(cases: u32, strategy: S, check: impl FnMut(S::Value)) {
    let check = RefCell::new(check);
    let passed = TestRunner::new(properties(cases)).run(&strategy, |value| {
        check.borrow_mut()(value);
        Ok(())
    });
    passed.unwrap_or_else(|failure| panic!("{failure}"));
}
