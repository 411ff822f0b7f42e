//! A small backtracker that completes an easy placement in microseconds. It needs no set-up, and leaves hard
//! placements to `solve`.

use super::rows::{Attacks, MAX_N, Rows, Solution};
use fearless_simd::{Simd, prelude::*, u32x16};
use nqc_engine::runtime::bits;

/// Beyond so many nodes, `solve` is quicker in spite of its set-up.
const MAX_NODES: u32 = 20_000;

#[derive(Clone, Copy, Default)]
struct Frame {
    free: Rows,
    row: usize,
    untried: u32,
}

pub struct Finder {
    frames: [Frame; MAX_N + 1],
    /// Varies the choices, so that completions overlap little.
    turn: u32,
}

impl Finder {
    pub fn new(seed: u32) -> Self {
        Self { frames: [Frame::default(); MAX_N + 1], turn: seed }
    }

    /// Prefers the squares in `wanted`.
    #[inline(always)]
    pub fn complete(
        &mut self,
        simd: impl Simd,
        attacks: &Attacks,
        queens: &[(usize, usize)],
        wanted: &Rows,
    ) -> Option<Solution> {
        let (mut solution, mut free) = ([0; MAX_N], attacks.board);
        for &(row, column) in queens {
            solution[row] = column as u8;
            free = free.without(simd, attacks.of((row, column)));
        }
        let missing = attacks.n - queens.len();
        let mut depth = 0;
        for _ in 0..MAX_NODES {
            if depth == missing {
                return Some(solution);
            }
            if free.occupied(simd).count_ones() as usize == missing - depth {
                let row = scarcest_row(simd, &free);
                self.frames[depth] = Frame { free, row, untried: free.0[row] };
                depth += 1;
            }
            while self.frames[depth.checked_sub(1)?].untried == 0 {
                depth -= 1;
            }
            let frame = &mut self.frames[depth - 1];
            self.turn = self.turn.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let (preferred, turn) = (frame.untried & wanted.0[frame.row], self.turn >> 27);
            let choices = if preferred == 0 { frame.untried } else { preferred };
            let column = (bits(choices.rotate_right(turn)).next()? + turn as usize) % MAX_N;
            frame.untried ^= 1 << column;
            solution[frame.row] = column as u8;
            free = frame.free.without(simd, attacks.of((frame.row, column)));
        }
        None
    }
}

#[inline(always)]
fn scarcest_row<S: Simd>(simd: S, free: &Rows) -> usize {
    let rows = u32x16::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
    // Subtracting 1 makes a row without squares wrap round to the largest number, so it is never the minimum.
    let upper = ((free.half(simd, 0).count_ones() - 1) << 5) + rows;
    let lower = ((free.half(simd, 1).count_ones() - 1) << 5) + rows + 16;
    upper.min(lower).reduce_min() as usize % MAX_N
}
