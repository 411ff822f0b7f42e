//! The checker's own construction of the CNF that a SAT proof refutes.
//!
//! A completion satisfies it: set the variables of its squares, and each helper that a true
//! variable implies.

use super::geometry::lines_through;
use super::problem::Problem;
use super::{Rejection, require};
use crate::evidence::CnfEncoding;
use std::collections::BTreeMap;

const MAX_SQUARES: usize = 1_000_000;
/// In the product encoding.
pub const LONGEST_PAIRWISE: usize = 32;

pub struct Cnf {
    pub variables: u32,
    pub clauses: Vec<Vec<i32>>,
}

pub fn encode(
    Problem { n, squares, needed }: Problem,
    encoding: CnfEncoding,
) -> Result<Cnf, Rejection> {
    let longest_pairwise = match encoding {
        CnfEncoding::Product => LONGEST_PAIRWISE,
    };
    require!(squares.len() <= MAX_SQUARES, "a SAT proof is limited to {MAX_SQUARES} free squares");
    let mut lines: BTreeMap<usize, Vec<i32>> =
        needed.iter().map(|&line| (line, Vec::new())).collect();
    for (variable, square) in (1..).zip(&squares) {
        for line in lines_through(*square, n) {
            lines.entry(line).or_default().push(variable);
        }
    }
    let mut cnf = Cnf { variables: squares.len() as u32, clauses: Vec::new() };
    for (line, variables) in lines {
        if needed.binary_search(&line).is_ok() {
            cnf.clauses.push(variables.clone());
        }
        cnf.at_most_one(&variables, longest_pairwise);
    }
    Ok(cnf)
}

impl Cnf {
    fn at_most_one(&mut self, variables: &[i32], longest_pairwise: usize) {
        let count = variables.len();
        if count <= longest_pairwise {
            for (at, &second) in variables.iter().enumerate() {
                for &first in &variables[..at] {
                    self.clauses.push(vec![-first, -second]);
                }
            }
            return;
        }
        let width = count.isqrt() as i32;
        let first_remainder = self.variables as i32 + 1;
        let first_quotient = first_remainder + width;
        let last_quotient = first_quotient + (count as i32 - 1) / width;
        self.variables = last_quotient as u32;
        for (place, &variable) in (0..).zip(variables) {
            self.clauses.push(vec![-variable, first_remainder + place % width]);
            self.clauses.push(vec![-variable, first_quotient + place / width]);
        }
        for helpers in [first_remainder..=first_quotient - 1, first_quotient..=last_quotient] {
            self.at_most_one(&helpers.collect::<Vec<_>>(), longest_pairwise);
        }
    }
}
