//! The Hessian of a model at some shares, and what its factor tells.
//!
//! The entry for two equations is the total of share times coefficient times coefficient over the
//! variables. Columns beside the Hessian are eliminated with it: first the equations' overloads,
//! which gives Newton's direction, and then single variables, which gives their covariances.

use super::dense::{Matrix, TILE_ROWS};
use super::model::Model;
use super::node::LineId;
use super::vectors::dot;
use crate::runtime::vectorised;

/// Added to the matrix's diagonal, which is otherwise singular because the equations depend on each other. With
/// much less, rounding errors take over. With more, the duals of a node without a solution grow too slowly.
const RIDGE: f64 = 5e-7;
/// Smaller shares are left out of the matrix, where their products would be subnormal.
const LEAST_SHARE: f64 = 1e-12;
const PRODUCTS_PER_WORK: usize = 45;
const WORK_PER_VARIABLE: usize = 25;

/// How the slack variables would vary together, if the variables were independent counts that happen to
/// meet the equations.
pub struct Covariance {
    pub lines: Vec<LineId>,
    pub means: Vec<f64>,
    /// Of each share with itself and the later ones.
    pub covariances: Vec<Vec<f64>>,
}

/// The equations of the diagonals come first and are eliminated in advance; they are the matrix's *lead*. Each
/// other equation has a row and a column.
#[derive(Default)]
pub struct Hessian {
    matrix: Matrix,
    /// What each equation's left side has too much.
    overloads: Vec<f64>,
    /// The diagonal of the factor in the lead.
    pivots: Vec<f32>,
    /// The column of the overloads.
    border: usize,
    pub work: u64,
}

impl Hessian {
    /// Sets Newton's direction, and returns how steeply it descends.
    pub fn find_direction(
        &mut self,
        model: &Model,
        shares: &[f64],
        direction: &mut Vec<f64>,
    ) -> f64 {
        self.factor(model, shares, &[], 0);
        let solution = self.matrix.solve(&self.pivots, self.border);
        direction.clear();
        direction.extend(solution[..model.equations()].iter().copied().map(f64::from));
        dot(direction, &self.overloads)
    }

    /// Also returns the variance of the shares of some squares.
    pub fn covariance(
        &mut self,
        model: &Model,
        shares: &[f64],
        squares: &[usize],
    ) -> (Covariance, Vec<f64>) {
        let slack = model.squares.len()..model.variables();
        let count = slack.len();
        let watched: Vec<_> = slack.clone().chain(squares.iter().copied()).collect();
        self.factor(model, shares, &watched, 1 + count);
        let first = self.border + 1;
        let row = |column: usize| {
            let entries = &self.matrix.row(model.diagonals + column)[first..first + count];
            entries.iter().copied().map(f64::from)
        };
        // The overloads' row holds what one more step would add to each share.
        let means = shares[slack].iter().zip(row(self.border)).map(|(share, more)| share + more);
        let covariance = Covariance {
            lines: model.slack.iter().map(|&equation| model.lines[usize::from(equation)]).collect(),
            means: means.collect(),
            covariances: (0..count).map(|at| row(first + at).skip(at).collect()).collect(),
        };
        let explained =
            self.matrix.explained(self.border, first + count).into_iter().map(f64::from);
        (covariance, squares.iter().zip(explained).map(|(&at, part)| shares[at] - part).collect())
    }

    /// The first `extra_rows` columns beside the Hessian get their rows too.
    fn factor(&mut self, model: &Model, shares: &[f64], watched: &[usize], extra_rows: usize) {
        let lead = model.diagonals;
        self.border = (model.equations() - lead).next_multiple_of(TILE_ROWS);
        let rows = self.border + extra_rows;
        self.matrix.reset(lead, rows, self.border + 1 + watched.len());
        self.enter_lines(model, shares);
        self.enter_sums(model, &shares[model.squares.len()..]);
        for (equation, right_side) in model.right_sides.iter().enumerate() {
            self.overloads[equation] -= right_side;
            self.matrix.row_mut(equation)[self.border] = self.overloads[equation] as f32;
        }
        for (column, &variable) in (self.border + 1..).zip(watched) {
            for equation in model.equations_of(variable) {
                self.matrix.row_mut(equation)[column] = entry_for(shares[variable]);
            }
            if column < rows {
                self.matrix.row_mut(lead + column)[column] = entry_for(shares[variable]);
            }
        }
        self.scale_lead();
        self.matrix.eliminate(self.border, rows, RIDGE as f32);
        let products = (lead + rows / 3) * rows * self.matrix.width();
        self.work += (products / PRODUCTS_PER_WORK + WORK_PER_VARIABLE * model.variables()) as u64;
    }

    fn enter_lines(&mut self, model: &Model, shares: &[f64]) {
        let Self { matrix, overloads: loads, .. } = self;
        let lead = model.diagonals;
        loads.clear();
        loads.resize(model.equations(), 0.0);
        for (square, &share) in model.squares.iter().zip(shares) {
            let [row, column, diagonal, anti_diagonal] = square.map(usize::from);
            for equation in [row, column, diagonal, anti_diagonal] {
                loads[equation] += share;
            }
            let share = entry_for(share);
            // Two lines have only one square in common.
            let entries = matrix.row_mut(diagonal);
            entries[row - lead] = share;
            entries[column - lead] = share;
            entries[anti_diagonal - lead] = share;
            let entries = matrix.row_mut(row);
            entries[column - lead] = share;
            entries[anti_diagonal - lead] = share;
            matrix.row_mut(column)[anti_diagonal - lead] = share;
        }
        for (&equation, share) in model.slack.iter().zip(&shares[model.squares.len()..]) {
            loads[usize::from(equation)] += share;
        }
        self.pivots.clear();
        self.pivots.extend(loads[..lead].iter().map(|load| (load + RIDGE).sqrt() as f32));
        for equation in lead..lead + self.border {
            // Rows that only fill up a tile get a 1.
            let load = loads.get(equation).unwrap_or(&1.0);
            matrix.row_mut(equation)[equation - lead] = (load + RIDGE) as f32;
        }
    }

    fn enter_sums(&mut self, model: &Model, slack_shares: &[f64]) {
        let column_of = |equation: usize| equation - model.diagonals;
        for (equation, terms) in model.sums() {
            self.overloads[equation] = slack_shares[terms.clone()].iter().sum();
            // A sum's entry can be far above 1, and its rounding error with it.
            self.matrix.row_mut(equation)[column_of(equation)] +=
                (RIDGE * self.overloads[equation]) as f32;
            for at in terms.clone() {
                self.matrix.row_mut(model.slack[at].into())[column_of(equation)] =
                    entry_for(slack_shares[at]);
            }
            for (other, others) in model.sums().filter(|&(other, _)| other >= equation) {
                let common = terms.start.max(others.start)..terms.end.min(others.end);
                let entry: f64 = slack_shares.get(common).unwrap_or_default().iter().sum();
                self.matrix.row_mut(equation)[column_of(other)] += entry as f32;
            }
        }
    }

    fn scale_lead(&mut self) {
        vectorised(
            #[inline(always)]
            || {
                for (diagonal, pivot) in self.pivots.iter().enumerate() {
                    let scale = 1.0 / pivot;
                    for entry in self.matrix.row_mut(diagonal) {
                        *entry *= scale;
                    }
                }
            },
        );
    }
}

fn entry_for(share: f64) -> f32 {
    if share < LEAST_SHARE { 0.0 } else { share as f32 }
}
