//! The speed targets, each as a ratio of two times taken in this run.
//!
//! `cargo bench --bench ratios -- NAME...` runs some of: dense, sparse, counting, threads, certificate.

#[path = "support/baseline.rs"]
mod baseline;
#[path = "support/decimation.rs"]
mod decimation;

use queens_completion::construct::{RandomKind, best, random};
use queens_completion::{
    Instance, Options, Search, Stage, Verdict, count, first, read_instance, solve,
};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

fn main() {
    let names: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| wanted == name);
    // `cargo test --benches` runs this too, without the flag.
    if !std::env::args().any(|word| word == "--bench") {
        return;
    }
    if is_wanted("dense") {
        dense();
    }
    if is_wanted("sparse") {
        sparse();
    }
    if is_wanted("counting") {
        counting();
    }
    if is_wanted("threads") {
        threads();
    }
    #[cfg(feature = "highs")]
    if is_wanted("certificate") {
        certificate::compare();
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

fn options(search: Search, threads: usize) -> Options {
    let mut options = Options::default();
    (options.search, options.threads) = (search, threads);
    options
}

/// Random boards with k free squares a row. Tuning used seeds below 100.
fn sparse() {
    const SEEDS: std::ops::Range<u64> = 7000..7005;
    const LIMIT: Duration = Duration::from_secs(5);
    let mut settings = options(Search::Auto, 1);
    settings.time_limit = Some(LIMIT);
    for (n, k) in [150, 1000, 10_000].into_iter().flat_map(|n| [9, 12, 20, 50].map(|k| (n, k))) {
        let (mut seconds, mut failures, mut least) = ([0.0; 2], [0; 2], f64::INFINITY);
        for seed in SEEDS {
            let board = random(RandomKind::Allowed, n, (k * n).into(), seed).unwrap();
            let plain = timed(|| decimation::completes(&board, Instant::now() + LIMIT));
            let ours = timed(|| solve(&board, &settings).verdict == Verdict::Completable);
            for (at, (is_completed, time)) in [plain, ours].into_iter().enumerate() {
                seconds[at] += time;
                failures[at] += u32::from(!is_completed);
            }
            least = least.min(plain.1 / ours.1);
        }
        println!(
            "sparse n = {n}, k = {k}: decimation {:.4} s ({} not completed), nqc {:.4} s ({}), ratio {:.1}, least {least:.1}",
            seconds[0],
            failures[0],
            seconds[1],
            failures[1],
            seconds[0] / seconds[1]
        );
    }
}

/// CSPLib's diagonals at n = 21, first 19. Tuning used the first half.
fn dense() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/csplib/diagonals");
    if !folder.is_dir() {
        return println!("dense: skipped, because {} is missing", folder.display());
    }
    for ids in [1..=25, 26..=50] {
        let mut seconds = [0.0; 3];
        for id in ids.clone() {
            let mut export = Command::new(env!("CARGO_BIN_EXE_nqc"));
            export
                .args(["export", "--to", "json", "--diagonals", "19"])
                .arg(folder.join(format!("diag-21-4-{id}.param")));
            let instance = read_instance(export.output().unwrap().stdout).unwrap();
            let by = |search| {
                timed(|| solve(&instance, &options(search, 1)).verdict == Verdict::Completable)
            };
            let runs =
                [timed(|| baseline::is_completable(&instance)), by(Search::Cp), by(Search::Auto)];
            for (total, (answer, time)) in seconds.iter_mut().zip(runs) {
                assert_eq!(answer, runs[0].0, "instance {id}");
                *total += time;
            }
        }
        let [baseline, cp, auto] = seconds;
        println!(
            "dense {ids:?}: baseline {baseline:.2} s, cp {cp:.3} s ({:.0}x), auto {auto:.3} s ({:.0}x)",
            baseline / cp,
            baseline / auto
        );
    }
}

fn counting() {
    for n in [15, 16, 17] {
        let (expected, baseline) = timed(|| baseline::count_solutions(n));
        let (counted, ours) =
            timed(|| count(&Instance::new(n).unwrap(), &options(Search::Auto, 1)));
        assert_eq!(counted, Some(expected));
        println!(
            "counting n = {n}: baseline {baseline:.2} s, count {ours:.3} s ({:.0}x)",
            baseline / ours
        );
    }
}

