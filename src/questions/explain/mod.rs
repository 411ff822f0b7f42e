//! Why an instance has its verdict: the smallest reason for a refutation, or whether a completion is unique.

mod givens;
mod shrink;

pub(crate) use givens::{Given, givens};
pub(crate) use shrink::Shrinker;

use crate::formats::JsonObject;
use givens::{with_blocked_only_on, without};
use nqc_check::evidence::{Evidence, Verdict};
use nqc_engine::board::{Base, Instance, Line, MAX_BLOCKED, Square};
use nqc_engine::driver::{Options, Outcome, Search, solve};
use nqc_engine::runtime::{Limits, StoppedBy};
use serde::Serialize;
use std::time::{Duration, Instant};

/// Each try gets a slice of time, which grows from pass to pass. So what is easy to drop goes first.
const LEAST_SLICE: Duration = Duration::from_millis(50);
const SLICE_GROWTH: u32 = 8;
/// Each try at dropping a line lists the squares of all others.
const MAX_LINES_TO_DROP: usize = 100;
/// Showing that a blocked square is needed takes a completion of the whole board. Without a time limit, that is
/// not tried for a core's squares if it means completing more rows than this in all, which takes about a minute.
const MAX_ROWS_TO_COMPLETE: u64 = 100_000_000;

/// An outcome, and what lies behind it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// As from [`solve`], but with the time of the whole explanation.
    pub outcome: Outcome,
    /// What more was found out.
    pub why: Why,
}

/// What [`explain`] adds to a verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Why {
    /// A part of the instance that cannot be completed either.
    Core {
        /// It has some of the queens, blocked squares and diagonals.
        core: Instance,
        /// It was completed without each one of them. A limit can leave that unproven.
        is_minimal: bool,
    },
    /// There is no other completion.
    Unique,
    /// Another completion, as the column of each row's queen.
    Another(Vec<u32>),
    /// A limit was reached first.
    Unknown,
}

/// Decides an instance, and then shrinks it if it is refuted, or else looks for a second completion. The
/// time limit is for both.
///
/// ```
/// use queens_completion::{Instance, Options, Why, explain};
///
/// let board = Instance::new(4)?.with_queens([(1, 1)])?.with_blocked([(3, 2)])?;
/// let core = Instance::new(4)?.with_queens([(1, 1)])?;
/// assert_eq!(explain(&board, &Options::default()).why, Why::Core { core, is_minimal: true });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn explain(instance: &Instance, options: &Options) -> Explanation {
    let (start, limits) = (Instant::now(), options.limits());
    let mut outcome = solve(instance, options);
    let options = Options { search: Search::Auto, record_proof: false, ..options.clone() };
    let why = match (outcome.verdict, outcome.completion()) {
        (Verdict::NotCompletable, _) => shrink(instance, &outcome, &options, &limits),
        (_, Some(columns)) => look_for_another(instance, columns, &options, &limits),
        _ => Why::Unknown,
    };
    outcome.seconds = start.elapsed().as_secs_f64();
    Explanation { outcome, why }
}

fn shrink(instance: &Instance, refutation: &Outcome, options: &Options, limits: &Limits) -> Why {
    let mut slice = LEAST_SLICE.max(2 * Duration::from_secs_f64(refutation.seconds));
    let n = u64::from(instance.n());
    let has_core = (1..=MAX_BLOCKED / n).contains(&(refutation.core.len() as u64));
    let start = if has_core {
        let start = without_spare_lines(instance, &refutation.core, slice, options, limits);
        if limits.deadline.is_none() && start.blocked().len() as u64 * n > MAX_ROWS_TO_COMPLETE {
            return Why::Core { core: start, is_minimal: false };
        }
        start
    } else {
        // Blocked squares can be dropped one by one, and a list of allowed ones only as a whole.
        let plain = instance.without_allowed_list();
        let instance = plain.as_deref().unwrap_or(instance);
        match &refutation.evidence {
            Some(Evidence::Conflict(queens)) => without_other_queens(instance, queens),
            _ => instance.clone(),
        }
    };
    let mut shrinker = Shrinker::new(start);
    let mut is_short_of_time = true;
    while is_short_of_time {
        is_short_of_time = false;
        let decide = |smaller: &Instance, dropped: &[Given]| {
            let own = limits.within(Some(slice));
            let outcome = solve(&narrowed(smaller, dropped), &options.for_step(&own));
            is_short_of_time |= outcome.stopped_by == Some(StoppedBy::TimeLimit);
            outcome.verdict
        };
        if shrinker.pass(limits, decide, |share| options.report(share)).is_err() {
            break;
        }
        slice = slice.saturating_mul(SLICE_GROWTH);
    }
    Why::Core { is_minimal: shrinker.is_minimal(), core: shrinker.core }
}

