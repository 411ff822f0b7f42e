//! Free squares and their lines as a hypergraph, whose size does not depend on n. Every method that numbers
//! the lines of a board starts from it.

use super::{Family, Line, Residual, Square};
use std::ops::Range;

/// A line's place in [`Incidence::lines`].
pub(crate) type LineId = u32;
/// The ids of a square's row, column, diagonal and anti-diagonal.
pub(crate) type Crossing = [LineId; 4];

/// With fewer squares than one for so many lines, sorting is cheaper than a table of all lines.
const LINES_PER_SQUARE: usize = 64;

#[derive(Clone, Debug)]
pub struct Incidence {
    pub n: u32,
    /// Those that need a queen or have a square, in the order of [`Line`].
    pub lines: Vec<Line>,
    /// The ids of the rows, columns, diagonals and anti-diagonals.
    pub families: [Range<usize>; 4],
    /// Row by row.
    pub squares: Vec<Crossing>,
}

impl Incidence {
    /// All free squares, with the open rows and columns. `None` if the squares are more than that.
    pub fn of(board: &Residual, most_squares: usize) -> Option<Self> {
        let squares = board.free_squares().take(most_squares.saturating_add(1));
        let whole = Self::new(board.n(), board.required_lines(), squares);
        (whole.squares.len() <= most_squares).then_some(whole)
    }

    pub(crate) fn new(
        n: u32,
        needed: impl Iterator<Item = Line>,
        squares: impl Iterator<Item = Square>,
    ) -> Self {
        let mut squares = Vec::from_iter(squares.map(|own| own.lines(n).map(|line| line.0)));
        let mentioned = squares.as_flattened().iter().map(|&line| Line(line)).chain(needed);
        let mut lines = Vec::new();
        if squares.len() * LINES_PER_SQUARE < Line::count(n) {
            lines.extend(mentioned);
            lines.sort_unstable();
            lines.dedup();
            for line in squares.as_flattened_mut() {
                *line = lines.partition_point(|earlier| earlier.0 < *line) as LineId;
            }
        } else {
            let mut ids: Vec<LineId> = vec![0; Line::count(n)];
            mentioned.for_each(|line| ids[line.index()] = 1);
            for (line, id) in (0..).zip(&mut ids).filter(|(_, id)| **id == 1) {
                *id = lines.len() as LineId;
                lines.push(Line(line));
            }
            squares.as_flattened_mut().iter_mut().for_each(|line| *line = ids[*line as usize]);
        }
        let first_from = |index| lines.partition_point(|line| line.index() < index);
        let families = Family::ALL.map(|family| family.range(n));
        let families = families.map(|range| first_from(range.start)..first_from(range.end));
        Self { n, lines, families, squares }
    }

    /// For a whole board, that is the number of missing queens.
    pub fn row_count(&self) -> usize {
        self.families[0].len()
    }

    pub(crate) fn id_of(&self, line: Line) -> Option<LineId> {
        self.lines.binary_search(&line).ok().map(|id| id as LineId)
    }

    pub fn square<Id: Into<LineId>>(&self, [row, column, ..]: [Id; 4]) -> Square {
        let number = |id: Id| self.lines[id.into() as usize].0 % self.n + 1;
        Square::new(number(row), number(column))
    }
}
