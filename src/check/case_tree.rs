//! Replays a case tree.
//!
//! Invariant: every completion that agrees with the open cases uses only live squares. A queen
//! stays live and kills the other squares of its lines, so any contradiction ends as a row or
//! column with no live square.

use super::free::FreeSquares;
use super::{Rejection, require};
use crate::board::{Instance, Line, Square};
use crate::evidence::{CaseTree, SparseCover, Step};

pub fn refutes(instance: &Instance, tree: &CaseTree) -> Result<(), Rejection> {
    let mut board = Replay::new(&FreeSquares::of(instance))?;
    let mut covers = tree.covers().iter();
    let mut cases: Vec<(usize, usize)> = Vec::new();
    let mut steps = (1u64..).zip(tree.steps());
    while let Some((at, step)) = steps.next() {
        match step.map_err(|word| {
            Rejection(format!("step {at} is {word:.20?}, not a square or a leaf"))
        })? {
            Step::Case(square) => {
                let id = board.squares.binary_search(&square);
                let id =
                    id.map_err(|_| Rejection(format!("step {at}: {square} is not a free square")))?;
                require!(
                    cases.len() < board.required.len(),
                    "step {at}: cases are nested deeper than there are open lines"
                );
                cases.push((id, board.trail.len()));
                board.place(id);
                board.propagate();
                continue;
            }
            Step::EmptyLine => {
                require!(
                    board.propagate(),
                    "step {at}: no row or column is empty, so a case is missing"
                );
            }
            Step::Cover => {
                let cover = covers
                    .next()
                    .ok_or_else(|| Rejection(format!("step {at}: no cover is left")))?;
                if !board.propagate() {
                    board
                        .check_cover(cover)
                        .map_err(|reason| Rejection(format!("step {at}: {reason}")))?;
                }
            }
        }
        let Some((id, mark)) = cases.pop() else {
            require!(
                steps.next().is_none() && covers.next().is_none(),
                "the case tree goes on after its end at step {at}"
            );
            return Ok(());
        };
        board.undo_to(mark);
        board.kill(id);
    }
    Err(Rejection("the case tree ends before all its cases are closed".into()))
}

enum Change {
    Killed(usize),
    Filled(usize),
}

struct Replay {
    squares: Vec<Square>,
    live: Vec<bool>,
    /// The lines that matter, sorted. Elsewhere a line is its place in this list.
    lines: Vec<Line>,
    required: std::ops::Range<usize>,
    lines_of: Vec<[u32; 4]>,
    squares_on: Vec<Vec<u32>>,
    live_count: Vec<u32>,
    filled: Vec<bool>,
    trail: Vec<Change>,
}

impl Replay {
    fn new(free: &FreeSquares) -> Result<Self, Rejection> {
        let squares = free.list()?;
        let mut lines = free.required_lines();
        let required = 0..lines.len();
        let mut is_used = vec![false; Line::count(free.n)];
        for line in squares.iter().flat_map(|square| square.lines(free.n)) {
            is_used[line.index()] = true;
        }
        lines.extend(
            (2 * free.n..is_used.len() as u32).map(Line).filter(|line| is_used[line.index()]),
        );
        let place_of = |line| lines.partition_point(|&earlier| earlier < line) as u32;
        let lines_of: Vec<_> =
            squares.iter().map(|square| square.lines(free.n).map(place_of)).collect();
        let mut squares_on = vec![Vec::new(); lines.len()];
        for (id, own) in (0..).zip(&lines_of) {
            own.iter().for_each(|&line| squares_on[line as usize].push(id));
        }
        Ok(Self {
            live: vec![true; squares.len()],
            live_count: squares_on.iter().map(|on_line| on_line.len() as u32).collect(),
            filled: vec![false; lines.len()],
            trail: Vec::new(),
            squares,
            lines,
            required,
            lines_of,
            squares_on,
        })
    }

    fn kill(&mut self, id: usize) {
        if std::mem::take(&mut self.live[id]) {
            self.lines_of[id][..2].iter().for_each(|&line| self.live_count[line as usize] -= 1);
            self.trail.push(Change::Killed(id));
        }
    }

    fn place(&mut self, queen: usize) {
        for line in self.lines_of[queen].map(|line| line as usize) {
            if !std::mem::replace(&mut self.filled[line], true) {
                self.trail.push(Change::Filled(line));
            }
            for at in 0..self.squares_on[line].len() {
                let other = self.squares_on[line][at] as usize;
                if other != queen {
                    self.kill(other);
                }
            }
        }
    }

    fn undo_to(&mut self, mark: usize) {
        for change in self.trail.drain(mark..) {
            match change {
                Change::Filled(line) => self.filled[line] = false,
                Change::Killed(id) => {
                    self.live[id] = true;
                    self.lines_of[id][..2]
                        .iter()
                        .for_each(|&line| self.live_count[line as usize] += 1);
                }
            }
        }
    }

    /// Makes the forced moves, and tells whether a row or column ends up empty.
    fn propagate(&mut self) -> bool {
        while !self.live_count[self.required.clone()].contains(&0) {
            let forced = self
                .required
                .clone()
                .find(|&line| self.live_count[line] == 1 && !self.filled[line]);
            match forced
                .and_then(|line| self.squares_on[line].iter().find(|&&id| self.live[id as usize]))
            {
                Some(&id) => self.place(id as usize),
                None => return false,
            }
        }
        true
    }

    /// Lines that hold a queen are of no use to the missing ones, and count for nothing.
    fn check_cover(&self, cover: &SparseCover) -> Result<(), Rejection> {
        let mut weights = vec![0u128; self.lines.len()];
        for (line, entry) in &cover.weights {
            if let Some(line) =
                self.lines.binary_search(line).ok().filter(|&line| !self.filled[line])
            {
                weights[line] += u128::from(*entry);
            }
        }
        let one = u128::from(cover.denominator);
        let missing = self.required.clone().filter(|&line| !self.filled[line]).count() / 2;
        require!(
            weights.iter().sum::<u128>() < missing as u128 * one,
            "the cover's total is not below the {missing} missing queens"
        );
        for (id, lines) in self.lines_of.iter().enumerate() {
            let is_free = self.live[id] && !self.filled[lines[0] as usize];
            let weight = || lines.iter().map(|&line| weights[line as usize]).sum::<u128>();
            require!(
                !is_free || weight() >= one,
                "the lines through the free square {} weigh less than 1",
                self.squares[id]
            );
        }
        Ok(())
    }
}
