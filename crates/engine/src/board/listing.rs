//! The squares that a residual board names one by one: those that are blocked, or all others.
//!
//! Both describe the same boards. A *sparse* board lists its allowed squares, and then a pass over
//! it takes time in proportion to their number.

use nqc_check::board::{Square, places_of_row};
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Listing {
    /// Sorted.
    squares: Arc<Vec<Square>>,
    is_of_allowed: bool,
}

impl Listing {
    pub fn of_blocked(squares: impl IntoIterator<Item = Square>) -> Self {
        Self { squares: Arc::new(squares.into_iter().collect()), is_of_allowed: false }
    }

    pub fn sharing_blocked(squares: &Arc<Vec<Square>>) -> Self {
        Self { squares: Arc::clone(squares), is_of_allowed: false }
    }

    pub fn of_allowed(squares: impl IntoIterator<Item = Square>) -> Self {
        Self { squares: Arc::new(squares.into_iter().collect()), is_of_allowed: true }
    }

    pub fn squares(&self) -> &[Square] {
        &self.squares
    }

    pub fn is_of_allowed(&self) -> bool {
        self.is_of_allowed
    }

    #[inline]
    pub fn allows(&self, square: Square) -> bool {
        self.squares.binary_search(&square).is_ok() == self.is_of_allowed
    }

    /// Where the squares of a row are in the list.
    pub fn places_of(&self, row: u32) -> std::ops::Range<usize> {
        places_of_row(&self.squares, row)
    }

    /// With more squares blocked, all of which are allowed now.
    pub fn without(&self, mut blocked: Vec<Square>) -> Self {
        if !self.is_of_allowed {
            blocked.extend(self.squares());
        }
        blocked.sort_unstable();
        blocked.dedup();
        if self.is_of_allowed {
            let listed = self.squares.iter().copied();
            Self::of_allowed(listed.filter(|square| blocked.binary_search(square).is_err()))
        } else {
            Self::of_blocked(blocked)
        }
    }
}
