//! A refutation as a proof for VeriPB 3, about the formula of `opb`.
//!
//! The evidence must have passed the checker, whose view of the board this follows step by step.

mod core;
mod first;
mod sat;
mod tree;

use super::opb::{Formula, at_least_one, at_most_one};
use nqc_check::evidence::{Cover, Evidence};
use nqc_check::verify::Replay;
use nqc_engine::board::{Instance, Line};
use std::fmt;
use std::io::{self, Write};
use tree::Tree;

pub(crate) fn write_pbp(
    out: &mut dyn Write,
    instance: &Instance,
    evidence: &Evidence,
) -> io::Result<()> {
    let formula = match evidence {
        Evidence::First(claim) => Formula::before(instance, claim.completion()),
        _ => Formula::of(instance, Some(evidence)),
    };
    let formula = formula.map_err(io::Error::other)?;
    let mut proof = Proof { out, last: formula.constraints() };
    writeln!(proof.out, "pseudo-Boolean proof version 3.0\n% written by nqc\nf {} ;", proof.last)?;
    // Unit propagation alone refutes a board that is at a dead end from the start.
    if let Some(board) = formula.board.filter(|board| !board.is_dead_end()) {
        match evidence {
            Evidence::Cover(cover) if board.required().len() < 2 * instance.missing_queens() => {
                core::write_cover(&mut proof, &board, instance, cover)?
            }
            Evidence::Core(own) => core::write(&mut proof, &board, instance, own, "")?,
            Evidence::Reduction(own) => {
                core::write_reduction(&mut Tree::new(&mut proof, board)?, instance.n(), own)?
            }
            Evidence::Cover(cover) => proof.whole_cover(&board, cover)?,
            Evidence::CaseTree(cases) => Tree::new(&mut proof, board)?.follow(cases)?,
            Evidence::SatProof(clauses) => sat::write(&mut proof, &board, &board, clauses, "")?,
            Evidence::First(claim) => first::write(Tree::new(&mut proof, board)?, instance, claim)?,
            _ => return Err(io::Error::other("this evidence is no refutation")),
        }
    }
    let contradiction = proof.derive(format_args!("rup >= 1"))?;
    writeln!(proof.out, "output NONE ;\nconclusion UNSAT : {contradiction} ;")?;
    writeln!(proof.out, "end pseudo-Boolean proof ;")
}

struct Proof<'a> {
    out: &'a mut dyn Write,
    /// The number of the latest constraint.
    last: usize,
}

impl Proof<'_> {
    /// Writes a rule that adds one constraint, and returns its number.
    fn derive(&mut self, rule: fmt::Arguments) -> io::Result<usize> {
        writeln!(self.out, "{rule} ;")?;
        self.last += 1;
        Ok(self.last)
    }

    /// Derives the sum of multiples of constraints.
    fn add_up(&mut self, parts: impl IntoIterator<Item = (usize, u128)>) -> io::Result<usize> {
        let mut parts = parts.into_iter().filter(|&(_, factor)| factor > 0);
        let Some((first, factor)) = parts.next() else {
            return self.derive(format_args!("rup >= 0"));
        };
        let rest: String =
            parts.map(|(constraint, factor)| format!(" {constraint} {factor} * +")).collect();
        self.derive(format_args!("pol {first} {factor} *{rest}"))
    }

    /// Each line counts at most once by its weight, and each row at least once by 1.
    fn whole_cover(&mut self, board: &Replay, cover: &Cover) -> io::Result<()> {
        let entries = (0..).map(Line).zip(cover.families().into_iter().flatten().copied());
        let weights = entries.filter_map(|(line, entry)| {
            Some((at_most_one(board.place_of(line).ok()?), entry.into()))
        });
        let rows = board.rows().map(|row| (at_least_one(board, row), cover.denominator.into()));
        self.add_up(weights.chain(rows)).map(drop)
    }
}
