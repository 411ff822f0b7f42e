//! Placements drawn uniformly from all those of their size.
//!
//! Shuffle the rows and the columns, and pair the first m of each. Every placement of m queens arises from
//! equally many shuffles, so drawing again until no two share a diagonal is exactly uniform. On a crowded board
//! that takes too long, and a Markov chain takes over. Its moves are symmetric, so it tends to the same
//! distribution.

use super::ConstructError;
use nqc_engine::board::{Instance, Square};
use nqc_engine::runtime::Random;
use rand::Rng;

const MAX_N: u32 = 100_000;
/// Rejection takes about exp(2 m^2 / 3n) tries, and is used while m^2 / n is at most this.
const MAX_CROWDING: u64 = 16;
/// On a fuller board the chain hardly moves.
const MAX_PERCENT_FOR_CHAIN: u64 = 90;
/// The chain's mixing time is not proven, so this is generous.
const STEPS_PER_QUEEN: usize = 1000;

pub(super) fn check_size(n: u32, count: u64) -> Result<(), ConstructError> {
    if n > MAX_N {
        return Err(ConstructError(format!("uniform placements are limited to n = {MAX_N}")));
    }
    let most = most_queens(n);
    if count > most {
        return Err(ConstructError(format!(
            "at n = {n} a uniform placement has at most {most} queens, not {count}"
        )));
    }
    Ok(())
}

pub(super) fn most_queens(n: u32) -> u64 {
    most_by_rejection(n).max(u64::from(n) * MAX_PERCENT_FOR_CHAIN / 100)
}

fn most_by_rejection(n: u32) -> u64 {
    (MAX_CROWDING * u64::from(n)).isqrt().min(n.into())
}

/// A placement with as many queens as `start`, which shows that there is one.
pub(super) fn redrawn(start: &Instance, rng: &mut Random) -> Instance {
    let mut shuffle = Shuffle::of(start);
    if shuffle.count as u64 <= most_by_rejection(start.n()) {
        shuffle.draw_by_rejection(rng);
    } else {
        shuffle.walk(rng);
    }
    shuffle.placement()
}

struct Shuffle {
    /// All rows and all columns, from 0. The queens' come first.
    lines: [Vec<usize>; 2],
    count: usize,
    /// For each diagonal and each anti-diagonal, its queens.
    loads: Vec<u8>,
}

impl Shuffle {
    fn of(start: &Instance) -> Self {
        let (n, queens) = (start.n() as usize, start.queens());
        let queens_first = |number: fn(&Square) -> u32| {
            let mut lines: Vec<_> = queens.iter().map(|queen| number(queen) as usize - 1).collect();
            let mut is_open = vec![true; n];
            lines.iter().for_each(|&line| is_open[line] = false);
            lines.extend((0..n).filter(|&line| is_open[line]));
            lines
        };
        let lines = [queens_first(|queen| queen.row), queens_first(|queen| queen.column)];
        let mut shuffle = Self { lines, count: queens.len(), loads: vec![0; 4 * n] };
        for queen in 0..shuffle.count {
            shuffle.put(queen);
        }
        shuffle
    }

    fn n(&self) -> usize {
        self.lines[0].len()
    }

    fn diagonals(&self, queen: usize) -> [usize; 2] {
        let (n, row, column) = (self.n(), self.lines[0][queen], self.lines[1][queen]);
        [n + column - row, 2 * n + row + column]
    }

    /// Tells whether she is alone on her diagonals.
    fn put(&mut self, queen: usize) -> bool {
        let diagonals = self.diagonals(queen);
        diagonals.iter().for_each(|&line| self.loads[line] += 1);
        diagonals.iter().all(|&line| self.loads[line] == 1)
    }

    fn lift(&mut self, queen: usize) {
        self.diagonals(queen).iter().for_each(|&line| self.loads[line] -= 1);
    }

    fn draw_by_rejection(&mut self, rng: &mut Random) {
        self.loads.fill(0);
        let (n, mut placed) = (self.n(), 0);
        while placed < self.count {
            for lines in &mut self.lines {
                lines.swap(placed, rng.random_range(placed..n));
            }
            placed += 1;
            if !self.put(placed - 1) {
                (0..placed).for_each(|queen| self.lift(queen));
                placed = 0;
            }
        }
    }

    /// Rejected moves count as steps. Otherwise placements with many neighbours would be favoured.
    fn walk(&mut self, rng: &mut Random) {
        for _ in 0..STEPS_PER_QUEEN * self.count {
            let family = rng.random_range(0..2);
            let places = [rng.random_range(0..self.count), rng.random_range(0..self.n())];
            if places[0] != places[1] && !self.swap(family, places) {
                self.swap(family, places);
            }
        }
    }

    /// Swaps two rows or two columns, and tells whether that leaves a placement.
    fn swap(&mut self, family: usize, places: [usize; 2]) -> bool {
        let queens = &places[..if places[1] < self.count { 2 } else { 1 }];
        queens.iter().for_each(|&queen| self.lift(queen));
        self.lines[family].swap(places[0], places[1]);
        let mut is_placement = true;
        for &queen in queens {
            is_placement &= self.put(queen);
        }
        is_placement
    }

    fn placement(&self) -> Instance {
        let [rows, columns] = &self.lines;
        let square = |queen: usize| Square::new(rows[queen] as u32 + 1, columns[queen] as u32 + 1);
        Instance::placement(self.n() as u32, (0..self.count).map(square))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use nqc_engine::runtime::random;
    use std::collections::BTreeMap;

    #[test]
    fn both_methods_draw_every_placement_equally_often() {
        // Three queens stand on the 5 x 5 board in 204 ways (OEIS A047659).
        let (ways, each) = (204, 30.0);
        let start = Instance::new(5).unwrap().with_queens([(1, 1), (2, 3), (3, 5)]).unwrap();
        for draw in [Shuffle::draw_by_rejection, Shuffle::walk] {
            let mut tally = BTreeMap::new();
            for seed in 0..ways * each as u64 {
                let mut shuffle = Shuffle::of(&start);
                draw(&mut shuffle, &mut random(seed, 0));
                *tally.entry(shuffle.placement().queens().to_vec()).or_insert(0.0) += 1.0;
            }
            let chi_square: f64 =
                tally.values().map(|drawn| (drawn - each) * (drawn - each) / each).sum();
            assert_eq!(tally.len() as u64, ways);
            // Its mean is 203, and its deviation 20.
            assert!(chi_square < 270.0, "{chi_square}");
        }
    }
}
