//! Counts the completions that a rotation takes to themselves.
//!
//! Their queens come in whole orbits, so the search places an orbit at a time and is half as deep as
//! any other, or a quarter.

use nqc_engine::board::{Line, Residual, Square, Symmetry};
use nqc_engine::runtime::{Limits, Stopped};

const NODES_BETWEEN_CHECKS: u64 = 1024;

/// The lines of the queens in one orbit. Each queen has its row first.
type Orbit = Vec<[Line; 4]>;

/// The rotation must be a symmetry of the board.
pub fn count(board: &Residual, rotation: Symmetry, limits: &Limits) -> Result<u64, Stopped> {
    let n = board.n();
    let orbits: Vec<_> =
        board.free_squares().filter_map(|square| orbit_led_by(square, rotation, n)).collect();
    let mut search = OrbitCounter {
        rows: board.rows(),
        orbits: &orbits,
        limits,
        is_taken: vec![false; Line::count(n)],
        choices_in_row: vec![0; n as usize],
        nodes: 0,
    };
    let all: Vec<_> = (0..orbits.len()).collect();
    Limits::on_large_stack(|| search.count(&all))
}

/// `None` if the square is not the least of its orbit, or if queens there attack each other.
fn orbit_led_by(leader: Square, rotation: Symmetry, n: u32) -> Option<Orbit> {
    let mut queens = vec![leader];
    let mut next = rotation.square(leader, n);
    while next != leader {
        if next < leader || queens.iter().any(|queen| queen.shared_family(next).is_some()) {
            return None;
        }
        queens.push(next);
        next = rotation.square(next, n);
    }
    Some(queens.iter().map(|queen| queen.lines(n)).collect())
}

struct OrbitCounter<'a> {
    rows: &'a [u32],
    orbits: &'a [Orbit],
    limits: &'a Limits,
    is_taken: Vec<bool>,
    choices_in_row: Vec<u32>,
    nodes: u64,
}

impl OrbitCounter<'_> {
    /// `fitting` has the orbits whose lines are all untaken.
    fn count(&mut self, fitting: &[usize]) -> Result<u64, Stopped> {
        if self.nodes.is_multiple_of(NODES_BETWEEN_CHECKS) {
            self.limits.check()?;
        }
        self.nodes += 1;
        let Some(row) = self.scarcest_row(fitting) else { return Ok(1) };
        let (orbits, mut total) = (self.orbits, 0);
        let mut rest = Vec::with_capacity(fitting.len());
        for &chosen in fitting {
            if orbits[chosen].iter().all(|lines| lines[0].index() != row) {
                continue;
            }
            self.mark(chosen, true);
            // The taken lines are symmetric, so one queen tells for her whole orbit.
            let still_fits =
                |&&other: &&usize| orbits[other][0].iter().all(|line| !self.is_taken[line.index()]);
            rest.clear();
            rest.extend(fitting.iter().filter(still_fits));
            total += self.count(&rest)?;
            self.mark(chosen, false);
        }
        Ok(total)
    }

    /// As a line's index. `None` if every row has its queen.
    fn scarcest_row(&mut self, fitting: &[usize]) -> Option<usize> {
        let rows = self.rows.iter().map(|&row| row as usize - 1);
        for row in rows.clone() {
            self.choices_in_row[row] = 0;
        }
        for &orbit in fitting {
            for lines in &self.orbits[orbit] {
                self.choices_in_row[lines[0].index()] += 1;
            }
        }
        rows.filter(|&row| !self.is_taken[row]).min_by_key(|&row| self.choices_in_row[row])
    }

    fn mark(&mut self, orbit: usize, is_taken: bool) {
        for line in self.orbits[orbit].as_flattened() {
            self.is_taken[line.index()] = is_taken;
        }
    }
}
