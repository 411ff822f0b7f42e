//! The free squares of a board as a hypergraph, whose size does not depend on n.

use super::{Line, Residual, Square};

/// The ids of a square's row, column, diagonal and anti-diagonal.
pub(crate) type Crossing = [u32; 4];

#[derive(Clone)]
pub struct Incidence {
    pub n: u32,
    /// The open rows, the open columns, and the diagonals that have a free square. A line's id is its place here.
    pub lines: Vec<Line>,
    /// Row by row.
    pub squares: Vec<Crossing>,
    /// The number of open rows.
    pub missing: usize,
}

impl Incidence {
    /// `None` if the board has more free squares than that.
    pub fn of(board: &Residual, most_squares: usize) -> Option<Self> {
        const UNUSED: u32 = u32::MAX;
        let n = board.n();
        let squares = board.free_squares().take(most_squares + 1);
        let mut squares: Vec<_> =
            squares.map(|square| square.lines(n).map(|line| line.0)).collect();
        if squares.len() > most_squares {
            return None;
        }
        let mut ids = vec![UNUSED; Line::count(n)];
        board.required_lines().for_each(|line| ids[line.index()] = 0);
        squares.as_flattened().iter().for_each(|&line| ids[line as usize] = 0);
        let mut lines = Vec::new();
        for (line, id) in (0..).zip(&mut ids).filter(|(_, id)| **id != UNUSED) {
            *id = lines.len() as u32;
            lines.push(Line(line));
        }
        squares.as_flattened_mut().iter_mut().for_each(|line| *line = ids[*line as usize]);
        Some(Self { n, lines, squares, missing: board.missing() })
    }

    pub fn square(&self, [row, column, ..]: Crossing) -> Square {
        let number = |id: u32| self.lines[id as usize].0 % self.n + 1;
        Square::new(number(row), number(column))
    }
}
