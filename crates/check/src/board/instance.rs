//! An instance of the completion problem.
//!
//! Every list is sorted, free of repeats and on the board, so equal problems compare equal and no
//! later code checks bounds again. Queens may attack each other: that is a verdict, not an error.

use super::square::places_of_row;
use super::{Family, Line, Square};
use crate::text::counted;
use either::Either;
use serde::Serialize;
use std::borrow::Cow;
use std::sync::Arc;

/// The largest board size accepted.
pub const MAX_N: u32 = 10_000_000;

/// The most squares that are drawn or written out as blocked.
pub const MAX_BLOCKED: u64 = 20_000_000;

/// Why an instance cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// The board size is 0 or above [`MAX_N`].
    #[error("n = {0} is outside the limit of 1 to {MAX_N}")]
    Size(u64),
    /// A square is not on the board of the given size.
    #[error("square {0} is off the {1} x {1} board (rows and columns count from 1)")]
    OffBoard(Square, u32),
    /// A diagonal or anti-diagonal is not on the board of the given size.
    #[error(
        "diagonal {0} is off the {1} x {1} board (square (i, j) is on diagonal j - i + n and anti-diagonal i + j - 1, which count from 1 to 2n - 1)"
    )]
    NoSuchDiagonal(u32, u32),
}

/// A board with given queens, blocked squares and excluded diagonals, and perhaps a list of the only
/// squares that are allowed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Instance {
    n: u32,
    queens: Vec<Square>,
    /// Shared with the residual board, since it can be hundreds of megabytes.
    blocked: Arc<Vec<Square>>,
    excluded_diagonals: Vec<u32>,
    excluded_anti_diagonals: Vec<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    allowed: Option<Vec<Square>>,
}

impl Instance {
    /// The empty `n` x `n` board.
    pub fn new(n: u32) -> Result<Self, InstanceError> {
        Self::of_size(n.into())
    }

    #[doc(hidden)]
    pub fn of_size(n: u64) -> Result<Self, InstanceError> {
        if !(1..=u64::from(MAX_N)).contains(&n) {
            return Err(InstanceError::Size(n));
        }
        Ok(Self {
            n: n as u32,
            queens: Vec::new(),
            blocked: Arc::default(),
            excluded_diagonals: Vec::new(),
            excluded_anti_diagonals: Vec::new(),
            allowed: None,
        })
    }

    /// Adds queens that a completion must contain.
    pub fn with_queens(
        mut self,
        queens: impl IntoIterator<Item = impl Into<Square>>,
    ) -> Result<Self, InstanceError> {
        add_squares(&mut self.queens, queens, self.n)?;
        Ok(self)
    }

    /// Adds squares that no queen may use.
    pub fn with_blocked(
        mut self,
        squares: impl IntoIterator<Item = impl Into<Square>>,
    ) -> Result<Self, InstanceError> {
        add_squares(Arc::make_mut(&mut self.blocked), squares, self.n)?;
        Ok(self)
    }

    /// Forbids all squares but these, to the given queens too. A large sparse board needs this form.
    /// Of two such lists, the squares on both stay allowed.
    pub fn with_allowed(
        mut self,
        squares: impl IntoIterator<Item = impl Into<Square>>,
    ) -> Result<Self, InstanceError> {
        let mut allowed = Vec::new();
        add_squares(&mut allowed, squares, self.n)?;
        self.restrict_to(allowed);
        Ok(self)
    }

    fn restrict_to(&mut self, mut allowed: Vec<Square>) {
        if let Some(before) = &self.allowed {
            allowed.retain(|square| before.binary_search(square).is_ok());
        }
        self.allowed = Some(allowed);
    }

    /// Excludes diagonals; square (i, j) lies on number `j - i + n`.
    pub fn with_excluded_diagonals(
        mut self,
        numbers: impl IntoIterator<Item = u32>,
    ) -> Result<Self, InstanceError> {
        add_diagonals(&mut self.excluded_diagonals, numbers, self.n)?;
        Ok(self)
    }

    /// Excludes anti-diagonals; square (i, j) lies on number `i + j - 1`.
    pub fn with_excluded_anti_diagonals(
        mut self,
        numbers: impl IntoIterator<Item = u32>,
    ) -> Result<Self, InstanceError> {
        add_diagonals(&mut self.excluded_anti_diagonals, numbers, self.n)?;
        Ok(self)
    }

    /// The board size.
    pub fn n(&self) -> u32 {
        self.n
    }

    /// The given queens, sorted.
    pub fn queens(&self) -> &[Square] {
        &self.queens
    }

    /// The blocked squares, sorted.
    pub fn blocked(&self) -> &[Square] {
        &self.blocked
    }

    /// The only squares that queens may use, sorted, if the instance lists them. The others are not
    /// among [`Self::blocked`].
    pub fn allowed(&self) -> Option<&[Square]> {
        self.allowed.as_deref()
    }

    /// The excluded diagonals, sorted.
    pub fn excluded_diagonals(&self) -> &[u32] {
        &self.excluded_diagonals
    }

    /// The excluded anti-diagonals, sorted.
    pub fn excluded_anti_diagonals(&self) -> &[u32] {
        &self.excluded_anti_diagonals
    }
}

/// For the solvers and the readers. The checker calls none of these.
#[doc(hidden)]
impl Instance {
    pub fn shared_blocked(&self) -> &Arc<Vec<Square>> {
        &self.blocked
    }

    /// A board with only queens, which the caller has made on a board of valid size.
    pub fn placement(n: u32, queens: impl IntoIterator<Item = Square>) -> Self {
        Self::new(n)
            .and_then(|board| board.with_queens(queens))
            .expect("the placement was made on this board")
    }

