//! A node's LP, as equations in non-negative variables.
//!
//! Each live square has a share of a queen, and each optional line a slack variable. On every open line
//! they add up to 1, and each sum fixes the total of some slack variables. A variable's cost is the
//! total of the duals of its equations.

use super::node::{Crossing, LineId, Node, Use};
use crate::board::Incidence;
use std::ops::Range;

/// The equations are numbered through the diagonals, rows, columns, anti-diagonals and sums. No
/// variable is in two of the diagonals' equations, so those come first and are solved for free.
#[derive(Default)]
pub struct Model {
    /// The line of each equation but the sums'.
    pub lines: Vec<LineId>,
    pub diagonals: usize,
    pub right_sides: Vec<f64>,
    /// The equations of the first variables, in the order of the node's squares.
    pub squares: Vec<Crossing>,
    /// The equation of each other variable, in the order of the lines.
    pub slack: Vec<LineId>,
    /// For each sum, the range of its slack variables. A sum is over neighbouring optional lines, and the lines
    /// that stay optional are still neighbours.
    terms: Vec<Range<usize>>,
}

impl Model {
    pub fn rebuild(&mut self, table: &Incidence, node: &Node) {
        let [rows, columns, diagonals, anti_diagonals] = table.families.clone();
        let is_open = |&line: &usize| node.uses[line].is_open();
        self.lines.clear();
        self.lines.extend(diagonals.filter(is_open).map(|line| line as LineId));
        self.diagonals = self.lines.len();
        let others = rows.chain(columns).chain(anti_diagonals);
        self.lines.extend(others.filter(is_open).map(|line| line as LineId));

        let mut equation_of = vec![0; node.uses.len()];
        self.slack.clear();
        for (equation, &line) in (0..).zip(&self.lines) {
            equation_of[usize::from(line)] = equation;
            if node.use_of(line) == Use::Optional {
                self.slack.push(equation);
            }
        }
        let equations = |square: &Crossing| square.map(|line| equation_of[usize::from(line)]);
        self.squares.clear();
        self.squares.extend(node.squares.iter().map(equations));

        self.right_sides.clear();
        self.right_sides.resize(self.lines.len(), 1.0);
        self.terms.clear();
        for sum in &node.sums {
            let count =
                |wanted: Use| sum.lines.iter().filter(|&&line| node.use_of(line) == wanted).count();
            let is_earlier = |&equation: &LineId| self.lines[usize::from(equation)] < sum.lines[0];
            let start = self.slack.partition_point(is_earlier);
            self.terms.push(start..start + count(Use::Optional));
            let may_be_used = sum.lines.len() - count(Use::Empty);
            self.right_sides.push(may_be_used as f64 - f64::from(sum.queens));
        }
    }

    pub fn equations(&self) -> usize {
        self.right_sides.len()
    }

    pub fn variables(&self) -> usize {
        self.squares.len() + self.slack.len()
    }

    pub fn rows(&self, node: &Node) -> &[LineId] {
        &self.lines[self.diagonals..][..node.missing]
    }

    /// Cuts the squares' values into rows.
    pub fn by_row<'a>(
        &'a self,
        node: &'a Node,
        mut values: &'a [f64],
    ) -> impl Iterator<Item = &'a [f64]> {
        self.rows(node).iter().map(move |&row| {
            let own;
            (own, values) = values.split_at(node.counts[usize::from(row)].into());
            own
        })
    }

    pub fn equations_of(&self, variable: usize) -> impl Iterator<Item = usize> + '_ {
        let slack = variable.checked_sub(self.squares.len());
        let lines = match slack {
            None => &self.squares[variable][..],
            Some(slack) => &self.slack[slack..=slack],
        };
        let sums =
            self.sums().filter(move |(_, terms)| slack.is_some_and(|slack| terms.contains(&slack)));
        lines.iter().map(|&equation| equation.into()).chain(sums.map(|(equation, _)| equation))
    }

    /// Each sum's equation, with its places among the slack variables.
    pub fn sums(&self) -> impl Iterator<Item = (usize, Range<usize>)> + '_ {
        (self.lines.len()..).zip(self.terms.iter().cloned())
    }

    pub fn cost(&self, duals: &[f64], costs: &mut Vec<f64>) {
        let dual = |equation: LineId| duals[usize::from(equation)];
        costs.clear();
        costs
            .extend(self.squares.iter().map(|&[a, b, c, d]| dual(a) + dual(b) + dual(c) + dual(d)));
        costs.extend(self.slack.iter().map(|&equation| dual(equation)));
        for (equation, terms) in self.sums() {
            for cost in &mut costs[self.squares.len()..][terms] {
                *cost += duals[equation];
            }
        }
    }
}
