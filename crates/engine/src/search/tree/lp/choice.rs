//! What to branch on: the square, or the run of neighbouring diagonals, on which the LP is furthest from a
//! whole number of queens.
//!
//! In a completion, a square or a set of lines holds a whole number of queens. A whole number whose mean has
//! the fractional part f has a variance of at least f (1 - f). The LP gives each a mean and a variance too. Its
//! *thinness* is f (1 - f) over that variance. If that is large, say at 7.4 queens with a variance of 0.01,
//! then the LP has no room for 7 or for 8, and both cases close at once.

use super::hessian::Covariance;
use super::newton::Newton;
use super::node::{LineId, Node, Use};
use crate::runtime::Random;
use rand::Rng;
use std::ops::Range;
use std::sync::Arc;

/// Only the squares with the largest shares are rated, since each costs a column of the factor.
const RATED_SQUARES: usize = 48;
/// Branching on a run costs an LP for each value of its sum, and the kernel cannot use a sum. So a run is
/// chosen only if it is at least this thin, and, outside a dive, `HANDICAP_OF_RUN` times as thin as any square.
const LEAST_THINNESS_OF_RUN: f64 = 2.0;
const HANDICAP_OF_RUN: f64 = 1.1;
/// Added to each variance, so that rounding errors cannot make a line look thin that is already settled.
const LEAST_VARIANCE: f64 = 0.003;
/// A dive multiplies each rating by a random factor between this and 1.
const NOISE: f64 = 0.95;

pub enum Choice {
    /// By its place among the node's squares.
    Square(usize),
    /// With its likelier use.
    Line(LineId, Use),
    /// With the mean number of queens on them.
    Lines(Arc<[LineId]>, f64),
}

/// What the choices are made for. It affects only the speed: the search is complete with any aim.
#[derive(Clone)]
pub enum Aim {
    Refute,
    /// Like `Refute`, but the first square is in a random row. Branching makes the squares near it thin, so the
    /// search stays in that part of the board, and one part is often far easier to refute than the others.
    RefuteFromAnyRow(Random),
    /// Takes the likeliest squares, which keep the most completions, until only `until` rows are open. From
    /// there it aims to refute, since that is what nearly all nodes near the leaves end in.
    Complete {
        noise: Random,
        until: usize,
    },
}

/// The node's LP must have ended in a fractional completion.
pub fn choose(newton: &mut Newton, node: &Node, aim: &mut Aim) -> Choice {
    match aim {
        Aim::Complete { noise, until } if node.missing > *until => to_complete(newton, node, noise),
        Aim::Refute | Aim::Complete { .. } => to_refute(newton, node),
        Aim::RefuteFromAnyRow(noise) => match to_refute(newton, node) {
            Choice::Square(_) => {
                let square = likeliest_in_any_row(newton, node, noise);
                *aim = Aim::Refute;
                Choice::Square(square)
            }
            on_lines => on_lines,
        },
    }
}

fn likeliest_in_any_row(newton: &Newton, node: &Node, noise: &mut Random) -> usize {
    let row = node.needed_lines().nth(noise.random_range(0..node.missing));
    let in_row = (0..node.squares.len()).filter(|&at| Some(node.squares[at][0].into()) == row);
    best_of(in_row.map(|at| (at, newton.shares()[at]))).0
}

fn to_refute(newton: &mut Newton, node: &Node) -> Choice {
    let squares = likeliest(&newton.shares()[..node.squares.len()]);
    let (covariance, variances) = newton.covariance(&squares);
    let shares = newton.shares();
    let ratings = squares
        .iter()
        .zip(variances)
        .map(|(&at, variance)| (at, thinness(shares[at].min(1.0), variance)));
    let (square, square_thinness) = best_of(ratings);
    let (run, run_thinness) = thinnest_run(&covariance);
    if run_thinness > LEAST_THINNESS_OF_RUN.max(HANDICAP_OF_RUN * square_thinness) {
        on_run(&covariance, run)
    } else {
        Choice::Square(square)
    }
}

/// First fixes the number of queens on each thin run, and then takes the likeliest square.
fn to_complete(newton: &mut Newton, node: &Node, noise: &mut Random) -> Choice {
    let mut jitter = || noise.random_range(NOISE..1.0);
    let (covariance, _) = newton.covariance(&[]);
    let (run, run_thinness) = thinnest_run(&covariance);
    if run_thinness * jitter() > LEAST_THINNESS_OF_RUN {
        return on_run(&covariance, run);
    }
    let shares = &newton.shares()[..node.squares.len()];
    let (square, _) = best_of(shares.iter().map(|share| share * jitter()).enumerate());
    Choice::Square(square)
}

fn best_of(ratings: impl Iterator<Item = (usize, f64)>) -> (usize, f64) {
    ratings.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}

fn on_run(covariance: &Covariance, run: Range<usize>) -> Choice {
    let queens: f64 = covariance.means[run.clone()].iter().map(|slack| 1.0 - slack).sum();
    match covariance.lines[run] {
        [line] if queens > 0.5 => Choice::Line(line, Use::Needed),
        [line] => Choice::Line(line, Use::Empty),
        ref lines => Choice::Lines(lines.into(), queens.clamp(0.5, lines.len() as f64 - 0.5)),
    }
}

fn thinness(mean: f64, variance: f64) -> f64 {
    let fraction = mean - f64::from(mean as i32);
    fraction * (1.0 - fraction) / (variance.abs() + LEAST_VARIANCE)
}

fn likeliest(shares: &[f64]) -> Vec<usize> {
    let mut squares: Vec<_> = (0..shares.len()).collect();
    if squares.len() > RATED_SQUARES {
        squares.select_nth_unstable_by(RATED_SQUARES, |&a, &b| shares[b].total_cmp(&shares[a]));
        squares.truncate(RATED_SQUARES);
    }
    squares
}

/// Tries every run of neighbouring optional diagonals.
fn thinnest_run(covariance: &Covariance) -> (Range<usize>, f64) {
    let count = covariance.means.len();
    let mut best = (0..0, 0.0);
    // For the runs from `first` to each later line.
    let (mut means, mut variances) = (vec![0.0; count], vec![0.0; count]);
    for first in (0..count).rev() {
        let covariances = &covariance.covariances[first];
        let mut added_variance = -covariances[0];
        for (last, entry) in (first..).zip(covariances) {
            added_variance += 2.0 * entry;
            variances[last] += added_variance;
            means[last] += covariance.means[first];
            let own = thinness(means[last], variances[last]);
            if own > best.1 {
                best = (first..last + 1, own);
            }
        }
    }
    best
}
