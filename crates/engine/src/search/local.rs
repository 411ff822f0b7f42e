//! Local search for large boards, in O(n) memory. It can find a completion, never refute.
//!
//! The added queens never attack each other. Most rows get theirs at random. After that a row or
//! column without a queen takes a square that nothing attacks, or else one that a single added
//! queen attacks, which is evicted. So the number of queens never falls, except by a rare kick.
//!
//! It is a relative of min-conflicts (Minton, Johnston, Philips and Laird, 1992), with the random start of
//! Sosič and Gu.

use crate::board::{Family, Line, Residual, Square};
use crate::runtime::{Limits, Random, Stopped, Work, random};
use rand::Rng;
use rand::seq::SliceRandom;

/// The columns that a row tries in the first pass, before it is left for later. More tries leave fewer rows
/// over, but most of them fail once the board is nearly full.
const GREEDY_TRIES: usize = 96;
/// A move first looks at so many crossings with other lines that lack a queen, since a queen there fills two
/// gaps at once.
const UNUSED_TRIES: usize = 16;
const PROBES_BETWEEN_CHECKS: u64 = 1 << 16;
/// One move in so many may evict two queens, which gets the search out of a dead end.
const MOVES_BETWEEN_KICKS: u64 = 2000;
const NANOSECONDS_PER_PROBE: u64 = 8;

pub struct LocalSearch<'a> {
    board: &'a Residual,
    /// A bit per line that is closed or holds an added queen. Small enough to stay in cache.
    taken: Vec<u64>,
    /// The row of the added queen on each line, or 0.
    holders: Vec<u32>,
    /// The column of the added queen in each row.
    columns: Vec<u32>,
    /// The open rows, and the open columns, that hold no queen.
    unused: [Vec<u32>; 2],
    rng: Random,
    probes: u64,
    moves: u64,
}

impl<'a> LocalSearch<'a> {
    pub fn new(board: &'a Residual, seed: u64) -> Self {
        let lines = Line::count(board.n());
        let mut taken = vec![0; lines.div_ceil(64)];
        for line in 0..lines {
            taken[line / 64] |= u64::from(!board.is_open(Line(line as u32))) << (line % 64);
        }
        let unused = [board.rows().to_vec(), board.columns().to_vec()];
        Self {
            board,
            taken,
            holders: vec![0; lines],
            columns: vec![0; board.n() as usize + 1],
            unused,
            rng: random(seed, 1),
            probes: 0,
            moves: 0,
        }
    }

    /// Before the first run, puts a queen on each of these free squares that no earlier one attacks.
    pub fn start_from(&mut self, squares: impl Iterator<Item = Square>) {
        for square in squares {
            if self.taken_lines(square) == 0 {
                self.set(square, true);
            }
        }
        for (unused, family) in self.unused.iter_mut().zip([Family::Row, Family::Column]) {
            unused.retain(|&number| self.holders[family.line(number, self.board.n()).index()] == 0);
        }
    }

    /// Goes on for about `work` nanoseconds, and tells whether `wanted` queens have been added.
    pub fn run(&mut self, wanted: usize, work: u64, limits: &Limits) -> Result<bool, Stopped> {
        let spare = self.board.missing() - wanted;
        let end = self.probes.saturating_add(work / NANOSECONDS_PER_PROBE);
        if self.probes == 0 {
            self.fill_greedily(spare, limits)?;
        }
        while self.unused[0].len() > spare && self.probes < end {
            limits.check()?;
            let pause = end.min(self.probes + PROBES_BETWEEN_CHECKS);
            while self.unused[0].len() > spare && self.probes < pause {
                self.step();
            }
        }
        Ok(self.unused[0].len() <= spare)
    }

    pub fn queens(&self) -> Vec<Square> {
        let queens =
            self.board.rows().iter().map(|&row| Square::new(row, self.columns[row as usize]));
        queens.filter(|queen| queen.column != 0).collect()
    }

    pub(crate) fn work(&self) -> Work {
        Work::of_nanos(NANOSECONDS_PER_PROBE) * self.probes
    }

    pub fn moves(&self) -> u64 {
        self.moves
    }

