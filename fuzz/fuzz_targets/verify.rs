//! No evidence makes the checker panic, or accept a verdict that the solver contradicts.
#![no_main]

use queens_completion::{Options, read_evidence, solve, verify};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Large boards add only time.
    if let Ok((instance, evidence)) = read_evidence(bytes)
        && instance.n() <= 200
        && let Ok(verdict) = verify(&instance, &evidence)
        && instance.n() <= 14
    {
        assert_eq!(solve(&instance, &Options::default()).verdict, verdict);
    }
});
