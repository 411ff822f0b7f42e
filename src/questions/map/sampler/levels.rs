//! The board at each depth of the sampler's search. A level lists its rows without a queen, and so gets cheaper
//! with depth. Open rows and columns go by their places among the open ones.

use nqc_engine::board::{Residual, Square};

/// A bit for each open column.
pub type Bits = u128;

/// The places of a square's row and column.
pub type Places = (usize, usize);

/// The squares to try next.
#[derive(Clone, Copy)]
pub struct Branch {
    pub row: usize,
    pub squares: Bits,
}

const CLOSED: u8 = u8::MAX;

#[derive(Clone, Copy)]
struct Row {
    number: u32,
    place: u32,
    squares: Bits,
}

pub struct Levels {
    root: Vec<Row>,
    /// The row to branch on comes last in each.
    levels: Vec<Vec<Row>>,
    column_numbers: Vec<u32>,
    /// For each column number, its place among the open ones, or [`CLOSED`].
    column_places: Vec<u8>,
    bit_of_place: [Bits; 256],
}

impl Levels {
    pub const MAX_OPEN_ROWS: usize = Bits::BITS as usize;

    /// Takes the board's free squares, with their places.
    pub fn new(board: &Residual, squares: &[(Square, Places)]) -> Self {
        let mut column_places = vec![CLOSED; board.n() as usize + 1];
        for (place, &column) in (0..).zip(board.columns()) {
            column_places[column as usize] = place;
        }
        let row = |(place, &number)| Row { number, place, squares: 0 };
        let mut root: Vec<Row> = (0..).zip(board.rows()).map(row).collect();
        for &(_, (row, column)) in squares {
            root[row].squares |= 1 << column;
        }
        Self {
            levels: vec![Vec::new(); root.len()],
            root,
            column_numbers: board.columns().to_vec(),
            column_places,
            bit_of_place: std::array::from_fn(|place| {
                Bits::checked_shl(1, place as u32).unwrap_or(0)
            }),
        }
    }

    /// Takes a square off the board at depth 0.
    pub fn strike(&mut self, (row, column): Places) {
        self.root[row].squares &= !(1 << column);
    }

    /// Announces the row of the first queen.
    pub fn start_in(&mut self, row: usize) {
        self.levels[0].clone_from(&self.root);
        self.levels[0].swap(row, self.root.len() - 1);
    }

    /// Puts a queen in the row of this level's branch, and chooses the next level's. `None` if a row or column
    /// has no square left.
    #[inline(always)]
    pub fn place(&mut self, depth: usize, column: usize) -> Option<Branch> {
        let (above, below) = self.levels.split_at_mut(depth + 1);
        let next = &mut below[0];
        next.clone_from(&above[depth]);
        let (queen_row, queen_column) = (next.pop()?.number, self.column_numbers[column]);
        let bit_of = |number: u32| {
            let place = self.column_places.get(number as usize).copied().unwrap_or(CLOSED);
            self.bit_of_place[usize::from(place)]
        };
        let (mut once, mut twice, mut scarcest): (Bits, Bits, _) = (0, 0, u32::MAX);
        for (at, row) in (0..).zip(next.iter_mut()) {
            let distance = row.number.abs_diff(queen_row);
            let slanted =
                bit_of(queen_column + distance) | bit_of(queen_column.wrapping_sub(distance));
            row.squares &= !(self.bit_of_place[column] | slanted);
            twice |= once & row.squares;
            once |= row.squares;
            scarcest = scarcest.min(row.squares.count_ones() << 8 | at);
        }
        let (fewest, at) = (scarcest >> 8, (scarcest & 0xFF) as usize);
        if fewest == 0 || (once.count_ones() as usize) < next.len() {
            return None;
        }
        let lonely = once & !twice;
        let (at, squares) = if fewest == 1 || lonely == 0 {
            (at, next[at].squares)
        } else {
            let square = lonely & lonely.wrapping_neg();
            (next.iter().position(|row| row.squares & square != 0)?, square)
        };
        let last = next.len() - 1;
        next.swap(at, last);
        Some(Branch { row: next[last].place as usize, squares })
    }
}
