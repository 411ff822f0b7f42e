//! The walk through the tree of the LP search, and the steps that it records.

use super::bound::Relaxed;
use super::choice::{self, Aim, Choice};
use super::handover::{self, Handover};
use super::newton::Newton;
use super::node::{Crossing, Forced, LineId, Node, Sum, Use};
use super::point::Point;
use crate::board::{Incidence, Residual};
use crate::runtime::Work;
use crate::search::tree::Subproblem;
use crate::search::tree::kernel;
use crate::search::tree::shared::{Explored, Halt, Path, Shared};
use nqc_check::evidence::{Claim, Step};
use std::sync::Arc;

/// The likely work in a case against that in all later cases, which only the progress figure uses. Nearly all
/// the work of a sum is at the value nearest its mean. With even odds there, the portfolio would think that the
/// search is not getting anywhere.
const EVEN_ODDS: u64 = 1;
const ODDS_OF_NEARER_SIDE: u64 = 7;
const ODDS_OF_NEARER_VALUE: u64 = 31;

pub fn explore(
    shared: &Shared,
    path: &mut Path,
    board: &Residual,
    aim: Aim,
    handover: Handover,
) -> Explored {
    let (table, node) = Node::root(board);
    let point = Point::at_root(&table, node, aim);
    Tree { shared, table, handover, slice: None }.node(path, &mut Newton::default(), point)
}

/// Explores a subproblem for about this work, and then leaves its cases open instead of branching.
pub fn explore_for(
    shared: &Shared,
    path: &mut Path,
    board: &Residual,
    subproblem: &Subproblem,
    work: Work,
    handover: Handover,
) -> Explored {
    let (table, root) = Node::root(board);
    let point = Point::of_subproblem(&table, &root, subproblem)
        .ok_or_else(|| shared.give_up("a stored subproblem does not fit the board"))?;
    let slice = Some(Slice { root, end: shared.work().saturating_add(work.nanos()) });
    Tree { shared, table, handover, slice }.node(path, &mut Newton::default(), point)
}

struct Tree<'a> {
    shared: &'a Shared<'a>,
    table: Incidence,
    handover: Handover,
    slice: Option<Slice>,
}

struct Slice {
    /// The node of the whole board.
    root: Node,
    /// The slice ends when the whole search has done this much work.
    end: u64,
}

