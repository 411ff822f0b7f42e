//! Looks for a completion that is linear modulo a divisor p of n. It can find one, never refute.
//!
//! If a - 1, a and a + 1 have no factor in common with p, then the squares (i, a i + s) solve the p x p board even
//! when its diagonals wrap around. So on a larger board, two queens with column = a row + s (mod p) can attack
//! each other only if their rows are equal modulo p. Keeping only such squares breaks the board into p
//! independent parts, often with one square a row. Products of solutions have this form, and so do the
//! completions of many boards that are made of shifts or of equal blocks.
//!
//! The toroidal solutions are Pólya's (1918).

use super::learning::{Learner, Learnt};
use crate::board::{Residual, Square, Subboard};
use crate::runtime::{Limits, Stopped, Work, greatest_common_divisor};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A *rule* is a choice of a and s. If many rules leave every row a square, they are about equally good, so
/// only a few are tried.
const TRIES_PER_MODULUS: usize = 4;
/// Candidate rules are made from pairs of squares in two neighbouring rows, taking at most so many squares of
/// each.
const SQUARES_FOR_RULES: usize = 64;

/// column = slope row + shift (mod modulus)
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rule {
    modulus: u32,
    slope: u32,
    shift: u32,
}

impl Rule {
    fn through(square: Square, slope: u32, modulus: u32) -> Self {
        let start = Self { modulus, slope, shift: 0 }.residue_in(square.row);
        Self { modulus, slope, shift: (square.column + modulus - start) % modulus }
    }

    fn residue_in(self, row: u32) -> u32 {
        ((u64::from(self.slope) * u64::from(row) + u64::from(self.shift)) % u64::from(self.modulus))
            as u32
    }

    fn kept_in(self, board: &Residual, row: u32) -> impl Iterator<Item = Square> {
        let residue = self.residue_in(row);
        board.free_in_row(row).filter(move |square| square.column % self.modulus == residue)
    }
}

/// Clause learning gets this much work on what each rule leaves.
pub fn complete(
    board: &Residual,
    work: Work,
    limits: &Limits,
) -> Result<Option<Vec<Square>>, Stopped> {
    let (n, lines) = (board.n(), board.required_lines().collect::<Vec<_>>());
    let mut hardest_row = None;
    // A larger modulus leaves less to search.
    for modulus in (5..=n).rev().filter(|&modulus| n.is_multiple_of(modulus)) {
        let fitting = rules(board, modulus).into_iter().filter(|rule| {
            let is_emptied = |&row: &u32| rule.kept_in(board, row).next().is_none();
            // The row that ruled out the last rule is checked first for the next, as it is likely to rule that
            // out too.
            hardest_row = hardest_row
                .filter(is_emptied)
                .or_else(|| board.rows().iter().copied().find(is_emptied));
            hardest_row.is_none()
        });
        for rule in fitting.take(TRIES_PER_MODULUS) {
            let kept = board.rows().iter().flat_map(|&row| rule.kept_in(board, row));
            let mut learner =
                Learner::new(Arc::new(Subboard::new(n, &lines, kept.collect())), false);
            match learner.run(work, &|_| true, limits)? {
                Some(Learnt::Filled(queens)) => return Ok(Some(queens)),
                Some(Learnt::Contradiction(_)) => {}
                // This modulus leaves too much to search.
                None => break,
            }
        }
    }
    Ok(None)
}

/// Those that keep a square in each of two neighbouring open rows.
fn rules(board: &Residual, modulus: u32) -> BTreeSet<Rule> {
    let Some(pair) = board.rows().windows(2).find(|pair| pair[0] + 1 == pair[1]) else {
        return BTreeSet::new();
    };
    let squares = |row| board.free_in_row(row).take(SQUARES_FOR_RULES);
    let rule = |above: Square, below: Square| {
        let slope = (below.column + board.n() - above.column) % modulus;
        let is_unit = |number| greatest_common_divisor(number, modulus) == 1;
        (slope > 0 && (slope - 1..=slope + 1).all(is_unit))
            .then(|| Rule::through(above, slope, modulus))
    };
    squares(pair[0])
        .flat_map(|above| squares(pair[1]).filter_map(move |below| rule(above, below)))
        .collect()
}
