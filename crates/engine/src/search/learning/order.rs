//! Which line gets the next queen: the one with the most recent conflicts for its number of live squares.

use super::trail::Trail;
use crate::board::{Family, LineId};
use std::collections::BinaryHeap;

/// Each conflict counts for this much more than the one before. A larger factor forgets old conflicts sooner.
const GROWTH: f32 = 1.05;
const MAX_BUMP: f32 = 1e20;

/// How to choose among lines that have had no conflicts, and among the squares of a line.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// The line with the fewest live squares, and its square that rules out the fewest others.
    Scarcest,
    /// The first line and its first square. Equal rows then get equal queens, which suits a pattern.
    Forwards,
    Backwards,
}

pub struct Order {
    pub style: Style,
    activities: Vec<f32>,
    bump: f32,
    rows: LineId,
    /// Each line that lacks a queen has an entry here with at least its current urgency. Any further entries of
    /// that line are out of date.
    heap: BinaryHeap<Entry>,
    /// The urgency of each line's entry that counts, or 0.
    entered: Vec<f32>,
}

/// The bits of a positive float sort like the float. The second part is the rank of the line.
type Entry = (u32, std::cmp::Reverse<LineId>);

impl Order {
    pub fn new(trail: &Trail) -> Self {
        let lines = trail.board.counted_line_count();
        let (activities, entered) = (vec![1.0; lines], vec![0.0; lines]);
        let mut order = Self {
            style: Style::Scarcest,
            activities,
            bump: 1.0,
            rows: trail.board.lines_in(Family::Row).end,
            heap: BinaryHeap::new(),
            entered,
        };
        order.rebuild(trail);
        order
    }

    pub fn rebuild(&mut self, trail: &Trail) {
        self.entered.fill(0.0);
        self.heap.clear();
        trail.board.needed().for_each(|line| self.enter(line, trail));
    }

    pub fn start_again(&mut self, style: Style, trail: &Trail) {
        self.style = style;
        self.activities.fill(1.0);
        self.bump = 1.0;
        self.rebuild(trail);
    }

    fn urgency(&self, line: LineId, trail: &Trail) -> f32 {
        let live = if self.style == Style::Scarcest { trail.line(line).live.max(1) } else { 1 };
        self.activities[line as usize] / live as f32
    }

    /// Of equally urgent lines, that of the lowest rank comes first. It is its own inverse.
    fn rank(&self, line: LineId) -> LineId {
        if self.style == Style::Backwards && line < self.rows { self.rows - 1 - line } else { line }
    }

    /// For a line that may have become more urgent.
    #[inline]
    pub fn enter(&mut self, line: LineId, trail: &Trail) {
        if !trail.line(line).is_waiting {
            return;
        }
        let urgency = self.urgency(line, trail);
        if urgency > self.entered[line as usize] {
            self.entered[line as usize] = urgency;
            self.heap.push((urgency.to_bits(), std::cmp::Reverse(self.rank(line))));
        }
    }

    /// The line must be entered again afterwards.
    pub fn bump(&mut self, line: LineId) {
        self.activities[line as usize] += self.bump;
    }

    pub fn end_conflict(&mut self, trail: &Trail) {
        self.bump *= GROWTH;
        if self.bump > MAX_BUMP {
            self.activities.iter_mut().for_each(|own| *own = (*own / MAX_BUMP).max(1.0 / MAX_BUMP));
            self.bump /= MAX_BUMP;
            self.rebuild(trail);
        } else if self.heap.len() > 4 * self.entered.len() {
            self.rebuild(trail);
        }
    }

    /// `None` once every needed line has its queen.
    pub fn take_most_urgent(&mut self, trail: &Trail) -> Option<LineId> {
        while let Some((bits, std::cmp::Reverse(rank))) = self.heap.pop() {
            let line = self.rank(rank);
            if self.entered[line as usize].to_bits() != bits {
                continue;
            }
            self.entered[line as usize] = 0.0;
            if trail.line(line).is_waiting && self.urgency(line, trail).to_bits() >= bits {
                return Some(line);
            }
            self.enter(line, trail);
        }
        debug_assert!(trail.board.needed().all(|line| !trail.line(line).is_waiting));
        None
    }
}