impl Tree<'_> {
    fn node(&self, path: &mut Path, newton: &mut Newton, mut point: Point) -> Explored {
        let depth = path.queens.len();
        match point.node.place_forced(&self.table, &mut path.queens) {
            Forced::Completed => self.shared.found(path)?,
            Forced::DeadEnd => path.close_by_dead_end(self.shared)?,
            Forced::Open if handover::size(&self.table, &point.node) <= self.handover.before_lp => {
                kernel::explore(self.shared, path, handover::task(&self.table, &point.node))?;
            }
            Forced::Open => {
                let relaxed = self.relax(path, newton, &mut point)?;
                self.follow(path, newton, point, relaxed)?;
            }
        }
        path.queens.truncate(depth);
        Ok(())
    }

    fn relax(
        &self,
        path: &mut Path,
        newton: &mut Newton,
        point: &mut Point,
    ) -> Result<Relaxed, Halt> {
        path.spend(self.shared, 0, 1)?;
        newton.relax(&self.table, &point.node, &mut point.duals, |work| {
            path.spend(self.shared, work, 0)
        })
    }

    /// Acts on the result of the node's LP.
    fn follow(
        &self,
        path: &mut Path,
        newton: &mut Newton,
        mut point: Point,
        relaxed: Relaxed,
    ) -> Explored {
        if let Relaxed::Bounded(bound, consequences) = relaxed {
            path.record(self.shared, || bound.to_step(&self.table));
            if consequences.refute() {
                return path.close_by_dead_end(self.shared);
            }
            consequences.apply(&mut point.node);
            return self.node(path, newton, point);
        }
        if handover::size(&self.table, &point.node) <= self.handover.after_lp {
            return kernel::explore(self.shared, path, handover::task(&self.table, &point.node));
        }
        if let Some(Slice { root, end }) = &self.slice
            && point.is_case
            && self.shared.work() >= *end
        {
            path.leave_open(point.to_subproblem(&self.table, root, &path.queens, newton.entropy()));
            return Ok(());
        }
        point.is_case = true;
        match choice::choose(newton, &point.node, &mut point.aim) {
            Choice::Square(at) => {
                self.branch_on_square(path, newton, &point, point.node.squares[at])
            }
            Choice::Line(line, likelier) => {
                self.branch_on_line(path, newton, &point, line, likelier)
            }
            Choice::Lines(lines, mean) => self.branch_on_sum(path, newton, &point, &lines, mean),
        }
    }

    fn branch_on_square(
        &self,
        path: &mut Path,
        newton: &mut Newton,
        parent: &Point,
        square: Crossing,
    ) -> Explored {
        let claim = Claim::Queen(self.table.square(square));
        path.fork(self.shared, (claim, EVEN_ODDS), newton, |path, newton, holds| {
            let mut point = parent.clone();
            if holds {
                point.node.place(square);
            } else {
                point.node.kill(square);
            }
            self.node(path, newton, point)
        })
    }

    fn branch_on_line(
        &self,
        path: &mut Path,
        newton: &mut Newton,
        parent: &Point,
        line: LineId,
        likelier: Use,
    ) -> Explored {
        let (claim, opposite) = match likelier {
            Use::Needed => (Claim::Used(self.table.lines[usize::from(line)]), Use::Empty),
            _ => (Claim::Empty(self.table.lines[usize::from(line)]), Use::Needed),
        };
        path.fork(self.shared, (claim, EVEN_ODDS), newton, |path, newton, holds| {
            let mut point = parent.clone();
            point.node.uses[usize::from(line)] = if holds { likelier } else { opposite };
            self.node(path, newton, point)
        })
    }

    /// The numbers of queens on one side of the mean, and then those on the other.
    fn branch_on_sum(
        &self,
        path: &mut Path,
        newton: &mut Newton,
        parent: &Point,
        lines: &Arc<[LineId]>,
        mean: f64,
    ) -> Explored {
        let term = |&line: &LineId| (self.table.lines[usize::from(line)], 1);
        path.record(self.shared, || Step::Sum(lines.iter().map(term).collect()));
        let nearest = mean.round() as i32;
        let (claim, outward) = if f64::from(nearest) > mean {
            (Claim::AtLeast(nearest), 1)
        } else {
            (Claim::AtMost(nearest), -1)
        };
        path.fork(self.shared, (claim, ODDS_OF_NEARER_SIDE), newton, |path, newton, holds| {
            let (queens, outward) =
                if holds { (nearest, outward) } else { (nearest - outward, -outward) };
            self.each_value(path, newton, parent, Sum { lines: lines.clone(), queens }, outward)
        })
    }

    /// Goes through a sum's values in steps of `outward`, until one bound refutes all that are left.
    fn each_value(
        &self,
        path: &mut Path,
        newton: &mut Newton,
        parent: &Point,
        mut sum: Sum,
        outward: i32,
    ) -> Explored {
        while (0..=sum.lines.len() as i32).contains(&sum.queens) {
            let mut point = parent.clone();
            point.node.sums.push(sum.clone());
            let relaxed = self.relax(path, newton, &mut point)?;
            // With a multiplier of this sign, the same bound also refutes all values further out.
            if let Relaxed::Bounded(bound, consequences) = &relaxed
                && consequences.refute()
                && outward * bound.multipliers[parent.node.sums.len()] >= 0
            {
                path.record(self.shared, || bound.to_step(&self.table));
                break;
            }
            let claim =
                if outward > 0 { Claim::AtMost(sum.queens) } else { Claim::AtLeast(sum.queens) };
            let portion = path.take(ODDS_OF_NEARER_VALUE);
            path.case(self.shared, claim, portion, |path| {
                self.follow(path, newton, point, relaxed)
            })?;
            sum.queens += outward;
        }
        path.close_by_dead_end(self.shared)
    }
}
