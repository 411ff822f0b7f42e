//! The free squares with their messages, laid out so that each vector lane follows one row.

use crate::board::Square;
use std::ops::Range;

pub const LANES: usize = 16;
/// Odds are stored as whole numbers, of which this stands for 1. A line's sum often comes nearly all from one
/// square, and subtracting that square's part must leave the rest exactly, which floats would not.
pub const EVEN_ODDS: f32 = 65536.0;

/// One square from each row of a block. A row with fewer squares has a bias of 0 here.
#[derive(Clone, Default)]
#[repr(align(64))]
pub struct Slot {
    /// The column, diagonal and anti-diagonal, as places in [`Messages::sums`]. A column's is its number.
    pub lines: [[u32; LANES]; 3],
    /// The odds of a queen here, as told to each of these lines.
    pub told: [[i32; LANES]; 3],
    pub bias: [f32; LANES],
    /// The bias, reinforced.
    pub weight: [f32; LANES],
}

/// What the squares of a slot heard from their three lines.
#[derive(Clone, Default)]
#[repr(align(64))]
pub struct Heard {
    /// One over each line's answer.
    pub cavities: [[f32; LANES]; 3],
    /// The odds that each square tells its row.
    pub merit: [f32; LANES],
}

/// Rows with about equally many squares.
pub struct Block {
    rows: Vec<u32>,
    pub slots: Range<usize>,
    /// The column of each row's likeliest square.
    pub choices: [u32; LANES],
}

#[derive(Default)]
pub struct Messages {
    pub blocks: Vec<Block>,
    pub slots: Vec<Slot>,
    /// What each line was told in all.
    pub sums: Vec<i32>,
    /// Room for the slots of one block.
    pub heard: Vec<Heard>,
}

impl Messages {
    /// The squares must be sorted.
    pub fn new(n: u32, squares: &[Square], mut bias: impl FnMut(Square) -> f32) -> Self {
        let mut rows: Vec<_> = squares.chunk_by(|a, b| a.row == b.row).collect();
        rows.sort_by_key(|row| row.len());
        let mut messages = Self { sums: vec![0; 5 * n as usize], ..Self::default() };
        messages.slots.reserve(rows.chunks(LANES).map(longest).sum());
        for rows in rows.chunks(LANES) {
            messages.add_block(n, rows, &mut bias);
        }
        messages.heard.resize(longest(&rows), Heard::default());
        messages
    }

    fn add_block(&mut self, n: u32, rows: &[&[Square]], mut bias: impl FnMut(Square) -> f32) {
        let slots = self.slots.len()..self.slots.len() + longest(rows);
        self.slots.resize(slots.end, Slot::default());
        for (lane, row) in rows.iter().enumerate() {
            let even_share = EVEN_ODDS as i32 / row.len() as i32;
            for (slot, square) in self.slots[slots.clone()].iter_mut().zip(*row) {
                slot.bias[lane] = bias(*square);
                slot.weight[lane] = slot.bias[lane];
                for (family, line) in square.lines(n)[1..].iter().enumerate() {
                    let place = line.0 + 1 - n;
                    (slot.lines[family][lane], slot.told[family][lane]) = (place, even_share);
                    self.sums[place as usize] = self.sums[place as usize].wrapping_add(even_share);
                }
            }
        }
        let rows = rows.iter().map(|row| row[0].row).collect();
        self.blocks.push(Block { rows, slots, choices: [0; LANES] });
    }

    /// The likeliest square of each row, after an iteration.
    pub fn choices(&self) -> impl Iterator<Item = Square> + '_ {
        let rows = self.blocks.iter().flat_map(|block| block.rows.iter().zip(block.choices));
        rows.map(|(&row, column)| Square::new(row, column))
    }
}

/// Of rows that are sorted by length.
fn longest(rows: &[&[Square]]) -> usize {
    rows.last().map_or(0, |row| row.len())
}
