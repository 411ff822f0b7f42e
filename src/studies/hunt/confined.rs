//! How a confined hunt begins: it finds some blocker, and then goes through all small placements.
//!
//! A window or a symmetry leaves so few placements of each size that trying every one is often in
//! reach. That finds blockers which no cover hints at, and it says what the search has covered.

use super::PATIENT_WORK;
use super::record::Record;
use super::rounds::packed;
use crate::studies::construct::Confinement;
use nqc_check::evidence::Verdict;
use nqc_engine::board::{Instance, Residual, Square};
use nqc_engine::driver::{Options, solve};
use nqc_engine::runtime::{Limits, Stopped, Work, in_order, random};
use std::time::Duration;

const PROBE_WORK: Work = Work::of_millis(30);
/// Local search completes nearly every placement in a thousandth of this.
const QUICK_TRY: Duration = Duration::from_millis(50);
const QUICK_PACKING_EFFORT: u64 = 200;
/// A size is tried in full only if it has at most this many placements divided by n, which is about 5 s
/// of one core. A time limit takes the place of those seconds.
const USUAL_REACH: f64 = 4e6;
const REACH_PER_SECOND: f64 = USUAL_REACH / 5.0;
const MAX_SQUARES_TO_LIST: usize = 1 << 20;

/// Anneals ever more queens, until some are refuted.
pub fn find_any_blocker(record: &Record, limits: &Limits) {
    let confinement = record.confinement;
    let (n, most) = (confinement.n, confinement.most_queens());
    let mut count = (n as usize / 5).min(most).max(confinement.kept.len());
    while count <= most && count < record.size() && limits.check().is_ok() {
        let rng = &mut random(limits.seed, count as u64);
        if let Some(placement) = packed(confinement, count, QUICK_PACKING_EFFORT, rng, limits) {
            record.offer(placement, "annealing", PROBE_WORK, limits);
        }
        count += 1 + count / 30;
    }
}

/// Tries the sizes in rising order while they are in reach. Returns the largest up to which every allowed
/// placement was completed, if there is one.
pub fn clear_small_sizes(record: &Record, limits: &Limits) -> Option<usize> {
    let plain = record.confinement;
    let (centred, mut cleared) = (plain.with_centre(), None);
    for size in 0..=plain.most_queens() {
        for confinement in std::iter::once(plain).chain(&centred) {
            let spare = size.checked_sub(confinement.kept.len());
            let spare = spare.filter(|spare| spare % confinement.orbit_size() == 0);
            let orbits = spare.map(|spare| spare / confinement.orbit_size());
            if size >= record.size()
                || orbits.is_some_and(|orbits| !completes_all(record, confinement, orbits, limits))
            {
                return cleared;
            }
        }
        cleared = Some(size);
    }
    cleared
}

fn completes_all(
    record: &Record,
    confinement: &Confinement,
    orbits: usize,
    limits: &Limits,
) -> bool {
    let Some(leaders) =
        leaders(confinement).filter(|all| is_in_reach(confinement, all, orbits, limits))
    else {
        return false;
    };
    let search = ConfinedHunt { record, confinement, limits: &limits.on_one_thread() };
    if orbits == 0 {
        return search.completes_all(&mut Vec::new(), &[], 0) == Ok(true);
    }
    let (mut firsts, mut are_all_completed) = (0..leaders.len(), true);
    let ended: Result<(), Stopped> = in_order(
        limits.thread_count(),
        |_| Vec::from_iter(firsts.next()),
        |at| search.with(&mut Vec::new(), &leaders[at..], orbits),
        |results| {
            for result in results {
                are_all_completed &= result?;
            }
            Ok(())
        },
    );
    ended.is_ok() && are_all_completed
}

