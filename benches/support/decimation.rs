//! The baseline for sparse boards: plain scalar belief propagation with decimation.

use queens_completion::Instance;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::time::Instant;

const SWEEPS_PER_STEP: usize = 5;
const ROWS_PER_QUEEN_PLACED: usize = 100;
const ROWS_FOR_SEARCH: usize = 60;
const SEARCH_NODES: u32 = 20_000;
const LEAST_SUM: f64 = 1e-9;

#[derive(Clone)]
struct Variable {
    /// Its row, column and two diagonals.
    lines: [usize; 4],
    /// The odds that it told each of them.
    told: [f64; 4],
    bias: f64,
    belief: f64,
}

#[derive(Clone)]
struct Board {
    n: usize,
    free: Vec<Variable>,
    is_used: Vec<bool>,
    missing: usize,
}

/// Whether it completes a board of allowed squares before the deadline.
pub fn completes(instance: &Instance, deadline: Instant) -> bool {
    let n = instance.n() as usize;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut noise = 0.0;
    while Instant::now() < deadline {
        let variable = |square: &queens_completion::Square| {
            let (i, j) = (square.row as usize - 1, square.column as usize - 1);
            let lines = [i, n + j, 3 * n + j - i, 4 * n + i + j];
            Variable { lines, told: [0.1; 4], bias: 1.0 - noise * rng.random::<f64>(), belief: 0.0 }
        };
        let free =
            instance.allowed().expect("a list of allowed squares").iter().map(variable).collect();
        if (Board { n, free, is_used: vec![false; 6 * n], missing: n }).decimate() {
            return true;
        }
        noise = 0.3;
    }
    false
}

impl Board {
    fn decimate(mut self) -> bool {
        while self.missing > ROWS_FOR_SEARCH {
            for _ in 0..SWEEPS_PER_STEP {
                self.sweep();
            }
            let mut likeliest: Vec<_> = self.free.iter().map(|it| (it.belief, it.lines)).collect();
            let count = self.missing.div_ceil(ROWS_PER_QUEEN_PLACED);
            likeliest.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
            self.place(likeliest[..count].iter().map(|&(_, lines)| lines));
            if self.make_forced_moves().is_none() {
                return false;
            }
        }
        self.search(&mut { SEARCH_NODES })
    }

    fn sweep(&mut self) {
        let mut sums = vec![0.0; 6 * self.n];
        for variable in &self.free {
            for (line, told) in variable.lines.into_iter().zip(variable.told) {
                sums[line] += told;
            }
        }
        for variable in &mut self.free {
            let floors = [LEAST_SUM, LEAST_SUM, 1.0, 1.0];
            let cavities: [f64; 4] = std::array::from_fn(|at| {
                floors[at] + (sums[variable.lines[at]] - variable.told[at]).max(0.0)
            });
            variable.belief = variable.bias / cavities.iter().product::<f64>();
            for (told, cavity) in variable.told.iter_mut().zip(cavities) {
                *told = (*told * variable.belief * cavity).sqrt();
            }
        }
    }

    /// Skips each queen that an earlier one attacks.
    fn place(&mut self, queens: impl Iterator<Item = [usize; 4]>) {
        for lines in queens {
            if lines.iter().all(|&line| !self.is_used[line]) {
                lines.iter().for_each(|&line| self.is_used[line] = true);
                self.missing -= 1;
            }
        }
        self.free.retain(|variable| variable.lines.iter().all(|&line| !self.is_used[line]));
    }

    /// Returns the scarcest row or column, unless one has no square left.
    fn make_forced_moves(&mut self) -> Option<usize> {
        loop {
            let mut counts = vec![0u32; 2 * self.n];
            let straight = || self.free.iter().flat_map(|variable| &variable.lines[..2]);
            straight().for_each(|&line| counts[line] += 1);
            if counts.iter().filter(|&&count| count > 0).count() < 2 * self.missing {
                return None;
            }
            let scarcest = straight().copied().min_by_key(|&line| counts[line]).unwrap_or(0);
            if counts[scarcest] != 1 {
                return Some(scarcest);
            }
            let is_forced = |lines: &[usize; 4]| counts[lines[0]] == 1 || counts[lines[1]] == 1;
            let forced: Vec<_> = self.free.iter().map(|it| it.lines).filter(is_forced).collect();
            self.place(forced.into_iter());
        }
    }

    fn search(mut self, nodes_left: &mut u32) -> bool {
        let Some(line) = self.make_forced_moves() else { return false };
        let mut cases: Vec<_> = self.free.iter().filter(|it| it.lines.contains(&line)).collect();
        cases.sort_by(|a, b| b.belief.total_cmp(&a.belief));
        for case in cases {
            let Some(left) = nodes_left.checked_sub(1) else { return false };
            *nodes_left = left;
            let mut child = self.clone();
            child.place([case.lines].into_iter());
            if child.search(nodes_left) {
                return true;
            }
        }
        self.missing == 0
    }
}
