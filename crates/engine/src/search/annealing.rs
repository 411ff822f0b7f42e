//! Simulated annealing for as many queens as fit, steered by a cover. It bounds nothing from above.
//!
//! A placement falls short of the cover's total by the weight of its empty lines, plus each queen's *excess*:
//! what her lines weigh above 1. A further queen needs empty lines that weigh 1 together. So the search
//! penalises excess, which keeps the shortfall in the empty lines, where it can still be used. A move puts a
//! queen on an empty line, often where it crosses another, and evicts those that she attacks. The Metropolis
//! rule accepts or rejects it.
//!
//! Invariant: the added queens never attack each other.

use crate::board::{Family, Incidence, Line, Residual, Square};
use crate::runtime::{Limits, Random, Stopped, Work, random};
use nqc_check::evidence::Cover;
use rand::Rng;

/// The search goes through these in turn, since no one setting suits all boards. Each has the reward for
/// a queen and the penalty for a unit of excess, both over the temperature. A high penalty suits boards
/// whose LP is nearly tight, and none those where the best placement is far from the LP's.
const SETTINGS: [(f32, f32); 6] =
    [(7.0, 300.0), (4.5, 60.0), (6.0, 0.0), (5.5, 300.0), (9.0, 100.0), (4.5, 3.0)];
/// For each open row, at one setting.
const MOVES_PER_SETTING: u64 = 400;
const WORK_PER_MOVE: Work = Work::of_nanos(30);
/// A diagonal with less weight is too easy to find empty for a move to start from it.
const LEAST_WEIGHT: f32 = 1e-3;
/// With so few squares in a row, two empty lines seldom cross on one, so all moves take a listed square.
const FEW_SQUARES_PER_ROW: f64 = 8.0;
const LEAST_PART_OF_LISTED_MOVES: f64 = 0.1;

pub struct Annealing<'a> {
    board: &'a Residual,
    lines: Vec<LineState>,
    /// For each line that moves start from.
    squares_on: Vec<Vec<Square>>,
    /// Those of them that have no queen.
    empty_lines: Vec<Line>,
    part_of_listed_moves: f64,
    queens: usize,
    best: Vec<Square>,
    moves: u64,
    rng: Random,
}

#[derive(Clone, Copy, Default)]
struct LineState {
    weight: f32,
    /// Its queen, with her excess.
    holder: Option<(Square, f32)>,
    place_among_empty: u32,
}

impl<'a> Annealing<'a> {
    pub fn new(board: &'a Residual, incidence: &Incidence, cover: &Cover, seed: u64) -> Self {
        let state = |&entry: &u64| LineState {
            weight: (entry as f64 / cover.denominator as f64) as f32,
            ..LineState::default()
        };
        let lines: Vec<_> = cover.families().into_iter().flatten().map(state).collect();
        let mut squares_on = vec![Vec::new(); lines.len()];
        for square in incidence.squares.iter().map(|&square| incidence.square(square)) {
            for (family, line) in square.lines(board.n()).into_iter().enumerate() {
                if family <= Family::Column as usize || lines[line.index()].weight >= LEAST_WEIGHT {
                    squares_on[line.index()].push(square);
                }
            }
        }
        let squares_per_row = incidence.squares.len() as f64 / incidence.row_count() as f64;
        let mut search = Self {
            board,
            lines,
            squares_on,
            empty_lines: Vec::new(),
            part_of_listed_moves: (FEW_SQUARES_PER_ROW / squares_per_row)
                .clamp(LEAST_PART_OF_LISTED_MOVES, 1.0),
            queens: 0,
            best: Vec::new(),
            moves: 0,
            rng: random(seed, 3),
        };
        incidence.lines.iter().for_each(|&line| search.vacate(line));
        search
    }

    /// The largest placement so far, without the given queens.
    pub fn best(&self) -> &[Square] {
        &self.best
    }

    pub fn work_per_setting(&self) -> Work {
        WORK_PER_MOVE * (MOVES_PER_SETTING * self.board.missing() as u64)
    }

