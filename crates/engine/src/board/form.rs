//! Whether a board lists its free squares or its blocked ones.
//!
//! The methods follow that choice. So it goes by the free squares themselves, and not by how a file gave them. A
//! few rows stand for all, since counting would take longer than to complete most boards.

use super::residual::SPARSE;
use super::{Family, Listing, Residual, Square};
use std::ops::RangeInclusive;

const SAMPLED_ROWS: usize = 8;
/// A board is *thin* if less than one square in so many of its open rows and columns is free.
const THIN: usize = 32;
/// With other numbers of open rows, a thin board is scanned in no time, or has too many squares to list.
const ROWS_OF_THIN: RangeInclusive<usize> = 64..=8192;

impl Residual {
    /// The listing must have only squares on open lines.
    pub(super) fn in_its_form(mut self) -> Self {
        let (listed, area) = (self.listing.squares().len(), self.missing().pow(2));
        let may_be_thin = ROWS_OF_THIN.contains(&self.missing());
        if self.is_sparse() {
            let is_thin = self.missing() >= *ROWS_OF_THIN.start() && listed * THIN < area;
            if !is_thin && !self.looks_sparse(may_be_thin) {
                let allowed = std::mem::take(&mut self.listing);
                let mut allowed = allowed.squares().iter().peekable();
                let is_blocked = |square: &Square| allowed.next_if_eq(&square).is_none();
                self.listing = Listing::of_blocked(self.free_squares().filter(is_blocked));
            }
        } else if (may_be_thin || listed * 2 * THIN > area) && self.looks_sparse(may_be_thin) {
            // The sample may mislead, and then the list could be far longer than the input.
            let most = listed.max(2 * area / THIN);
            let free: Vec<_> = self.free_squares().take(most + 1).collect();
            if free.len() <= most {
                self.listing = Listing::of_allowed(free);
            }
        }
        self
    }

    /// Whether most squares on open lines are blocked, or the board is thin.
    fn looks_sparse(&self, may_be_thin: bool) -> bool {
        let (on_open_lines, free) = self.sampled_counts();
        free * SPARSE < on_open_lines || may_be_thin && free * THIN < self.missing().pow(2)
    }

    pub(crate) fn estimated_free_squares(&self) -> u64 {
        if self.is_sparse() {
            self.listing.squares().len() as u64
        } else {
            self.sampled_counts().1 as u64
        }
    }

    /// About how many squares have four open lines, and how many of those are free.
    fn sampled_counts(&self) -> (usize, usize) {
        let step = self.missing().div_ceil(SAMPLED_ROWS).max(1);
        let (mut on_open_lines, mut free) = (0, 0);
        for &row in self.rows().iter().skip(step / 2).step_by(step) {
            let diagonals = &self.open(Family::Diagonal)[(self.n() - row) as usize..];
            let anti_diagonals = &self.open(Family::AntiDiagonal)[row as usize - 1..];
            let places = self.columns().iter().map(|&column| column as usize - 1);
            let open = places.filter(|&at| diagonals[at] & anti_diagonals[at]).count();
            let listed = self.listing.places_of(row).len();
            on_open_lines += open;
            free += if self.is_sparse() { listed } else { open.saturating_sub(listed) };
        }
        (on_open_lines * step, free * step)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::{Instance, drawn};

    #[test]
    fn the_same_free_squares_get_the_same_listing() {
        let mut sparse = 0;
        for seed in 0..60 {
            let (n, per_row) = (20 + 3 * seed as u32, 2 + seed as u32 % 5 * 4);
            let given = match seed % 3 {
                0 => drawn::queens(n, n / 2, seed),
                _ => drawn::allowed(n, n * per_row, seed),
            };
            let board = Residual::new(&given).unwrap();
            let squares = board.free_squares().chain(given.queens().iter().copied());
            let allowed = Instance::placement(n, given.queens().to_vec()).with_allowed(squares);
            let allowed = allowed.unwrap();
            for form in [&allowed, &allowed.without_allowed_list().unwrap()] {
                let other = Residual::new(form).unwrap();
                assert_eq!(other.is_sparse(), board.is_sparse());
                assert_eq!(other.listing.squares(), board.listing.squares());
            }
            sparse += usize::from(board.is_sparse());
        }
        assert!((10..50).contains(&sparse), "{sparse}");
    }

    #[test]
    fn blocking_just_the_sampled_rows_lists_no_large_board() {
        for n in [4000, 80_000] {
            let rows = (0..8).map(|at| n / 16 + at * n / 8 + 1);
            let blocked = rows.flat_map(|row| (2..=n).map(move |column| (row, column)));
            let board = Residual::new(&Instance::new(n).unwrap().with_blocked(blocked).unwrap());
            assert!(
                board.as_ref().is_ok_and(|board| board.looks_sparse(true) && !board.is_sparse())
            );
        }
    }
}
