//! The learnt clauses in order, as a proof.

use super::trail::Literal;
use crate::board::{Square, Subboard};
use crate::runtime::Stopped;
use crate::search::MAX_PROOF_BYTES;
use nqc_check::evidence::{CnfEncoding, SatProof};
use std::fmt::Write;

#[derive(Default)]
pub struct Lemmas {
    literals: Vec<Literal>,
    /// For each step, where its literals end, and whether it is a deletion.
    steps: Vec<(u32, bool)>,
}

impl Lemmas {
    pub fn add(&mut self, clause: &[Literal], is_deletion: bool) {
        self.literals.extend(clause);
        self.steps.push((self.literals.len() as u32, is_deletion));
    }

    pub fn check_size(&self) -> Result<(), Stopped> {
        const MOST_BYTES_PER_LITERAL: usize = 8;
        match self.literals.len() * MOST_BYTES_PER_LITERAL > MAX_PROOF_BYTES {
            true => Err(Stopped::proof_too_large()),
            false => Ok(()),
        }
    }

    /// For the CNF whose variables are these squares. They must include all that the lemmas mention.
    pub fn proof(&self, board: &Subboard, variables: &[Square]) -> SatProof {
        let (mut drat, mut start) = (String::new(), 0);
        for &(end, is_deletion) in &self.steps {
            drat += if is_deletion { "d " } else { "" };
            for literal in &self.literals[start..end as usize] {
                let place = variables.binary_search(&board.square(literal.square()));
                let variable = 1 + place.expect("the core has each square of a lemma");
                // Writing to a string cannot fail.
                let _ = write!(drat, "{}{variable} ", if literal.has_queen() { "" } else { "-" });
            }
            drat += "0\n";
            start = end as usize;
        }
        SatProof { encoding: CnfEncoding::Product, drat: drat + "0\n" }
    }
}
