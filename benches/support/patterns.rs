//! Boards with structure, and contradictions to plant in them. The tests use these too.
//!
//! Each pattern contains a solution by construction, and each contradiction leaves some rows without
//! one. So the right verdict is known at any size, and no solver is asked.

use queens_completion::Instance;
use rand::seq::{IndexedRandom, SliceRandom, index::sample};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// The allowed columns of each row, counted from 0. `None` allows them all.
#[derive(Clone)]
pub struct Board(Vec<Option<Vec<u32>>>);

/// Makes a board of about n rows. The second number says how much room they get, from 3 up.
pub type Pattern = fn(u32, u32, &mut Random) -> Board;

/// The allowed columns of some consecutive rows, which have no solution among themselves.
pub type Contradiction = fn(&mut Random) -> Vec<Vec<u32>>;

pub const PLAIN: [(&str, Pattern); 2] = [("random", scattered), ("empty", empty)];

pub const TUNING: [(&str, Pattern); 6] = [
    ("band", band),
    ("shifts", shifts),
    ("blocks", blocks),
    ("products", products),
    ("parts", parts),
    ("folded band", folded_band),
];

pub const HELD_OUT: [(&str, Pattern); 7] = [
    ("ragged band", ragged_band),
    ("slopes", slopes),
    ("thinned blocks", thinned_blocks),
    ("triple products", triple_products),
    ("banded parts", banded_parts),
    ("folded stripes", folded_stripes),
    ("full parts", full_parts),
];

pub const CONTRADICTIONS: [(&str, Contradiction); 9] = [
    ("two forced queens", |_| vec![vec![0], vec![1]]),
    ("a chain of 40 forced queens", forced_chain),
    ("21 rows in 20 columns", |_| vec![(0..20).collect(); 21]),
    ("15 rows on 14 diagonals", |_| (0..15).map(|row| (row..row + 14).collect()).collect()),
    ("13 rows on 6 columns and 6 diagonals", columns_and_diagonals),
    ("a block of 3", |_| vec![vec![0, 1, 2]; 3]),
    ("a block of 6", block_of_six),
    ("a block of 25", crowded_block),
    ("9 rows in 12 columns", loose_rows),
];

