//! A quick try at a completion through one square of a tight board. A failure proves nothing.
//!
//! It keeps taking the square that the fractional completion makes likeliest, with a bias to undecided
//! ones, until the rest is small enough for a moment of tree search.

use super::survey::Survey;
use nqc_engine::board::{Residual, Square};
use nqc_engine::cover::{Scaled, Sinkhorn};
use nqc_engine::runtime::{Limits, Random, Stopped, Work};
use nqc_engine::search::Answer;
use nqc_engine::search::cp::{Progress, TreeSearch};
use nqc_engine::search::dive::{Dive, Steering, likeliest};

const SLACK_WEIGHT: f32 = 0.5;
const ROUNDS_AT_ROOT: u64 = 1000;
const TOLERANCE_AT_ROOT: f32 = 0.05;
const STEERING: Steering = Steering { rounds: 300, tolerance: 0.25, noise: 0.7, may_refute: true };
/// An undecided square is favoured by this factor. A larger one settles more squares per completion, but makes more
/// dives fail.
const UNDECIDED_BOOST: f32 = 1.5;
const WORK_FOR_REST: Work = Work::of_micros(1500);

/// A measure of the tree's size: the free squares beyond the few per row that forced moves use up.
pub fn surplus(free_squares: usize, open_rows: usize) -> usize {
    free_squares.saturating_sub(4 * open_rows)
}

/// The squares that are left, each with the factor by which it is favoured.
pub type Candidates = Vec<(Square, f32)>;

/// What all dives on a board start from.
pub struct Diver {
    board: Residual,
    free: Vec<Square>,
    root: Dive,
}

impl Diver {
    pub fn new(board: Residual, limits: &Limits) -> Result<Self, Stopped> {
        let mut scaling = Sinkhorn::new(&board).with_slack_weight(SLACK_WEIGHT);
        scaling.run(ROUNDS_AT_ROOT, TOLERANCE_AT_ROOT, false, limits)?;
        Ok(Self {
            free: board.free_squares().collect(),
            board,
            root: Dive { scaling, steering: STEERING },
        })
    }

    pub fn candidates(&self, survey: &Survey) -> Candidates {
        let boost = |square| if survey.is_undecided(square) { UNDECIDED_BOOST } else { 1.0 };
        self.free.iter().map(|&square| (square, boost(square))).collect()
    }

    /// The added queens, with `first` among them. The tree search takes over at this [`surplus`].
    pub fn dive(
        &self,
        first: Square,
        mut candidates: Candidates,
        handover: usize,
        rng: &mut Random,
        limits: &Limits,
    ) -> Result<Option<Vec<Square>>, Stopped> {
        let (mut board, mut dive) = (self.board.clone(), self.root.clone());
        let (mut queens, mut next) = (Vec::new(), Some(first));
        while let Some(queen) = next {
            board.place(queen);
            queens.push(queen);
            candidates.retain(|(square, _)| square.is_safe_from(queen));
            if surplus(candidates.len(), board.missing()) <= handover {
                break;
            }
            if let Scaled::Refuted(_) = dive.follow(&board, limits)? {
                return Ok(None);
            }
            let merit = |&(square, boost)| (square, boost * dive.merit(square, Some(rng)));
            next = likeliest(candidates.iter().map(merit));
        }
        let monitor = &|progress: Progress| progress.work < WORK_FOR_REST.nanos();
        let (answer, _) = TreeSearch { monitor, ..TreeSearch::new(limits) }.decide(&board);
        match answer {
            Ok(Answer::Found(rest)) => Ok(Some([queens, rest].concat())),
            _ => Ok(None),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::properties::for_all;
    use crate::studies::construct::{RandomKind, random};
    use nqc_check::evidence::Evidence;
    use nqc_check::verify::verify;
    use nqc_engine::driver::columns_of;

    #[test]
    fn a_dive_that_succeeds_completes_the_board_through_its_square() {
        let (mut found, mut failed) = (0, 0);
        for_all(200, (6..=30u32, 0..3, 0..1000u64, 0..150usize), |(n, kind, seed, handover)| {
            let (kind, amount) = match kind {
                0 => (RandomKind::Placement, n / 4),
                1 => (RandomKind::Diagonals, 2 * n / 3),
                _ => (RandomKind::Blocked, n * n / 2),
            };
            let Ok(instance) = random(kind, n, amount.into(), seed) else { return };
            let (board, limits) = (Residual::new(&instance).unwrap(), Limits::default());
            let survey = Survey::new(&instance, &board);
            let first = board.free_squares().nth(seed as usize % survey.free_count.max(1));
            let Some(first) = first else { return };
            let diver = Diver::new(board.clone(), &limits).unwrap();
            let (candidates, mut rng) =
                (diver.candidates(&survey), nqc_engine::runtime::random(seed, 0));
            let Some(queens) = diver.dive(first, candidates, handover, &mut rng, &limits).unwrap()
            else {
                failed += 1;
                return;
            };
            found += 1;
            assert!(queens.contains(&first));
            verify(&instance, &Evidence::Completion(columns_of(&instance, &queens))).unwrap();
        });
        assert!(found > 80 && failed > 10, "{found} found, {failed} failed");
    }
}
