//! The main search, and the other methods' turns beside it.
//!
//! Whenever the main search has doubled its work, its threads stop to take the turns of a round.

use super::method::{Main, Method, Round, Turn};
use super::methods::{GUIDED, LEARNING, LP, SYMMETRIC, take_sat_share};
use super::run::{End, Flow, Run, Scope};
use super::{budgets, schedule};
use crate::runtime::{Limits, Race, Work};
use crate::search::tree::{CubeLog, Monitor, Progress, is_tight};
use std::collections::VecDeque;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::{Mutex, OnceLock, PoisonError};

/// The guided search looks for symmetries only after this much work. Most searches end sooner, and would only
/// be slowed down.
const SYMMETRY_DUE: Work = Work::of_millis(4);
/// With a checkpoint, the symmetric search gets only this long. Its cases rest on each other, so they cannot be
/// saved one by one.
pub const LONGEST_UNLOGGED: Work = Work::of_seconds(1);
/// The other methods get their first turns once the main search has done this much.
const FIRST_ROUND: Work = Work::of_millis(10);

/// The guided search starts, since many boards fall to it for less than a node of the LP search
/// costs. If the board then turns out to be tight, the LP search takes over.
pub fn main_search(run: &Run) -> Flow {
    let learning = || as_main_search(run, &LEARNING, Main::Learning, &|_| true, None);
    if budgets::is_led_by_learning(run.board) {
        learning()?;
    }
    let has_guided_search = GUIDED.may_run(run, Work::UNLIMITED);
    if guided_search(run, None)? == Lp::TakesOver || !has_guided_search {
        as_main_search(run, &LP, Main::Lp, &|_| true, None)?;
    }
    if has_guided_search { Continue(()) } else { learning() }
}

/// Whether the LP search is to take over from the guided search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lp {
    TakesOver,
    StaysAside,
}

/// If the board is symmetric, and the search does not end soon, it starts again and uses the symmetries.
pub fn guided_search(run: &Run, log: Option<&dyn CubeLog>) -> ControlFlow<End, Lp> {
    let may_use_lp = LP.may_run(run, Work::UNLIMITED);
    let lp_due = if may_use_lp { budgets::lp_node(run.board) } else { Work::NONE };
    let (tightness, symmetry) = (OnceLock::new(), OnceLock::new());
    let is_tight =
        || *tightness.get_or_init(|| may_use_lp && is_tight(run.board, &run.limits) == Ok(true));
    let goes_on = |progress: Progress| {
        let is_due = progress.work >= lp_due.nanos();
        !(is_due && is_tight()) && log.is_none_or(|log| log.goes_on(is_due))
    };
    let turns_to_symmetry = |progress: Progress| {
        let look = || SYMMETRIC.may_run(run, Work::UNLIMITED);
        progress.work >= SYMMETRY_DUE.nanos() && *symmetry.get_or_init(look)
    };
    let monitor = &|progress| goes_on(progress) && !turns_to_symmetry(progress);
    as_main_search(run, &GUIDED, Main::Guided, monitor, log)?;
    if symmetry.get() == Some(&true) && tightness.get() != Some(&true) {
        let most = if log.is_some() { LONGEST_UNLOGGED } else { Work::UNLIMITED };
        let monitor = &|progress: Progress| goes_on(progress) && progress.work < most.nanos();
        as_main_search(run, &SYMMETRIC, Main::Guided, monitor, None)?;
    }
    // All shards must make the same choice, however briefly each has searched. So with a log the test is never
    // skipped.
    let takes_over = tightness.get() == Some(&true) || log.is_some() && is_tight();
    Continue(if takes_over { Lp::TakesOver } else { Lp::StaysAside })
}

fn as_main_search(
    run: &Run,
    method: &'static Method,
    main: Main,
    goes_on: Monitor,
    log: Option<&dyn CubeLog>,
) -> Flow {
    let work = if let Scope::Block(work) = run.scope { work } else { Work::UNLIMITED };
    with_rounds(run, main, |rounds| {
        method.turn(work).take_reporting_to(
            run,
            &|progress| goes_on(progress) && rounds(progress),
            log,
        )
    })
}

/// `search` must report to the monitor that it is given, which takes the others' turns.
pub fn with_rounds(run: &Run, main: Main, search: impl FnOnce(Monitor) -> Flow) -> Flow {
    let due = match main {
        Main::Learning => FIRST_ROUND,
        _ => FIRST_ROUND + budgets::dive(run.board),
    };
    let rounds = Mutex::new(Rounds { due, done: 0.0, turns: VecDeque::new() });
    let rounds = || rounds.lock().unwrap_or_else(PoisonError::into_inner);
    let race = Race::new(&run.limits);
    let play = |limits: &Limits| {
        let mut turns = std::iter::from_fn(|| rounds().turns.pop_front());
        let run = &run.within(limits);
        let with_share = |turn: Turn| {
            turn.take(run)?;
            take_sat_share(run)
        };
        take_sat_share(run).break_value().or_else(|| turns.try_for_each(with_share).break_value())
    };
    let monitor = |progress: Progress| {
        run.options.report(progress.done);
        let is_new_round = rounds().start_if_due(run, main, progress);
        if is_new_round {
            race.run_on_all(play);
        } else {
            race.run(play);
        }
        !race.is_won()
    };
    let searched = search(&monitor);
    match (searched, race.prize()) {
        (Break(decided @ End::Decided(..)), _) => Break(decided),
        (_, Some(ending)) => Break(ending),
        (searched, None) => searched,
    }
}

struct Rounds {
    /// The work of the main search at which the next round starts.
    due: Work,
    /// The part of its tree that was done at the last round.
    done: f64,
    /// Those of the current round that no thread has taken.
    turns: VecDeque<Turn>,
}

impl Rounds {
    fn start_if_due(&mut self, run: &Run, main: Main, progress: Progress) -> bool {
        let (work, done) = (Work::of_nanos(progress.work), progress.done);
        let is_due = work >= self.due && self.turns.is_empty();
        if is_due {
            let (gain, is_reduced) = (done - self.done, run.workbench.is_reduced);
            let turns = schedule::round(run.board, Round { main, work, gain, is_reduced });
            *self = Self { due: work * 2, done, turns: turns.collect() };
        }
        is_due
    }
}
