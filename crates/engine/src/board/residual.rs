//! What is left of a board once its queens stand, in O(n + input) memory.
//!
//! A line is open if it holds no queen and is not excluded. A square is free if its four lines are
//! open and it is not forbidden. The queens do not attack each other, so there are as many open
//! rows as open columns, and that is the number of missing queens.

use super::{Family, Instance, Line, Listing, Square, Symmetry};
use crate::runtime::Stopped;
use either::Either;

/// A listed square costs as much as so many that are scanned in vectors.
pub(super) const SPARSE: usize = 4;

#[derive(Clone, Debug)]
pub struct Residual {
    n: u32,
    open: Vec<bool>,
    rows: Vec<u32>,
    columns: Vec<u32>,
    pub(super) listing: Listing,
}

impl Residual {
    /// Fails with a queen that is forbidden, or that shares a line with an earlier one.
    pub fn new(instance: &Instance) -> Result<Self, Square> {
        let n = instance.n();
        let mut open = vec![true; Line::count(n)];
        for line in instance.excluded_lines() {
            open[line.index()] = false;
        }
        for &queen in instance.queens() {
            let lines = queen.lines(n);
            if lines.iter().any(|line| !open[line.index()]) || instance.forbids(queen) {
                return Err(queen);
            }
            lines.iter().for_each(|line| open[line.index()] = false);
        }
        let mut board = Self::with_open_lines(n, open);
        let matters = |square: &Square| board.has_open_lines(*square);
        board.listing = match instance.allowed() {
            Some(_) => Listing::of_allowed(instance.unblocked().filter(matters)),
            None if board.open.iter().all(|&open| open) => {
                Listing::sharing_blocked(instance.shared_blocked())
            }
            None => Listing::of_blocked(instance.blocked().iter().copied().filter(matters)),
        };
        Ok(board.in_its_form())
    }

    /// The smallest board that has these free squares, and no line open but theirs. They must be sorted,
    /// and lie in as many rows as columns.
    pub fn of_free_squares(squares: Vec<Square>) -> Self {
        let n = squares.iter().map(|square| square.row.max(square.column)).max().unwrap_or(1);
        let mut open = vec![false; Line::count(n)];
        squares
            .iter()
            .flat_map(|square| square.lines(n))
            .for_each(|line| open[line.index()] = true);
        Self::with_open_lines(n, open).with_only(squares)
    }

    /// This board with no free squares but these, which must be sorted.
    pub(crate) fn with_only(&self, squares: Vec<Square>) -> Self {
        Self { listing: Listing::of_allowed(squares), ..self.clone() }.in_its_form()
    }

    /// This board as if its queens had been given.
    pub(crate) fn relisted(mut self) -> Self {
        let listed = self.on_open_lines(self.listing.squares());
        self.listing = if self.is_sparse() {
            Listing::of_allowed(listed)
        } else {
            Listing::of_blocked(listed)
        };
        self.in_its_form()
    }

    fn with_open_lines(n: u32, open: Vec<bool>) -> Self {
        let numbers = |family: Family| -> Vec<_> {
            (1..=n).filter(|&number| open[family.line(number, n).index()]).collect()
        };
        let (rows, columns) = (numbers(Family::Row), numbers(Family::Column));
        debug_assert_eq!(rows.len(), columns.len());
        Self { n, open, rows, columns, listing: Listing::default() }
    }

    pub fn n(&self) -> u32 {
        self.n
    }

    pub fn missing(&self) -> usize {
        self.rows.len()
    }

    /// The open rows, ascending.
    pub fn rows(&self) -> &[u32] {
        &self.rows
    }

    /// The open columns, ascending.
    pub fn columns(&self) -> &[u32] {
        &self.columns
    }

    /// Which lines of a family are open, from line 1 on.
    pub fn open(&self, family: Family) -> &[bool] {
        &self.open[family.range(self.n)]
    }

    #[inline]
    pub fn is_open(&self, line: Line) -> bool {
        self.open[line.index()]
    }

    pub fn listing(&self) -> &Listing {
        &self.listing
    }

    pub fn is_sparse(&self) -> bool {
        self.listing.is_of_allowed()
    }

    #[inline]
    pub fn has_open_lines(&self, square: Square) -> bool {
        square.lines(self.n).iter().all(|&line| self.is_open(line))
    }

    #[inline]
    pub fn is_free(&self, square: Square) -> bool {
        self.has_open_lines(square) && self.listing.allows(square)
    }

