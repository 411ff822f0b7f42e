//! The other methods' turns while the tree search runs.
//!
//! Whenever the tree search has doubled its work, one of its threads stops to give each other
//! method a share of that work. So none can dominate, and each gets any budget in the end.

use super::Search;
use super::run::{End, Flow, Run};
use crate::search::cp::{Progress, dive_work};
use std::sync::{Mutex, PoisonError};

const FIRST_INTERLUDE: u64 = 10_000_000;

/// Each method gets the tree search's work divided by this.
struct Divisors {
    restart: u64,
    cover: u64,
    local: u64,
    sat: u64,
}

/// If the tree search has done this part of the tree since the last interlude, it is likely to
/// finish, and the others get little.
const END_IN_SIGHT: f64 = 0.01;
const WITH_END_IN_SIGHT: Divisors = Divisors { restart: 128, cover: 256, local: 512, sat: 128 };
const WITH_NO_END_IN_SIGHT: Divisors = Divisors { restart: 2, cover: 4, local: 16, sat: 2 };

struct Schedule {
    due: u64,
    done: f64,
    ending: Option<End>,
}

pub fn cp_with_interludes(run: &Run) -> Flow {
    let dive = dive_work(run.board);
    let schedule =
        Mutex::new(Schedule { due: FIRST_INTERLUDE.saturating_add(dive), done: 0.0, ending: None });
    let searched = run.cp(None, &|Progress { work, done }| {
        let Ok(mut schedule) = schedule.try_lock() else {
            return true;
        };
        if work >= schedule.due && schedule.ending.is_none() {
            let ending = play(&run.on_one_thread(), work, done - schedule.done).err();
            *schedule = Schedule { due: 2 * work, done, ending };
        }
        schedule.ending.is_none()
    });
    match (searched, schedule.into_inner().unwrap_or_else(PoisonError::into_inner).ending) {
        (Err(decided @ End::Decided(..)), _) | (_, Some(decided)) => Err(decided),
        (searched, None) => searched,
    }
}

fn play(run: &Run, work: u64, gain: f64) -> Flow {
    let divisors = if gain >= END_IN_SIGHT { WITH_END_IN_SIGHT } else { WITH_NO_END_IN_SIGHT };
    run.cover_within(work / divisors.cover, false)?;
    run.cp(Some(work), &|own| own.work < work / divisors.restart)?;
    if run.options.search == Search::Auto {
        run.local(work / divisors.local)?;
        run.sat(work / divisors.sat)?;
    }
    Ok(())
}
