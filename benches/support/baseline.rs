//! The baseline for excluded diagonals: a row-by-row bit backtracker on 64-bit words.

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
