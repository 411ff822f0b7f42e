//! Cheap signs that a board is not a random one. They only change the order of the methods.

use crate::board::Residual;

/// Whether a sparse board is far more regular than a random one, or has far more short cycles. Belief
/// propagation assumes neither, and clause learning gains from both.
pub(crate) fn is_patterned(board: &Residual) -> bool {
    board.is_sparse() && (has_short_cycles(board) || is_regular(board))
}

/// Most rows have the same number of free squares, and so do most columns.
fn is_regular(board: &Residual) -> bool {
    let mut counts = board.free_counts();
    let is_even = |counts: &mut [u32]| {
        let median = *counts.select_nth_unstable(counts.len() / 2).1;
        3 * counts.iter().filter(|&&count| count == median).count() > 2 * counts.len()
    };
    board.missing() > 0 && counts.chunks_mut(board.missing()).all(is_even)
}

/// A cycle of length four is two rows with squares in the same two columns. This counts those through a few rows of a sparse board.
pub(crate) fn has_short_cycles(board: &Residual) -> bool {
    const SAMPLED_ROWS: usize = 8;
    const TIMES_THE_EXPECTED: f64 = 3.0;
    let (squares, rows) = (board.listing().squares(), board.missing());
    let sampled: Vec<_> =
        board.rows().iter().skip(rows / 16).step_by(rows / SAMPLED_ROWS + 1).collect();
    // Each sampled row has a byte, so one sum counts what another row shares with each of them.
    let mut in_column = vec![0u64; board.n() as usize + 1];
    let (per_row, mut expected) = (squares.len() as f64 / rows as f64, Vec::new());
    for (byte, &&row) in sampled.iter().enumerate() {
        let own: Vec<_> = board.free_in_row(row).take(u8::MAX.into()).collect();
        own.iter().for_each(|square| in_column[square.column as usize] |= 1 << (8 * byte));
        expected.push((own.len() as f64 * per_row).powi(2) / (2 * rows) as f64);
    }
    let mut cycles = [0; SAMPLED_ROWS];
    for row in squares.chunk_by(|a, b| a.row == b.row) {
        let shared: u64 = row.iter().map(|square| in_column[square.column as usize]).sum();
        for (byte, shared) in
            shared.to_le_bytes().into_iter().enumerate().filter(|&(_, shared)| shared > 1)
        {
            if *sampled[byte] != row[0].row {
                cycles[byte] += u64::from(shared) * u64::from(shared - 1) / 2;
            }
        }
    }
    let crowded = cycles
        .iter()
        .zip(expected)
        .filter(|&(&found, expected)| found as f64 > TIMES_THE_EXPECTED * expected);
    2 * crowded.count() >= sampled.len().max(1)
}

/// Whether some row or column has far fewer free squares than most. It visits every square.
pub(crate) fn has_scarce_line(board: &Residual) -> bool {
    const TIMES_FEWER: u32 = 3;
    let mut counts = board.free_counts();
    let (fewer, median, _) = counts.select_nth_unstable(board.missing());
    fewer.iter().any(|&count| TIMES_FEWER * count <= *median)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Instance;
    use crate::board::drawn;

    #[test]
    fn random_boards_are_not_patterned() {
        for (n, per_row) in [(56, 6), (100, 8), (150, 30), (1000, 9), (1000, 50), (20_000, 12)] {
            for seed in 0..10 {
                let instance = drawn::allowed(n, n * per_row, seed);
                assert!(!is_patterned(&Residual::new(&instance).unwrap()), "{n} {per_row} {seed}");
            }
        }
    }

    #[test]
    fn a_band_has_short_cycles_and_far_shifts_are_regular() {
        let shifted = |shifts: [u32; 4]| {
            let squares = (0..1001)
                .flat_map(|row| shifts.map(|shift| (row + 1, (2 * row + shift) % 1001 + 1)));
            Residual::new(&Instance::new(1001).unwrap().with_allowed(squares).unwrap()).unwrap()
        };
        assert!(has_short_cycles(&shifted([0, 1, 2, 3])));
        let far = shifted([0, 101, 370, 777]);
        assert!(!has_short_cycles(&far) && is_patterned(&far));
    }
}