/// One square of each orbit that can stand beside the kept queens, the most central first.
fn leaders(confinement: &Confinement) -> Option<Vec<Square>> {
    let ([rows, columns], n) = (confinement.window.clone(), confinement.n);
    if rows.clone().count() * columns.clone().count() > MAX_SQUARES_TO_LIST {
        return None;
    }
    let kept = Residual::new(&confinement.placement_of(&[])).ok()?;
    let squares = rows.flat_map(|row| columns.clone().map(move |column| Square::new(row, column)));
    let leads = |&square: &Square| {
        let mut images = confinement.orbit(square).skip(1);
        kept.is_free(square) && images.all(|image| square < image && square.is_safe_from(image))
    };
    let mut leaders: Vec<_> = squares.filter(leads).collect();
    leaders.sort_by_key(|square| {
        (2 * square.row).abs_diff(n + 1).max((2 * square.column).abs_diff(n + 1))
    });
    Some(leaders)
}

fn is_in_reach(
    confinement: &Confinement,
    leaders: &[Square],
    orbits: usize,
    limits: &Limits,
) -> bool {
    let core_seconds =
        limits.time_left().map(|time| time.as_secs_f64() * limits.thread_count() as f64);
    let reach = core_seconds.map_or(USUAL_REACH, |seconds| seconds * REACH_PER_SECOND);
    let mut room = (reach / f64::from(confinement.n)) as usize;
    fits(confinement, leaders, orbits, &mut room) && limits.check().is_ok()
}

/// Takes the placements of so many of these orbits from `room`, and tells whether that was enough. Each
/// partial placement counts too, so the time that this takes is bounded as well.
fn fits(confinement: &Confinement, leaders: &[Square], orbits: usize, room: &mut usize) -> bool {
    let Some(left) = room.checked_sub(if orbits > 0 { leaders.len() } else { 0 }) else {
        return false;
    };
    *room = left;
    orbits < 2
        || (0..leaders.len()).all(|at| {
            fits(confinement, &safe_after_first(confinement, &leaders[at..]), orbits - 1, room)
        })
}

fn safe_after_first(confinement: &Confinement, leaders: &[Square]) -> Vec<Square> {
    let is_safe =
        |square: &Square| confinement.orbit(leaders[0]).all(|queen| square.is_safe_from(queen));
    leaders[1..].iter().copied().filter(is_safe).collect()
}

struct ConfinedHunt<'a> {
    record: &'a Record<'a>,
    confinement: &'a Confinement,
    limits: &'a Limits,
}

impl ConfinedHunt<'_> {
    /// Whether every placement with the chosen orbits and `more` of the `later` ones was completed.
    fn completes_all(
        &self,
        chosen: &mut Vec<Square>,
        later: &[Square],
        more: usize,
    ) -> Result<bool, Stopped> {
        self.limits.check()?;
        if more == 0 {
            return self.is_completed(self.confinement.placement_of(chosen));
        }
        let mut are_all_completed = true;
        for at in 0..later.len() {
            are_all_completed &= self.with(chosen, &later[at..], more)?;
        }
        Ok(are_all_completed)
    }

    /// The same, for those that have the first of `from`.
    fn with(
        &self,
        chosen: &mut Vec<Square>,
        from: &[Square],
        more: usize,
    ) -> Result<bool, Stopped> {
        let later = if more > 1 { safe_after_first(self.confinement, from) } else { Vec::new() };
        chosen.push(from[0]);
        let result = self.completes_all(chosen, &later, more - 1);
        chosen.pop();
        result
    }

    fn is_completed(&self, placement: Instance) -> Result<bool, Stopped> {
        if placement.queens().len() >= self.record.size() {
            return Err(Stopped::gave_up("this size has a blocker"));
        }
        let options = Options { time_limit: Some(QUICK_TRY), ..Options::inside(self.limits) };
        if solve(&placement, &options).verdict == Verdict::Completable {
            return Ok(true);
        }
        Ok(self.record.offer(placement, "exhaustive search", PATIENT_WORK, self.limits)
            == Verdict::Completable)
    }
}