    /// This instance with one more queen, on a free square.
    pub fn and_queen(&self, queen: Square) -> Self {
        let mut more = self.clone();
        more.queens.insert(self.queens.partition_point(|&given| given < queen), queen);
        more
    }

    /// With all that another instance of the same size has.
    pub fn joined(mut self, other: &Self) -> Self {
        merge(&mut self.queens, other.queens.iter().copied());
        merge(Arc::make_mut(&mut self.blocked), other.blocked.iter().copied());
        merge(&mut self.excluded_diagonals, other.excluded_diagonals.iter().copied());
        merge(&mut self.excluded_anti_diagonals, other.excluded_anti_diagonals.iter().copied());
        if let Some(allowed) = &other.allowed {
            self.restrict_to(allowed.clone());
        }
        self
    }

    pub fn queens_in(&self, row: u32) -> &[Square] {
        &self.queens[places_of_row(&self.queens, row)]
    }

    /// "n = 8, 2 queens, 0 blocked squares"
    pub fn summary(&self) -> String {
        let mut parts = vec![
            counted(self.queens.len(), "queen"),
            counted(self.blocked.len(), "blocked square"),
        ];
        parts.extend(self.allowed().map(|allowed| counted(allowed.len(), "allowed square")));
        if let lines @ 1.. = self.excluded_lines().count() {
            parts.push(counted(lines, "excluded diagonal"));
        }
        format!("n = {}, {}", self.n, parts.join(", "))
    }

    /// Whether the instance has queens and nothing else.
    pub fn is_placement(&self) -> bool {
        self.blocked.is_empty() && self.allowed.is_none() && self.excluded_lines().next().is_none()
    }

    pub fn missing_queens(&self) -> usize {
        (self.n as usize).saturating_sub(self.queens.len())
    }

    pub fn excluded_lines(&self) -> impl Iterator<Item = Line> + '_ {
        let diagonals =
            self.excluded_diagonals.iter().map(|&number| Family::Diagonal.line(number, self.n));
        let anti_diagonals = self
            .excluded_anti_diagonals
            .iter()
            .map(|&number| Family::AntiDiagonal.line(number, self.n));
        diagonals.chain(anti_diagonals)
    }

    /// The squares that are allowed and not blocked, sorted.
    pub fn unblocked(&self) -> impl Iterator<Item = Square> + '_ {
        let Some(allowed) = self.allowed() else {
            return Either::Left(others(self.n, &self.blocked));
        };
        Either::Right(
            allowed.iter().copied().filter(|square| self.blocked.binary_search(square).is_err()),
        )
    }

    /// The same problem with blocked squares in place of its allowed ones, unless they would be too many.
    pub fn without_allowed_list(&self) -> Option<Cow<'_, Self>> {
        let Some(allowed) = self.allowed() else { return Some(Cow::Borrowed(self)) };
        if u64::from(self.n).pow(2) - allowed.len() as u64 > MAX_BLOCKED {
            return None;
        }
        let mut plain = Self { allowed: None, ..self.clone() };
        merge(Arc::make_mut(&mut plain.blocked), others(self.n, allowed));
        Some(Cow::Owned(plain))
    }

    /// Whether the square is blocked, or is not among the allowed ones.
    pub fn blocks(&self, square: Square) -> bool {
        self.blocked.binary_search(&square).is_ok()
            || self.allowed().is_some_and(|allowed| allowed.binary_search(&square).is_err())
    }

    /// Whether the square is blocked, is not among the allowed ones, or lies on an excluded line.
    pub fn forbids(&self, square: Square) -> bool {
        let diagonal = square.column + self.n - square.row;
        let anti_diagonal = square.row + square.column - 1;
        self.blocks(square)
            || self.excluded_diagonals.binary_search(&diagonal).is_ok()
            || self.excluded_anti_diagonals.binary_search(&anti_diagonal).is_ok()
    }
}

/// The squares that are not in a sorted list.
fn others(n: u32, listed: &[Square]) -> impl Iterator<Item = Square> + '_ {
    let n = u64::from(n);
    let place = move |square: &Square| u64::from(square.row - 1) * n + u64::from(square.column - 1);
    let starts = [0].into_iter().chain(listed.iter().map(move |square| place(square) + 1));
    let ends = listed.iter().map(place).chain([n * n]);
    let gaps = starts.zip(ends).flat_map(|(start, end)| start..end);
    gaps.map(move |at| Square::new((at / n) as u32 + 1, (at % n) as u32 + 1))
}

fn add_squares(
    list: &mut Vec<Square>,
    more: impl IntoIterator<Item = impl Into<Square>>,
    n: u32,
) -> Result<(), InstanceError> {
    merge(list, more.into_iter().map(Into::into));
    match list.iter().find(|square| !square.is_on_board(n)) {
        Some(&square) => Err(InstanceError::OffBoard(square, n)),
        None => Ok(()),
    }
}

fn add_diagonals(
    list: &mut Vec<u32>,
    more: impl IntoIterator<Item = u32>,
    n: u32,
) -> Result<(), InstanceError> {
    merge(list, more);
    match list.iter().find(|number| !(1..2 * n).contains(number)) {
        Some(&number) => Err(InstanceError::NoSuchDiagonal(number, n)),
        None => Ok(()),
    }
}

fn merge<T: Ord>(list: &mut Vec<T>, more: impl IntoIterator<Item = T>) {
    list.extend(more);
    list.sort_unstable();
    list.dedup();
}
