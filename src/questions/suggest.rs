//! The queens that bring a board nearest to being blocked.

use super::tightness::tightness;
use nqc_check::evidence::{Cover, Verdict};
use nqc_engine::board::{Instance, Residual, Square};
use nqc_engine::driver::{Options, solve};
use nqc_engine::error::Error;
use nqc_engine::runtime::Limits;
use serde::Serialize;
use std::cmp::Reverse;
use std::time::Duration;

const SUGGESTED: usize = 4;
/// A trial scales the whole board, so a large board gets fewer of them.
const SQUARES_IN_ALL_TRIALS: u64 = 1 << 20;
const MOST_TRIALS: usize = 64;
const SEARCH_TIME: Duration = Duration::from_millis(10);

/// What one more queen does.
#[derive(Debug, Serialize)]
pub(crate) struct Suggestion {
    square: Square,
    /// Whether the board was then proved not completable.
    blocks: bool,
    /// As in `Tightness`.
    load: Option<f64>,
}

/// The best suggestion comes first. Only the squares whose lines weigh most in the cover are tried, so a better one
/// may exist.
pub(crate) fn suggest(instance: &Instance, options: &Options) -> Result<Vec<Suggestion>, Error> {
    let limits = options.limits();
    let Some(board) = Residual::new(instance).ok().filter(|board| board.missing() > 1) else {
        return Ok(Vec::new());
    };
    let cover = tightness(instance, &options.for_step(&limits))?.cover;
    let trials = ((SQUARES_IN_ALL_TRIALS / board.area()) as usize).clamp(SUGGESTED, MOST_TRIALS);
    let mut suggestions = heaviest_first(&board, &cover)
        .into_iter()
        .take(trials)
        .map(|square| trial(instance, square, options, &limits))
        .collect::<Result<Vec<_>, _>>()?;
    let load = |suggestion: &Suggestion| suggestion.load.unwrap_or(f64::INFINITY);
    suggestions.sort_by(|a, b| b.blocks.cmp(&a.blocks).then(load(b).total_cmp(&load(a))));
    suggestions.truncate(SUGGESTED);
    Ok(suggestions)
}

/// A queen takes the weight of her four lines out of the cover.
fn heaviest_first(board: &Residual, cover: &Cover) -> Vec<Square> {
    let weights = cover.families().concat();
    let mut squares: Vec<_> = board.free_squares().collect();
    squares.sort_by_cached_key(|square| {
        let lines = square.lines(board.n());
        Reverse(lines.iter().map(|line| u128::from(weights[line.index()])).sum::<u128>())
    });
    squares
}

fn trial(
    instance: &Instance,
    square: Square,
    options: &Options,
    limits: &Limits,
) -> Result<Suggestion, Error> {
    let longer = instance.and_queen(square);
    let load = tightness(&longer, &options.for_step(limits))?.load;
    let outcome = solve(&longer, &options.for_step(&limits.within(Some(SEARCH_TIME))));
    Ok(Suggestion { square, blocks: outcome.verdict == Verdict::NotCompletable, load })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::studies::construct::central;

    fn with_queens(n: u32, queens: &[Square]) -> Instance {
        Instance::new(n).unwrap().with_queens(queens.iter().copied()).unwrap()
    }

    #[test]
    fn a_blocker_less_one_queen_gets_a_queen_that_blocks() {
        let board = with_queens(31, &central(31, 7).unwrap().queens()[1..]);
        let suggestions = suggest(&board, &Options::default()).unwrap();
        assert_eq!(suggestions.len(), SUGGESTED);
        assert!(suggestions[0].load.unwrap() > 1.0);
        let outcome = solve(&board.and_queen(suggestions[0].square), &Options::default());
        assert_eq!(outcome.verdict, Verdict::NotCompletable);
    }

    #[test]
    fn no_queen_of_the_only_completion_is_said_to_block() {
        let completion = [2, 4, 6, 1, 3, 5];
        let board = with_queens(6, &[Square::new(1, 2), Square::new(2, 4), Square::new(3, 6)]);
        let suggestions = suggest(&board, &Options::default()).unwrap();
        let is_in_completion =
            |square: Square| completion[square.row as usize - 1] == square.column;
        assert!(suggestions.iter().any(|suggestion| is_in_completion(suggestion.square)));
        for Suggestion { square, blocks, .. } in suggestions {
            assert!(!(blocks && is_in_completion(square)), "{square}");
        }
    }

    #[test]
    fn queens_that_attack_each_other_get_none() {
        let board = with_queens(8, &[Square::new(1, 1), Square::new(2, 2)]);
        assert!(suggest(&board, &Options::default()).unwrap().is_empty());
    }
}
