//! Reduced-cost fixing: strikes the squares that the LP shows to be in no completion, and finds the diagonals
//! that every completion fills.
//!
//! Give the columns and diagonals duals, at least 0 on a diagonal that may stay empty. A square costs the duals of
//! its lines. The queens of a completion cost at most all duals together, and at least the cheapest square of
//! each row. The *gap* between the two is all that a completion can lose. So it has no square that costs more
//! than the gap above its row's cheapest, and leaves no diagonal empty whose dual is above the gap.
//!
//! Scaling proposes the duals. They are rounded first, and all of the above is worked out in integers.

use crate::board::{Family, Line, Residual, Square, Symmetry};
use crate::cover::{LANES, Sinkhorn};
use crate::runtime::{Limits, Stopped};
use nqc_check::evidence::DualBound;

/// The duals are rounded to so many parts of 1. That leaves the highest of them room in 32 bits.
const PRECISION: f32 = 1024.0;

/// A further bound is looked for only if the last one struck one square in so many.
const SQUARES_PER_STRUCK: usize = 32;

/// A board with the same completions as a larger one.
pub struct Reduced {
    pub board: Residual,
    /// Queens that the larger board lacked, and that each of its completions has.
    pub forced: Vec<Square>,
    /// Diagonals of either kind that hold a queen in each completion, ascending.
    pub needed: Vec<Line>,
    /// With forced moves, they prove all that.
    pub dual_bounds: Vec<DualBound>,
}

/// What one dual bound has shown.
pub enum Bounded {
    /// The gap is negative. These duals include the rows, as [`cover_from`](super::scaling::cover_from) needs.
    Refuted(Vec<(Line, i64)>),
    /// The board has shrunk, and a further bound may shrink it more.
    Shrinking,
    /// No further bound is worth looking for.
    Settled,
}

impl Reduced {
    pub fn by_queens(board: &Residual, needed: &[Line], forced: Vec<Square>) -> Self {
        let rest = board.with_queens(&forced);
        let needed = needed.iter().copied().filter(|&line| rest.is_open(line)).collect();
        Self { board: rest.relisted(), forced, needed, dual_bounds: Vec::new() }
    }

    /// Looks for one more bound, and applies it if it rules anything out. The scaling tells what that took.
    pub fn tighten(&mut self, limits: &Limits) -> Result<(Bounded, Sinkhorn), Stopped> {
        let (board, n, swap) = (&self.board, self.board.n(), Symmetry::TRANSPOSITION);
        // A round reads each run of columns that has an open one, so it is quicker if they lie close together.
        let runs =
            |lines: &[u32]| lines.chunk_by(|a, b| a / LANES as u32 == b / LANES as u32).count();
        let is_swapped = !board.is_sparse() && 2 * runs(board.rows()) < runs(board.columns());
        let image = |line| if is_swapped { swap.line(line, n) } else { line };
        let mut scaling =
            Sinkhorn::new(is_swapped.then(|| board.transposed()).as_ref().unwrap_or(board));
        scaling.require(self.needed.iter().map(|&line| image(line)));
        if !scaling.cool(limits)? {
            return Ok((Bounded::Settled, scaling));
        }
        let rounded = scaling.duals().map(|(line, dual)| (image(line), (dual * PRECISION) as i32));
        let mut duals: Vec<_> = rounded.filter(|&(_, dual)| dual != 0).collect();
        if is_swapped {
            let columns = column_duals(board, &duals);
            duals.retain(|&(line, _)| line.family_and_number(n).0 != Family::Row);
            duals.extend(columns);
            duals.sort_unstable();
        }
        Ok((self.apply(DualBound { duals, multipliers: Vec::new() }, limits)?, scaling))
    }

