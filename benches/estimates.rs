//! `estimate` against Knuth's estimator, and how often its interval holds the exact count. All on one thread.
//! `speed` or `coverage` as an argument picks one part, and `SEED=K` draws other boards.

#[path = "support/knuth.rs"]
mod knuth;

use fearless_simd::{Level, dispatch};
use queens_completion::construct::{RandomKind, central, random};
use queens_completion::{Instance, Options, count, estimate};
use std::time::Duration;

/// Counting a board of the coverage test may take this long, and estimating it a small part of that.
const TIME_TO_COUNT: Duration = Duration::from_secs(2);
const TIME_TO_ESTIMATE: Duration = Duration::from_millis(300);
const BOARDS_PER_FAMILY: usize = 24;

fn main() {
    let picked: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_picked = |part: &str| picked.is_empty() || picked.iter().any(|word| word == part);
    let seed = std::env::var("SEED").map_or(1000, |text| text.parse().expect("SEED is a number"));
    if is_picked("speed") {
        [27, 60].into_iter().for_each(|n| compare_speed(n, seed));
        let found = estimate(&empty(1000), &within(Duration::from_secs(60), seed));
        println!("n = 1000 in a minute: {}", found.reason);
    }
    if is_picked("coverage") {
        measure_coverage(seed);
    }
}

fn empty(n: u32) -> Instance {
    Instance::new(n).expect("it is small")
}

fn within(time: Duration, seed: u64) -> Options {
    let mut options = Options::default();
    (options.threads, options.time_limit, options.seed) = (1, Some(time), seed);
    options
}

/// The time for a given width goes with the square of the width that a fixed time gives.
fn compare_speed(n: u32, first_seed: u64) {
    const ROUNDS: u64 = 10;
    let (time, mut squares) = (Duration::from_secs(1), [0.0; 2]);
    for seed in first_seed..first_seed + ROUNDS {
        let (_, error) = dispatch!(Level::new(), _ => knuth::estimate(n, time, seed));
        let [low, high] =
            estimate(&empty(n), &within(time, seed)).log10_interval.expect("it is easy");
        squares[0] += (1.96 * error).powi(2);
        squares[1] += ((high - low) / 2.0 * std::f64::consts::LN_10).powi(2);
    }
    let [theirs, ours] = squares.map(|sum| 100.0 * (sum / ROUNDS as f64).sqrt());
    let ratio = squares[0] / squares[1];
    println!(
        "n = {n} in a second: Knuth {theirs:.2}% either way, nqc {ours:.2}%; {ratio:.0} times less time"
    );
}

fn measure_coverage(first_seed: u64) {
    let families = [
        (RandomKind::Placement, 19, 2),
        (RandomKind::Placement, 30, 11),
        (RandomKind::Placement, 100, 72),
        (RandomKind::Placement, 300, 260),
        (RandomKind::Diagonals, 20, 14),
        (RandomKind::Diagonals, 22, 19),
        (RandomKind::Blocked, 22, 230),
        (RandomKind::Allowed, 40, 325),
        (RandomKind::Allowed, 52, 400),
    ];
    println!(
        "| family | intervals | that hold the count | counted exactly | no interval | median width |"
    );
    println!("| --- | --- | --- | --- | --- | --- |");
    for (kind, n, m) in families {
        let boards =
            (first_seed..first_seed + 400).filter_map(|seed| random(kind, n, m, seed).ok());
        cover(&format!("{kind:?}, n = {n}, m = {m}"), boards, first_seed);
    }
    // One queen more would block each of these, or nearly.
    let tight = (first_seed..first_seed + 400).filter_map(|seed| {
        let (n, spot) = (29 + seed as u32 % 3, seed as u32 / 3);
        let mut queens = central(n, 7).ok()?.queens().to_vec();
        queens.remove(spot as usize % 7);
        let extra = random(RandomKind::Placement, n, 2, seed).ok()?;
        empty(n).with_queens([&queens, extra.queens()].concat()).ok()
    });
    cover("six central queens and two others, n = 29 to 31", tight, first_seed);
    for p in [11, 13, 17, 25] {
        let runs = std::iter::repeat_n((blocks(p), 4u64.pow(p)), 3 * BOARDS_PER_FAMILY);
        cover_known(&format!("{p} independent 6 x 6 blocks"), runs, first_seed);
    }
}

/// No square of one block attacks a square of another if p is coprime to 6, and each has 4 solutions.
fn blocks(p: u32) -> Instance {
    let square = |at: u32| (at / 36, at / 6 % 6, at % 6);
    let squares = (0..36 * p).map(square).map(|(t, i, j)| (p * i + t + 1, p * j + 2 * t % p + 1));
    empty(6 * p).with_allowed(squares).expect("they are on the board")
}

/// Over the first boards that have a completion and can be counted, until enough have got an interval.
fn cover(name: &str, boards: impl Iterator<Item = Instance>, first_seed: u64) {
    let counted = |board| {
        let known = count(&board, &within(TIME_TO_COUNT, 0)).filter(|&known| known > 0)?;
        Some((board, known))
    };
    cover_known(name, boards.filter_map(counted), first_seed);
}

fn cover_known(name: &str, boards: impl Iterator<Item = (Instance, u64)>, first_seed: u64) {
    let (mut widths, mut held, mut exact, mut without) = (Vec::new(), 0, 0, 0);
    for (seed, (board, known)) in (first_seed..).zip(boards) {
        let found = estimate(&board, &within(TIME_TO_ESTIMATE, seed));
        match (found.count, found.log10_interval) {
            (Some(counted), _) => {
                assert_eq!(counted, known);
                exact += 1;
            }
            (None, None) => without += 1,
            (None, Some([low, high])) => {
                held += usize::from((low..=high).contains(&(known as f64).log10()));
                widths.push(100.0 * (10f64.powf((high - low) / 2.0) - 1.0));
            }
        }
        if widths.len() == BOARDS_PER_FAMILY || without == 2 * BOARDS_PER_FAMILY {
            break;
        }
    }
    widths.sort_by(f64::total_cmp);
    let median = widths.get(widths.len() / 2).copied().unwrap_or(f64::NAN);
    println!("| {name} | {} | {held} | {exact} | {without} | {median:.1}% |", widths.len());
}