    /// About what it takes to try each setting once.
    pub fn work_per_cycle(&self) -> Work {
        self.work_per_setting() * SETTINGS.len() as u64
    }

    /// Goes on until it has added `wanted` queens, or done this work.
    pub fn run(&mut self, wanted: usize, work: Work, limits: &Limits) -> Result<(), Stopped> {
        const MOVES_BETWEEN_CHECKS: u64 = 1 << 14;
        let end = self.moves.saturating_add(work.pays_for(WORK_PER_MOVE));
        let moves_per_setting = MOVES_PER_SETTING * self.board.missing() as u64;
        while self.best.len() < wanted && self.moves < end && !self.empty_lines.is_empty() {
            limits.check()?;
            let turn = self.moves / moves_per_setting;
            let setting = SETTINGS[turn as usize % SETTINGS.len()];
            let pause =
                end.min((turn + 1) * moves_per_setting).min(self.moves + MOVES_BETWEEN_CHECKS);
            while self.queens < wanted && self.moves < pause && !self.empty_lines.is_empty() {
                self.moves += 1;
                if let Some(square) = self.propose() {
                    self.try_queen(square, setting);
                }
            }
            self.remember_if_best();
        }
        Ok(())
    }

    fn propose(&mut self) -> Option<Square> {
        let is_listed = self.rng.random_bool(self.part_of_listed_moves);
        let mut below =
            |bound: usize| ((u64::from(self.rng.random::<u32>()) * bound as u64) >> 32) as usize;
        let line = self.empty_lines[below(self.empty_lines.len())];
        if is_listed {
            let squares = &self.squares_on[line.index()];
            return Some(squares[below(squares.len())]);
        }
        let other = self.empty_lines[below(self.empty_lines.len())];
        line.crossing(other, self.board.n()).filter(|&square| self.board.is_free(square))
    }

    fn try_queen(&mut self, queen: Square, (reward, penalty): (f32, f32)) {
        let lines = queen.lines(self.board.n());
        let states = lines.map(|line| self.lines[line.index()]);
        let excess = states.iter().map(|state| state.weight).sum::<f32>() - 1.0;
        let worth = |excess: f32| reward - penalty * excess;
        let evicted = states.iter().filter_map(|state| state.holder);
        let loss = evicted.clone().map(|(_, excess)| worth(excess)).sum::<f32>() - worth(excess);
        if loss > 0.0 && self.rng.random::<f32>() >= (-loss).exp() {
            return;
        }
        if evicted.clone().count() > 1 {
            self.remember_if_best();
        }
        for (other, _) in evicted {
            other.lines(self.board.n()).into_iter().for_each(|line| self.vacate(line));
            self.queens -= 1;
        }
        lines.into_iter().for_each(|line| self.occupy(line, (queen, excess)));
        self.queens += 1;
    }

    fn remember_if_best(&mut self) {
        if self.queens > self.best.len() {
            let rows = self.board.rows().iter().map(|&row| &self.lines[row as usize - 1]);
            self.best = rows.filter_map(|row| Some(row.holder?.0)).collect();
        }
    }

    fn vacate(&mut self, line: Line) {
        let state = &mut self.lines[line.index()];
        state.holder = None;
        if !self.squares_on[line.index()].is_empty() {
            state.place_among_empty = self.empty_lines.len() as u32;
            self.empty_lines.push(line);
        }
    }

    fn occupy(&mut self, line: Line, holder: (Square, f32)) {
        let state = &mut self.lines[line.index()];
        debug_assert!(state.holder.is_none(), "added queens never attack each other");
        state.holder = Some(holder);
        if !self.squares_on[line.index()].is_empty() {
            let place = state.place_among_empty;
            self.empty_lines.swap_remove(place as usize);
            if let Some(moved) = self.empty_lines.get(place as usize) {
                self.lines[moved.index()].place_among_empty = place;
            }
        }
    }
}
