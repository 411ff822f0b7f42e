//! The guided search on some cubes of a board, with a log of what it has refuted.
//!
//! A cube is the board with some queens added. The search is the usual one, and loses nothing by the log. It
//! only reports each large case that it finishes, so that a later run can leave that case out.
//!
//! The word is from cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011).

use super::guided::Guide;
use super::shared::{Explored, Path, Position, Shared};
use crate::board::{Residual, Square};

pub struct Cubes<'a> {
    pub shared: &'a Shared<'a>,
    pub board: &'a Residual,
    pub prunes_by_cover: bool,
}

impl Cubes<'_> {
    /// `Ok` does not mean that the cubes are refuted, only that the log has no more work for this run.
    pub fn explore(&self, path: &mut Path, cubes: &[Vec<Square>]) -> Explored {
        let portion = path.divide(cubes.len().max(1));
        let settle =
            |cube: &[Square], path: &mut Path| path.within(portion, |path| self.settle(path, cube));
        for (done, cube) in cubes.iter().enumerate() {
            let rest = &cubes[done..];
            if rest.len() > 1 && self.shared.should_split() {
                return self.shared.split(path, rest.len(), |at, path| settle(&rest[at], path));
            }
            settle(cube, path)?;
        }
        Ok(())
    }

    fn settle(&self, path: &mut Path, cube: &[Square]) -> Explored {
        let Self { shared, board, prunes_by_cover } = *self;
        let Some(log) = shared.cube_log else { return Err(shared.give_up("cubes need a log")) };
        if let Some(cases) = log.open_cases(cube) {
            return self.explore(path, &cases);
        }
        (path.queens, path.position) =
            (cube.to_vec(), Position { cube: cube.to_vec(), branchings: Vec::new() });
        let board = board.with_queens(cube);
        Guide { board, dive: None, prunes_by_cover, noise: None, depth: 0 }.node(shared, path)?;
        let proof = std::mem::take(&mut path.proof.last_steps);
        log.refuted(&path.position, proof).map_err(|cause| shared.stop(cause))
    }
}