    /// The free squares of an open row, from the left.
    pub fn free_in_row(&self, row: u32) -> impl Iterator<Item = Square> + '_ {
        let listed = &self.listing.squares()[self.listing.places_of(row)];
        if self.is_sparse() {
            return Either::Left(self.on_open_lines(listed));
        }
        let diagonals = &self.open(Family::Diagonal)[(self.n - row) as usize..];
        let anti_diagonals = &self.open(Family::AntiDiagonal)[row as usize - 1..];
        let mut blocked = listed.iter().peekable();
        let free = self
            .columns
            .iter()
            .filter(move |&&column| {
                diagonals[column as usize - 1] & anti_diagonals[column as usize - 1]
            })
            .map(move |&column| Square::new(row, column))
            .filter(move |square| {
                while blocked.next_if(|&earlier| earlier < square).is_some() {}
                blocked.peek() != Some(&square)
            });
        Either::Right(free)
    }

    /// Those of the squares whose four lines are open.
    pub fn on_open_lines<'a>(&'a self, squares: &'a [Square]) -> impl Iterator<Item = Square> + 'a {
        squares.iter().copied().filter(|&square| self.has_open_lines(square))
    }

    /// The free squares of an open row or column.
    pub fn free_on(&self, line: Line) -> Vec<Square> {
        match line.family_and_number(self.n) {
            (Family::Row, row) => self.free_in_row(row).collect(),
            (_, column) => self
                .rows
                .iter()
                .map(|&row| Square::new(row, column))
                .filter(|&square| self.is_free(square))
                .collect(),
        }
    }

    /// All free squares, row by row.
    pub fn free_squares(&self) -> impl Iterator<Item = Square> + '_ {
        self.rows.iter().flat_map(|&row| self.free_in_row(row))
    }

    /// The number of squares in open rows and columns: a bound on the free ones.
    pub fn area(&self) -> u64 {
        (self.missing() as u64).pow(2)
    }

    /// About what a pass over the free squares costs, in squares that are scanned in vectors.
    pub fn pass_size(&self) -> u64 {
        if self.is_sparse() { (SPARSE * self.listing.squares().len()) as u64 } else { self.area() }
    }

    /// Whether a complete search can list the free squares, and the checker can for its proof.
    pub fn refuse_unless_listable(&self, search: &str) -> Result<(), Stopped> {
        const MAX_OPEN_ROWS: u64 = 8192;
        let (squares, what) = match self.is_sparse() {
            true => (self.listing.squares().len() as u64, "free squares"),
            false => (self.area(), "squares in its open rows and columns"),
        };
        if squares <= MAX_OPEN_ROWS.pow(2) {
            return Ok(());
        }
        Err(Stopped::too_large(format!(
            "{search} does not fit: the board has {squares} {what}, and the limit is {MAX_OPEN_ROWS} x {MAX_OPEN_ROWS}"
        )))
    }

    /// The open rows and then the open columns: the lines that each need a queen.
    pub fn required_lines(&self) -> impl Iterator<Item = Line> + '_ {
        let rows = self.rows.iter().map(|&row| Family::Row.line(row, self.n));
        rows.chain(self.columns.iter().map(|&column| Family::Column.line(column, self.n)))
    }

    /// Those that keep the open lines and the listed squares, the identity first.
    pub fn symmetries(&self) -> Vec<Symmetry> {
        let n = self.n;
        let keeps_board = |symmetry: &Symmetry| {
            let keeps = |line: Line| self.is_open(line) == self.is_open(symmetry.line(line, n));
            symmetry.keeps(self.listing.squares(), n)
                && (0..Line::count(n) as u32).map(Line).all(keeps)
        };
        Symmetry::all().take(1).chain(Symmetry::all().skip(1).filter(keeps_board)).collect()
    }

    /// With its rows as columns. It must not be sparse.
    pub(crate) fn transposed(&self) -> Self {
        let (n, swap) = (self.n, Symmetry::TRANSPOSITION);
        let open = (0..Line::count(n) as u32).map(|line| self.is_open(swap.line(Line(line), n)));
        let listing = Listing::of_blocked(swap.squares(self.listing.squares(), n));
        Self { listing, ..Self::with_open_lines(n, open.collect()) }
    }

    /// This board with more squares blocked.
    pub fn without(&self, squares: &[Square]) -> Self {
        let mut board = self.clone();
        if !squares.is_empty() {
            let free = squares.iter().copied().filter(|&square| self.is_free(square));
            board.listing = self.listing.without(free.collect());
        }
        board
    }

    /// This board with more queens, which must be free and not attack each other.
    pub fn with_queens(&self, queens: &[Square]) -> Self {
        let mut open = self.open.clone();
        queens
            .iter()
            .flat_map(|queen| queen.lines(self.n))
            .for_each(|line| open[line.index()] = false);
        Self { listing: self.listing.clone(), ..Self::with_open_lines(self.n, open) }
    }

    /// Puts a queen on a free square.
    pub fn place(&mut self, queen: Square) {
        debug_assert!(self.is_free(queen), "{queen} is not free");
        self.set_open(queen, false);
        self.rows.remove(self.rows.partition_point(|&row| row < queen.row));
        self.columns.remove(self.columns.partition_point(|&column| column < queen.column));
    }

    /// Undoes [`Self::place`].
    pub fn lift(&mut self, queen: Square) {
        debug_assert!(queen.lines(self.n).iter().all(|&line| !self.is_open(line)));
        self.set_open(queen, true);
        self.rows.insert(self.rows.partition_point(|&row| row < queen.row), queen.row);
        self.columns
            .insert(self.columns.partition_point(|&column| column < queen.column), queen.column);
    }

    fn set_open(&mut self, square: Square, open: bool) {
        for line in square.lines(self.n) {
            self.open[line.index()] = open;
        }
    }
}
