//! A refutation that needs only some lines and squares: a core, or what a reduction leaves.

use super::tree::Tree;
use super::{Proof, sat};
use crate::formats::solvers::opb::{at_least_one, at_most_one};
use nqc_check::evidence::{Core, CoreRefutation, Cover, Reduction};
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
    let (part, named) = (Replay::new(problem.with_implied_lines()), core.lines(instance.n()));
    write_part(proof, board, part, &named, &core.refutation, unless)
}

/// Refutes the case that is open in the tree, if any, and leaves it open.
pub fn write_reduction(tree: &mut Tree, n: u32, reduction: &Reduction) -> io::Result<()> {
    reduction.dual_bounds.iter().try_for_each(|bound| tree.dual_bound(bound))?;
    if tree.board.is_dead_end() {
        return Ok(());
    }
    let (part, unless) = (Replay::new(Problem::left_by(reduction, n)), tree.opposites());
    write_part(tree.proof, &tree.board, part, &reduction.lines, &reduction.refutation, &unless)
}

fn write_part(
    proof: &mut Proof,
    board: &Replay,
    part: Replay,
    named: &[Line],
    refutation: &CoreRefutation,
    unless: &str,
) -> io::Result<()> {
    let implied = match named.first().map(|&line| part.place_of(line)) {
        _ if part.required().len() == named.len() => 0..0,
        Some(Ok(line)) if part.rows().contains(&line) => part.columns(),
        _ => part.rows(),
    };
    let mut tree = Tree::inside(proof, board, part, implied, unless)?;
    match refutation {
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
