//! The microseconds of a small `solve` from Rust, on a line for each board. `python_calls.py` runs it.

use queens_completion::{Options, read_instance, solve};
use std::hint::black_box;
use std::time::Instant;

const CALLS: u32 = 300;
const REPEATS: u32 = 15;

/// The boards are its arguments, or else Nauck's.
fn main() {
    let mut boards: Vec<_> = std::env::args().filter(|word| word.starts_with('{')).collect();
    if boards.is_empty() {
        boards.push(include_str!("../instances/nauck.json").into());
    }
    for text in boards {
        let (instance, options) = (read_instance(text).expect("it is a board"), Options::default());
        let time = |_| {
            let start = Instant::now();
            for _ in 0..CALLS {
                black_box(solve(black_box(&instance), &options));
            }
            start.elapsed() / CALLS
        };
        println!("{}", (0..REPEATS).map(time).min().unwrap_or_default().as_secs_f64() * 1e6);
    }
}
