//! The least cover of a board, with the fractional placement that shows that none is lighter.

use nqc_check::evidence::{Cover, FractionalPlacement, SparseCover};
use nqc_engine::board::{Family, Incidence, Residual, Square};
use nqc_engine::cover::{Bracket, PrimalDual};
use nqc_engine::runtime::Limits;

/// The LP goes on until its two sides are so close. That leaves room to round them, and still agree to six places.
const FINAL_WIDTH: f64 = 1e-7;
const FINE_DENOMINATOR: u64 = 1 << 44;
/// The checker is quickest up to here, and that matters for a cover that is far from least anyway.
const COARSE_DENOMINATOR: u64 = 1 << 29;
/// The optimum often has small denominators, and with one of those it is exact and easy to read.
const MAX_TIDY_DENOMINATOR: u64 = 1000;
const TIDY_TOLERANCE: f64 = 1e-6;

pub struct Relaxation {
    pub lp: PrimalDual,
    pub cover: Cover,
    pub fractional_placement: FractionalPlacement,
}

/// At a limit it returns the best that it has.
pub fn of(board: &Incidence, limits: &Limits) -> Relaxation {
    let mut lp = PrimalDual::new(board.squares.clone(), board.lines.len());
    let mut one = COARSE_DENOMINATOR;
    for _ in (0..lp.most_rounds(limits)).take_while(|_| limits.check().is_ok()) {
        let Bracket { placement, cover } = lp.round();
        if cover - placement < FINAL_WIDTH {
            one = FINE_DENOMINATOR;
            break;
        }
    }
    let rounded = |one| cover_of(board, &lp.integer_cover(one), one);
    let (tidy, fine) = (tidy_denominator(lp.weights()).map(rounded), rounded(one));
    let cover = tidy.filter(|tidy| tidy.total() <= fine.total() + FINAL_WIDTH).unwrap_or(fine);
    Relaxation { fractional_placement: fractional_placement_of(board, &lp), cover, lp }
}

/// Weight 1 on each open row, which is least if the board has a completion.
pub fn of_open_rows(board: &Residual) -> Cover {
    let is_open_row =
        |family, number: u32| family == Family::Row && board.open(family)[number as usize - 1];
    Cover::from_fn(board.n(), 1, |family, number| is_open_row(family, number).into())
}

/// Whole queens, as a fractional placement.
pub fn whole(added: &[Square]) -> FractionalPlacement {
    FractionalPlacement {
        denominator: 1,
        shares: added.iter().map(|queen| (queen.row, queen.column, 1)).collect(),
    }
}

fn tidy_denominator(values: &[f64]) -> Option<u64> {
    let fits = |&one: &u64| {
        let error = |value: &f64| (value * one as f64 - (value * one as f64).round()).abs();
        values.iter().all(|value| error(value) < TIDY_TOLERANCE * one as f64)
    };
    (1..=MAX_TIDY_DENOMINATOR).find(fits)
}

fn cover_of(board: &Incidence, entries: &[u64], one: u64) -> Cover {
    let weights = board.lines.iter().copied().zip(entries.iter().copied()).collect();
    SparseCover { denominator: one, weights }.to_cover(board.n)
}

/// Each share is rounded down, and cut to the room that its lines have left. So it is feasible whatever the floats did.
fn fractional_placement_of(board: &Incidence, lp: &PrimalDual) -> FractionalPlacement {
    let (mut room, mut shares) = (vec![FINE_DENOMINATOR; board.lines.len()], Vec::new());
    for (lines, share) in lp.squares().iter().zip(lp.feasible_shares()) {
        let wanted = (share * FINE_DENOMINATOR as f64) as u64;
        let share = lines.iter().map(|&line| room[line as usize]).fold(wanted, u64::min);
        if share > 0 {
            lines.iter().for_each(|&line| room[line as usize] -= share);
            let Square { row, column } = board.square(*lines);
            shares.push((row, column, share));
        }
    }
    FractionalPlacement { denominator: FINE_DENOMINATOR, shares }
}
