//! Which method has a turn when, and with how much work. Nothing here runs a method.
//!
//! A run has three parts: the [`opening`], the main search with a [`round`] of turns each time that it
//! has doubled its work, and the [`closing`] if no main search was possible. A turn is skipped if its
//! method is turned off or does not apply.

use super::method::{Method, Round, Turn};
use super::methods::*;
use super::{Options, Search, budgets};
use crate::model::board::Residual;
use crate::runtime::Work;

/// From this many open rows on, a short local search is cheaper than looking for a cover.
const LARGE: usize = 23;
/// While local search and scaling take turns, each budget is this many times the last.
const GROWTH: u64 = 4;
/// `nqc cover` asks HiGHS about a thin margin only on boards where that takes seconds.
const MAX_OPEN_ROWS_FOR_HIGHS: usize = 400;

/// Each phase is worked out only once the one before it has failed, since most boards fall early.
pub fn opening(board: &Residual, options: &Options) -> impl Iterator<Item = Turn> {
    let phases: [fn(&Residual, &Options) -> Vec<Turn>; 4] =
        [first_look, growing_turns, last_cheap_tries, cover_and_dives];
    phases.into_iter().flat_map(move |phase| phase(board, options))
}

fn starts_with_local_search(board: &Residual, options: &Options) -> bool {
    board.missing() >= LARGE && matches!(options.search, Search::Auto | Search::Local)
}

fn local_turns(work: Work) -> [Turn; 2] {
    [LOCAL_SEARCH.turn(work), BELIEF_PROPAGATION.turn(work)]
}

/// A method that the caller has named gets one turn, in full, and not these.
fn cheap_cover(method: &'static Method, work: Work, options: &Options) -> Option<Turn> {
    named_cover(options.cover_method).is_none().then(|| method.turn(work))
}

/// Most large boards fall to the closed form or to a short local search.
fn first_look(board: &Residual, options: &Options) -> Vec<Turn> {
    if !starts_with_local_search(board, options) {
        return Vec::new();
    }
    let closed_form = cheap_cover(&CLOSED_FORM, Work::UNLIMITED, options);
    closed_form.into_iter().chain(local_turns(budgets::first_local_search(board))).collect()
}

/// Scaling and local search in turn, each with more work than before.
fn growing_turns(board: &Residual, options: &Options) -> Vec<Turn> {
    let mut turns = Vec::new();
    if !starts_with_local_search(board, options) {
        return turns;
    }
    let longest_local = budgets::longest_local_search_before_tree(board);
    let longest_cover = budgets::cover_before_batch_dives(board);
    let (mut work, mut cover_work) = (budgets::first_local_search(board), Work::NONE);
    if board.pass_size() > (work * GROWTH * GROWTH).nanos() {
        turns.extend(cheap_cover(&EMPTY_LINE, work * GROWTH * GROWTH, options));
    }
    while work * GROWTH <= longest_local {
        work = work * GROWTH;
        if Some(cover_work) != longest_cover {
            cover_work = (work * GROWTH).min(longest_cover.unwrap_or(Work::UNLIMITED));
            turns.extend(cheap_cover(&SCALING, cover_work, options));
        }
        turns.extend(local_turns(work));
    }
    if let Some(longest) = longest_cover.filter(|&longest| longest > cover_work * 2) {
        turns.extend(cheap_cover(&SCALING, longest, options));
    }
    turns
}

fn last_cheap_tries(board: &Residual, _: &Options) -> Vec<Turn> {
    vec![
        FORCED_MOVES.turn(Work::UNLIMITED),
        TINY.turn(Work::UNLIMITED),
        BATCH_DIVES.turn(budgets::first_batch_dives(board)),
    ]
}

fn cover_and_dives(board: &Residual, options: &Options) -> Vec<Turn> {
    let mut turns = first_cover(board, options);
    if starts_with_local_search(board, options) && named_cover(options.cover_method).is_none() {
        turns.retain(|turn| turn.method.name != CLOSED_FORM.name);
    }
    turns.push(BATCH_DIVES.turn(budgets::dive(board)));
    turns
}

/// The covers that are worth their time before any tree search.
pub fn first_cover(board: &Residual, options: &Options) -> Vec<Turn> {
    match named_cover(options.cover_method) {
        _ if board.missing() == 0 => Vec::new(),
        Some(named) => vec![named.turn(Work::UNLIMITED)],
        None => vec![CLOSED_FORM.turn(Work::UNLIMITED), SCALING.turn(budgets::first_cover(board))],
    }
}

/// The covers alone, each for as long as it needs.
pub fn certificate(board: &Residual, options: &Options) -> Vec<Turn> {
    let methods = match named_cover(options.cover_method) {
        Some(named) => vec![named],
        None if board.missing() > MAX_OPEN_ROWS_FOR_HIGHS => vec![&CLOSED_FORM, &SCALING],
        None => vec![&CLOSED_FORM, &SCALING, &HIGHS],
    };
    methods.into_iter().map(|method| method.turn(Work::UNLIMITED)).collect()
}

/// Each method's share. No method can dominate, and each gets any amount of work in the end.
pub fn round(board: &Residual, round: Round) -> impl Iterator<Item = Turn> {
    ALL.iter().flat_map(move |&method| {
        let share = (method.share)(board, round);
        (0..share.turns)
            .map(move |turn| Turn { number: round.work.nanos() + turn, ..method.turn(share.work) })
    })
}

/// What is left to try without a main search: the caller has asked for none, or the board is too large.
pub fn closing(board: &Residual, options: &Options) -> Vec<Turn> {
    let local = local_turns(budgets::last_local_search(board, options.time_limit.is_some()));
    let covers = [SCALING.turn(Work::UNLIMITED), HIGHS.turn(Work::UNLIMITED)];
    match options.search {
        Search::Auto => [covers, local].concat(),
        Search::Sat => vec![SAT.turn(Work::UNLIMITED)],
        Search::Local => local.into(),
        Search::Cp => Vec::new(),
    }
}

#[cfg(test)]
mod tests;
