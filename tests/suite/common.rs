//! A brute-force oracle, seeded instances, and ways to run `nqc`.

#[path = "../../crates/check/src/properties.rs"]
mod seeded;

#[path = "../../benches/support/patterns.rs"]
pub mod patterns;

pub use seeded::{for_all, properties};

use proptest::collection::vec;
use proptest::prelude::{Just, Strategy, prop};
use queens_completion::{Instance, Options, Search, Square};
use serde_json::Value;
use std::path::{Path, PathBuf};

/// Counts completions straight from the definition.
pub fn oracle(instance: &Instance) -> u64 {
    let mut count = 0;
    each_completion(instance, &mut Vec::new(), &mut |_| {
        count += 1;
        true
    });
    count
}

/// In lexicographic order.
pub fn all_completions(instance: &Instance) -> Vec<Vec<u32>> {
    let mut all = Vec::new();
    each_completion(instance, &mut Vec::new(), &mut |columns| {
        all.push(columns.to_vec());
        true
    });
    all
}

pub fn first_by_brute_force(instance: &Instance) -> Option<Vec<u32>> {
    let mut first = None;
    each_completion(instance, &mut Vec::new(), &mut |columns| {
        first = Some(columns.to_vec());
        false
    });
    first
}

/// In lexicographic order, for as long as `visit` returns true.
fn each_completion(
    instance: &Instance,
    above: &mut Vec<u32>,
    visit: &mut dyn FnMut(&[u32]) -> bool,
) -> bool {
    let (n, row) = (instance.n(), above.len() as u32 + 1);
    if row > n {
        return visit(above);
    }
    for column in 1..=n {
        let is_allowed =
            (1u32..).zip(&*above).all(|(i, &j)| j != column && j.abs_diff(column) != row - i)
                && instance.queens().iter().all(|queen| queen.row != row || queen.column == column)
                && !instance.blocked().contains(&Square::new(row, column))
                && !instance.excluded_diagonals().contains(&(column + n - row))
                && !instance.excluded_anti_diagonals().contains(&(row + column - 1));
        if is_allowed {
            above.push(column);
            if !each_completion(instance, above, visit) {
                return false;
            }
            above.pop();
        }
    }
    true
}

/// The instance under each of the 8 symmetries.
pub fn images(instance: &Instance) -> Vec<Instance> {
    let n = instance.n();
    let rebuild = |from: &Instance,
                   square: &dyn Fn(&Square) -> (u32, u32),
                   diagonals: Vec<u32>,
                   anti_diagonals: Vec<u32>| {
        let board =
            Instance::new(n).unwrap().with_queens(from.queens().iter().map(square)).unwrap();
        let board = board.with_blocked(from.blocked().iter().map(square)).unwrap();
        board
            .with_excluded_diagonals(diagonals)
            .unwrap()
            .with_excluded_anti_diagonals(anti_diagonals)
            .unwrap()
    };
    let reversed = |numbers: &[u32]| numbers.iter().map(|number| 2 * n - number).collect();
    let transposed = |from: &Instance| {
        rebuild(
            from,
            &|at| (at.column, at.row),
            reversed(from.excluded_diagonals()),
            from.excluded_anti_diagonals().to_vec(),
        )
    };
    let flipped = |from: &Instance| {
        rebuild(
            from,
            &|at| (n + 1 - at.row, at.column),
            from.excluded_anti_diagonals().to_vec(),
            from.excluded_diagonals().to_vec(),
        )
    };
    let mut images = vec![instance.clone()];
    for step in 0..7 {
        images.push(if step % 2 == 0 { transposed(&images[step]) } else { flipped(&images[step]) });
    }
    images
}

pub fn free_squares(instance: &Instance) -> Vec<Square> {
    let n = instance.n();
    let is_free = |&Square { row, column }: &Square| {
        let is_safe = |queen: &Square| {
            queen.row != row
                && queen.column != column
                && queen.row.abs_diff(row) != queen.column.abs_diff(column)
        };
        instance.queens().iter().all(is_safe)
            && !instance.blocked().contains(&Square::new(row, column))
            && !instance.excluded_diagonals().contains(&(column + n - row))
            && !instance.excluded_anti_diagonals().contains(&(row + column - 1))
    };
    (0..n * n).map(|at| Square::new(at / n + 1, at % n + 1)).filter(is_free).collect()
}

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options { threads: 1, ..Options::default() };
    change(&mut options);
    options
}

