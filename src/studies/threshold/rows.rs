//! Sets of squares on a board of at most 32 rows, with one word per row. Rows and columns count from 0 here.

use fearless_simd::{Simd, prelude::*, u32x16};
use nqc_engine::board::Square;
use nqc_engine::runtime::bits;

pub const MAX_N: usize = 32;

/// The column of each row's queen.
pub type Solution = [u8; MAX_N];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(64))]
pub struct Rows(pub [u32; MAX_N]);

static UP_TO_ROW: [Rows; MAX_N] = {
    let mut masks = [Rows([0; MAX_N]); MAX_N];
    let mut at = 0;
    while at < MAX_N * MAX_N {
        masks[at / MAX_N].0[at % MAX_N] = if at % MAX_N <= at / MAX_N { !0 } else { 0 };
        at += 1;
    }
    masks
};

impl Rows {
    pub fn of(squares: impl Iterator<Item = Square>) -> Self {
        let mut rows = Self::default();
        squares.for_each(|square| rows.0[square.row as usize - 1] |= 1 << (square.column - 1));
        rows
    }

    #[inline(always)]
    pub fn of_solution(solution: &Solution) -> Self {
        let mut rows = Self::default();
        rows.0.iter_mut().zip(solution).for_each(|(row, column)| *row = 1 << (column % 32));
        rows
    }

    #[inline(always)]
    pub fn half<S: Simd>(&self, simd: S, half: usize) -> u32x16<S> {
        u32x16::from_slice(simd, &self.0[16 * half..][..16])
    }

    #[inline(always)]
    pub fn without(mut self, simd: impl Simd, other: &Self) -> Self {
        for half in 0..2 {
            (self.half(simd, half) & !other.half(simd, half))
                .store_slice(&mut self.0[16 * half..][..16]);
        }
        self
    }

    /// A bit for each row that has a square.
    #[inline(always)]
    pub fn occupied(&self, simd: impl Simd) -> u32 {
        (self.half(simd, 0).simd_ne(0).to_bitmask()
            | self.half(simd, 1).simd_ne(0).to_bitmask() << 16) as u32
    }

    #[inline(always)]
    pub fn below(self, simd: impl Simd, row: usize) -> Self {
        self.without(simd, &UP_TO_ROW[row])
    }

    pub fn squares(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.0
            .iter()
            .enumerate()
            .flat_map(|(row, &columns)| bits(columns).map(move |column| (row, column)))
    }
}

/// For each square of one row, the squares below it that share a completion with it.
#[derive(Default)]
pub struct Unions([Rows; MAX_N]);

impl Unions {
    /// Only the rows after `row` and up to `last_row` come out right. Mostly one vector holds them.
    #[inline(always)]
    pub fn gather<S: Simd>(
        &mut self,
        simd: S,
        solutions: &[Solution],
        row: usize,
        last_row: usize,
    ) {
        let mut first = row + 1;
        while first <= last_row {
            let start = first.min(MAX_N - 16);
            let mut unions = [u32x16::splat(simd, 0); MAX_N];
            for solution in solutions {
                let columns = &solution[start..start + 16];
                unions[usize::from(solution[row % MAX_N]) % MAX_N] |=
                    u32x16::splat(simd, 1) << u32x16::from_fn(simd, |lane| columns[lane].into());
            }
            for (union, rows) in unions.iter().zip(&mut self.0) {
                union.store_slice(&mut rows.0[start..start + 16]);
            }
            first = start + 16;
        }
    }

    #[inline(always)]
    pub fn through(&self, column: usize) -> &Rows {
        &self.0[column]
    }
}

pub fn square((row, column): (usize, usize)) -> Square {
    Square::new(row as u32 + 1, column as u32 + 1)
}

pub fn place(square: Square) -> (usize, usize) {
    (square.row as usize - 1, square.column as usize - 1)
}

/// The squares that each queen attacks, its own included.
pub struct Attacks {
    pub n: usize,
    pub board: Rows,
    table: Vec<Rows>,
}

impl Attacks {
    pub fn new(n: u32) -> Self {
        let all = || (1..=n).flat_map(|row| (1..=n).map(move |column| Square::new(row, column)));
        let attacked = |queen: Square| Rows::of(all().filter(|&other| !other.is_safe_from(queen)));
        let table =
            (0..n as usize * MAX_N).map(|at| attacked(square((at / MAX_N, at % MAX_N)))).collect();
        Self { n: n as usize, board: Rows::of(all()), table }
    }

    #[inline(always)]
    pub fn of(&self, (row, column): (usize, usize)) -> &Rows {
        &self.table[row * MAX_N + column]
    }
}
