//! Seeded random boards, for the unit tests.

use super::{Instance, Square};
use crate::runtime::random;
use rand::Rng;
use rand::seq::SliceRandom;

fn squares(n: u32, seed: u64) -> impl Iterator<Item = Square> {
    let mut rng = random(seed, 0);
    std::iter::repeat_with(move || Square::new(rng.random_range(1..=n), rng.random_range(1..=n)))
}

/// Up to so many queens, which do not attack each other.
pub fn queens(n: u32, count: u32, seed: u64) -> Instance {
    let mut queens: Vec<Square> = Vec::new();
    for square in squares(n, seed).take(20 * count as usize) {
        if queens.len() < count as usize && queens.iter().all(|&queen| square.is_safe_from(queen)) {
            queens.push(square);
        }
    }
    Instance::placement(n, queens)
}

/// A square may be drawn twice, here and in [`allowed`].
pub fn blocked(n: u32, draws: u32, seed: u64) -> Instance {
    Instance::new(n).unwrap().with_blocked(squares(n, seed).take(draws as usize)).unwrap()
}

pub fn allowed(n: u32, draws: u32, seed: u64) -> Instance {
    Instance::new(n).unwrap().with_allowed(squares(n, seed).take(draws as usize)).unwrap()
}

/// So many excluded diagonals, about half of each direction.
pub fn diagonals(n: u32, count: u32, seed: u64) -> Instance {
    let mut all: Vec<_> = (1..2 * n).flat_map(|number| [(0, number), (1, number)]).collect();
    all.shuffle(&mut random(seed, 0));
    let of = |side| all[..count as usize].iter().filter(move |own| own.0 == side).map(|own| own.1);
    let board = Instance::new(n).unwrap().with_excluded_diagonals(of(0)).unwrap();
    board.with_excluded_anti_diagonals(of(1)).unwrap()
}
