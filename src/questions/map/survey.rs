//! What is known about each free square.
//!
//! Invariant: a viable square lies in a completion that the checker has accepted, or is the image of such
//! a square, and a dead square lies in none. So blocking the dead squares loses no completion.

use nqc_check::evidence::Evidence;
use nqc_check::verify::{Rejection, verify};
use nqc_engine::board::{Instance, Residual, Square, Symmetry};
use nqc_engine::driver::columns_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    NotFree,
    Undecided,
    Viable,
    Dead,
}

pub struct Survey<'a> {
    pub instance: &'a Instance,
    pub board: &'a Residual,
    symmetries: Vec<Symmetry>,
    /// For each number, its place among the open rows, and among the open columns.
    places: Vec<[u16; 2]>,
    /// For the open rows and columns, row by row.
    marks: Vec<Mark>,
    /// In the order in which they were found.
    pub viable: Vec<Square>,
    pub dead: Vec<Square>,
    pub free_count: usize,
    /// The instance with the first so many dead squares blocked.
    narrowed: Option<(Instance, usize)>,
}

impl<'a> Survey<'a> {
    pub fn new(instance: &'a Instance, board: &'a Residual) -> Self {
        let mut places = vec![[0; 2]; board.n() as usize + 1];
        for (place, (&row, &column)) in (0..).zip(board.rows().iter().zip(board.columns())) {
            places[row as usize][0] = place;
            places[column as usize][1] = place;
        }
        let mut survey = Self {
            instance,
            board,
            symmetries: board.symmetries(),
            places,
            marks: vec![Mark::NotFree; board.area() as usize],
            viable: Vec::new(),
            dead: Vec::new(),
            free_count: 0,
            narrowed: None,
        };
        for square in board.free_squares() {
            let at = survey.index_of(square);
            survey.marks[at] = Mark::Undecided;
            survey.free_count += 1;
        }
        survey
    }

    /// The places of a square's row and column among the open ones.
    pub fn places_of(&self, square: Square) -> (usize, usize) {
        (self.places[square.row as usize][0].into(), self.places[square.column as usize][1].into())
    }

    fn index_of(&self, square: Square) -> usize {
        let (row, column) = self.places_of(square);
        row * self.board.missing() + column
    }

    pub fn is_undecided(&self, square: Square) -> bool {
        self.marks[self.index_of(square)] == Mark::Undecided
    }

    pub fn undecided_count(&self) -> usize {
        self.free_count - self.viable.len() - self.dead.len()
    }

    /// Row by row.
    pub fn marked(&self, wanted: Mark) -> Vec<Square> {
        let mut squares = Vec::new();
        for (&row, marks) in
            self.board.rows().iter().zip(self.marks.chunks(self.board.missing().max(1)))
        {
            for (&column, &mark) in self.board.columns().iter().zip(marks) {
                if mark == wanted {
                    squares.push(Square::new(row, column));
                }
            }
        }
        squares
    }

    /// The instance with the dead squares blocked. It has the same completions, and shorter refutations.
    pub fn instance_without_dead(&mut self) -> &Instance {
        let (mut instance, blocked) =
            self.narrowed.take().unwrap_or_else(|| (self.instance.clone(), 0));
        if blocked < self.dead.len() {
            let dead = self.dead[blocked..].iter().copied();
            instance = instance.with_blocked(dead).expect("the dead squares are of this board");
        }
        &self.narrowed.insert((instance, self.dead.len())).0
    }

    /// Takes the queens that a completion adds.
    pub fn enter_completion(&mut self, added: &[Square]) -> Result<(), Rejection> {
        if added.iter().any(|&queen| self.is_undecided(queen)) {
            verify(self.instance, &Evidence::Completion(columns_of(self.instance, added)))?;
            for &queen in added {
                self.mark(queen, Mark::Viable);
            }
        }
        Ok(())
    }

    pub fn enter_dead(&mut self, square: Square) {
        self.mark(square, Mark::Dead);
    }

    /// For when every completion has been entered.
    pub fn enter_rest_as_dead(&mut self) {
        for square in self.marked(Mark::Undecided) {
            self.enter_dead(square);
        }
    }

    fn mark(&mut self, square: Square, mark: Mark) {
        if !self.is_undecided(square) {
            return;
        }
        for symmetry in &self.symmetries {
            let image = symmetry.square(square, self.board.n());
            let at = self.index_of(image);
            if self.marks[at] == Mark::Undecided {
                self.marks[at] = mark;
                if mark == Mark::Viable { &mut self.viable } else { &mut self.dead }.push(image);
            }
        }
    }
}
