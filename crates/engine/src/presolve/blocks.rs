//! Blocks: k rows whose free squares lie in just k columns, or the other way round.
//!
//! Those rows must fill those columns, so a block is a board of its own, and every method can decide it. If
//! it has no completion, neither has the whole board.
//!
//! Given a matching, let each row lead to the mates of the columns that it crosses. A block is then a set of
//! rows that leads to no other row and to no unmatched column, as in the Dulmage-Mendelsohn decomposition.

use super::matching::Matching;
use crate::board::{Family, Line, LineId, Residual, Square, Subboard};
use crate::runtime::greatest_common_divisor;

/// A larger block is not split off. The methods that decide it take time cubic in its rows.
const MAX_ROWS: usize = 200;
/// A *hub* is a connected part that is too large to be a block. Taking one away can uncover blocks that it
/// leads to, and this is done at most so often.
const MAX_HUBS: usize = 8;

/// A block, moved to the top left corner of a board that is as small as possible.
pub(crate) struct Block {
    /// The rows or the columns that keep to the block, as lines of the whole board.
    pub lines: Vec<Line>,
    pub board: Residual,
    /// The whole board's size, and where the corner lies on it.
    n: u32,
    corner: Square,
    /// The distance on the whole board between neighbouring rows, and between neighbouring columns.
    stride: u32,
}

/// The blocks that the matching's lines make, if it is complete. None has more than `most` lines.
pub fn of(matching: &Matching, most: usize) -> Vec<Vec<LineId>> {
    let (board, most) = (matching.board, most.min(MAX_ROWS));
    let mut blocks = Vec::new();
    if !matching.is_complete() {
        return blocks;
    }
    let mut is_left = vec![false; board.line_count()];
    board.needed_in(matching.side).for_each(|line| is_left[line as usize] = true);
    let unmatched = board.lines_in(matching.other).filter(|&line| matching.mate(line).is_none());
    drop_what_leads_to(unmatched.collect(), matching, &mut is_left);
    // A line that leads to a line outside every small block is in no small block itself. On most boards this
    // drops all lines.
    for _ in 0..MAX_HUBS {
        let left: Vec<_> =
            board.needed_in(matching.side).filter(|&line| is_left[line as usize]).collect();
        let mut spread = left.iter().step_by(left.len() / 8 + 1);
        let Some(&hub) = spread.find(|&&line| leads_to_more_than(most, line, matching)) else {
            break;
        };
        drop_what_leads_to(Vec::from_iter(matching.mate(hub)), matching, &mut is_left);
    }
    // Parts that share a diagonal stay together if they can, since the contradiction may need both.
    for families in [&Family::ALL[..], &[matching.other]] {
        for part in
            parts(matching, families, &is_left).into_iter().filter(|part| part.len() <= most)
        {
            part.iter().for_each(|&line| is_left[line as usize] = false);
            blocks.push(part);
        }
    }
    blocks
}

/// `crossed` are lines of the matching's other family.
fn drop_what_leads_to(mut crossed: Vec<LineId>, matching: &Matching, is_left: &mut [bool]) {
    let board = matching.board;
    while let Some(other) = crossed.pop() {
        for &square in board.squares_on(other) {
            let line = board.lines_of(square)[matching.side as usize];
            if std::mem::take(&mut is_left[line as usize]) {
                crossed.extend(matching.mate(line));
            }
        }
    }
}

fn leads_to_more_than(most: usize, start: LineId, matching: &Matching) -> bool {
    let (mut reached, mut waiting) = (std::collections::BTreeSet::from([start]), vec![start]);
    while reached.len() <= most
        && let Some(line) = waiting.pop()
    {
        let mates = matching.crossed_by(line).filter_map(|crossed| matching.mate(crossed));
        waiting.extend(mates.filter(|&mate| reached.insert(mate)));
    }
    reached.len() > most
}

/// The lines that are left, grouped by whether their squares share lines of these families.
fn parts(matching: &Matching, families: &[Family], is_left: &[bool]) -> Vec<Vec<LineId>> {
    let (board, mut parts) = (matching.board, Vec::new());
    let mut is_seen = vec![false; board.line_count()];
    let mut is_new = |line: LineId| !std::mem::replace(&mut is_seen[line as usize], true);
    for first in board.needed_in(matching.side).filter(|&line| is_left[line as usize]) {
        let (mut part, mut next) = (Vec::from_iter(is_new(first).then_some(first)), 0);
        while let Some(&line) = part.get(next) {
            next += 1;
            let own = board.squares_on(line).iter().map(|&square| board.lines_of(square));
            for shared in
                own.flat_map(|lines| families.iter().map(move |&family| lines[family as usize]))
            {
                if is_new(shared) {
                    let others = board
                        .squares_on(shared)
                        .iter()
                        .map(|&square| board.lines_of(square)[matching.side as usize]);
                    part.extend(others.filter(|&other| is_left[other as usize] && is_new(other)));
                }
            }
        }
        parts.extend((!part.is_empty()).then_some(part));
    }
    parts
}

impl Block {
    /// `lines` must be one of the blocks that [`of`] gives.
    pub fn new(board: &Subboard, lines: &[LineId]) -> Self {
        let squares: Vec<_> =
            board.squares_on_any(lines).into_iter().map(|id| board.square(id)).collect();
        let left = squares.iter().map(|square| square.column).min().unwrap_or(1);
        let corner = Square::new(squares[0].row, left);
        let offsets = |square: &Square| [square.row - corner.row, square.column - corner.column];
        let stride = squares.iter().flat_map(offsets).fold(0, greatest_common_divisor).max(1);
        let moved = squares
            .iter()
            .map(offsets)
            .map(|[down, right]| Square::new(down / stride + 1, right / stride + 1));
        let mut lines: Vec<_> = lines.iter().map(|&line| board.line(line)).collect();
        lines.sort_unstable();
        Self {
            lines,
            board: Residual::of_free_squares(moved.collect()),
            n: board.n(),
            corner,
            stride,
        }
    }

    /// The square of the whole board.
    pub fn square(&self, own: Square) -> Square {
        let Square { row, column } = self.corner;
        Square::new(row + (own.row - 1) * self.stride, column + (own.column - 1) * self.stride)
    }

    /// The line of the whole board, for one that has a free square.
    pub fn line(&self, own: Line) -> Line {
        let (family, number) = own.family_and_number(self.board.n());
        let (Square { row, column }, stride) = (self.corner, self.stride);
        let number = match family {
            Family::Row => row + (number - 1) * stride,
            Family::Column => column + (number - 1) * stride,
            Family::Diagonal => column + self.n + number * stride - row - self.board.n() * stride,
            Family::AntiDiagonal => row + column - 1 + (number - 1) * stride,
        };
        family.line(number, self.n)
    }
}
