//! What the methods cost on a board, and how much of that they may spend before the main search.

use crate::board::Residual;
use crate::runtime::Work;
use crate::search::{batch_dive, belief, tree};

/// The first local search on a board that is not sparse. It is enough for any board with much room.
const LOCAL_START_PER_ROW: Work = Work::of_micros(4);
/// Before the main search starts, local search may spend an eighth of what one descent of that search costs.
const DIVE_DIVISOR: u64 = 8;
/// On a huge board that eighth would be hours, and the other methods would never get a turn.
const MAX_LOCAL_BEFORE_TREE: Work = Work::of_seconds(15);
/// Without a time limit, local search gives up after this much, and this much more per row.
const LOCAL_PATIENCE: Work = Work::of_seconds(2);
const LOCAL_PATIENCE_PER_ROW: Work = Work::of_micros(50);
/// On a board of fewer squares than this, local search gets only a hundredth of its patience, since it has
/// tried everything by then.
const TINY_AREA: u64 = 100;
const TINY_DIVISOR: u64 = 100;

/// Local search suits a sparse board only if it has so many free squares in a row,
const ROOMY_SQUARES_PER_ROW: u64 = 24;
/// and if a random square is free at least once in so many tries.
const MAX_PROBES_PER_SQUARE: u64 = 12;
/// Where belief propagation is promising, its first turn has this many attempts.
const FIRST_ATTEMPTS: u64 = 5;
/// It may then go on for this many times that work, before the main search starts.
const FIRST_TURNS_BEFORE_TREE: u64 = 16;

/// Less work than this ends before other threads would have woken up.
pub const WORTH_THREADS: Work = Work::of_millis(5);
/// The guided search gets this long for the rows that a batch dive leaves. If it needs more, a new dive is
/// likelier to succeed.
pub const END_OF_BATCH_DIVE: Work = Work::of_millis(10);

const SCALING_ROUND_OVERHEAD: Work = Work::of_nanos(500);
const SQUARES_SCALED_PER_NANOSECOND: u64 = 2;
/// Enough rounds of scaling for a margin of a tenth of a queen. Where search has little hope of
/// refuting, thinner margins are worth waiting for, but never for more than about a minute.
const COVER_ROUNDS_IF_EXHAUSTIBLE: u64 = 1000;
const COVER_ROUNDS: u64 = 10_000;
const MAX_FIRST_COVER: Work = Work::of_seconds(60);

/// The work of the guided search for one descent from the root to a leaf.
pub fn dive(board: &Residual) -> Work {
    Work::of_nanos(tree::dive_work(board))
}

/// The work that scaling gets before the batch dives have their turn. It is short, because on a nearly tight
/// board a dive completes it long before scaling converges.
pub fn cover_before_batch_dives(board: &Residual) -> Option<Work> {
    batch_dive::fits(board).then(|| batch_dive::work(board, 1) / 2)
}

pub fn first_batch_dives(board: &Residual) -> Work {
    batch_dive::work(board, 1) + batch_dive::work(board, 2)
}

pub fn lp_node(board: &Residual) -> Work {
    Work::of_nanos(tree::lp_node_work(board))
}

/// The work of one dive of the LP search, each of whose nodes fills about three rows.
pub fn lp_dive(board: &Residual) -> Work {
    const ROWS_PER_NODE: u64 = 3;
    lp_node(board) * board.missing() as u64 / ROWS_PER_NODE
}

/// The work of the shortest restart of the LP search. With a lucky first square, a refutation takes far fewer
/// nodes than a dive.
pub fn lp_restart(board: &Residual) -> Work {
    lp_dive(board) / 4
}

pub fn first_local_search(board: &Residual) -> Work {
    if !board.is_sparse() {
        return LOCAL_START_PER_ROW * board.missing() as u64;
    }
    let attempts = if belief::is_promising(board) { FIRST_ATTEMPTS } else { 1 };
    (1..=attempts).fold(Work::NONE, |work, attempt| work + belief::attempt_work(board, attempt))
}

/// Whether local search suits a sparse board: random probes must hit its free squares often, and it must have
/// so many that almost any choice can be completed.
pub fn has_room_for_local_search(board: &Residual) -> bool {
    let squares = board.listing().squares().len() as u64;
    squares >= ROOMY_SQUARES_PER_ROW * board.missing() as u64
        && squares * MAX_PROBES_PER_SQUARE >= board.area()
}

