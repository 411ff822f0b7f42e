//! Nielsen's piecewise linear weights.
//!
//! Put the origin at the centre. A row or column at x weighs | |x| - h |, and a diagonal at offset
//! d weighs max(0, D - |d|), all over D. By the triangle inequality a square's row and column weigh
//! at least | |x| - |y| |, which is the offset of one of its diagonals. So these weights cover
//! every square of every board, and closed lines can be dropped. Coordinates are doubled, to be
//! integers for even n too.
//!
//! Source: H. M. Nielsen, "Improved asymptotic upper bound on the n-queens completion threshold".

use crate::board::{Family, Residual};
use nqc_check::evidence::Cover;

pub(crate) const ALPHA_RANGE: std::ops::RangeInclusive<f64> = 0.001..=1000.0;
/// `alpha` is rounded to a multiple of 1 / this.
const ALPHA_PRECISION: f64 = 1e4;

#[derive(Clone, Copy, Debug)]
pub struct ClosedForm {
    n: u32,
    /// The h above: the distance from the centre at which a row or column weighs 0.
    valley: u64,
    slope: u64,
    denominator: u64,
}

impl ClosedForm {
    /// The weights of slope `alpha` in the paper's units, or with `None` the lightest ones.
    pub fn new(board: &Residual, alpha: Option<f64>) -> Self {
        let n = board.n();
        let valley = median_distance(board);
        let (slope, denominator) = match alpha {
            Some(alpha) => (
                (alpha.clamp(*ALPHA_RANGE.start(), *ALPHA_RANGE.end()) * ALPHA_PRECISION).round()
                    as u64,
                2 * u64::from(n - 1) * ALPHA_PRECISION as u64,
            ),
            None => (1, best_reach(board, valley)),
        };
        Self { n, valley, slope, denominator: denominator.max(1) }
    }

    /// The weights that suit a central placement with just enough queens to block an n x n board.
    pub fn for_threshold(n: u32) -> Self {
        let reach = (0.606 * f64::from(n)).round() as u64;
        Self { n, valley: reach, slope: 1, denominator: reach.max(1) }
    }

    /// The slope in the paper's units: weight per board width.
    pub fn alpha(&self) -> f64 {
        (2 * u64::from(self.n - 1) * self.slope) as f64 / self.denominator as f64
    }

    /// The weight that a line gets if it is open, times the denominator.
    pub fn entry(&self, family: Family, number: u32) -> u64 {
        let distance = distance(family, number, self.n);
        match family {
            Family::Row | Family::Column => self.slope * distance.abs_diff(self.valley),
            Family::Diagonal | Family::AntiDiagonal => {
                self.denominator.saturating_sub(self.slope * distance)
            }
        }
    }

    pub fn denominator(&self) -> u64 {
        self.denominator
    }

    /// The missing queens less the total weight, times the denominator. Positive means refuted.
    pub fn margin(&self, board: &Residual) -> i128 {
        let total = |family| {
            open_numbers(board, family)
                .map(|number| i128::from(self.entry(family, number)))
                .sum::<i128>()
        };
        board.missing() as i128 * i128::from(self.denominator)
            - Family::ALL.map(total).iter().sum::<i128>()
    }

    pub fn cover(&self, board: &Residual) -> Cover {
        Cover::from_fn(self.n, self.denominator, |family, number| {
            if board.open(family)[number as usize - 1] { self.entry(family, number) } else { 0 }
        })
    }
}

/// Twice the offset of a line from the middle one of its family.
fn distance(family: Family, number: u32, n: u32) -> u64 {
    match family {
        Family::Row | Family::Column => (2 * number).abs_diff(n + 1).into(),
        Family::Diagonal | Family::AntiDiagonal => (2 * number.abs_diff(n)).into(),
    }
}

fn open_numbers(board: &Residual, family: Family) -> impl Iterator<Item = u32> + '_ {
    (1..).zip(board.open(family)).filter(|(_, open)| **open).map(|(number, _)| number)
}

fn required_distances(board: &Residual) -> impl Iterator<Item = u64> + '_ {
    board
        .rows()
        .iter()
        .chain(board.columns())
        .map(|&number| distance(Family::Row, number, board.n()))
}

/// The median minimises the total of the row and column weights.
fn median_distance(board: &Residual) -> u64 {
    let mut distances: Vec<_> = required_distances(board).collect();
    if distances.is_empty() { 0 } else { *distances.select_nth_unstable(board.missing()).1 }
}

/// The D that gives the least total. A larger D makes the rows and columns lighter and the diagonals heavier.
/// That pays until the offsets of the open diagonals below D add up to the weight of the rows and columns.
fn best_reach(board: &Residual, valley: u64) -> u64 {
    let n = board.n();
    let mut unspent: i128 =
        required_distances(board).map(|distance| i128::from(distance.abs_diff(valley))).sum();
    for offset in 1..n {
        for family in [Family::Diagonal, Family::AntiDiagonal] {
            let open = [n - offset, n + offset]
                .into_iter()
                .filter(|&number| board.open(family)[number as usize - 1]);
            unspent -= open.count() as i128 * 2 * i128::from(offset);
        }
        if unspent <= 0 {
            return 2 * u64::from(offset);
        }
    }
    2 * u64::from(n)
}
