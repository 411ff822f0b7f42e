//! The other methods' turns while a tree search runs.
//!
//! Whenever the tree search has doubled its work, its threads stop to give each other
//! method a share of that work. So none can dominate, and each gets any budget in the end.

use super::run::{End, Flow, Run};
use super::{Search, budgets};
use crate::engine::search::belief;
use crate::engine::search::cp::{Monitor, Progress, Tree, is_exhaustible, is_tight};
use crate::runtime::{Limits, Race, Work};
use std::collections::VecDeque;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::{Mutex, OnceLock, PoisonError};

const SYMMETRY_DUE: Work = Work::of_millis(4);
const FIRST_ROUND: Work = Work::of_millis(10);

/// Each method gets the tree search's work divided by this.
struct Divisors {
    cover: u64,
    weighted: u64,
    guided_restart: u64,
    lp_dives: u64,
    lp: u64,
    local: u64,
    sat: u64,
}

/// If the tree search has done this part of the tree since the last round, it is likely to
/// finish, and the others get little.
const END_IN_SIGHT: f64 = 0.01;
const WITH_END_IN_SIGHT: Divisors = Divisors {
    cover: 256,
    weighted: 256,
    guided_restart: 128,
    lp_dives: 16,
    lp: 16,
    local: 512,
    sat: 256,
};
/// On a tight board the others seldom win, and on a loose one often.
const BESIDE_LP: Divisors =
    Divisors { cover: 64, weighted: 16, guided_restart: 8, lp_dives: 1, lp: 2, local: 64, sat: 32 };
const BESIDE_GUIDED: Divisors =
    Divisors { cover: 8, weighted: 4, guided_restart: 2, lp_dives: 4, lp: 4, local: 16, sat: 4 };

/// On the boards that favour it, belief propagation gets so many turns with all the work.
const BELIEF_PROPAGATION_TURNS: usize = 4;

struct Schedule {
    due: Work,
    done: f64,
    /// Those of the current round that no thread has taken.
    turns: VecDeque<Turn>,
}

#[derive(Clone, Copy)]
enum Turn {
    Cover(Work),
    Highs(Work),
    /// With the number that makes it differ from others.
    Restart(Tree, u64, Work),
    BatchDives(Work),
    Lp(Work),
    Local(Work),
    Sat(Work),
}

/// The guided search starts, since many boards fall to it for less than a node of the LP search
/// costs. If the board then turns out to be tight, the LP search takes over.
pub fn tree_search(run: &Run) -> Flow {
    let is_tight = guided_search(run)?;
    if is_tight { whole_tree_in_portfolio(run, Tree::Lp, &|_| true) } else { Continue(()) }
}

/// Tells whether it stopped because the board is tight. If the board is symmetric, and the search does
/// not end soon, it starts again and uses the symmetries.
pub fn guided_search(run: &Run) -> ControlFlow<End, bool> {
    run.batch_dives(budgets::dive(run.board))?;
    let lp_due = if run.may_use_lp() { budgets::lp_node(run.board) } else { Work::UNLIMITED };
    let (tightness, symmetry) = (OnceLock::new(), OnceLock::new());
    let turns_to_lp = |progress: Progress| {
        let measure = || is_tight(run.board, &run.limits) == Ok(true);
        progress.work >= lp_due.nanos() && *tightness.get_or_init(measure)
    };
    let turns_to_symmetry = |progress: Progress| {
        let look = || is_exhaustible(run.board) && run.board.symmetries().len() > 1;
        progress.work >= SYMMETRY_DUE.nanos() && *symmetry.get_or_init(look)
    };
    whole_tree_in_portfolio(run, Tree::Guided, &|progress| {
        !turns_to_lp(progress) && !turns_to_symmetry(progress)
    })?;
    if symmetry.get() == Some(&true) && tightness.get() != Some(&true) {
        whole_tree_in_portfolio(run, Tree::Symmetric, &|progress| !turns_to_lp(progress))?;
    }
    Continue(tightness.get() == Some(&true))
}

fn whole_tree_in_portfolio(run: &Run, tree: Tree, goes_on: Monitor) -> Flow {
    in_portfolio(run, tree, |rounds| {
        run.cp(tree, None, &|progress| goes_on(progress) && rounds(progress))
    })
}

