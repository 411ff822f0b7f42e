//! That no completion comes before a given one.
//!
//! Each earlier square is a case, and its refutation the proof of that case. Once those of a row are
//! closed, the row's clause leaves only the completion's own queen, who stays for the rest of the proof.

use super::tree::Tree;
use super::{core, sat};
use nqc_check::evidence::{Claim, Departure, FirstProof, Refutation};
use nqc_check::verify::{Problem, Replay};
use nqc_engine::board::{Instance, Square};
use std::io;

pub fn write(mut tree: Tree, instance: &Instance, claim: &FirstProof) -> io::Result<()> {
    let (mut above, mut departures) = (instance.clone(), claim.earlier.iter().peekable());
    for queen in (1..).zip(claim.completion()).map(|(row, &column)| Square::new(row, column)) {
        let Ok(id) = tree.board.id_of(queen) else { continue };
        while let Some(departure) = departures.next_if(|next| next.square.row == queen.row) {
            tree.open(Claim::Queen(departure.square))?;
            refute(&mut tree, &above, departure)?;
        }
        tree.proof.derive(format_args!("rup 1 x{} >= 1", id + 1))?;
        tree.board.assume(Claim::Queen(queen)).map_err(io::Error::other)?;
        above = above.and_queen(queen);
    }
    Ok(())
}

/// Closes the open case.
fn refute(tree: &mut Tree, above: &Instance, departure: &Departure) -> io::Result<()> {
    match &departure.refutation {
        _ if tree.board.is_dead_end() => {}
        Refutation::CaseTree(cases) => return tree.follow(cases),
        Refutation::Cover(cover) => tree.proof.whole_cover(&tree.board, cover)?,
        Refutation::SatProof(clauses) => {
            let instance = above.and_queen(departure.square);
            let part = Replay::new(Problem::whole(&instance).map_err(io::Error::other)?);
            let unless = tree.opposites();
            sat::write(tree.proof, &tree.board, &part, clauses, &unless)?;
        }
        Refutation::Reduction(own) => core::write_reduction(tree, above.n(), own)?,
        Refutation::Core(own) => {
            let (instance, unless) = (above.and_queen(departure.square), tree.opposites());
            core::write(tree.proof, &tree.board, &instance, own, &unless)?;
        }
    }
    tree.close()
}