/// Presolve has found that these rows and columns cannot all get a queen. So no other line needs its
/// blocked squares, and perhaps some of these do not.
fn without_spare_lines(
    instance: &Instance,
    lines: &[Line],
    slice: Duration,
    options: &Options,
    limits: &Limits,
) -> Instance {
    let mut core = with_blocked_only_on(instance, lines);
    if lines.len() > MAX_LINES_TO_DROP {
        return core;
    }
    let mut kept = lines.to_vec();
    for line in lines.iter().take_while(|_| limits.check().is_ok()) {
        let fewer: Vec<_> = kept.iter().copied().filter(|other| other != line).collect();
        let smaller = with_blocked_only_on(&core, &fewer);
        let verdict = solve(&smaller, &options.for_step(&limits.within(Some(slice)))).verdict;
        if verdict == Verdict::NotCompletable {
            (core, kept) = (smaller, fewer);
        }
    }
    core
}

/// The core has no completion, so one of the smaller instance must go against what was dropped.
fn narrowed(smaller: &Instance, dropped: &[Given]) -> Instance {
    let narrowed = match *dropped {
        [Given::Blocked(square)] => smaller.clone().with_queens([square]).ok(),
        [Given::Queen(square)] => smaller.clone().with_blocked([square]).ok(),
        _ => None,
    };
    narrowed.unwrap_or_else(|| smaller.clone())
}

fn without_other_queens(instance: &Instance, kept: &[Square]) -> Instance {
    let others = instance.queens().iter().filter(|queen| !kept.contains(queen));
    without(instance, &others.map(|&queen| Given::Queen(queen)).collect::<Vec<_>>())
}

/// Another completion has a first row in which it differs.
fn look_for_another(
    instance: &Instance,
    columns: &[u32],
    options: &Options,
    limits: &Limits,
) -> Why {
    let mut agreed = instance.clone();
    for (row, &column) in (1..).zip(columns) {
        if !instance.queens_in(row).is_empty() {
            continue;
        }
        options.report(f64::from(row - 1) / f64::from(instance.n()));
        let queen = Square::new(row, column);
        let Ok(differing) = agreed.clone().with_blocked([queen]) else { return Why::Unknown };
        let outcome = solve(&differing, &options.for_step(limits));
        match (outcome.verdict, outcome.completion()) {
            (Verdict::NotCompletable, _) => agreed = agreed.and_queen(queen),
            (_, Some(other)) => return Why::Another(other.to_vec()),
            _ => return Why::Unknown,
        }
    }
    Why::Unique
}

#[derive(Serialize)]
struct Report<Fields> {
    #[serde(flatten)]
    outcome: Fields,
    #[serde(skip_serializing_if = "Option::is_none")]
    core: Option<JsonObject>,
    minimal: Option<bool>,
    unique: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    second_completion: Option<Vec<u32>>,
}

impl Explanation {
    /// The fields of `nqc solve --explain --json`.
    pub fn report(&self, base: Base) -> impl Serialize + '_ {
        let outcome = self.outcome.report(base);
        let mut report =
            Report { outcome, core: None, minimal: None, unique: None, second_completion: None };
        match &self.why {
            Why::Core { core, is_minimal } => {
                report.core = Some(JsonObject::new(core, base));
                report.minimal = Some(*is_minimal);
            }
            Why::Unique => report.unique = Some(true),
            Why::Another(columns) => {
                report.unique = Some(false);
                report.second_completion = Some(base.numbers(columns));
            }
            Why::Unknown => {}
        }
        report
    }
}
