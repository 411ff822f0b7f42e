//! A node with what steers the search from it, and its stored form.

use super::choice::Aim;
use super::newton::Duals;
use super::node::{LineId, Node, Sum, Use};
use crate::board::{Incidence, Line, Square};
use crate::search::tree::Subproblem;
use std::collections::HashSet;

/// Stored duals are rounded to multiples of 1 / this, which is too fine to cost Newton's method an extra step.
const DUAL_SCALE: f64 = 64.0;

#[derive(Clone)]
pub struct Point {
    pub node: Node,
    pub duals: Duals,
    pub aim: Aim,
    /// Whether the search has branched on the way here.
    pub is_case: bool,
}

impl Point {
    pub fn at_root(table: &Incidence, node: Node, aim: Aim) -> Self {
        Self { duals: Duals::at_root(table, &node), node, aim, is_case: false }
    }

    /// `queens` are those placed since `root`.
    pub fn to_subproblem(
        &self,
        table: &Incidence,
        root: &Node,
        queens: &[Square],
        entropy: f64,
    ) -> Subproblem {
        let live = self.node.squares.iter().map(|&square| table.square(square));
        let live: HashSet<_> = live.chain(queens.iter().copied()).collect();
        let dead_bits = |squares: &[_]| {
            let is_dead = squares.iter().map(|&square| !live.contains(&table.square(square)));
            is_dead.rev().fold(0, |bits, is_dead| bits << 1 | u64::from(is_dead))
        };
        let used = self.node.needed_lines().filter(|&line| root.uses[line] == Use::Optional);
        let lines_of =
            |sum: &Sum| sum.lines.iter().map(|&line| table.lines[usize::from(line)]).collect();
        let duals = self.duals.lines.iter().chain(&self.duals.sums);
        Subproblem {
            dead: root.squares.chunks(64).map(dead_bits).collect(),
            used: used.map(|line| table.lines[line]).collect(),
            sums: self.node.sums.iter().map(|sum| (lines_of(sum), sum.queens)).collect(),
            duals: duals.map(|dual| (dual * DUAL_SCALE).round() as i32).collect(),
            entropy: (entropy * 10.0).round() as i32,
        }
    }

    /// `None` if the subproblem is not of this board. Forced moves put its queens back.
    pub fn of_subproblem(table: &Incidence, root: &Node, stored: &Subproblem) -> Option<Self> {
        let mut point = Self::at_root(table, root.clone(), Aim::Refute);
        let Self { node, duals, .. } = &mut point;
        let mut places = 0..;
        node.squares.retain(|_| places.next().is_some_and(|at| !stored.is_dead(at)));
        let diagonal = |&line: &Line| {
            table.id_of(line).map(|id| id as LineId).filter(|&id| root.use_of(id) == Use::Optional)
        };
        for line in &stored.used {
            node.uses[usize::from(diagonal(line)?)] = Use::Needed;
        }
        let mut forced = node.clone();
        forced.place_forced(table, &mut Vec::new());
        for (lines, queens) in &stored.sums {
            let lines: Vec<_> = lines.iter().map(diagonal).collect::<Option<_>>()?;
            if !is_run(&lines, &forced) || !(0..=lines.len() as i32).contains(queens) {
                return None;
            }
            node.sums.push(Sum { lines: lines.into(), queens: *queens });
        }
        if !stored.duals.is_empty() {
            let unscaled =
                |own: &[i32]| own.iter().map(|&dual| f64::from(dual) / DUAL_SCALE).collect();
            let (lines, sums) = stored.duals.split_at_checked(node.uses.len())?;
            *duals = Duals { lines: unscaled(lines), sums: unscaled(sums) };
        }
        Some(point)
    }
}

/// Whether the lines ascend, and skip no optional one.
fn is_run(lines: &[LineId], node: &Node) -> bool {
    let are_neighbours = |&first: &LineId, &second: &LineId| {
        first < second && (first + 1..second).all(|line| node.use_of(line) != Use::Optional)
    };
    !lines.is_empty() && lines.is_sorted_by(are_neighbours)
}