    fn apply(&mut self, bound: DualBound, limits: &Limits) -> Result<Bounded, Stopped> {
        let (board, n) = (&self.board, self.board.n());
        let is_diagonal = |line: Line| line.0 >= 2 * n;
        let may_stay_empty = |line| is_diagonal(line) && self.needed.binary_search(&line).is_err();
        let (mut duals, mut gap) = (vec![0; Line::count(n)], 0);
        for &(line, dual) in &bound.duals {
            duals[line.index()] = i64::from(dual);
            gap += i64::from(if may_stay_empty(line) { dual.max(0) } else { dual });
        }
        let excess = |duals: &[i64], square: Square| -> i64 {
            square.lines(n).iter().map(|line| duals[line.index()]).sum()
        };
        for &row in board.rows() {
            limits.check()?;
            let costs = board.free_in_row(row).map(|square| excess(&duals, square));
            // Other methods have a plainer proof for a row without squares.
            let Some(cheapest) = costs.min() else { return Ok(Bounded::Settled) };
            duals[Family::Row.line(row, n).index()] = -cheapest;
            gap -= cheapest;
        }
        if gap < 0 {
            self.dual_bounds.push(bound);
            return Ok(Bounded::Refuted((0..).map(Line).zip(duals).collect()));
        }
        let (mut kept, mut free) = (Vec::new(), 0);
        for square in board.free_squares() {
            free += 1;
            kept.extend((excess(&duals, square) <= gap).then_some(square));
        }
        let lines = bound.duals.iter().map(|&(line, _)| line);
        let needed: Vec<_> =
            lines.filter(|&line| may_stay_empty(line) && duals[line.index()] > gap).collect();
        if kept.len() == free && needed.is_empty() {
            return Ok(Bounded::Settled);
        }
        self.needed.extend(needed);
        self.needed.sort_unstable();
        let is_marked = (free - kept.len()) * SQUARES_PER_STRUCK >= free;
        self.board = board.with_only(kept);
        self.dual_bounds.push(bound);
        Ok(if is_marked { Bounded::Shrinking } else { Bounded::Settled })
    }
}

/// Given the duals of the other lines, those that make each column's cheapest square cost 0.
fn column_duals(board: &Residual, others: &[(Line, i32)]) -> Vec<(Line, i32)> {
    let (n, mut duals) = (board.n(), vec![0; Line::count(board.n())]);
    others.iter().for_each(|&(line, dual)| duals[line.index()] = dual);
    let mut cheapest = vec![i32::MAX; n as usize + 1];
    for square in board.free_squares() {
        let cost =
            square.lines(n).iter().map(|line| duals[line.index()]).fold(0, i32::saturating_add);
        cheapest[square.column as usize] = cheapest[square.column as usize].min(cost);
    }
    let dual = |&column: &u32| {
        (Family::Column.line(column, n), cheapest[column as usize].saturating_neg())
    };
    board.columns().iter().map(dual).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Instance;

    /// An interior point method leaves 1,888 of the 62,626 free squares of the first board.
    #[test]
    fn a_linear_solution_less_its_top_rows_keeps_those_queens_and_little_else() {
        for (n, slope, rows) in [(1999, 3, 399), (499, 3, 99), (1001, 2, 250)] {
            let solution = (0..n).map(|row| Square::new(row + 1, slope * row % n + 1));
            let (gone, given): (Vec<_>, Vec<_>) = solution.partition(|queen| queen.row <= rows);
            let board = Residual::new(&Instance::placement(n, given)).unwrap();
            let mut reduced = Reduced::by_queens(&board, &[], Vec::new());
            while let Bounded::Shrinking = reduced.tighten(&Limits::default()).unwrap().0 {}
            assert!(gone.iter().all(|&queen| reduced.board.is_free(queen)));
            let is_filled = |line| gone.iter().any(|queen| queen.lines(n).contains(line));
            assert!(
                reduced.needed.len() > rows as usize / 2 && reduced.needed.iter().all(is_filled)
            );
            assert!(reduced.board.free_squares().count() * 5 < board.free_squares().count());
        }
    }

    /// The open rows lie together in one image, and the open columns in the other.
    #[test]
    fn a_board_and_its_transposition_shrink_alike_and_for_the_same_work() {
        let (n, swap) = (1999, Symmetry::TRANSPOSITION);
        let solution = (0..n).map(|row| Square::new(row + 1, 5 * row % n + 1));
        let (gone, given): (Vec<_>, Vec<_>) = solution.partition(|queen| queen.row <= 200);
        let images = [(swap.squares(&gone, n), swap.squares(&given, n)), (gone, given)];
        let [first, second] = images.map(|(gone, given)| {
            let board = Residual::new(&Instance::placement(n, given)).unwrap();
            let mut reduced = Reduced::by_queens(&board, &[], Vec::new());
            let work = reduced.tighten(&Limits::default()).unwrap().1.work();
            let kept = reduced.board.free_squares().count();
            assert!(gone.iter().all(|&queen| reduced.board.is_free(queen)));
            assert!(2 * kept < board.free_squares().count());
            (work, kept)
        });
        assert_eq!(first, second);
    }

    #[test]
    fn a_board_with_room_costs_few_rounds() {
        let board = Residual::new(&crate::board::drawn::queens(500, 200, 1)).unwrap();
        let mut reduced = Reduced::by_queens(&board, &[], Vec::new());
        let (bounded, scaling) = reduced.tighten(&Limits::default()).unwrap();
        assert!(matches!(bounded, Bounded::Settled) && reduced.dual_bounds.is_empty());
        assert!(scaling.rounds() <= 48, "{}", scaling.rounds());
    }
}
