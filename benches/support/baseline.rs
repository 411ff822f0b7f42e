//! The baseline for excluded diagonals and for counting: a row-by-row bit backtracker.

use queens_completion::Instance;

/// For instances with excluded diagonals only, and n up to 32.
pub fn is_completable(instance: &Instance) -> bool {
    let n = instance.n();
    let bits = |numbers: &[u32]| numbers.iter().fold(0u64, |bits, number| bits | 1 << (number - 1));
    place(
        n,
        0,
        (1 << n) - 1,
        bits(instance.excluded_diagonals()),
        bits(instance.excluded_anti_diagonals()),
    )
}

fn place(n: u32, row: u32, columns: u64, diagonals: u64, anti_diagonals: u64) -> bool {
    if columns == 0 {
        return true;
    }
    let shift = n - 1 - row;
    let mut free = columns & !(diagonals >> shift) & !(anti_diagonals >> row);
    while free != 0 {
        let queen = free & free.wrapping_neg();
        free ^= queen;
        if place(
            n,
            row + 1,
            columns ^ queen,
            diagonals | queen << shift,
            anti_diagonals | queen << row,
        ) {
            return true;
        }
    }
    false
}

/// The number of solutions of the empty board. By mirroring, only half of the first row is tried.
pub fn count_solutions(n: u32) -> u64 {
    let all = (1 << n) - 1;
    let from = |queen: u32| count(all, queen, queen << 1, queen >> 1);
    let left_half: u64 = (0..n / 2).map(|column| from(1 << column)).sum();
    2 * left_half + if n % 2 == 1 { from(1 << (n / 2)) } else { 0 }
}

fn count(all: u32, columns: u32, diagonals: u32, anti_diagonals: u32) -> u64 {
    let (mut free, mut total) = (all & !(columns | diagonals | anti_diagonals), 0);
    while free != 0 {
        let queen = free & free.wrapping_neg();
        free ^= queen;
        total +=
            count(all, columns | queen, (diagonals | queen) << 1, (anti_diagonals | queen) >> 1);
    }
    total + u64::from(columns == all)
}
