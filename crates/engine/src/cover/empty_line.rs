//! The simplest cover: if a row has no free square, the other rows cover everything. Likewise for
//! columns. Finding one takes O(n) time on boards far too large for any other method.

use crate::board::{Family, Residual, Square};
use crate::runtime::{Limits, Stopped};
use nqc_check::evidence::{Cover, SparseCover};

const NANOSECONDS_PER_PROBE: u64 = 10;
/// A prime above the largest n, so steps of this size visit every line once. They also jump far, which matters
/// because attacked squares come in long runs.
const STRIDE: usize = 2_654_435_761;

/// Gives up after about `work` nanoseconds.
pub fn cover(board: &Residual, work: u64, limits: &Limits) -> Result<Option<Cover>, Stopped> {
    if board.is_sparse() {
        return Ok(of_sparse_board(board));
    }
    let (missing, mut probes_left) = (board.missing(), work / NANOSECONDS_PER_PROBE);
    let (rows, columns) = (board.rows(), board.columns());
    for (family, lines, others) in [(Family::Row, rows, columns), (Family::Column, columns, rows)] {
        for (at, &line) in lines.iter().enumerate() {
            limits.check()?;
            let crossings =
                std::iter::successors(Some(at), |at| Some((at + STRIDE % missing) % missing));
            let mut squares = crossings.take(missing).map(|at| match family {
                Family::Row => Square::new(line, others[at]),
                _ => Square::new(others[at], line),
            });
            let Some(probes) = squares.position(|square| board.is_free(square)) else {
                return Ok(Some(other_lines(family, lines, line, board.n()).to_cover(board.n())));
            };
            let Some(left) = probes_left.checked_sub(probes as u64 + 1) else { return Ok(None) };
            probes_left = left;
        }
    }
    Ok(None)
}

fn of_sparse_board(board: &Residual) -> Option<Cover> {
    let n = board.n();
    let (empty, _) =
        board.required_lines().zip(board.free_counts()).find(|&(_, count)| count == 0)?;
    let (family, number) = empty.family_and_number(n);
    let open = if family == Family::Row { board.rows() } else { board.columns() };
    Some(other_lines(family, open, number, n).to_cover(n))
}

/// Weight 1 on each of these open lines but the empty one.
pub fn other_lines(family: Family, open: &[u32], empty: u32, n: u32) -> SparseCover {
    let others = open.iter().filter(|&&number| number != empty);
    SparseCover {
        denominator: 1,
        weights: others.map(|&number| (family.line(number, n), 1)).collect(),
    }
}