/// Refutations of random diagonals at n = 24, on one thread and on two. The LP search needs only
/// milliseconds for them, so they are also refuted without it.
fn threads() {
    let diagonals = (0..40).map(|seed| random(RandomKind::Diagonals, 24, 22, seed).unwrap());
    let is_refuted_by_search = |instance: &Instance| {
        let outcome = solve(instance, &options(Search::Auto, 1));
        (outcome.verdict, outcome.decided_by) == (Verdict::NotCompletable, Some(Stage::Cp))
    };
    let instances: Vec<_> = diagonals.filter(is_refuted_by_search).collect();
    let compare = |name: &str, seconds_on: &dyn Fn(usize) -> f64| {
        let [one, two] = [1, 2].map(seconds_on);
        println!(
            "threads: {name}: one thread {one:.3} s, two threads {two:.3} s ({:.2}x)",
            one / two
        );
    };
    for use_cover in [true, false] {
        compare(&format!("{} refutations, covers {use_cover}", instances.len()), &|threads| {
            let mut options = options(Search::Auto, threads);
            options.use_cover = use_cover;
            instances.iter().map(|instance| solve(instance, &options).seconds).sum()
        });
    }
    compare("first at n = 95, 105 and 113", &|threads| {
        let boards = [95, 105, 113].map(|n| Instance::new(n).unwrap());
        boards.iter().map(|board| first(board, &options(Search::Auto, threads)).seconds).sum()
    });
    let sparse = |n, count, seed| random(RandomKind::Allowed, n, count, seed).unwrap();
    let blocker = best(4100).unwrap();
    let less_one = |at: usize| {
        let queens = [&blocker.queens()[..at], &blocker.queens()[at + 1..]].concat();
        Instance::new(4100).unwrap().with_queens(queens).unwrap()
    };
    for (name, boards) in [
        (
            "sparse, n = 3000, k = 8.5",
            Vec::from_iter((7000..7005).map(|seed| sparse(3000, 25_500, seed))),
        ),
        ("sparse, n = 100,000, k = 20", vec![sparse(100_000, 2_000_000, 7000)]),
        ("the best blocker less one queen, n = 4100", Vec::from_iter([0, 300, 600].map(less_one))),
    ] {
        compare(name, &|threads| {
            boards.iter().map(|board| solve(board, &options(Search::Auto, threads)).seconds).sum()
        });
    }
}

#[cfg(feature = "highs")]
mod certificate {
    use super::{options, timed};
    use good_lp::solvers::highs::{HighsSolverType, highs};
    use good_lp::{Expression, ProblemVariables, Solution, SolverModel, variable};
    use queens_completion::construct::{RandomKind, central, random};
    use queens_completion::{CoverMethod, Instance, Search, Square, Verdict, certify};

    const N: u32 = 1001;

    /// Scaling, with its exact check, against the interior point method on the paper's full LP.
    pub fn compare() {
        let paper = central(N, 217).unwrap();
        let (total, interior_point) = full_lp(&paper);
        println!(
            "certificate: HiGHS interior point on (1001, 217): total {total:.6} in {interior_point:.1} s"
        );
        let moved = |queens: &[Square], down: u32, right: u32| {
            Instance::new(N)
                .unwrap()
                .with_queens(queens.iter().map(|queen| (queen.row + down, queen.column + right)))
                .unwrap()
        };
        let larger = central(N, 229).unwrap();
        let thinned: Vec<_> =
            larger.queens().iter().copied().filter(|queen| queen.row % 40 != 0).collect();
        let placements = [
            ("the paper's 217", paper.clone()),
            (
                "a random 219 in the centre",
                moved(random(RandomKind::Placement, 219, 219, 1).unwrap().queens(), 391, 391),
            ),
            ("the paper's 229, moved by (12, 5)", moved(larger.queens(), 12, 5)),
            ("the paper's 229 less 6", moved(&thinned, 0, 0)),
            (
                "the paper's 217 and 3 more",
                paper.with_queens([(1, 300), (900, 20), (700, 990)]).unwrap(),
            ),
        ];
        let mut scaling = options(Search::Auto, 1);
        scaling.cover_method = CoverMethod::Scaling;
        for (name, instance) in placements {
            let (outcome, seconds) = timed(|| certify(&instance, &scaling));
            assert!(
                outcome.verdict == Verdict::NotCompletable && outcome.cover().is_some(),
                "{name}"
            );
            println!(
                "certificate: scaling on {name}: {seconds:.4} s ({:.0}x)",
                interior_point / seconds
            );
        }
    }

    /// The least total, and the time without building the model.
    fn full_lp(instance: &Instance) -> (f64, f64) {
        let lines = |i: u32, j: u32| {
            [i - 1, N + j - 1, 3 * N + j - i - 1, 4 * N + i + j - 3].map(|line| line as usize)
        };
        let mut is_open = vec![true; 6 * N as usize - 2];
        instance
            .queens()
            .iter()
            .flat_map(|queen| lines(queen.row, queen.column))
            .for_each(|line| is_open[line] = false);
        let mut problem = ProblemVariables::new();
        let weights = problem.add_vector(variable().min(0), is_open.len());
        let total: Expression = weights.iter().sum();
        let mut model =
            highs(problem.minimise(&total)).set_solver(HighsSolverType::Ipm).set_threads(1);
        for square in (1..=N).flat_map(|i| (1..=N).map(move |j| lines(i, j))) {
            if square.iter().all(|&line| is_open[line]) {
                model.add_constraint(
                    square.iter().map(|&line| weights[line]).sum::<Expression>().geq(1),
                );
            }
        }
        let (solution, seconds) = timed(|| model.solve().unwrap());
        (solution.eval(&total), seconds)
    }
}
