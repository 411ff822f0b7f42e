//! A plain exhaustive search, for the leaves that ask for one.
//!
//! Each needed line has a word, with a bit for each of its squares that is set once the square is
//! struck out, and the top bit set once the line has its queen. The search tries each square of the
//! line with the fewest left. It knows nothing of sums, and may leave out needed diagonals: that only
//! lets it find more.

use super::geometry::Family;
use super::replay::Replay;
use super::{Rejection, require};
use fearless_simd::{Level, Simd, dispatch, prelude::*, u16x32};

const MAX_SQUARES_PER_LINE: usize = 15;
const MAX_LINES: usize = 128;
const HAS_QUEEN: u16 = 1 << MAX_SQUARES_PER_LINE;
const WORDS_PER_VECTOR: usize = 32;

/// What is left of a board, apart from it so that another thread can search it.
pub struct Leaf {
    /// The lines of each live square without a queen, counted from 0 among those that have one.
    squares: Vec<[usize; 4]>,
    squares_on: Vec<Vec<usize>>,
    needed: Vec<usize>,
}

impl Leaf {
    /// The board must not be at a dead end.
    pub fn of(board: &Replay) -> Result<Self, Rejection> {
        debug_assert!(!board.is_dead_end());
        require!(
            board.needs_all_rows_and_columns(),
            "an exhaustive leaf is only for a core that is a block"
        );
        let mut leaf = Self { squares: Vec::new(), squares_on: Vec::new(), needed: Vec::new() };
        let mut numbers = vec![None; board.line_count()];
        let mut diagonals = Vec::new();
        for row in board.rows().filter(|&row| !board.is_filled(row)) {
            for id in board.live_on(row) {
                let mut own = board.lines_of(id);
                for (family, line) in own.iter_mut().enumerate() {
                    let number = *numbers[*line].get_or_insert(leaf.squares_on.len());
                    if number == leaf.squares_on.len() {
                        leaf.squares_on.push(Vec::new());
                        let is_row_or_column = family <= Family::Column as usize;
                        if is_row_or_column {
                            leaf.needed.push(number);
                        } else if board.must_be_used(*line) {
                            diagonals.push(number);
                        }
                    }
                    leaf.squares_on[number].push(leaf.squares.len());
                    *line = number;
                }
                leaf.squares.push(own);
            }
        }
        let fits = |&line: &usize| leaf.squares_on[line].len() <= MAX_SQUARES_PER_LINE;
        require!(
            leaf.needed.len() <= MAX_LINES && leaf.needed.iter().all(fits),
            "an exhaustive leaf is limited to {} rows, and to {MAX_SQUARES_PER_LINE} squares in each row and column",
            MAX_LINES / 2
        );
        diagonals.retain(fits);
        leaf.needed.extend(diagonals);
        leaf.needed.truncate(MAX_LINES);
        Ok(leaf)
    }

    pub fn has_completion(&self) -> bool {
        dispatch!(Level::new(), simd => match self.needed.len().div_ceil(WORDS_PER_VECTOR) {
            0 | 1 => Enumeration::<1>::run(simd, self),
            2 => Enumeration::<2>::run(simd, self),
            3 => Enumeration::<3>::run(simd, self),
            _ => Enumeration::<4>::run(simd, self),
        })
    }

    /// Of lines with equally few squares, the one whose queen strikes out most is best tried first.
    fn needed_by_reach(&self) -> Vec<usize> {
        let reach_of = |id: usize| self.squares[id].map(|line| self.squares_on[line].len());
        let mut needed = self.needed.clone();
        needed.sort_by_cached_key(|&line| {
            let squares = &self.squares_on[line];
            let reach: usize = squares.iter().flat_map(|&id| reach_of(id)).sum();
            std::cmp::Reverse(64 * reach / squares.len())
        });
        needed
    }
}

type Words<const VECTORS: usize> = [[u16; WORDS_PER_VECTOR]; VECTORS];

