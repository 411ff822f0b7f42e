//! Counts the completions of a small subtree, many states at a time.
//!
//! A plain depth-first search waits on each state's result and mispredicts most branches. Here a
//! batch of independent states goes through three loops that are almost free of branches, so the CPU
//! overlaps them. The cost is that no path is kept.

use super::lanes::{MAX_SQUARES_PER_LINE, Scarcest, State};
use super::table::Table;
use crate::search::tree::shared::{Goal, Halt, Path, Shared};
use fearless_simd::Simd;

/// Enough states for the processor to overlap their work, and few enough to stay in its first cache.
const BATCH: usize = 64;
const MAX_MOVES: usize = (BATCH * MAX_SQUARES_PER_LINE).next_power_of_two();
const WORK_PER_BLOCK_MOVED: u64 = 2;

struct Batches<const B: usize> {
    stack: Vec<State<B>>,
    parents: [State<B>; BATCH],
    choices: [Scarcest; BATCH],
    /// A parent, and a square as its lane times 16 plus its bit.
    moves: [u32; MAX_MOVES],
}

#[derive(Default)]
pub struct Tally {
    pub completions: u64,
    pub moves: u64,
}

/// Counts the completions of the table's root. To decide, it stops once it has seen one.
#[inline(never)]
pub fn count<const B: usize>(
    simd: impl Simd,
    table: &Table<B>,
    shared: &Shared,
    path: &mut Path,
) -> Result<Tally, Halt> {
    let enough = if matches!(shared.goal, Goal::Count) { u64::MAX } else { 1 };
    let mut batches = Batches {
        stack: Vec::with_capacity(8 * BATCH),
        parents: [State::SOLVED; BATCH],
        choices: [Scarcest(0); BATCH],
        moves: [0; MAX_MOVES],
    };
    batches.stack.push(table.root);
    let (mut tally, mut height) = (Tally::default(), 1usize);
    while height > 0 && tally.completions < enough {
        let bottom = height.saturating_sub(BATCH);
        simd.vectorize(
            #[inline(always)]
            || batches.choose(simd, bottom..height),
        );
        let (moves, solved) = simd.vectorize(
            #[inline(always)]
            || batches.list_moves(height - bottom),
        );
        if batches.stack.len() < bottom + moves {
            batches.stack.resize(bottom + moves, State::SOLVED);
        }
        let children = simd.vectorize(
            #[inline(always)]
            || batches.play(simd, table, bottom, moves),
        );
        height = bottom + children;
        tally.completions += solved;
        tally.moves += moves as u64;
        path.spend(shared, WORK_PER_BLOCK_MOVED * (moves * (B + 1)) as u64, moves as u64)?;
    }
    Ok(tally)
}

impl<const B: usize> Batches<B> {
    /// Takes states off the stack, and finds the line to branch on in each.
    #[inline(always)]
    fn choose(&mut self, simd: impl Simd, taken: std::ops::Range<usize>) {
        for ((&state, parent), choice) in
            self.stack[taken].iter().zip(&mut self.parents).zip(&mut self.choices)
        {
            *choice = state.scarcest(simd);
            *parent = state;
        }
    }

    /// Returns the number of moves, and of parents that need none.
    #[inline(always)]
    fn list_moves(&mut self, parents: usize) -> (usize, u64) {
        let (mut moves, mut solved) = (0, 0);
        for (parent, (state, choice)) in
            (0u32..).zip(self.parents[..parents].iter().zip(self.choices))
        {
            if choice.is_solved() {
                solved += 1;
                continue;
            }
            let line = parent << 16 | (choice.lane() as u32) << 4;
            let mut bits = u32::from(state.lanes()[choice.lane()]);
            // Few lines have more than three squares. Writing three moves always spares a branch.
            for slot in moves..moves + 3 {
                self.moves[slot % MAX_MOVES] = line | bits.trailing_zeros();
                bits &= bits.wrapping_sub(1);
            }
            for slot in moves + 3..moves + choice.squares() {
                self.moves[slot % MAX_MOVES] = line | bits.trailing_zeros();
                bits &= bits - 1;
            }
            moves += choice.squares();
        }
        (moves, solved)
    }

    /// Pushes the children that have no empty line, and returns their number.
    #[inline(always)]
    fn play(&mut self, simd: impl Simd, table: &Table<B>, bottom: usize, moves: usize) -> usize {
        let (free, mut pushed) = (&mut self.stack[bottom..], 0);
        for &step in &self.moves[..moves] {
            let child = self.parents[(step >> 16) as usize % BATCH]
                .and(simd, table.survivors(table.square_at(step as usize)));
            free[pushed] = child;
            pushed += usize::from(!child.has_empty_line(simd));
        }
        pushed
    }
}
