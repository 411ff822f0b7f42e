//! `map` against one `solve` for each free square, both on one thread. `SEED=K` draws other boards,
//! `BOARDS=K` so many of each family, and `ONLY='Blocked|Central'` picks families.

use queens_completion::construct::{RandomKind, central, random};
use queens_completion::{Instance, Options, Verdict, map, solve};
use std::time::{Duration, Instant};

const TARGET_RATIO: f64 = 10.0;
const TIME_LIMIT: Duration = Duration::from_secs(20);
/// Of more squares, an even sample is solved.
const MAX_SOLVES: usize = 700;

fn main() {
    let (seed, boards_per_family) = (setting("SEED", 1000), setting("BOARDS", 5));
    let mut options = Options::default();
    (options.threads, options.time_limit) = (1, Some(TIME_LIMIT));
    let families = [
        (RandomKind::Placement, 30, &[1, 5, 10, 13, 16, 19][..]),
        (RandomKind::Placement, 100, &[1, 25, 50, 70, 76, 80, 84]),
        (RandomKind::Blocked, 30, &[450, 600, 650, 675, 700]),
        (RandomKind::Blocked, 100, &[5000, 7500, 8200]),
        (RandomKind::Diagonals, 30, &[10, 15, 20]),
        (RandomKind::Diagonals, 100, &[20, 40, 55]),
    ];
    for (kind, n, counts) in families {
        for &count in counts {
            let name = format!("{kind:?}, n = {n}, m = {count}");
            if !is_picked(&name) {
                continue;
            }
            let drawn = (seed..seed + 40 * boards_per_family)
                .filter_map(|seed| random(kind, n, count, seed).ok());
            let completable =
                drawn.filter(|board| solve(board, &options).verdict == Verdict::Completable);
            let boards: Vec<_> = completable.take(boards_per_family as usize).collect();
            compare(&name, &boards, &options);
        }
    }
    for (n, m) in [(30, 1), (36, 7), (40, 7), (100, 13), (100, 19)] {
        let name = format!("Central, n = {n}, m = {m}");
        if is_picked(&name) {
            compare(&name, &[central(n, m).expect("it fits")], &options);
        }
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a setting is a number"))
}

fn is_picked(name: &str) -> bool {
    std::env::var("ONLY").map_or(true, |only| only.split('|').any(|part| name.contains(part)))
}

fn compare(name: &str, boards: &[Instance], options: &Options) {
    let mut ratios = Vec::new();
    let (mut mapping, mut solving, mut counts) = (0.0, 0.0, [0; 3]);
    for board in boards {
        let squares = map(board, options).expect("it fits");
        mapping += squares.seconds;
        let lists = [&squares.viable, &squares.dead, &squares.undecided];
        for (count, list) in counts.iter_mut().zip(lists) {
            *count += list.len();
        }
        let mut free: Vec<_> = lists.into_iter().flatten().copied().collect();
        free.sort_unstable();
        let sample: Vec<_> = free.iter().step_by(free.len().div_ceil(MAX_SOLVES)).collect();
        let start = Instant::now();
        for &&square in &sample {
            let verdict =
                solve(&board.clone().with_queens([square]).expect("it is on the board"), options)
                    .verdict;
            assert!(
                verdict != Verdict::Completable || squares.dead.binary_search(&square).is_err()
            );
            assert!(
                verdict != Verdict::NotCompletable
                    || squares.viable.binary_search(&square).is_err()
            );
        }
        let seconds = start.elapsed().as_secs_f64() * free.len() as f64 / sample.len() as f64;
        solving += seconds;
        ratios.push(seconds / squares.seconds);
    }
    let [viable, dead, undecided] = counts;
    let worst = ratios.iter().copied().fold(f64::INFINITY, f64::min);
    let misses = ratios.iter().filter(|&&ratio| ratio < TARGET_RATIO).count();
    println!(
        "{name:30} {viable:6} viable {dead:5} dead {undecided:4} undecided   map {:9.2} ms   solves {:10.2} ms   {:6.1}x   worst {worst:5.1}x, {misses} below {TARGET_RATIO}x",
        mapping * 1e3,
        solving * 1e3,
        solving / mapping
    );
}
