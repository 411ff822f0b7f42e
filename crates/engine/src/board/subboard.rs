//! Some of a board's open rows and columns, with their free squares listed by line.
//!
//! Only these *needed* lines must get a queen, and every other line may hold one or none. A completion
//! of the board satisfies that, so whatever refutes a subboard refutes the board.

use super::{Family, Line, Square};
use std::ops::Range;

/// A square's place in [`Subboard::squares`].
pub(crate) type SquareId = u32;
/// A line's place among those that are needed or have a square, in the order of [`Line`].
pub(crate) type LineId = u32;

#[derive(Debug)]
pub struct Subboard {
    n: u32,
    squares: Vec<Square>,
    lines_of: Vec<[LineId; 4]>,
    lines: Vec<Line>,
    is_needed: Vec<bool>,
    /// Where each line's squares start in `members`, and at the end its length.
    starts: Vec<u32>,
    members: Vec<SquareId>,
}

impl Subboard {
    /// `squares` must be all free squares of the needed lines. Both lists must be sorted.
    pub fn new(n: u32, needed: &[Line], squares: Vec<Square>) -> Self {
        debug_assert!(squares.is_sorted_by(|a, b| a < b));
        let (lines, lines_of) = numbered_lines(n, needed, &squares);
        let mut is_needed = vec![false; lines.len()];
        let mut at = 0;
        for line in needed {
            at += lines[at..].iter().take_while(|&earlier| earlier < line).count();
            is_needed[at] = true;
        }
        debug_assert!(lines_of.iter().all(|own| own[..2].iter().any(|&id| is_needed[id as usize])));
        // Each line is filled from its end, so that its running total becomes its start.
        let mut starts = vec![0; lines.len() + 1];
        lines_of.as_flattened().iter().for_each(|&line| starts[line as usize] += 1);
        (1..starts.len()).for_each(|line| starts[line] += starts[line - 1]);
        let mut members = vec![0; 4 * squares.len()];
        for (id, own) in lines_of.iter().enumerate().rev() {
            for &line in own {
                starts[line as usize] -= 1;
                members[starts[line as usize] as usize] = id as SquareId;
            }
        }
        Self { n, squares, lines_of, lines, is_needed, starts, members }
    }

    /// The subboard in which only these of the needed lines are needed.
    pub fn narrowed(&self, needed: &[LineId]) -> Self {
        let mut lines: Vec<_> = needed.iter().map(|&id| self.line(id)).collect();
        lines.sort_unstable();
        let squares = self.squares_on_any(needed).into_iter().map(|id| self.square(id));
        Self::new(self.n, &lines, squares.collect())
    }

    pub fn n(&self) -> u32 {
        self.n
    }

    pub fn squares(&self) -> &[Square] {
        &self.squares
    }

    #[inline]
    pub fn square(&self, id: SquareId) -> Square {
        self.squares[id as usize]
    }

    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The rows and columns come first.
    pub fn straight_line_count(&self) -> usize {
        self.lines_in(Family::Column).end as usize
    }

    pub fn line(&self, id: LineId) -> Line {
        self.lines[id as usize]
    }

    pub fn id_of(&self, line: Line) -> Option<LineId> {
        self.lines.binary_search(&line).ok().map(|id| id as LineId)
    }

    /// In the order of [`Family::ALL`].
    #[inline]
    pub fn lines_of(&self, square: SquareId) -> [LineId; 4] {
        self.lines_of[square as usize]
    }

    /// Ascending.
    #[inline]
    pub fn squares_on(&self, line: LineId) -> &[SquareId] {
        &self.members[self.starts[line as usize] as usize..self.starts[line as usize + 1] as usize]
    }

    /// Ascending, and each once.
    pub fn squares_on_any(&self, lines: &[LineId]) -> Vec<SquareId> {
        let mut squares: Vec<_> =
            lines.iter().flat_map(|&line| self.squares_on(line)).copied().collect();
        squares.sort_unstable();
        squares.dedup();
        squares
    }

    pub fn lines_in(&self, family: Family) -> Range<LineId> {
        let first_from = |index| self.lines.partition_point(|line| line.index() < index) as LineId;
        let range = family.range(self.n);
        first_from(range.start)..first_from(range.end)
    }

    #[inline]
    pub fn is_needed(&self, line: LineId) -> bool {
        self.is_needed[line as usize]
    }

    pub fn needed_in(&self, family: Family) -> impl Iterator<Item = LineId> + '_ {
        self.lines_in(family).filter(|&line| self.is_needed(line))
    }

    /// The rows first.
    pub fn needed(&self) -> impl Iterator<Item = LineId> + '_ {
        self.needed_in(Family::Row).chain(self.needed_in(Family::Column))
    }
}

/// The lines that are needed or have a square, and each square's places among them.
fn numbered_lines(n: u32, needed: &[Line], squares: &[Square]) -> (Vec<Line>, Vec<[LineId; 4]>) {
    /// With fewer squares than one for so many lines, sorting is cheaper than a table of all lines.
    const LINES_PER_SQUARE: usize = 64;
    let mentioned =
        || squares.iter().flat_map(|square| square.lines(n)).chain(needed.iter().copied());
    if squares.len() * LINES_PER_SQUARE < Line::count(n) {
        let mut lines: Vec<_> = mentioned().collect();
        lines.sort_unstable();
        lines.dedup();
        let id_of = |line| lines.partition_point(|&earlier| earlier < line) as LineId;
        let lines_of = squares.iter().map(|square| square.lines(n).map(id_of)).collect();
        return (lines, lines_of);
    }
    let mut ids: Vec<LineId> = vec![0; Line::count(n)];
    mentioned().for_each(|line| ids[line.index()] = 1);
    let mut lines = Vec::new();
    for (line, id) in (0..).zip(&mut ids).filter(|(_, id)| **id == 1) {
        *id = lines.len() as LineId;
        lines.push(Line(line));
    }
    let lines_of = squares.iter().map(|square| square.lines(n).map(|line| ids[line.index()]));
    (lines, lines_of.collect())
}
