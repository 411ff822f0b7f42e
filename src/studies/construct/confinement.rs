//! Where a user lets the queens of a hunt stand: in a window, with a symmetry, beside some that stay.
//!
//! A confined placement is the kept queens and some whole orbits. An orbit is a square with its images
//! under the turn, so searches move one queen of each orbit and the others follow.

use nqc_engine::board::{Instance, Residual, Square, Symmetry};
use nqc_engine::error::Error;
use std::ops::RangeInclusive;

#[derive(Clone, Debug)]
pub(crate) struct Confinement {
    pub n: u32,
    /// The rows and the columns of the squares whose whole orbit is in the user's window.
    pub window: [RangeInclusive<u32>; 2],
    /// The turns that must keep a placement as it is, without the identity.
    turns: &'static [Symmetry],
    /// With their images, sorted.
    pub kept: Vec<Square>,
}

impl Confinement {
    pub fn none(n: u32) -> Self {
        Self { n, window: [1..=n, 1..=n], turns: &[], kept: Vec::new() }
    }

    pub fn new(
        n: u32,
        within: Option<[RangeInclusive<u32>; 2]>,
        degrees: Option<u32>,
        keep: &[Square],
    ) -> Result<Self, Error> {
        let mut own = Self::none(n);
        own.turns = match degrees {
            None => &[],
            Some(180) => &Symmetry::ROTATIONS[..1],
            Some(90) => &Symmetry::ROTATIONS,
            Some(other) => {
                return Err(Error::Input(format!("a symmetry is 180 or 90, not {other}")));
            }
        };
        if let Some(window) = within {
            own.window = own.largest_symmetric_part(window)?;
        }
        let images = Instance::new(n)?.with_queens(keep.iter().copied())?;
        let images = Instance::placement(n, images.queens().iter().flat_map(|&one| own.orbit(one)));
        own.kept = images.queens().to_vec();
        let with_images = if degrees.is_some() { ", or their images under the turn," } else { "" };
        if Residual::new(&images).is_err() {
            return Err(Error::Input(format!("the queens to keep{with_images} attack each other")));
        } else if !own.kept.iter().all(|&queen| own.has_in_window(queen)) {
            return Err(Error::Input(format!(
                "the queens to keep{with_images} are outside the window"
            )));
        }
        Ok(own)
    }

    fn largest_symmetric_part(
        &self,
        window: [RangeInclusive<u32>; 2],
    ) -> Result<[RangeInclusive<u32>; 2], Error> {
        let n = self.n;
        if window.iter().any(|lines| lines.is_empty() || *lines.start() < 1 || *lines.end() > n) {
            return Err(Error::Input(format!("the window is empty, or off the {n} x {n} board")));
        }
        let mut firsts = window.clone().map(|lines| (*lines.start()).max(n + 1 - lines.end()));
        match self.turns.len() {
            0 => return Ok(window),
            1 => {}
            _ => firsts = [firsts[0].max(firsts[1]); 2],
        }
        let part = firsts.map(|first| first..=n + 1 - first);
        if part.iter().any(RangeInclusive::is_empty) {
            return Err(Error::input("the turn takes every square of the window out of it"));
        }
        Ok(part)
    }

    pub fn is_none(&self) -> bool {
        self.turns.is_empty() && self.kept.is_empty() && self.window == [1..=self.n, 1..=self.n]
    }

    pub fn has_in_window(&self, square: Square) -> bool {
        self.window[0].contains(&square.row) && self.window[1].contains(&square.column)
    }

    /// The square of the window that is nearest to this one.
    pub fn nearest(&self, square: Square) -> Square {
        let [rows, columns] = &self.window;
        let clamped = |at: u32, lines: &RangeInclusive<u32>| at.clamp(*lines.start(), *lines.end());
        Square::new(clamped(square.row, rows), clamped(square.column, columns))
    }

    pub fn orbit_size(&self) -> usize {
        self.turns.len() + 1
    }

    /// The centre of the board is its own image, and so comes more than once.
    pub fn orbit(&self, square: Square) -> impl Iterator<Item = Square> + use<> {
        let n = self.n;
        std::iter::once(square).chain(self.turns.iter().map(move |turn| turn.square(square, n)))
    }

    /// One queen of each orbit that a search may move or drop.
    pub fn movable(&self, placement: &Instance) -> Vec<Square> {
        let leads = |queen: &Square| self.orbit(*queen).all(|image| *queen <= image);
        let queens = placement.queens().iter().copied().filter(leads);
        queens.filter(|queen| self.kept.binary_search(queen).is_err()).collect()
    }

    /// The kept queens, and the orbits of these.
    pub fn placement_of(&self, movable: &[Square]) -> Instance {
        let orbits = movable.iter().flat_map(|&queen| self.orbit(queen));
        Instance::placement(self.n, orbits.chain(self.kept.iter().copied()))
    }

    /// The same with a queen kept on the centre, which is the only way for a turn to have one more.
    pub fn with_centre(&self) -> Option<Self> {
        let centre = Square::new(self.n.div_ceil(2), self.n.div_ceil(2));
        let is_free = self.kept.iter().all(|queen| queen.is_safe_from(centre) && *queen != centre);
        let kept = self.placement_of(&[centre]).queens().to_vec();
        (self.n % 2 == 1 && !self.turns.is_empty() && is_free)
            .then(|| Self { kept, ..self.clone() })
    }

    /// No more queens fit in the window.
    pub fn most_queens(&self) -> usize {
        self.window.iter().map(|lines| lines.clone().count()).min().unwrap_or(0)
    }

    /// How the placement breaks these rules, if it does.
    pub fn objection(&self, placement: &Instance) -> Option<&'static str> {
        let queens = placement.queens();
        if !self.turns.iter().all(|turn| turn.keeps(queens, self.n)) {
            Some("it lacks the symmetry")
        } else if !queens.iter().all(|&queen| self.has_in_window(queen)) {
            Some("it has a queen outside the window")
        } else if !self.kept.iter().all(|queen| queens.binary_search(queen).is_ok()) {
            Some("it lacks a queen that is to be kept")
        } else {
            None
        }
    }
}
