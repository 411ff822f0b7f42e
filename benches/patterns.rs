//! Prints boards of `support/patterns.rs` for the Python benchmarks. Each line has a name, the right
//! verdict and the instance, between tabs. The arguments are `tuning`, `held-out` or `planted`, and the largest n.

#[path = "support/patterns.rs"]
mod patterns;

use patterns::{Board, CONTRADICTIONS, HELD_OUT, PLAIN, Pattern, TUNING, random};
use queens_completion::Verdict;

fn print(name: &str, verdict: Verdict, board: &Board, is_transposed: bool) {
    let text =
        serde_json::to_string(&board.instance(is_transposed)).expect("a board can be written");
    println!("{name}\t{verdict}\t{text}");
}

/// Each pattern in several sizes, and each of those boards again with the next contradiction.
fn print_patterns(patterns: &[(&str, Pattern)], seed: u64, max_n: u32) {
    let (rng, mut contradictions) = (&mut random(seed), CONTRADICTIONS.iter().cycle());
    for (name, pattern) in patterns {
        for n in [100, 1000, 10_000].into_iter().filter(|&n| n <= max_n) {
            for (room, (fault, rows)) in [3, 5, 8, 16].into_iter().zip(&mut contradictions) {
                let (board, name) =
                    (pattern(n, room, rng), format!("{name}, n = {n}, room {room}"));
                print(&name, Verdict::Completable, &board, false);
                if let Some(planted) = board.planted(&rows(rng), rng) {
                    print(
                        &format!("{name}, {fault}"),
                        Verdict::NotCompletable,
                        &planted,
                        room == 5,
                    );
                }
            }
        }
    }
}

/// Each plain board is followed by itself with each contradiction, in rows and then in columns.
fn print_planted(seed: u64, max_n: u32) {
    let rng = &mut random(seed);
    for (name, pattern) in PLAIN {
        for n in [300, 3000, 30_000, 100_000].into_iter().filter(|&n| n <= max_n) {
            let (board, name) = (pattern(n, 20, rng), format!("{name}, n = {n}"));
            print(&name, Verdict::Completable, &board, false);
            for (fault, rows) in CONTRADICTIONS {
                let planted = board.clone().planted(&rows(rng), rng).expect("the board is large");
                print(&format!("{name}, {fault}"), Verdict::NotCompletable, &planted, false);
                print(
                    &format!("{name}, {fault}, transposed"),
                    Verdict::NotCompletable,
                    &planted,
                    true,
                );
            }
        }
    }
}

fn main() {
    let seed = std::env::var("SEED").ok().and_then(|seed| seed.parse().ok()).unwrap_or(5000);
    let max_n = std::env::args().nth(2).and_then(|n| n.parse().ok()).unwrap_or(u32::MAX);
    match std::env::args().nth(1).as_deref() {
        Some("tuning") => print_patterns(&TUNING, seed, max_n),
        Some("held-out") => print_patterns(&HELD_OUT, seed, max_n),
        Some("planted") => print_planted(seed, max_n),
        _ => eprintln!("this only prints boards for benches/structured.py"),
    }
}
