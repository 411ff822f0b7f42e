//! Starts a dive from each undecided square in turn, until too many fail. Dives suit tight boards, where the
//! sampler fails and a full search settles few squares at a time.

use super::diver::{Diver, surplus};
use super::mapper::Mapper;
use super::survey::Mark;
use nqc_engine::runtime::{Limits, Stopped, random};
use rand::Rng;
use rand::seq::SliceRandom;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

/// For each pass, the `surplus` at which a dive hands the rest of the board to the tree search. A larger one
/// succeeds more often and takes longer, so it is kept for the squares that earlier passes have left.
const HANDOVERS: [usize; 8] = [130, 140, 150, 160, 170, 180, 190, 200];
/// With a smaller surplus a dive would hand over almost at once, and a full search is quicker.
const MIN_SURPLUS: usize = 200;
/// Each step of a dive visits every square, so on a larger board a full search is quicker too.
const MAX_SQUARES: usize = 2000;
/// The dives end after so many failures, and full searches take the remaining squares. Each success allows some
/// more failures.
const FAILURES_ALLOWED: i64 = 40;
const FAILURES_PER_SUCCESS: i64 = 20;

pub fn run(mapper: &Mapper, limits: &Limits) -> Result<(), Stopped> {
    let diver = {
        let survey = mapper.survey();
        let (rows, alive) = (survey.board.missing(), survey.free_count - survey.dead.len());
        if survey.undecided_count() == 0
            || alive > MAX_SQUARES
            || surplus(alive, rows) < MIN_SURPLUS
        {
            return Ok(());
        }
        Diver::new(survey.board.without(&survey.dead), limits)?
    };
    let (patience, mut rng) = (AtomicI64::new(FAILURES_ALLOWED), random(limits.seed, 4));
    for handover in HANDOVERS {
        let mut squares = mapper.survey().marked(Mark::Undecided);
        // Hard squares lie next to each other, so in board order a row of failures would end the dives too early.
        squares.shuffle(&mut rng);
        let (undecided, seed): (usize, u64) = (squares.len(), rng.random());
        mapper.for_each(squares, |square, limits| {
            let survey = mapper.survey();
            if patience.load(Relaxed) <= 0 || !survey.is_undecided(square) {
                return Ok(());
            }
            let candidates = diver.candidates(&survey);
            drop(survey);
            limits.check()?;
            let mut rng = random(seed, u64::from(square.row) << 32 | u64::from(square.column));
            match diver.dive(square, candidates, handover, &mut rng, limits)? {
                Some(queens) => {
                    let mut survey = mapper.survey();
                    survey.enter_completion(&queens)?;
                    mapper.report(&survey);
                    patience.fetch_add(FAILURES_PER_SUCCESS, Relaxed)
                }
                None => patience.fetch_sub(1, Relaxed),
            };
            Ok(())
        })?;
        if patience.load(Relaxed) <= 0 || mapper.survey().undecided_count() == undecided {
            break;
        }
    }
    Ok(())
}
