//! What follows from a set of prices.
//!
//! A square's price is the sum of its lines' tolls. What a completion's queens pay is the sum of the
//! tolls of the lines that it uses. Each row pays at least for its cheapest square, and the lines
//! and sums put a budget on the total. The slack between the two is all that a completion can lose
//! by a dearer square, or by a line that is not as the budget assumed.
//!
//! Tolls and multipliers have 32 bits and coefficients 16. A sum has fewer than 2^32 terms, and a
//! tree fewer than 2^32 sums, so nothing overflows 128 bits.

use super::replay::Replay;
use super::{Rejection, require};
use crate::evidence::Prices;

pub fn apply(board: &mut Replay, prices: &Prices) -> Result<(), Rejection> {
    require!(
        prices.multipliers.len() == board.sums().len(),
        "there are {} multipliers for {} sums",
        prices.multipliers.len(),
        board.sums().len()
    );
    let mut tolls = vec![0i128; board.line_count()];
    for &(line, toll) in &prices.tolls {
        tolls[board.place_of(line)?] += i128::from(toll);
    }
    if board.is_dead_end() {
        return Ok(());
    }
    let price_of = |lines: [usize; 4]| lines.iter().map(|&line| tolls[line]).sum::<i128>();

    // This is no dead end, so every row has a live square.
    let mut cheapest = vec![i128::MAX; board.rows().len()];
    for (_, lines) in board.live_squares() {
        cheapest[lines[0]] = cheapest[lines[0]].min(price_of(lines));
    }
    let (worths, budget) = worths_and_budget(board, &tolls, &prices.multipliers);
    let slack = budget - cheapest.iter().sum::<i128>();
    if slack < 0 {
        board.end();
        return Ok(());
    }

    let is_too_dear = |lines: [usize; 4]| price_of(lines) - cheapest[lines[0]] > slack;
    let dear: Vec<_> = board.live_squares().filter(|&(_, lines)| is_too_dear(lines)).collect();
    let is_open = |&line: &usize| board.may_be_used(line) && !board.must_be_used(line);
    let open_lines: Vec<_> = (0..board.line_count()).filter(is_open).collect();
    for (id, _) in dear {
        board.kill(id);
    }
    for line in open_lines {
        if worths[line] > slack {
            board.need(line);
        } else if -worths[line] > slack {
            board.clear(line);
        }
    }
    board.propagate();
    Ok(())
}

/// A line's worth is its toll plus its part in the multiplied sums. So the queens pay the worths of
/// the used lines less the multiplied sums, and the budget is the most that this can be.
fn worths_and_budget(board: &Replay, tolls: &[i128], multipliers: &[i32]) -> (Vec<i128>, i128) {
    let mut worths = tolls.to_vec();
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
