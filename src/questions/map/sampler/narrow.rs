//! Levels of a few vectors each, with a word for every lane. Placing a queen is an AND for each of her lines.

use super::levels::{Branch, Levels, Places};
use nqc_engine::board::{Line, Residual, Square};

const LANES: usize = 64;
/// Set in a lane that still needs a queen. So a lane is 0 once it has one.
const OPEN: u32 = 1 << 31;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Level([u32; LANES]);

pub struct Narrow {
    levels: Vec<Level>,
    /// For each line with a free square, what a queen on it leaves of each lane.
    survivors: Vec<Level>,
    /// For each square, row by row, where its four lines are in `survivors`.
    lines: Vec<[u16; 4]>,
}

impl Narrow {
    fn rows(&self) -> usize {
        self.levels.len()
    }
}

impl Level {
    fn strike(&mut self, (row, column): Places, rows: usize) {
        self.0[row] &= !(1 << column);
        self.0[rows + column] &= !(1 << row);
    }
}

impl Levels for Narrow {
    const MAX_OPEN_ROWS: usize = OPEN.trailing_zeros() as usize;

    fn new(board: &Residual, squares: &[(Square, Places)]) -> Self {
        let rows = board.missing();
        let mut root = Level(std::array::from_fn(|lane| if lane < 2 * rows { OPEN } else { 0 }));
        let (mut survivors, mut lines) = (Vec::new(), vec![[0; 4]; rows * rows]);
        let mut place_of_line = vec![None; Line::count(board.n())];
        for &(square, (row, column)) in squares {
            root.0[row] |= 1 << column;
            root.0[rows + column] |= 1 << row;
            let own = square.lines(board.n()).map(|line| {
                *place_of_line[line.index()].get_or_insert_with(|| {
                    survivors.push(Level([u32::MAX; LANES]));
                    survivors.len() as u16 - 1
                })
            });
            for line in own {
                survivors[usize::from(line)].strike((row, column), rows);
            }
            survivors[usize::from(own[0])].0[row] = 0;
            survivors[usize::from(own[1])].0[rows + column] = 0;
            lines[row * rows + column] = own;
        }
        Self { levels: vec![root; rows], survivors, lines }
    }

    fn strike(&mut self, square: Places) {
        let rows = self.rows();
        self.levels[0].strike(square, rows);
    }

    #[inline(always)]
    fn place(&mut self, depth: usize, (row, column): Places) -> Option<Branch> {
        let lines = self.lines[row * self.rows() + column];
        let [a, b, c, d] = lines.map(|line| &self.survivors[usize::from(line)].0);
        let (above, below) = self.levels.split_at_mut(depth + 1);
        let (level, next) = (&above[depth].0, &mut below[0].0);
        let mut scarcest = u32::MAX;
        for lane in 0..LANES {
            next[lane] = level[lane] & a[lane] & b[lane] & c[lane] & d[lane];
            // This discounts the bit OPEN, and wraps the lanes without it round to the top.
            let squares = next[lane].count_ones().wrapping_sub(1);
            scarcest = scarcest.min(squares << 8 | lane as u32);
        }
        let lane = scarcest as usize % LANES;
        (scarcest >> 8 > 0).then_some(Branch { lane, squares: (next[lane] & !OPEN).into() })
    }
}
