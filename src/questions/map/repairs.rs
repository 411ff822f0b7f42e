//! Local search from queens on undecided squares. On a loose board many of them survive the repair.

use super::survey::{Mark, Survey};
use nqc_engine::board::Square;
use nqc_engine::runtime::{Limits, Random, Stopped, random};
use nqc_engine::search::local::LocalSearch;
use rand::Rng;

/// With fewer open rows, the sampler is quicker.
const MIN_OPEN_ROWS: usize = 32;
/// A repair starts by trying to put queens on so many undecided squares per row. More fill the board better, and
/// take longer.
const OFFERS_PER_ROW: usize = 4;
/// A repair that needs more is abandoned, since a fresh start is then likelier to succeed.
const WORK_PER_ROW: u64 = 2000;
/// The repairs end when the patience is 0. It falls with each repair that settles no square, and rises with each
/// that does.
const FIRST_PATIENCE: u32 = 3;
const MAX_PATIENCE: u32 = 20;

pub fn run(survey: &mut Survey, limits: &Limits) -> Result<(), Stopped> {
    let rows = survey.board.missing();
    if rows < MIN_OPEN_ROWS {
        return Ok(());
    }
    let (mut waiting, mut rng) = (survey.marked(Mark::Undecided), random(limits.seed, 3));
    let mut patience = FIRST_PATIENCE;
    while patience > 0 && survey.undecided_count() > 0 {
        limits.check()?;
        let undecided = survey.undecided_count();
        let offers = (OFFERS_PER_ROW * rows).min(2 * undecided);
        let mut search = LocalSearch::new(survey.board, rng.random());
        search.start_from((0..offers).map(|_| draw(&mut waiting, survey, &mut rng)));
        if search.run(rows, WORK_PER_ROW * rows as u64, limits)? {
            survey.enter_completion(&search.queens())?;
        }
        let has_paid = survey.undecided_count() < undecided;
        patience = if has_paid { MAX_PATIENCE.min(patience + 1) } else { patience - 1 };
    }
    Ok(())
}

/// A random undecided square. There must be one, and `waiting` must hold them all.
fn draw(waiting: &mut Vec<Square>, survey: &Survey, rng: &mut Random) -> Square {
    loop {
        let at = rng.random_range(0..waiting.len());
        if survey.is_undecided(waiting[at]) {
            return waiting[at];
        }
        waiting.swap_remove(at);
    }
}
