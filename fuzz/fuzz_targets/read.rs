//! No input makes a reader panic, or gives a queen off its board.
#![no_main]

use queens_completion::{Base, ReadOptions, read_instances};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Fuzzing with a size and a base reaches prefixes and flattened boards.
    let mut sized = ReadOptions::default();
    (sized.n, sized.base) = (Some(4), Some(Base::Zero));
    for options in [ReadOptions::default(), sized] {
        for instance in read_instances(bytes, &options).take(100).flatten() {
            assert!(instance.queens().iter().all(|queen| (1..=instance.n()).contains(&queen.row)));
        }
    }
});
