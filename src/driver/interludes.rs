//! The other methods' turns while the tree search runs.
//!
//! Whenever the tree search has doubled its work, one of its threads stops to give each other
//! method a fixed share of that work. So none can dominate, and each gets any budget in the end.

use super::Search;
use super::run::{End, Flow, Run};
use crate::search::cp::{dive_work, is_exhaustible};
use std::sync::{Mutex, PoisonError};

const FIRST_INTERLUDE: u64 = 10_000_000;

/// Each method gets the tree search's work divided by this.
struct Divisors {
    restart: u64,
    cover: u64,
    local: u64,
    sat: u64,
}

const ON_SMALL_BOARDS: Divisors = Divisors { restart: 64, cover: 128, local: 256, sat: 64 };
const ON_LARGE_BOARDS: Divisors = Divisors { restart: 1, cover: 4, local: 16, sat: 16 };

struct Schedule {
    due: u64,
    ending: Option<End>,
}

pub fn cp_with_interludes(run: &Run) -> Flow {
    let dive = dive_work(run.board);
    let schedule = Mutex::new(Schedule { due: FIRST_INTERLUDE.saturating_add(dive), ending: None });
    let searched = run.cp(None, &|work| {
        let Ok(mut schedule) = schedule.try_lock() else {
            return true;
        };
        if work >= schedule.due && schedule.ending.is_none() {
            *schedule = Schedule { due: 2 * work, ending: play(&run.on_one_thread(), work).err() };
        }
        schedule.ending.is_none()
    });
    match (searched, schedule.into_inner().unwrap_or_else(PoisonError::into_inner).ending) {
        (Err(decided @ End::Decided(..)), _) | (_, Some(decided)) => Err(decided),
        (searched, None) => searched,
    }
}

fn play(run: &Run, work: u64) -> Flow {
    let divisors = if is_exhaustible(run.board) { ON_SMALL_BOARDS } else { ON_LARGE_BOARDS };
    run.cover_within(work / divisors.cover, false)?;
    run.cp(Some(work), &|own_work| own_work < work / divisors.restart)?;
    if run.options.search == Search::Auto {
        run.local(work / divisors.local)?;
        run.sat(work / divisors.sat)?;
    }
    Ok(())
}