/// `search` must report to the monitor that it is given, which takes the others' turns.
pub fn in_portfolio(run: &Run, tree: Tree, search: impl FnOnce(Monitor) -> Flow) -> Flow {
    let due = FIRST_ROUND + budgets::dive(run.board);
    let schedule = Mutex::new(Schedule { due, done: 0.0, turns: VecDeque::new() });
    let schedule = || schedule.lock().unwrap_or_else(PoisonError::into_inner);
    let race = Race::new(&run.limits);
    let play = |limits: &Limits| {
        let mut turns = std::iter::from_fn(|| schedule().turns.pop_front());
        turns.try_for_each(|turn| turn.take(&run.within(limits))).break_value()
    };
    let monitor = |progress: Progress| {
        run.options.report(progress.done);
        let is_new_round = schedule().starts_round(run, tree, progress);
        if is_new_round {
            race.run_on_all(play);
        } else {
            race.run(play);
        }
        !race.is_won()
    };
    let searched = search(&monitor);
    match (searched, race.prize()) {
        (Break(decided @ End::Decided(_)), _) => Break(decided),
        (_, Some(ending)) => Break(ending),
        (searched, None) => searched,
    }
}

impl Schedule {
    fn starts_round(&mut self, run: &Run, tree: Tree, progress: Progress) -> bool {
        let (work, done) = (Work::of_nanos(progress.work), progress.done);
        let is_due = work >= self.due && self.turns.is_empty();
        if is_due {
            *self = Self {
                due: work * 2,
                done,
                turns: round(run, tree, work, done - self.done).into(),
            };
        }
        is_due
    }
}

fn divisors(tree: Tree, gain: f64) -> Divisors {
    match tree {
        // A dive or another first square may still end it far sooner, so they lose their share gradually.
        Tree::Lp if gain >= END_IN_SIGHT => {
            let fading = |full: u64| (full as f64 * gain / END_IN_SIGHT) as u64;
            Divisors {
                lp_dives: fading(BESIDE_LP.lp_dives).min(WITH_END_IN_SIGHT.lp_dives),
                lp: fading(BESIDE_LP.lp).min(WITH_END_IN_SIGHT.lp),
                ..WITH_END_IN_SIGHT
            }
        }
        _ if gain >= END_IN_SIGHT => WITH_END_IN_SIGHT,
        Tree::Lp | Tree::LpDive => BESIDE_LP,
        Tree::Guided | Tree::Symmetric | Tree::Weighted => BESIDE_GUIDED,
    }
}

fn round(run: &Run, tree: Tree, work: Work, gain: f64) -> Vec<Turn> {
    let (divisors, is_auto) = (divisors(tree, gain), run.options.search == Search::Auto);
    let mut turns = Vec::new();
    if is_auto && gain < END_IN_SIGHT && belief::is_promising(run.board) {
        turns.extend([Turn::Local(work); BELIEF_PROPAGATION_TURNS]);
    }
    turns.push(Turn::Cover(work / divisors.cover));
    // The LP search solves the root's LP itself.
    if tree != Tree::Lp {
        turns.push(Turn::Highs(work));
    }
    turns.push(Turn::Restart(Tree::Weighted, work.nanos(), work / divisors.weighted));
    turns.push(Turn::Restart(Tree::Guided, work.nanos(), work / divisors.guided_restart));
    turns.push(Turn::BatchDives(work / divisors.guided_restart));
    if run.may_use_lp() {
        turns.extend(lp_restarts(
            Tree::LpDive,
            work / divisors.lp_dives,
            budgets::lp_dive(run.board),
        ));
        if tree == Tree::Lp {
            turns.extend(lp_restarts(Tree::Lp, work / divisors.lp, budgets::lp_restart(run.board)));
        } else if work / divisors.lp >= budgets::lp_node(run.board) {
            turns.push(Turn::Lp(work / divisors.lp));
        }
    }
    if is_auto {
        turns.extend([Turn::Local(work / divisors.local), Turn::Sat(work / divisors.sat)]);
    }
    turns
}

/// Much depends on the first choices, so the restarts grow in number as well as in length.
fn lp_restarts(tree: Tree, work: Work, shortest: Work) -> impl Iterator<Item = Turn> {
    let restarts = work.pays_for(shortest).isqrt();
    (0..restarts).map(move |number| Turn::Restart(tree, work.nanos() + number, work / restarts))
}

impl Turn {
    fn take(self, run: &Run) -> Flow {
        match self {
            Self::Cover(work) => run.cheap_cover(work),
            Self::Highs(work) => run.highs_if_undecided(work),
            Self::Restart(tree, number, work) => run.restart(tree, number, work),
            Self::BatchDives(work) => run.batch_dives(work),
            Self::Lp(work) => run.cp_within(Tree::Lp, work),
            Self::Local(work) => run.local(work),
            Self::Sat(work) => run.sat(work),
        }
    }
}
