//! The bitboard search, for boards whose open lines fit in a few vectors.
//!
//! It treats the board as an exact cover problem, and branches on the squares of a row or column that has few
//! (Knuth, "Dancing links", 2000). Near the root it first tries every square, to choose that line well
//! (`strong_branching`). Small subtrees go to `batch`, which only counts their completions. A proof then says
//! only that such a subtree is empty, and the checker searches it again.
//!
//! Invariant: a state has exactly the squares that no queen on the path attacks.

mod batch;
mod lanes;
mod strong_branching;
mod table;
mod task;

pub use lanes::{MAX_LANES, MAX_SQUARES_PER_LINE};
pub use task::Task;

use super::shared::{Explored, Goal, Halt, Path, Shared};
use crate::board::Line;
use crate::runtime::simd_level;
use fearless_simd::{Simd, dispatch};
use lanes::{LANES_PER_BLOCK, State};
use nqc_check::evidence::{Claim, Step};
use strong_branching::{Ratings, size_of};
use table::{SquareId, Table};

const MAX_OPEN_ROWS: usize = lanes::MAX_LANES / 2;
/// A subtree is small if its size (see `strong_branching`) is at most this, plus `SMALL_SIZE_PER_LINE` for each
/// open line. It then has some tens of thousands of nodes, too few to repay looking ahead.
const SMALL_SIZE: usize = 16 * 49;
const SMALL_SIZE_PER_LINE: usize = 16 * 2;
/// With fewer open lines, a subtree is walked in less time than `batch` needs to set up.
const MIN_LINES_TO_BATCH: usize = 18;
/// If a subtree with a completion took `batch` no more moves than this, it is simply walked to get the queens.
const MOVES_WORTH_BATCHING: u64 = 4000;
const WORK_PER_TABLE_ROW: u64 = 100;
const WORK_PER_NARROWING: u64 = 8000;
const WORK_PER_QUEEN: u64 = 20;

/// Whether a board fits, given how many free squares each open row and column has.
pub fn fits(counts: &[u32]) -> bool {
    counts.len() <= 2 * MAX_OPEN_ROWS
        && counts.iter().all(|&count| (1..=MAX_SQUARES_PER_LINE as u32).contains(&count))
}

pub fn explore(shared: &Shared, path: &mut Path, task: Task) -> Explored {
    dispatch!(simd_level(), simd => explore_on(simd, shared, path, task))
}

fn explore_on<S: Simd>(simd: S, shared: &Shared, path: &mut Path, task: Task) -> Explored {
    match task.needed.len().div_ceil(LANES_PER_BLOCK) {
        0 | 1 => Kernel::<S, 1>::explore(simd, shared, path, task),
        2 => Kernel::<S, 2>::explore(simd, shared, path, task),
        3 => Kernel::<S, 3>::explore(simd, shared, path, task),
        _ => Kernel::<S, 4>::explore(simd, shared, path, task),
    }
}

/// What may be done with the subtrees below a node.
#[derive(Clone, Copy, PartialEq)]
enum Below {
    /// They are searched one state at a time.
    Walk,
    /// The small ones go to `batch`.
    Batch,
}

/// Whether idle threads may take the cases of a node.
#[derive(Clone, Copy, PartialEq)]
enum Cases {
    Kept,
    Shared,
}

struct Kernel<'a, S, const B: usize> {
    simd: S,
    shared: &'a Shared<'a>,
    n: u32,
    table: Table<B>,
    /// The number of queens on a path that completes the board.
    full_depth: usize,
}

impl<'a, S: Simd, const B: usize> Kernel<'a, S, B> {
    fn explore(simd: S, shared: &'a Shared<'a>, path: &mut Path, task: Task) -> Explored {
        let full_depth = path.queens.len() + task.missing;
        let kernel = Self { simd, shared, n: task.n, table: Table::new(task), full_depth };
        path.spend(shared, WORK_PER_TABLE_ROW * kernel.table.squares.len() as u64, 0)?;
        kernel.node(path, &kernel.table.root, Below::Batch)
    }

    fn node(&self, path: &mut Path, state: &State<B>, below: Below) -> Explored {
        let depth = path.queens.len();
        self.simd.vectorize(
            #[inline(always)]
            || self.settle(path, *state, below),
        )?;
        path.queens.truncate(depth);
        Ok(())
    }

