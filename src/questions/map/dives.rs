//! Dives from each undecided square in turn, for as long as that pays. They take the tight boards, where
//! the sampler fails and a full search settles few squares at a time.

use super::diver::{Diver, surplus};
use super::mapper::Mapper;
use super::survey::Mark;
use crate::runtime::{Limits, Stopped, random};
use rand::Rng;
use rand::seq::SliceRandom;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

/// Where the tree search takes over, in each pass. The squares that remain need more of it.
const HANDOVERS: [usize; 8] = [130, 140, 150, 160, 170, 180, 190, 200];
/// A sparser board is nearly at the handover already, and a full search of it is quicker.
const MIN_SURPLUS: usize = 200;
/// Each step of a dive visits every square, so on a larger board a full search is quicker too.
const MAX_SQUARES: usize = 2000;
/// It leaves the rest to full searches after so many failures, and some more for each success.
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
        // The hard squares lie together, and a run of them would use up the patience.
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
