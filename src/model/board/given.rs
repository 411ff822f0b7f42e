//! An instance as a set of things that can each be taken away.

use super::{Family, Instance, Line, Square};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Given {
    Blocked(Square),
    Diagonal(u32),
    AntiDiagonal(u32),
    Queen(Square),
    AllowedList,
}

impl Instance {
    /// Sorted, which puts those that rule out least first.
    pub(crate) fn givens(&self) -> Vec<Given> {
        let mut givens: Vec<_> = self.blocked().iter().copied().map(Given::Blocked).collect();
        givens.extend(self.excluded_diagonals().iter().copied().map(Given::Diagonal));
        givens.extend(self.excluded_anti_diagonals().iter().copied().map(Given::AntiDiagonal));
        givens.extend(self.queens().iter().copied().map(Given::Queen));
        givens.extend(self.allowed().map(|_| Given::AllowedList));
        givens
    }

    /// `dropped` must be sorted.
    pub(crate) fn without(&self, dropped: &[Given]) -> Self {
        let stays = |given: Given| dropped.binary_search(&given).is_err();
        let mut rest = self.clone();
        rest.queens.retain(|&queen| stays(Given::Queen(queen)));
        Arc::make_mut(&mut rest.blocked).retain(|&square| stays(Given::Blocked(square)));
        rest.excluded_diagonals.retain(|&number| stays(Given::Diagonal(number)));
        rest.excluded_anti_diagonals.retain(|&number| stays(Given::AntiDiagonal(number)));
        rest.allowed.take_if(|_| !stays(Given::AllowedList));
        rest
    }

    /// The instance in which only the squares of these rows and columns are blocked, and no list of allowed ones.
    pub(crate) fn with_blocked_only_on(&self, lines: &[Line]) -> Self {
        let n = self.n();
        let squares = lines.iter().flat_map(|line| {
            let (family, own) = line.family_and_number(n);
            (1..=n).map(move |other| {
                if family == Family::Row {
                    Square::new(own, other)
                } else {
                    Square::new(other, own)
                }
            })
        });
        let mut blocked: Vec<_> = squares.filter(|&square| self.blocks(square)).collect();
        blocked.sort_unstable();
        blocked.dedup();
        let mut rest = self.clone();
        (rest.blocked, rest.allowed) = (Arc::new(blocked), None);
        rest
    }
}