struct Enumeration<const VECTORS: usize> {
    /// For each square, the bits that a queen there sets.
    effects: Vec<Words<VECTORS>>,
    /// For each word, the square of each bit.
    squares: Vec<[u16; MAX_SQUARES_PER_LINE + 1]>,
}

impl<const VECTORS: usize> Enumeration<VECTORS> {
    #[inline(always)]
    fn run(simd: impl Simd, leaf: &Leaf) -> bool {
        let nothing = [[0; WORDS_PER_VECTOR]; VECTORS];
        let mut start = [[u16::MAX; WORDS_PER_VECTOR]; VECTORS];
        let mut search = Self { effects: vec![nothing; leaf.squares.len()], squares: Vec::new() };
        // For each line, the bits that any queen on it sets.
        let mut of_lines = vec![nothing; leaf.squares_on.len()];
        for (word, line) in leaf.needed_by_reach().into_iter().enumerate() {
            let mut squares = [0; MAX_SQUARES_PER_LINE + 1];
            for (bit, &id) in leaf.squares_on[line].iter().enumerate() {
                squares[bit] = id as u16;
                start.as_flattened_mut()[word] &= !(HAS_QUEEN | 1 << bit);
                for crossing in leaf.squares[id] {
                    of_lines[crossing].as_flattened_mut()[word] |= 1 << bit;
                }
            }
            of_lines[line].as_flattened_mut()[word] |= HAS_QUEEN;
            search.squares.push(squares);
        }
        for (effect, lines) in search.effects.iter_mut().zip(&leaf.squares) {
            for &line in lines {
                *effect = Self::joined(simd, effect, &of_lines[line]);
            }
        }
        search.completes(simd, start)
    }

    #[inline(always)]
    fn completes(&self, simd: impl Simd, start: Words<VECTORS>) -> bool {
        let mut stack = vec![start];
        while let Some(words) = stack.pop() {
            let word = Self::scarcest(simd, &words);
            let bits = words.as_flattened()[word];
            if bits & HAS_QUEEN != 0 {
                return true;
            }
            let mut left = !(bits | HAS_QUEEN);
            while left != 0 {
                let square = self.squares[word][left.trailing_zeros() as usize];
                let next = Self::joined(simd, &words, &self.effects[usize::from(square)]);
                if !Self::has_empty_line(simd, &next) {
                    stack.push(next);
                }
                left &= left - 1;
            }
        }
        false
    }

    #[inline(always)]
    fn joined(simd: impl Simd, words: &Words<VECTORS>, more: &Words<VECTORS>) -> Words<VECTORS> {
        let mut both = *words;
        for (own, &more) in both.iter_mut().zip(more) {
            (u16x32::load_array(simd, *own) | u16x32::load_array(simd, more)).store_array(own);
        }
        both
    }

    #[inline(always)]
    fn has_empty_line(simd: impl Simd, words: &Words<VECTORS>) -> bool {
        let mut is_empty = u16x32::load_array(simd, words[0]).simd_eq(!HAS_QUEEN);
        for &vector in &words[1..] {
            is_empty |= u16x32::load_array(simd, vector).simd_eq(!HAS_QUEEN);
        }
        is_empty.any_true()
    }

    /// The first word with the fewest squares left. It has its queen only if all have.
    #[inline(always)]
    fn scarcest(simd: impl Simd, words: &Words<VECTORS>) -> usize {
        let mut least = u16x32::splat(simd, u16::MAX);
        for (at, &vector) in words.iter().enumerate() {
            let bits = u16x32::load_array(simd, vector);
            let places = u16x32::from_fn(simd, |lane| (at * WORDS_PER_VECTOR + lane) as u16);
            let left = (!(bits | HAS_QUEEN)).count_ones();
            least = least.min((bits & HAS_QUEEN) | (left << 8) | places);
        }
        usize::from(least.reduce_min() & 0xFF)
    }
}
