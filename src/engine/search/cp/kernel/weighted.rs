//! A search that learns from its failures, to find a small contradiction inside a large board.
//!
//! A line gains weight whenever it runs out of squares, and the search branches on the line with the
//! fewest squares for its weight. It restarts often, so the heavy lines move to the top of the tree.

use super::Task;
use super::lanes::{MAX_LANES, State};
use super::table::{SquareId, Table};
use crate::engine::search::cp::shared::{Explored, Halt, Path, Shared};
use crate::model::evidence::Claim;
use fearless_simd::Simd;

const FIRST_RESTART_NODES: u64 = 200;
const WORK_PER_NODE: u64 = 50;

/// Why a subtree was left.
enum Cut {
    Restart,
    Halt,
}

impl From<Halt> for Cut {
    fn from(_: Halt) -> Self {
        Self::Halt
    }
}

struct Weighted<'a, S, const B: usize> {
    simd: S,
    shared: &'a Shared<'a>,
    table: Table<B>,
    missing: usize,
    weights: [f32; MAX_LANES],
    nodes_left: u64,
}

/// The task may leave out lines. Then a refutation still holds, but queens on all its lines need not
/// be a completion.
pub fn explore<S: Simd>(simd: S, shared: &Shared, path: &mut Path, task: Task) -> Explored {
    const BLOCKS: usize = MAX_LANES / super::LANES_PER_BLOCK;
    let mut search = Weighted::<S, BLOCKS> {
        simd,
        shared,
        missing: task.missing,
        table: Table::new(task),
        weights: [1.0; MAX_LANES],
        nodes_left: 0,
    };
    let mut nodes = FIRST_RESTART_NODES;
    loop {
        search.nodes_left = nodes;
        match search.node(path, search.table.root) {
            Ok(()) => return Ok(()),
            Err(Cut::Halt) => return Err(Halt),
            Err(Cut::Restart) => path.restart(),
        }
        nodes += nodes / 4;
    }
}

impl<S: Simd, const B: usize> Weighted<'_, S, B> {
    fn node(&mut self, path: &mut Path, state: State<B>) -> Result<(), Cut> {
        let depth = path.queens.len();
        self.simd.vectorize(
            #[inline(always)]
            || self.settle(path, state),
        )?;
        path.queens.truncate(depth);
        Ok(())
    }

    #[inline(always)]
    fn settle(&mut self, path: &mut Path, mut state: State<B>) -> Result<(), Cut> {
        loop {
            self.nodes_left = self.nodes_left.checked_sub(1).ok_or(Cut::Restart)?;
            path.spend(self.shared, WORK_PER_NODE, 1)?;
            let scarcest = state.scarcest(self.simd);
            if scarcest.is_solved() {
                if path.queens.len() == self.missing {
                    self.shared.found(path)?;
                }
                return Err(self.shared.give_up("the scarcest lines hold no contradiction").into());
            }
            if scarcest.squares() == 0 {
                self.weights[scarcest.lane()] += 1.0;
                return Ok(path.close_by_dead_end(self.shared)?);
            }
            if scarcest.squares() > 1 {
                break;
            }
            let forced = self.table.first_square_in(&state, scarcest.lane());
            path.queens.push(self.table.squares[usize::from(forced)]);
            state = state.and(self.simd, self.table.survivors(forced));
        }
        let lane = self.most_urgent(&state);
        for bit in state.bits_of(lane) {
            self.case(path, &state, self.table.square_at(16 * lane + bit))?;
        }
        Ok(path.close_by_dead_end(self.shared)?)
    }

    #[inline(always)]
    fn case(&mut self, path: &mut Path, state: &State<B>, id: SquareId) -> Result<(), Cut> {
        let claim = Claim::Queen(self.table.squares[usize::from(id)]);
        let child = state.and(self.simd, self.table.survivors(id));
        path.case(self.shared, claim, 0, |path| self.node(path, child))
    }

    #[inline(always)]
    fn most_urgent(&self, state: &State<B>) -> usize {
        // The bits of positive floats sort like the floats, and the lowest are spared for the lane.
        let key = |(lane, (&bits, weight)): (u32, (&u16, &f32))| {
            let urgency = weight / (bits.count_ones() as f32 - 1.0);
            if bits == 0 { 0 } else { urgency.to_bits() & !0xFF | lane }
        };
        let keys = (0..).zip(state.lanes().iter().zip(&self.weights)).map(key);
        keys.fold(0, u32::max) as usize & 0xFF
    }
}
