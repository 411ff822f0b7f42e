//! Models and proofs, in the languages of other solvers and checkers.

mod answer;
mod language;
mod lp;
mod opb;
mod pbp;

pub(crate) use answer::{SolverAnswer, read_result_file, read_solver_answer};
pub(crate) use language::Language;
pub(crate) use lp::write_lp;
pub(crate) use opb::Formula;
pub(crate) use pbp::write_pbp;