pub fn random(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

impl Board {
    fn of(n: u32, mut columns: impl FnMut(u32) -> Vec<u32>) -> Self {
        Self((0..n).map(|row| Some(columns(row))).collect())
    }

    /// Puts the rows at a random place, and spreads them out by a random factor. That keeps which
    /// squares attack each other. `None` if the board is too small.
    pub fn planted(mut self, rows: &[Vec<u32>], rng: &mut Random) -> Option<Self> {
        let n = self.0.len() as u32;
        let span = rows.iter().flatten().copied().fold(rows.len() as u32 - 1, u32::max).max(1);
        let widest = Some((n - 1) / span).filter(|&widest| widest > 0)?;
        let stride = if rng.random() { 1 } else { rng.random_range(1..=widest) };
        let [top, left] = [(); 2].map(|()| rng.random_range(0..n - span * stride));
        for (row, columns) in (0..).zip(rows) {
            let columns = columns.iter().map(|column| left + column * stride);
            self.0[(top + row * stride) as usize] = Some(columns.collect());
        }
        Some(self)
    }

    pub fn instance(&self, is_transposed: bool) -> Instance {
        let n = self.0.len() as u32;
        let square = |row: u32, column: u32| {
            if is_transposed { (column + 1, row + 1) } else { (row + 1, column + 1) }
        };
        let listed =
            || (0..).zip(&self.0).filter_map(|(row, columns)| Some((row, columns.as_ref()?)));
        let board = Instance::new(n).unwrap();
        if self.0.iter().all(Option::is_some) {
            let allowed =
                listed().flat_map(|(row, own)| own.iter().map(move |&column| square(row, column)));
            return board.with_allowed(allowed).unwrap();
        }
        let blocked = listed().flat_map(|(row, own)| {
            (0..n).filter(|column| !own.contains(column)).map(move |column| square(row, column))
        });
        board.with_blocked(blocked).unwrap()
    }
}

/// The least size from n on that 2, 3, 5 and 7 do not divide. There, row i may take column a i + s
/// (mod n) for any s and for each slope a from 2 to 9.
fn modular_size(n: u32) -> u32 {
    (n..).find(|size| [2, 3, 5, 7].iter().all(|prime| size % prime != 0)).unwrap()
}

/// The least prime from 5 and from n on. There, every slope from 2 to n - 2 gives solutions.
fn prime(n: u32) -> u32 {
    (n.max(5)..).find(|size| (2..*size).all(|factor| size % factor != 0)).unwrap()
}

/// A random slope and shift, as the column of each row.
fn modular_solution(prime: u32, rng: &mut Random) -> Vec<u32> {
    let (slope, shift) = (rng.random_range(2..prime - 1), rng.random_range(0..prime));
    (0..prime).map(|row| (slope * row + shift) % prime).collect()
}

/// `own` and some others, so that there are about `room` in all.
fn hidden(own: u32, among: u32, room: u32, rng: &mut Random) -> Vec<u32> {
    (1..room).map(|_| rng.random_range(0..among)).chain([own]).collect()
}

fn empty(n: u32, _: u32, _: &mut Random) -> Board {
    Board(vec![None; n as usize])
}

fn scattered(n: u32, room: u32, rng: &mut Random) -> Board {
    let n = modular_size(n);
    Board::of(n, |row| hidden(2 * row % n, n, room, rng))
}

fn band(n: u32, room: u32, _: &mut Random) -> Board {
    let n = modular_size(n);
    Board::of(n, |row| (0..room).map(|shift| (2 * row + shift) % n).collect())
}

/// A steeper band that lacks a third of its squares.
fn ragged_band(n: u32, room: u32, rng: &mut Random) -> Board {
    let n = modular_size(n);
    let kept = rng.random_range(0..room);
    Board::of(n, |row| {
        let shifts = (0..room).filter(|&shift| shift == kept || rng.random_ratio(2, 3));
        shifts.map(|shift| (3 * row + shift) % n).collect()
    })
}

/// Columns at these distances from the solution "odd columns, then even ones". Its n is a multiple of 6,
/// so no solution is modular.
fn folded(n: u32, distances: &[i32]) -> Board {
    let n = n.next_multiple_of(6);
    Board::of(n, |row| {
        let own = if row < n / 2 { 2 * row + 1 } else { 2 * row - n };
        let columns = distances.iter().filter_map(|&distance| own.checked_add_signed(distance));
        columns.filter(|&column| column < n).collect()
    })
}

fn folded_band(n: u32, room: u32, _: &mut Random) -> Board {
    folded(n, &(0..room as i32).collect::<Vec<_>>())
}

fn folded_stripes(n: u32, room: u32, rng: &mut Random) -> Board {
    let distances = (1..room).map(|_| rng.random_range(-3 * room as i32..=3 * room as i32));
    folded(n, &distances.chain([0]).collect::<Vec<_>>())
}

fn shifts(n: u32, room: u32, rng: &mut Random) -> Board {
    let n = modular_size(n);
    let shifts = hidden(0, n, room, rng);
    Board::of(n, |row| shifts.iter().map(|shift| (2 * row + shift) % n).collect())
}

/// Shifts of two different slopes.
fn slopes(n: u32, room: u32, rng: &mut Random) -> Board {
    let n = modular_size(n);
    let lines: Vec<_> = (0..room).map(|at| (3 + at % 2, rng.random_range(0..n))).collect();
    Board::of(n, |row| lines.iter().map(|(slope, shift)| (slope * row + shift) % n).collect())
}

/// Each queen of a solution becomes a block. They are completed by giving each the same modular solution.
fn of_blocks(n: u32, side: u32, mut inside: impl FnMut(u32) -> Vec<u32>) -> Board {
    let count = modular_size(n / side + 1);
    Board::of(count * side, |row| {
        let left = 2 * (row / side) % count * side;
        inside(row % side).into_iter().map(|column| left + column).collect()
    })
}

fn blocks(n: u32, room: u32, _: &mut Random) -> Board {
    let side = prime(room);
    of_blocks(n, side, |_| (0..side).collect())
}

fn thinned_blocks(n: u32, room: u32, rng: &mut Random) -> Board {
    let side = prime(2 * room);
    let kept = modular_solution(side, rng);
    of_blocks(n, side, |row| hidden(kept[row as usize], side, room, rng))
}

/// The squares of several solutions, each a product of modular solutions of these sizes.
fn union_of_products(sizes: &[u32], room: u32, rng: &mut Random) -> Board {
    let mut product = || {
        sizes.iter().fold(vec![0], |outer: Vec<u32>, &size| {
            let inner = modular_solution(size, rng);
            outer.iter().flat_map(|block| inner.iter().map(move |own| block * size + own)).collect()
        })
    };
    let solutions: Vec<_> = (0..room).map(|_| product()).collect();
    Board::of(sizes.iter().product(), |row| solutions.iter().map(|own| own[row as usize]).collect())
}

fn products(n: u32, room: u32, rng: &mut Random) -> Board {
    union_of_products(&[prime(n / 11), 11], room, rng)
}

fn triple_products(n: u32, room: u32, rng: &mut Random) -> Board {
    union_of_products(&[5, prime(n / 35), 7], room, rng)
}

/// Part t has the rows t and the columns 2t, modulo the number of parts. No two parts share a line.
fn of_parts(n: u32, side: u32, mut part: impl FnMut() -> Board) -> Board {
    let count = modular_size(n / side + 1);
    let parts: Vec<_> = (0..count).map(|_| part()).collect();
    Board::of(count * side, |row| {
        let own = parts[(row % count) as usize].0[(row / count) as usize].iter().flatten();
        own.map(|column| column * count + 2 * row % count).collect()
    })
}

fn parts(n: u32, room: u32, rng: &mut Random) -> Board {
    let side = prime(3 * room);
    of_parts(n, side, || {
        let kept = modular_solution(side, rng);
        Board::of(side, |row| hidden(kept[row as usize], side, room, rng))
    })
}

/// Empty boards of an even size, which have no modular solution.
fn full_parts(n: u32, room: u32, _: &mut Random) -> Board {
    let side = (room + 1).next_multiple_of(2);
    of_parts(n, side, || Board::of(side, |_| (0..side).collect()))
}

fn banded_parts(n: u32, room: u32, rng: &mut Random) -> Board {
    let side = modular_size(10 * room);
    of_parts(n, side, || ragged_band(side, room, rng))
}

/// Each queen takes one of the two columns of the next row, and the last row has only hers.
fn forced_chain(_: &mut Random) -> Vec<Vec<u32>> {
    let mut rows: Vec<_> = (0..40u32).map(|row| vec![2 * row.saturating_sub(1), 2 * row]).collect();
    rows.push(vec![2 * 39, 2 * 39 + 1]);
    rows
}

/// Twelve lines hold at most twelve queens, but no one family of lines shows it.
fn columns_and_diagonals(rng: &mut Random) -> Vec<Vec<u32>> {
    let [columns, diagonals] = [(); 2].map(|()| sample(rng, 30, 6).into_vec());
    let squares = |row| diagonals.iter().map(move |left| left + row).chain(columns.clone());
    (0..13).map(|row| squares(row).map(|column| column as u32).collect()).collect()
}

/// The four solutions of the 6 x 6 board start in these columns of the first row.
fn block_of_six(_: &mut Random) -> Vec<Vec<u32>> {
    let mut rows = vec![(0..6).collect::<Vec<_>>(); 6];
    rows[0].retain(|column| ![1, 2, 3, 4].contains(column));
    rows
}

/// The squares of a 25 x 25 board with an even sum. Its queens would need all 25 even diagonals of
/// each direction, and those lie too far out: the squared offsets of any solution add up to half as much.
fn crowded_block(_: &mut Random) -> Vec<Vec<u32>> {
    (0..25).map(|row| (row % 2..25).step_by(2).collect()).collect()
}

/// Random rows that plain backtracking cannot fill. Columns are left over, so counting does not help.
fn loose_rows(rng: &mut Random) -> Vec<Vec<u32>> {
    let columns: Vec<_> = (0..12).collect();
    loop {
        let mut rows: Vec<Vec<_>> =
            (0..9).map(|_| columns.choose_multiple(rng, 3).copied().collect()).collect();
        rows.shuffle(rng);
        if !can_fill(&rows, &mut Vec::new()) {
            return rows;
        }
    }
}

/// Whether each of these rows can get a queen, below those of `above`.
pub fn can_fill(rows: &[Vec<u32>], above: &mut Vec<u32>) -> bool {
    let Some(columns) = rows.get(above.len()) else { return true };
    columns.iter().any(|&column| {
        let is_safe = |(gap, &other): (u32, &u32)| ![0, gap].contains(&column.abs_diff(other));
        if !(1..).zip(above.iter().rev()).all(is_safe) {
            return false;
        }
        above.push(column);
        let is_filled = can_fill(rows, above);
        above.pop();
        is_filled
    })
}
