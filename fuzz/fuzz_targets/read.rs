//! No input makes a reader panic.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = queens_completion::read_instance(bytes);
});
