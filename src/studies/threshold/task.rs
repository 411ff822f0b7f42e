//! Settles every placement of one task.
//!
//! The queens after the first are added from the top row down, and each node keeps the known
//! completions that contain its queens. At the last queen their union is struck from the candidate
//! squares. Only a square that survives is solved, and its completion joins every node above it.

use super::finder::Finder;
use super::plan::{Phase, Task};
use super::rows::{Attacks, MAX_N, Rows, Solution, Unions, place, square};
use fearless_simd::{Simd, dispatch};
use nqc_check::evidence::Verdict;
use nqc_engine::board::{Instance, Square, Symmetry};
use nqc_engine::driver::{Options, solve};
use nqc_engine::runtime::{Limits, Stopped, bits, simd_level};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TaskResult {
    pub size: u32,
    pub number: u32,
    /// Canonical images. Unless all are wanted, the task ends at its first.
    pub blockers: Vec<Vec<Square>>,
    /// Placements that the driver left unknown.
    pub undecided: u64,
    pub seconds: f64,
    /// The new completions, one byte per queen, counted from 1.
    #[serde(skip)]
    pub completions: Vec<u8>,
}

pub struct Settler<'a> {
    pub attacks: &'a Attacks,
    pub limits: &'a Limits,
    pub size: u32,
    pub finds_all: bool,
}

enum Break {
    Blocked,
    Stopped(Stopped),
}

struct Walk<'a, S> {
    simd: S,
    settler: &'a Settler<'a>,
    finder: Finder,
    queens: Vec<(usize, usize)>,
    solutions: Vec<Solution>,
    unions: Unions,
    result: TaskResult,
}

impl Settler<'_> {
    /// `known` are completions that contain the task's queens.
    pub fn settle(
        &self,
        phase: &Phase,
        task: Task,
        known: Vec<Solution>,
    ) -> Result<TaskResult, Stopped> {
        dispatch!(simd_level(), simd => self.settle_on(simd, phase, task, known))
    }

    fn settle_on(
        &self,
        simd: impl Simd,
        phase: &Phase,
        task: Task,
        known: Vec<Solution>,
    ) -> Result<TaskResult, Stopped> {
        let (start, old) = (std::time::Instant::now(), known.len());
        let mut walk = Walk {
            simd,
            settler: self,
            finder: Finder::new(task.number),
            queens: [phase.first].into_iter().chain(task.second).map(place).collect(),
            solutions: known,
            unions: Unions::default(),
            result: TaskResult { size: self.size, number: task.number, ..TaskResult::default() },
        };
        let candidates = task
            .second
            .map(place)
            .map_or(phase.allowed, |second| walk.after(&phase.allowed, second));
        if let Err(Break::Stopped(reason)) =
            walk.node(&candidates, &(0..old as u32).collect::<Vec<_>>())
        {
            return Err(reason);
        }
        let completions = walk.solutions[old..]
            .iter()
            .flat_map(|solution| &solution[..self.attacks.n])
            .map(|column| column + 1)
            .collect();
        Ok(TaskResult { completions, seconds: start.elapsed().as_secs_f64(), ..walk.result })
    }
}

impl<S: Simd> Walk<'_, S> {
    #[inline(always)]
    fn after(&self, candidates: &Rows, queen: (usize, usize)) -> Rows {
        candidates.without(self.simd, self.settler.attacks.of(queen)).below(self.simd, queen.0)
    }

    fn node(&mut self, candidates: &Rows, containing: &[u32]) -> Result<(), Break> {
        self.settler.limits.check().map_err(Break::Stopped)?;
        self.simd.vectorize(
            #[inline(always)]
            || match self.settler.size as usize - self.queens.len() {
                0 if containing.is_empty() => self.solve(candidates).map(drop),
                0 => Ok(()),
                1 => {
                    let strike = |unseen: Rows, &at: &u32| {
                        unseen.without(self.simd, &Rows::of_solution(&self.solutions[at as usize]))
                    };
                    self.last_queen(containing.iter().fold(*candidates, strike))
                }
                2 => self.last_two_queens(candidates, containing),
                _ => self.next_queen(candidates, containing),
            },
        )
    }

    #[inline(always)]
    fn next_queen(&mut self, candidates: &Rows, containing: &[u32]) -> Result<(), Break> {
        let first_new = self.solutions.len() as u32;
        let mut by_column = vec![Vec::new(); MAX_N];
        for row in bits(candidates.occupied(self.simd)) {
            by_column.iter_mut().for_each(Vec::clear);
            for at in containing.iter().copied().chain(first_new..self.solutions.len() as u32) {
                by_column[usize::from(self.solutions[at as usize][row])].push(at);
            }
            for column in bits(candidates.0[row]) {
                self.queens.push((row, column));
                self.node(&self.after(candidates, (row, column)), &by_column[column])?;
                self.queens.pop();
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn last_two_queens(&mut self, candidates: &Rows, containing: &[u32]) -> Result<(), Break> {
        let mut known: Vec<_> = containing.iter().map(|&at| self.solutions[at as usize]).collect();
        let rows = candidates.occupied(self.simd);
        let last_row = bits(rows).last().unwrap_or(0);
        for row in bits(rows).take_while(|&row| row < last_row) {
            let first_new = self.solutions.len();
            self.unions.gather(self.simd, &known, row, last_row);
            for column in bits(candidates.0[row]) {
                let unseen = self
                    .after(candidates, (row, column))
                    .without(self.simd, self.unions.through(column));
                self.queens.push((row, column));
                self.last_queen(unseen)?;
                self.queens.pop();
            }
            known.extend(&self.solutions[first_new..]);
        }
        Ok(())
    }

    #[inline(always)]
    fn last_queen(&mut self, mut unseen: Rows) -> Result<(), Break> {
        while let Some(row) = bits(unseen.occupied(self.simd)).next() {
            let column = unseen.0[row].trailing_zeros() as usize;
            unseen.0[row] ^= 1 << column;
            self.queens.push((row, column));
            if let Some(solution) = self.solve(&unseen)? {
                unseen = unseen.without(self.simd, &Rows::of_solution(&solution));
            }
            self.queens.pop();
        }
        Ok(())
    }

    #[inline(always)]
    fn solve(&mut self, wanted: &Rows) -> Result<Option<Solution>, Break> {
        let found =
            match self.finder.complete(self.simd, self.settler.attacks, &self.queens, wanted) {
                None => self.ask_driver()?,
                found => found,
            };
        self.solutions.extend(found);
        Ok(found)
    }

    #[cold]
    fn ask_driver(&mut self) -> Result<Option<Solution>, Break> {
        let (n, limits) = (self.settler.attacks.n as u32, self.settler.limits);
        let placement = Instance::placement(n, self.queens.iter().copied().map(square));
        let outcome = solve(&placement, &Options::inside(&limits.on_one_thread()));
        match outcome.verdict {
            Verdict::Completable => {}
            Verdict::NotCompletable => {
                self.result.blockers.push(Symmetry::orbit(placement.queens(), n).swap_remove(0));
                if !self.settler.finds_all {
                    return Err(Break::Blocked);
                }
            }
            Verdict::Unknown => {
                limits.check().map_err(Break::Stopped)?;
                self.result.undecided += 1;
            }
        }
        Ok(outcome.completion().map(|columns| {
            std::array::from_fn(|row| columns.get(row).map_or(0, |column| *column as u8 - 1))
        }))
    }
}