pub fn longest_local_search_before_tree(board: &Residual) -> Work {
    let usual = (dive(board) / DIVE_DIVISOR).min(MAX_LOCAL_BEFORE_TREE);
    if belief::is_promising(board) {
        usual.max(first_local_search(board) * FIRST_TURNS_BEFORE_TREE)
    } else if batch_dive::fits(board) {
        usual.min(batch_dive::work(board, 1) / 2)
    } else {
        usual
    }
}

pub fn last_local_search(board: &Residual, has_deadline: bool) -> Work {
    let patience = LOCAL_PATIENCE + LOCAL_PATIENCE_PER_ROW * board.missing() as u64;
    if board.area() < TINY_AREA {
        patience / TINY_DIVISOR
    } else if has_deadline {
        Work::UNLIMITED
    } else {
        patience
    }
}

/// Within this work, scaling finds a cover with a wide margin, or converges on a board with room. If it needs
/// more, the reduction is quicker.
pub fn before_reduction(board: &Residual) -> Work {
    (scaling_round(board) * 32).max(BEFORE_PRESOLVE)
}

fn scaling_round(board: &Residual) -> Work {
    SCALING_ROUND_OVERHEAD + Work::of_nanos(board.pass_size() / SQUARES_SCALED_PER_NANOSECOND)
}

pub fn first_cover(board: &Residual) -> Work {
    let rounds =
        if tree::is_exhaustible(board) { COVER_ROUNDS_IF_EXHAUSTIBLE } else { COVER_ROUNDS };
    (scaling_round(board) * rounds).min(MAX_FIRST_COVER)
}

/// Whether the board has so few free squares that its evidence may as well be about all of them, and not about
/// a core.
pub fn is_small(board: &Residual) -> bool {
    const MAX_SQUARES: u64 = 4096;
    let listed = board.listing().squares().len() as u64;
    let squares = if board.is_sparse() { listed } else { board.area().saturating_sub(listed) };
    squares <= MAX_SQUARES
}

/// Up to so many open rows, forced moves are quickest by counting all free squares again after each wave.
pub const MAX_ROWS_FOR_WAVES: usize = 64;

/// Whether counting the free squares of every line takes at most about a millisecond, or less than reading the board.
pub fn is_cheap_to_count(board: &Residual) -> bool {
    board.is_sparse() || board.missing() <= 1000
}

/// Before presolve runs, a method that only completes gets this much work, or one whole attempt if that is
/// more.
pub const BEFORE_PRESOLVE: Work = Work::of_millis(10);
/// The first turn on blocks. It can be long, since any completion of the board has to complete each block
/// anyway.
pub const FIRST_BLOCKS: Work = Work::of_seconds(10);
/// The first turn on hard clusters. They must be filled too, but clause learning may be the wrong method for
/// them, so it is shorter.
pub const FIRST_HARD_CORES: Work = Work::of_millis(200);

/// The attempts of belief propagation that come before presolve.
pub fn first_beliefs(board: &Residual) -> Work {
    first_local_search(board).min(BEFORE_PRESOLVE).max(belief::attempt_work(board, 1))
}

/// The first turn of clause learning: about twice what it takes to place every queen once.
pub fn first_learning(board: &Residual) -> Work {
    const WORK_PER_SQUARE: Work = Work::of_nanos(100);
    let squares = if board.is_sparse() { board.listing().squares().len() } else { 0 };
    Work::of_millis(1) + WORK_PER_SQUARE * squares as u64
}

/// The bitboard kernel takes no board with more open rows.
pub const MAX_ROWS_OF_KERNEL: usize = 64;

/// The second turn of clause learning. It is long only on a sparse board that is too large for the kernel and
/// too small for clause learning to be the main search, since nothing else would help there until the first
/// round.
pub fn second_learning(board: &Residual) -> Work {
    let is_between =
        board.is_sparse() && board.missing() > MAX_ROWS_OF_KERNEL && !is_led_by_learning(board);
    if is_between { Work::of_millis(20) } else { first_learning(board) }
}

/// Whether clause learning is the main search. On a large sparse board the guided search is too slow, since
/// each of its nodes visits every square.
pub fn is_led_by_learning(board: &Residual) -> bool {
    board.is_sparse() && board.missing() > 200
}