/// One search, with its proof and without covers.
pub fn alone(search: Search) -> Options {
    options(|options| {
        (options.search, options.use_cover, options.record_proof) = (search, false, true)
    })
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A scratch folder in which `nqc` runs.
pub struct Shell(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Shell {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// A bash script that finds `nqc` on its path, and the repository in `$REPO`.
    pub fn command(&self, script: &str) -> std::process::Command {
        let folder = Path::new(env!("CARGO_BIN_EXE_nqc")).parent().unwrap();
        let mut command = std::process::Command::new("bash");
        command
            .args(["-c", script])
            .current_dir(self.0.path())
            .env("REPO", repository())
            .stdin(std::process::Stdio::null());
        command.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
        command
    }

    pub fn run(&self, script: &str) -> Ran {
        let output = self.command(script).output().unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!err.contains("panicked"), "{script}: {err}");
        Ran { code: output.status.code().unwrap_or(-1), out, err }
    }

    #[track_caller]
    pub fn expect(&self, code: i32, script: &str) -> Ran {
        let ran = self.run(script);
        assert_eq!(ran.code, code, "{script}: {ran:?}");
        ran
    }

    /// Expects bad input, with a message that has all these words.
    #[track_caller]
    pub fn refuses(&self, script: &str, words: &[&str]) {
        let ran = self.expect(2, script);
        assert!(
            words.iter().all(|word| ran.err.contains(word)),
            "{script}: {ran:?} lacks one of {words:?}"
        );
    }
}

/// A script that runs `command`, and sends it a signal once `nqc` has set up its handlers.
/// Tests that run in the background inherit an ignored SIGINT, which `env` undoes.
pub fn signalled(signal: &str, command: &str) -> String {
    // SIGINT and SIGTERM are bits 1 and 14. The shell catches SIGCHLD too, and `nqc` does not.
    let is_ready =
        "(( (m = 0x$(awk '/^SigCgt/ { print $2 }' /proc/$$/status)) & 0x4002 && !(m & 0x10000) ))";
    format!(
        "(until {is_ready}; do kill -0 $$ || exit; sleep 0.01; done; sleep 0.1; kill -{signal} $$) & exec env --default-signal {command}"
    )
}

/// The same, once `condition` holds as a shell's test.
pub fn signalled_when(condition: &str, command: &str) -> String {
    format!(
        "(until {condition}; do kill -0 $$ || exit; sleep 0.01; done; kill -TERM $$) & exec {command}"
    )
}

impl Ran {
    pub fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

/// Queens, blocked squares and excluded diagonals, alone or mixed. The queens rarely clash.
pub fn any_instance(sizes: std::ops::RangeInclusive<u32>) -> impl Strategy<Value = Instance> {
    (sizes, 1..8u32)
        .prop_flat_map(|(n, kinds)| {
            let amount = |kind: u32, most: u32| {
                0..=if kinds & kind == 0 { 0 } else { (most / kinds.count_ones()) as usize }
            };
            let (square, line) = ((1..=n, 1..=n), 1..2 * n);
            let queens = vec((square.clone(), prop::bool::weighted(0.02)), amount(1, n));
            let lines = || vec(line.clone(), amount(4, 2 * n / 3));
            (Just(n), queens, vec(square, amount(2, n * n * n / 6)), lines(), lines())
        })
        .prop_map(|(n, drawn, mut blocked, diagonals, anti_diagonals)| {
            let mut queens: Vec<(u32, u32)> = Vec::new();
            for ((i, j), may_clash) in drawn {
                if may_clash
                    || queens
                        .iter()
                        .all(|&(k, l)| i != k && j != l && i.abs_diff(k) != j.abs_diff(l))
                {
                    queens.push((i, j));
                }
            }
            blocked.retain(|square| !queens.contains(square));
            let board = Instance::new(n)
                .unwrap()
                .with_queens(queens)
                .unwrap()
                .with_blocked(blocked)
                .unwrap();
            board
                .with_excluded_diagonals(diagonals)
                .unwrap()
                .with_excluded_anti_diagonals(anti_diagonals)
                .unwrap()
        })
}

/// A few queens, squares or diagonals with all their images under one or two of the symmetries.
pub fn symmetrised(sizes: std::ops::RangeInclusive<u32>) -> impl Strategy<Value = Instance> {
    let drawn = |n: u32| {
        let square = (1..=n, 1..=n);
        let queens = proptest::option::weighted(0.3, square.clone());
        (
            Just(n),
            queens,
            vec(square, 0..=n as usize / 2),
            vec(1..2 * n, 0..2),
            vec(1..8usize, 1..=2),
        )
    };
    sizes.prop_flat_map(drawn).prop_map(|(n, queens, blocked, diagonals, generators)| {
        let board = Instance::new(n).unwrap().with_queens(queens).unwrap();
        let mut board =
            board.with_blocked(blocked).unwrap().with_excluded_diagonals(diagonals).unwrap();
        for &generator in generators.iter().cycle().take(6) {
            let image = images(&board).swap_remove(generator);
            board = board.with_queens(image.queens().to_vec()).unwrap();
            board = board.with_blocked(image.blocked().to_vec()).unwrap();
            board = board.with_excluded_diagonals(image.excluded_diagonals().to_vec()).unwrap();
            board = board
                .with_excluded_anti_diagonals(image.excluded_anti_diagonals().to_vec())
                .unwrap();
        }
        board
    })
}

/// The bytes of an `.npy` file.
pub fn npy(
    dtype: &str,
    is_fortran: bool,
    shape: &str,
    cells: impl IntoIterator<Item = u8>,
) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header =
        format!("{{'descr': '{dtype}', 'fortran_order': {order}, 'shape': ({shape}), }}  \n");
    let start = [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes()].concat();
    start.into_iter().chain(cells).collect()
}
