//! Belief propagation that prefers undecided squares. On a sparse board each completion settles many.

use super::survey::Survey;
use nqc_engine::runtime::{Limits, Stopped, random};
use nqc_engine::search::belief::{self, BeliefPropagation};

/// Belief propagation is slower and more careful at a higher attempt number. A failure raises the number and a
/// success lowers it. Above this one, it gives up.
const SLOWEST_ATTEMPT: u64 = 12;

pub fn run(survey: &mut Survey, limits: &Limits) -> Result<(), Stopped> {
    if !belief::is_promising(survey.board) {
        return Ok(());
    }
    let (mut search, mut rng) =
        (BeliefPropagation::new(survey.board, limits), random(limits.seed, 5));
    let mut attempt = 1;
    while attempt <= SLOWEST_ATTEMPT && survey.undecided_count() > 0 {
        let undecided = survey.undecided_count();
        // Where completions are scarce, a strong bias leads away from them all.
        let of_settled = attempt as f32 / (attempt + 2) as f32;
        let appeal = |square| if survey.is_undecided(square) { 1.0 } else { of_settled };
        if let Some(queens) = search.steered_attempt(attempt, appeal, &mut rng)? {
            survey.enter_completion(&queens)?;
        }
        attempt =
            if survey.undecided_count() < undecided { attempt.max(2) - 1 } else { attempt + 1 };
    }
    Ok(())
}
