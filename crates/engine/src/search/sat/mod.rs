//! The SAT search: the board as CNF, decided by the clause-learning solver varisat.
//!
//! It runs only when it is asked for by name. A refutation is varisat's DRAT proof, which the checker replays
//! against its own copy of the formula.

mod encoding;

pub use encoding::Cnf;

use super::Answer;
use crate::board::Residual;
use crate::runtime::{Limits, Stopped};
use crate::search::MAX_PROOF_BYTES;
use nqc_check::evidence::{CnfEncoding, SatProof};
use std::io;
use varisat::{ExtendFormula, Lit, ProofFormat, Solver};

const CLAUSES_BETWEEN_CHECKS: usize = 1 << 14;

/// Work is measured by the size of the formula and of the proof, which repeat exactly.
const WORK_PER_FREE_SQUARE: u64 = 4000;
const WORK_PER_PROOF_BYTE: u64 = 250;

/// Gives up after about `work` nanoseconds.
pub fn decide(
    board: &Residual,
    records: bool,
    work: u64,
    limits: &Limits,
) -> Result<Answer<SatProof>, Stopped> {
    let affordable = (work / WORK_PER_FREE_SQUARE) as usize;
    if work < u64::MAX && board.free_squares().nth(affordable).is_some() {
        return Err(out_of_budget());
    }
    let cnf = Cnf::of(board)?;
    let effort = work / WORK_PER_PROOF_BYTE;
    let mut watch =
        Watch { limits, effort_left: effort, proof: records.then(Vec::new), stopped: None };
    match (solve(&cnf, &mut watch), watch.stopped) {
        (Ok(Some(model)), _) => {
            let chosen = model.iter().filter(|literal| literal.is_positive());
            Ok(Answer::Found(
                chosen.filter_map(|literal| cnf.squares.get(literal.index()).copied()).collect(),
            ))
        }
        (Ok(None), None) => {
            Ok(Answer::refuted(watch.proof.map(|binary| SatProof {
                encoding: CnfEncoding::Product,
                drat: drat_text(&binary),
            })))
        }
        (_, Some(reason)) | (Err(reason), None) => Err(reason),
    }
}

fn out_of_budget() -> Stopped {
    Stopped::gave_up("SAT used up its budget")
}

fn solve(cnf: &Cnf, watch: &mut Watch) -> Result<Option<Vec<Lit>>, Stopped> {
    let limits = watch.limits;
    let failed =
        |error: varisat::solver::SolverError| Stopped::gave_up(format!("varisat failed: {error}"));
    let mut solver = Solver::new();
    solver.write_proof(watch, ProofFormat::BinaryDrat);
    for _ in 0..cnf.variables {
        solver.new_var();
    }
    let mut literals = Vec::new();
    for (done, clause) in cnf.clauses().enumerate() {
        if done % CLAUSES_BETWEEN_CHECKS == 0 {
            limits.check()?;
        }
        literals.clear();
        literals.extend(clause.iter().map(|&literal| Lit::from_dimacs(literal as isize)));
        solver.add_clause(&literals);
    }
    if solver.solve().map_err(failed)? {
        return Ok(solver.model());
    }
    solver.close_proof().map_err(failed)?;
    Ok(None)
}

/// varisat has no time limit, but it stops when its proof cannot be written. So it always writes
/// one to this, which keeps it only if asked to.
struct Watch<'a> {
    limits: &'a Limits,
    effort_left: u64,
    proof: Option<Vec<u8>>,
    stopped: Option<Stopped>,
}

impl Watch<'_> {
    fn take(&mut self, bytes: &[u8]) -> Result<(), Stopped> {
        self.limits.check()?;
        let left = self.effort_left.checked_sub(bytes.len() as u64);
        self.effort_left = left.ok_or_else(out_of_budget)?;
        if let Some(proof) = &mut self.proof {
            // As text, the proof will be up to four times as long.
            if proof.len() > MAX_PROOF_BYTES / 4 {
                return Err(Stopped::proof_too_large());
            }
            proof.extend(bytes);
        }
        Ok(())
    }
}

impl io::Write for Watch<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.take(bytes)
            .map(|()| bytes.len())
            .map_err(|reason| io::Error::other(self.stopped.insert(reason).clone()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Binary DRAT as text, ending at the empty clause.
fn drat_text(binary: &[u8]) -> String {
    let mut text = String::with_capacity(3 * binary.len());
    for step in binary.split(|&byte| byte == 0).take_while(|step| step.len() > 1) {
        if step[0] == b'd' {
            text.push_str("d ");
        }
        for digits in step[1..].split_inclusive(|&byte| byte < 0x80) {
            let code =
                digits.iter().rev().fold(0i64, |code, &digit| code << 7 | i64::from(digit & 0x7F));
            text.push_str(&(if code % 2 == 0 { code / 2 } else { -(code / 2) }).to_string());
            text.push(' ');
        }
        text.push_str("0\n");
    }
    text + "0\n"
}
