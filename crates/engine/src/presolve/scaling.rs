//! The LP of a small subboard, by Sinkhorn scaling. It finds the covers that mix several families of lines.
//!
//! Each line has a dual variable, which is at least 0 unless the line is needed. Suppose that the four variables
//! of every square add up to at least 0. Then so do those of the lines that a completion uses, and hence all
//! variables. So variables with a negative total refute the subboard. If no fractional placement fills the
//! needed lines, scaling drifts towards such variables. Floats only propose them, and the test is in integers.

use crate::board::{Family, Line, LineId, Residual, SquareId, Subboard};
use nqc_check::evidence::Cover;

/// The largest variable is rounded to this, which leaves the sums room in 64 bits.
const PRECISION: f64 = (1 << 20) as f64;
/// A total change in one round of less than this ends the scaling: the LP is all but solved.
const TOLERANCE: f64 = 1e-2;

/// Variables that refute the subboard, if so many rounds find them. No needed line may be empty.
pub(crate) fn refuting_duals(board: &Subboard, rounds: u64) -> Option<Vec<(Line, i64)>> {
    let lines = board.line_count();
    let (mut shares, mut duals) = (vec![1.0; board.squares().len()], vec![0.0; lines]);
    let mut earlier = duals.clone();
    for round in 1..=rounds {
        let change: f64 = (0..lines)
            .map(|line| rescale(board, line as LineId, &mut shares, &mut duals[line]))
            .sum();
        if change < TOLERANCE || !change.is_finite() {
            return None;
        }
        if round.is_power_of_two() {
            // Also try the change since the last look. Unlike the duals themselves, it is free of what the
            // first rounds did.
            let drift: Vec<_> = duals.iter().zip(&earlier).map(|(now, then)| now - then).collect();
            if let Some(found) = exactly(board, &drift).or_else(|| exactly(board, &duals)) {
                return Some(found);
            }
            earlier.clone_from(&duals);
        }
    }
    None
}

/// Brings the line's load to 1, or as near as its variable allows, and returns how far that moved.
fn rescale(board: &Subboard, line: LineId, shares: &mut [f64], dual: &mut f64) -> f64 {
    let squares = board.squares_on(line);
    let load: f64 = squares.iter().map(|&square| shares[square as usize]).sum();
    if *dual == 0.0 && load <= 1.0 && !board.is_needed(line) {
        return 0.0;
    }
    let step = if board.is_needed(line) { load.ln() } else { load.ln().max(-*dual) };
    let factor = (-step).exp();
    squares.iter().for_each(|&square| shares[square as usize] *= factor);
    *dual += step;
    step.abs()
}

/// Rounds the variables, and then gives each needed line the least that its squares allow.
fn exactly(board: &Subboard, duals: &[f64]) -> Option<Vec<(Line, i64)>> {
    let scale = PRECISION / duals.iter().fold(f64::MIN_POSITIVE, |most, dual| dual.abs().max(most));
    let rounded = |(line, dual): (LineId, &f64)| match (dual * scale).round() as i64 {
        ..0 if !board.is_needed(line) => 0,
        whole => whole,
    };
    let mut whole: Vec<_> = (0..).zip(duals).map(rounded).collect();
    for line in board.needed() {
        let cost = |&square: &SquareId| {
            board.lines_of(square).iter().map(|&own| whole[own as usize]).sum::<i64>()
        };
        whole[line as usize] -= board.squares_on(line).iter().map(cost).min()?;
    }
    let lines = (0..).map(|line| board.line(line));
    (whole.iter().sum::<i64>() < 0)
        .then(|| whole.into_iter().zip(lines).map(|(dual, line)| (line, dual)).collect())
}

/// Refuting variables as a cover. Every open row is raised by the same amount, until none is negative, and
/// likewise every open column. The two amounts together are the weight 1.
pub(crate) fn cover_from(duals: &[(Line, i64)], board: &Residual) -> Cover {
    let (n, mut entries, mut one) = (board.n(), vec![0; Line::count(board.n())], 0);
    duals.iter().for_each(|&(line, dual)| entries[line.index()] = dual);
    for (family, open) in [(Family::Row, board.rows()), (Family::Column, board.columns())] {
        let raise = -entries[family.range(n)].iter().copied().fold(0, i64::min);
        open.iter().for_each(|&number| entries[family.line(number, n).index()] += raise);
        one += raise;
    }
    debug_assert!(entries.iter().all(|&entry| entry >= 0));
    Cover::from_fn(n, one as u64, |family, number| entries[family.line(number, n).index()] as u64)
}
