//! When the kernel is the cheaper way to finish a node, and the task that it gets.
//!
//! The kernel knows the needed diagonals, but not the sums. So it explores at least the node's
//! completions, and any that it finds completes the board.

use super::node::Node;
use crate::board::Incidence;
use crate::search::tree::kernel::{MAX_LANES, MAX_SQUARES_PER_LINE, Task};

/// The largest [`size`] at which the kernel takes a node: before its LP is solved, and after that has failed to
/// close it. The kernel's time doubles with each 5 of size, and the LP's does not.
pub struct Handover {
    pub before_lp: f64,
    pub after_lp: f64,
}

impl Handover {
    pub const MEASURED: Self = Self { before_lp: 45.0, after_lp: 58.0 };
}

/// The sum over the open rows and columns of log2(squares / 4), or infinity if the node does not fit. The
/// kernel takes a few microseconds at size 0, and twice as long for each 5 more.
pub fn size(table: &Incidence, node: &Node) -> f64 {
    let counts = &node.counts[..table.families[1].end];
    if 2 * node.missing > MAX_LANES || counts.iter().any(|&count| !fits_lane(count)) {
        return f64::INFINITY;
    }
    let product: f64 = counts.iter().map(|&count| f64::from(count.max(1))).product();
    product.log2() - 4.0 * node.missing as f64
}

fn fits_lane(count: u16) -> bool {
    usize::from(count) <= MAX_SQUARES_PER_LINE
}

pub fn task(table: &Incidence, node: &Node) -> Task {
    // The rows and columns come first, so only diagonals can be left out.
    let needed = node.needed_lines().filter(|&line| fits_lane(node.counts[line])).take(MAX_LANES);
    Task {
        n: table.n,
        missing: node.missing,
        squares: node.squares.iter().map(|&square| table.square(square)).collect(),
        needed: needed.map(|line| table.lines[line]).collect(),
    }
}