    fn fill_greedily(&mut self, spare: usize, limits: &Limits) -> Result<(), Stopped> {
        let mut rows = std::mem::take(&mut self.unused[0]);
        rows.shuffle(&mut self.rng);
        for (done, row) in rows.into_iter().enumerate() {
            if done % 4096 == 0 {
                limits.check()?;
            }
            let left = self.unused[1].len();
            let tries = if left > spare { GREEDY_TRIES.min(2 * left) } else { 0 };
            let found = (0..tries).find_map(|_| {
                self.probes += 1;
                let at = self.below(left);
                let square = Square::new(row, self.unused[1][at]);
                (self.taken_lines(square) == 0 && self.board.listing().allows(square)).then_some(at)
            });
            match found {
                Some(at) => {
                    let column = self.unused[1].swap_remove(at);
                    self.set(Square::new(row, column), true);
                }
                None => self.unused[0].push(row),
            }
        }
        Ok(())
    }

    /// Tries to give one unused row or column a queen.
    fn step(&mut self) {
        self.moves += 1;
        let side = self.below(2);
        let left = self.unused[0].len();
        let at = self.below(left);
        let own = self.unused[side][at];
        let crossing =
            |other| if side == 0 { Square::new(own, other) } else { Square::new(other, own) };
        let first = self.below(left);
        let mut eviction = None;
        for offset in 0..left.min(UNUSED_TRIES) {
            self.probes += 1;
            let square = crossing(self.unused[1 - side][(first + offset) % left]);
            match self.attackers(square, 1) {
                Some(0) => return self.take(square),
                Some(_) => eviction = Some(square),
                None => {}
            }
        }
        let allowed = if self.moves.is_multiple_of(MOVES_BETWEEN_KICKS) { 2 } else { 1 };
        let others = [self.board.columns(), self.board.rows()][side];
        if eviction.is_none() || self.below(4) != 0 {
            for _ in 0..others.len().min(256) {
                self.probes += 1;
                let square = crossing(others[self.below(others.len())]);
                if self.attackers(square, allowed).is_some() {
                    return self.take(square);
                }
            }
        }
        eviction.into_iter().for_each(|square| self.take(square));
    }

    /// The number of added queens that attack a free square, if it is at most `allowed`.
    #[inline]
    fn attackers(&self, square: Square, allowed: u32) -> Option<u32> {
        let attackers = self.taken_lines(square);
        (attackers <= allowed && self.board.is_free(square)).then_some(attackers)
    }

    #[inline]
    fn taken_lines(&self, square: Square) -> u32 {
        square
            .lines(self.board.n())
            .iter()
            .map(|line| (self.taken[line.index() / 64] >> (line.index() % 64)) as u32 & 1)
            .sum()
    }

    fn take(&mut self, square: Square) {
        for line in square.lines(self.board.n()) {
            let row = self.holders[line.index()];
            if row != 0 {
                let evicted = Square::new(row, self.columns[row as usize]);
                self.set(evicted, false);
                self.unused[Family::Row as usize].push(evicted.row);
                self.unused[Family::Column as usize].push(evicted.column);
            }
        }
        for (unused, number) in self.unused.iter_mut().zip([square.row, square.column]) {
            let at = unused
                .iter()
                .rposition(|&other| other == number)
                .expect("its queen was just evicted, if it had one");
            self.probes += (unused.len() - at) as u64 / 16 + 2;
            unused.swap_remove(at);
        }
        self.set(square, true);
    }

    #[inline]
    fn set(&mut self, queen: Square, stands: bool) {
        debug_assert_eq!(
            self.taken_lines(queen),
            if stands { 0 } else { 4 },
            "added queens never attack each other"
        );
        for line in queen.lines(self.board.n()) {
            self.taken[line.index() / 64] ^= 1 << (line.index() % 64);
            self.holders[line.index()] = if stands { queen.row } else { 0 };
        }
        self.columns[queen.row as usize] = if stands { queen.column } else { 0 };
    }

    #[inline]
    fn below(&mut self, bound: usize) -> usize {
        ((u64::from(self.rng.random::<u32>()) * bound as u64) >> 32) as usize
    }
}
