//! The search for boards whose LP is nearly tight.
//!
//! Each node solves its LP accurately (`newton`). That gives a `bound` which refutes the node or
//! prunes it, or else a fractional completion. The search then branches on whatever the LP leaves
//! least room for (`choice`), until the kernel is the cheaper way to finish (`handover`).

mod bound;
mod choice;
mod dense;
mod handover;
mod hessian;
mod model;
mod newton;
mod node;
mod rounding;
#[cfg(test)]
mod tests;

use super::kernel;
use super::team::{Explored, Halt, Path, Team};
use crate::board::{Family, Residual};
use crate::evidence::{Claim, Step};
use crate::runtime::Random;
use choice::Choice;
use handover::Handover;
use newton::{Newton, Relaxed, Tolls};
use node::{Crossing, Forced, Grid, LineId, Node, Sum, Use};
use std::sync::Arc;

/// A node's work grows with the cube of the number of lines, and its memory with the square.
const MAX_OPEN_ROWS: usize = 160;
const MAX_LINES: u64 = 2000;

pub fn fits(board: &Residual) -> bool {
    board.missing() <= MAX_OPEN_ROWS && most_lines(board) <= MAX_LINES
}

/// Open rows and columns that are scattered over a large board cross many diagonals.
fn most_lines(board: &Residual) -> u64 {
    let open_diagonals = |family| board.open(family).iter().filter(|&&open| open).count() as u64;
    let diagonals = [Family::Diagonal, Family::AntiDiagonal]
        .map(|family| open_diagonals(family).min(board.area()));
    2 * board.missing() as u64 + diagonals[0] + diagonals[1]
}

/// About the work of one node near the root.
pub fn node_work(board: &Residual) -> u64 {
    (most_lines(board) + 60).pow(3) / 27
}

/// What the choices are made for. With any aim the search is complete.
#[derive(Clone)]
pub enum Aim {
    Refute,
    /// Gives up if the LP at the root is loose.
    RefuteIfTight,
    /// The noise makes dives differ.
    Complete(Random),
}

pub fn explore(team: &Team, path: &mut Path, board: &Residual, aim: Aim) -> Explored {
    let (grid, node) = Node::root(board);
    let point = Point { tolls: Tolls::at_root(&grid, &node), node, aim };
    Tree { team, grid, handover: Handover::MEASURED }.node(path, &mut Newton::default(), point)
}

/// A node, with what steers the search from it.
#[derive(Clone)]
struct Point {
    node: Node,
    tolls: Tolls,
    aim: Aim,
}

struct Tree<'a> {
    team: &'a Team<'a>,
    grid: Grid,
    handover: Handover,
}

impl Tree<'_> {
    fn node(&self, path: &mut Path, newton: &mut Newton, mut point: Point) -> Explored {
        let depth = path.queens.len();
        match point.node.place_forced(&self.grid, &mut path.queens) {
            Forced::Completed => self.team.found(path)?,
            Forced::DeadEnd => path.close_by_dead_end(self.team)?,
            Forced::Open if handover::size(&self.grid, &point.node) <= self.handover.before_lp => {
                kernel::explore(self.team, path, handover::task(&self.grid, &point.node))?;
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
        path.spend(self.team, 0, 1)?;
        newton
            .relax(&self.grid, &point.node, &mut point.tolls, |work| path.spend(self.team, work, 0))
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
            path.record(self.team, || bound.to_step(&self.grid));
            if consequences.refute() {
                return path.close_by_dead_end(self.team);
            }
            consequences.apply(&mut point.node);
            return self.node(path, newton, point);
        }
        if handover::size(&self.grid, &point.node) <= self.handover.after_lp {
            return kernel::explore(self.team, path, handover::task(&self.grid, &point.node));
        }
        let choice = match &mut point.aim {
            Aim::Complete(noise) => choice::to_complete(newton, &point.node, noise),
            Aim::RefuteIfTight if !choice::is_tight(newton, &point.node) => {
                return Err(self.team.give_up("the LP is too loose to guide the search"));
            }
            Aim::Refute | Aim::RefuteIfTight => {
                point.aim = Aim::Refute;
                choice::to_refute(newton, &point.node)
            }
        };
        match choice {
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
        let claim = Claim::Queen(self.grid.square(square));
        path.fork(self.team, claim, newton, |path, newton, holds| {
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
            Use::Needed => (Claim::Used(self.grid.line(line.into())), Use::Empty),
            _ => (Claim::Empty(self.grid.line(line.into())), Use::Needed),
        };
        path.fork(self.team, claim, newton, |path, newton, holds| {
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
        let term = |&line: &LineId| (self.grid.line(line.into()), 1);
        path.record(self.team, || Step::Sum(lines.iter().map(term).collect()));
        let nearest = mean.round() as i32;
        let (claim, outward) = if f64::from(nearest) > mean {
            (Claim::AtLeast(nearest), 1)
        } else {
            (Claim::AtMost(nearest), -1)
        };
        path.fork(self.team, claim, newton, |path, newton, holds| {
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
            // With a multiplier of this sign, the slack only falls as the value moves on.
            if let Relaxed::Bounded(bound, consequences) = &relaxed
                && consequences.refute()
                && outward * bound.multipliers[parent.node.sums.len()] >= 0
            {
                path.record(self.team, || bound.to_step(&self.grid));
                break;
            }
            let claim =
                if outward > 0 { Claim::AtMost(sum.queens) } else { Claim::AtLeast(sum.queens) };
            let portion = path.take_most();
            path.case(self.team, claim, portion, |path| self.follow(path, newton, point, relaxed))?;
            sum.queens += outward;
        }
        path.close_by_dead_end(self.team)
    }
}
