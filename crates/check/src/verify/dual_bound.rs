//! What follows from a dual bound.
//!
//! A square's cost is the sum of its lines' duals. What a completion's queens pay is the sum of the
//! duals of the lines that it uses. Each row pays at least for its cheapest square, and the lines
//! and sums put a budget on the total. The gap between the two is all that a completion can lose
//! by a dearer square, or by a line that is not as the budget assumed.
//!
//! Duals and multipliers have 32 bits and coefficients 16. A sum has fewer than 2^32 terms, and a
//! tree fewer than 2^32 sums, so nothing overflows 128 bits.

use super::replay::Replay;
use super::{Rejection, require};
use crate::evidence::DualBound;

pub fn apply(board: &mut Replay, dual_bound: &DualBound) -> Result<(), Rejection> {
    require!(
        dual_bound.multipliers.len() == board.sums().len(),
        "there are {} multipliers for {} sums",
        dual_bound.multipliers.len(),
        board.sums().len()
    );
    if board.is_dead_end() {
        return Ok(());
    }
    require!(board.needs_all_rows_and_columns(), "a dual bound is only for a core that is a block");
    let duals = duals_of(board, dual_bound);
    let cheapest = cheapest_in_rows(board, &duals);
    let (worths, budget) = worths_and_budget(board, &duals, &dual_bound.multipliers);
    let gap = budget - cheapest.iter().sum::<i128>();
    if gap < 0 {
        board.end();
        return Ok(());
    }

    let is_too_dear = |lines: [usize; 4]| cost_of(lines, &duals) - cheapest[lines[0]] > gap;
    let dear: Vec<_> = board.live_squares().filter(|&(_, lines)| is_too_dear(lines)).collect();
    let is_open = |&line: &usize| board.may_be_used(line) && !board.must_be_used(line);
    let open_lines: Vec<_> = (0..board.line_count()).filter(is_open).collect();
    for (id, _) in dear {
        board.kill(id);
    }
    for line in open_lines {
        if worths[line] > gap {
            board.need(line);
        } else if -worths[line] > gap {
            board.clear(line);
        }
    }
    board.propagate();
    Ok(())
}

/// For each line. No added queen pays for one without a free square.
pub fn duals_of(board: &Replay, dual_bound: &DualBound) -> Vec<i128> {
    let mut duals = vec![0; board.line_count()];
    for &(line, dual) in &dual_bound.duals {
        if let Ok(line) = board.place_of(line) {
            duals[line] += i128::from(dual);
        }
    }
    duals
}

fn cost_of(lines: [usize; 4], duals: &[i128]) -> i128 {
    lines.iter().map(|&line| duals[line]).sum()
}

/// The board must not be at a dead end, so that every row has a live square.
pub fn cheapest_in_rows(board: &Replay, duals: &[i128]) -> Vec<i128> {
    let mut cheapest = vec![i128::MAX; board.rows().len()];
    for (_, lines) in board.live_squares() {
        cheapest[lines[0]] = cheapest[lines[0]].min(cost_of(lines, duals));
    }
    debug_assert!(!cheapest.contains(&i128::MAX));
    cheapest
}

/// A line's worth is its dual plus its part in the multiplied sums. So the queens pay the worths of
/// the used lines less the multiplied sums, and the budget is the most that this can be.
fn worths_and_budget(board: &Replay, duals: &[i128], multipliers: &[i32]) -> (Vec<i128>, i128) {
    let mut worths = duals.to_vec();
    let mut budget = 0;
    for (sum, &multiplier) in board.sums().iter().zip(multipliers) {
        let multiplier = i128::from(multiplier);
        for &(line, coefficient) in &sum.terms {
            worths[line] += multiplier * i128::from(coefficient);
        }
        let bound = if multiplier > 0 { sum.least } else { sum.most };
        budget -= multiplier * i128::from(bound);
    }
    for (line, &worth) in worths.iter().enumerate() {
        if board.must_be_used(line) || (board.may_be_used(line) && worth > 0) {
            budget += worth;
        }
    }
    (worths, budget)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::{Instance, Line, Square};
    use crate::evidence::Claim;
    use crate::properties::for_all;
    use crate::verify::problem::Problem;
    use proptest::{array::uniform2, collection::vec, prelude::*};

    /// Whatever the dual bound, and whatever true claims are made, a completion must stay possible.
    #[test]
    fn no_dual_bound_rule_out_a_completion() {
        let queens: Vec<_> = (1..).zip([2, 4, 6, 1, 3, 5]).map(Square::from).collect();
        let is_used = |line: Line| queens.iter().any(|queen| queen.lines(6).contains(&line));
        let free = Instance::new(6).unwrap();
        let mut pruned = 0;
        let terms = uniform2(((12..34u32).prop_map(Line), -2..3i16));
        let claims = ((0..34u32).prop_map(Line), terms, 0..2, 1..3, -2..3, -3..4);
        for_all(20_000, vec(claims, 0..4), |claims| {
            let mut board = Replay::new(Problem::whole(&free).unwrap());
            let mut dual_bound = DualBound::default();
            for (line, terms, above, below, multiplier, dual) in claims {
                board
                    .assume(if is_used(line) { Claim::Used(line) } else { Claim::Empty(line) })
                    .unwrap();
                let value: i32 =
                    terms.iter().map(|&(line, by)| i32::from(by * i16::from(is_used(line)))).sum();
                board.add_sum(&terms).unwrap();
                board.assume(Claim::AtMost(value + above)).unwrap();
                board.deny(Claim::AtMost(value - below)).unwrap();
                dual_bound.multipliers.push(multiplier);
                dual_bound.duals.push((terms[0].0, dual));
            }
            let before = board.mark();
            apply(&mut board, &dual_bound).unwrap();
            pruned += usize::from(board.mark() > before);
            let live: Vec<_> = board.live_squares().map(|(id, _)| board.square(id)).collect();
            assert!(!board.is_dead_end() && queens.iter().all(|queen| live.contains(queen)));
            for line in (0..34).map(Line) {
                assert!(is_used(line) || !board.must_be_used(line.index()));
            }
        });
        assert!(pruned > 200, "{pruned}");
    }
}