    #[inline(always)]
    fn settle(&self, path: &mut Path, mut state: State<B>, mut below: Below) -> Explored {
        let scarcest = loop {
            path.spend(self.shared, WORK_PER_QUEEN, 1)?;
            let scarcest = state.scarcest(self.simd);
            match scarcest.squares() {
                _ if scarcest.is_solved() => {
                    debug_assert_eq!(path.queens.len(), self.full_depth);
                    return self.shared.found(path);
                }
                0 => return path.close_by_dead_end(self.shared),
                1 => {
                    let forced = self.table.first_square_in(&state, scarcest.lane());
                    path.queens.push(self.table.squares[usize::from(forced)]);
                    state = state.and(self.simd, self.table.survivors(forced));
                }
                _ => break scarcest,
            }
        };
        let open_lines = 2 * (self.full_depth - path.queens.len());
        // Scale the size to the rows and columns: a diagonal that needs a queen has a lane too, but makes the
        // tree no larger.
        let size = size_of(self.simd, &state) as usize * open_lines / state.open_lanes(self.simd);
        let is_large = size > SMALL_SIZE + SMALL_SIZE_PER_LINE * open_lines;
        if !is_large && (below == Below::Walk || open_lines < MIN_LINES_TO_BATCH) {
            let mut cases = [0; MAX_SQUARES_PER_LINE];
            for (case, id) in cases.iter_mut().zip(self.table.squares_in(&state, scarcest.lane())) {
                *case = id;
            }
            return self.branch(
                path,
                &state,
                &cases[..scarcest.squares()],
                Below::Walk,
                Cases::Kept,
            );
        }
        let ratings = Ratings::of(self.simd, &self.table, &state);
        path.spend(self.shared, ratings.work(), 0)?;
        if !is_large {
            path.spend(self.shared, WORK_PER_NARROWING, 0)?;
            let tally = self.count_in_batches(path, &state, &ratings.lanes_by_impact())?;
            if tally.completions == 0 || matches!(self.shared.goal, Goal::Count) {
                path.completions += tally.completions;
                path.record(self.shared, || Step::Exhausted);
                return Ok(());
            }
            // `batch` has shown that there is a completion below, but keeps no queens. So the search goes on
            // to find them.
            if tally.moves <= MOVES_WORTH_BATCHING {
                below = Below::Walk;
            }
        }
        let sharing = if is_large { Cases::Shared } else { Cases::Kept };
        self.branch(path, &state, &ratings.best_cases(&self.table, &state), below, sharing)
    }

    /// The row or column that these squares lie on, in a search that has a log.
    fn line_of(&self, cases: &[SquareId]) -> Line {
        let [first, last] =
            [0, cases.len() - 1].map(|at| self.table.squares[usize::from(cases[at])]);
        first.lines(self.n)[usize::from(first.row != last.row)]
    }

    #[inline(always)]
    fn count_in_batches(
        &self,
        path: &mut Path,
        state: &State<B>,
        lanes: &[u8],
    ) -> Result<batch::Tally, Halt> {
        match lanes.len().div_ceil(LANES_PER_BLOCK) {
            1 => {
                batch::count(self.simd, &self.table.narrowed::<1>(state, lanes), self.shared, path)
            }
            2 => {
                batch::count(self.simd, &self.table.narrowed::<2>(state, lanes), self.shared, path)
            }
            3 => {
                batch::count(self.simd, &self.table.narrowed::<3>(state, lanes), self.shared, path)
            }
            _ => {
                batch::count(self.simd, &self.table.narrowed::<4>(state, lanes), self.shared, path)
            }
        }
    }

    #[inline(always)]
    fn branch(
        &self,
        path: &mut Path,
        state: &State<B>,
        cases: &[SquareId],
        below: Below,
        sharing: Cases,
    ) -> Explored {
        let portion = path.divide(cases.len());
        let case = |id: SquareId, path: &mut Path| {
            let queen = self.table.squares[usize::from(id)];
            let child = self.simd.vectorize(
                #[inline(always)]
                || state.and(self.simd, self.table.survivors(id)),
            );
            let explore = |path: &mut Path| self.node(path, &child, below);
            match sharing {
                Cases::Shared => {
                    path.logged_case(self.shared, (self.line_of(cases), queen), portion, explore)
                }
                Cases::Kept => path.case(self.shared, Claim::Queen(queen), portion, explore),
            }
        };
        for (done, &id) in cases.iter().enumerate() {
            let rest = &cases[done..];
            if sharing == Cases::Shared && rest.len() > 1 && self.shared.should_split() {
                self.shared.split(path, rest.len(), |at, path| case(rest[at], path))?;
                break;
            }
            case(id, path)?;
        }
        path.close_by_dead_end(self.shared)
    }
}
