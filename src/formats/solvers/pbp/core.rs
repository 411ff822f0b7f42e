//! A refutation that needs only some rows and columns.

use super::tree::Tree;
use super::{Proof, sat};
use crate::formats::solvers::opb::{at_least_one, at_most_one};
use nqc_check::evidence::{Core, CoreRefutation, Cover};
use nqc_check::verify::{Problem, Replay};
use nqc_engine::board::{Instance, Line, Residual};
use std::io;

/// The core is of `instance`, which is the formula's `board` with perhaps more queens. The terms of
/// `unless` say that those queens do not all stand.
pub fn write(
    proof: &mut Proof,
    board: &Replay,
    instance: &Instance,
    core: &Core,
    unless: &str,
) -> io::Result<()> {
    let problem = Problem::core(instance, &core.rows, &core.columns).map_err(io::Error::other)?;
    let part = Replay::new(problem.with_implied_lines());
    let named = core.rows.len() + core.columns.len();
    let implied = match part.required().len() > named {
        false => 0..0,
        true if core.rows.is_empty() => part.rows(),
        true => part.columns(),
    };
    let mut tree = Tree::inside(proof, board, part, implied, unless)?;
    match &core.refutation {
        _ if tree.board.is_dead_end() => Ok(()),
        CoreRefutation::CaseTree(cases) => tree.follow(cases),
        CoreRefutation::SatProof(clauses) => {
            sat::write(tree.proof, board, &tree.board, clauses, unless)
        }
    }
}

/// For a formula in which only the cover's light lines need a queen. Each line counts by how much it
/// differs from the usual weight of its family: a lighter one at least once, a heavier one at most once.
pub fn write_cover(
    proof: &mut Proof,
    board: &Replay,
    instance: &Instance,
    cover: &Cover,
) -> io::Result<()> {
    let residual =
        Residual::new(instance).map_err(|_| io::Error::other("a queen breaks a rule"))?;
    let [of_rows, of_columns] = cover.usual_entries(residual.rows());
    let entries = cover.families().into_iter().zip([of_rows, of_columns, 0, 0]);
    let entries = entries.flat_map(|(own, usual)| own.iter().map(move |&entry| (entry, usual)));
    let parts = (0..).map(Line).zip(entries).filter_map(|(line, (entry, usual))| {
        let line = board.place_of(line).ok()?;
        let constraint = if entry < usual { at_least_one(board, line) } else { at_most_one(line) };
        Some((constraint, entry.abs_diff(usual).into()))
    });
    proof.add_up(parts).map(drop)
}
