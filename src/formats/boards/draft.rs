//! An instance as a record wrote it, before its numbers are put on the board.

use super::{Format, Hints, Origin, Parsed, Place};
use crate::formats::Flag;
use nqc_engine::board::{Instance, Residual, Square};

/// What the two numbers of an entry mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Queen,
    Blocked,
    Allowed,
    /// A queen found in a picture, where no base applies.
    DrawnQueen,
    DrawnBlocked,
    /// A queen as rank from the bottom and file.
    ChessQueen,
    /// A queen whose row is its place in a vector.
    VectorQueen,
    Diagonal,
    AntiDiagonal,
    /// An entry of CSPLib's `init`.
    ListedQueen,
    /// The number and kind in CSPLib's `diags`.
    ListedDiagonal,
}

#[derive(Clone)]
pub struct Entry {
    pub at: Place,
    pub meaning: Meaning,
    pub numbers: [i64; 2],
}

/// A title or a comment.
#[derive(Clone)]
pub struct Remark {
    pub at: Place,
    pub text: String,
    pub position: Position,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    /// The first line of prose.
    First,
    Above,
    /// Below the data, or below the size, where a list would start.
    Below,
    Comment,
}

/// What a reading takes for granted, because the data does not say. No remark may contradict it.
#[derive(Clone, Copy, Default)]
pub struct Assumptions {
    /// A vector is as long as the board is wide.
    pub size: bool,
    /// The squares are queens.
    pub role: bool,
    /// A pair has its row first.
    pub order: bool,
    /// These numbers are a board at all. If its queens attack each other, they seldom are.
    pub shape: bool,
}

#[derive(Clone, Default)]
pub struct Draft {
    /// Its `base` and `format` change if the record states them.
    pub hints: Hints,
    pub size: Option<(Place, i64)>,
    /// The size is a number alone on a line, which may as well count the lines below it.
    pub is_size_bare: bool,
    pub entries: Vec<Entry>,
    /// An empty list of allowed squares has no entries, and forbids everything.
    pub lists_allowed: bool,
    pub language: Option<Format>,
    pub shape: Option<Format>,
    pub assumes: Assumptions,
    /// A model's array has the index 0, so its columns may count from 0 too.
    pub is_indexed_from_0: bool,
    /// The record cannot be a part of a larger board, as a row of a grid or a single square can.
    pub stands_alone: bool,
    /// An evidence file always counts from 1.
    pub is_evidence: bool,
    pub remarks: Vec<Remark>,
    /// Reads a board that stands in a string. A string in that string has none.
    pub read_string: Option<fn(&str, &mut Self) -> Parsed<()>>,
}

impl Draft {
    /// The size that the record or the user has given so far.
    pub fn known_n(&self) -> Option<u64> {
        self.size.map(|(_, n)| n.unsigned_abs()).or(self.hints.n)
    }

    /// The shape that the user or a key has chosen.
    pub fn chosen(&self) -> Option<Format> {
        self.hints.format.filter(|format| format.is_shape())
    }

    pub fn set_n(&mut self, at: Place, n: i64) -> Parsed<()> {
        let Some((_, other)) = self.size.replace((at, n)).filter(|own| own.1 != n) else {
            return Ok(());
        };
        at.refuse(format!("this makes n = {n}, but the file also says {other}; a board is square"))
    }

    pub fn set_base(&mut self, at: Place, base: u8) -> Parsed<()> {
        if self.hints.base.replace(base).is_some_and(|other| other != base) {
            return at
                .refuse(format!("`base` differs from {}", self.hints.set(Flag::Base, 1 - base)));
        }
        Ok(())
    }

    pub fn add(&mut self, at: Place, meaning: Meaning, numbers: [i64; 2]) {
        self.entries.push(Entry { at, meaning, numbers });
    }

    pub fn origin(&self) -> Origin {
        let format =
            self.shape.or(self.language).or(self.hints.format).unwrap_or(Format::Coordinates);
        Origin { format, container: self.language.filter(|&language| language != format) }
    }

    pub fn board(&self) -> Parsed<Instance> {
        let (flag, at) = (self.hints.interface.name(Flag::Size), self.size.unwrap_or_default().0);
        let n = match (self.size.map(|(_, n)| n), self.hints.n) {
            (Some(n @ ..0), _) => return at.refuse(format!("n = {n} is negative")),
            (Some(n), Some(given)) if n as u64 != given => {
                return at.refuse(format!("this makes n = {n}, but {flag} says {given}"));
            }
            _ => self.known_n().ok_or_else(|| {
                at.fault(format!(
                    "the size n is missing; give it with {flag}, or as a line `n = 8`"
                ))
            })?,
        };
        let board = Instance::of_size(n).map_err(|why| at.fault(why.to_string()))?;
        self.filled(board.clone(), self.hints.base).map_err(|mut fault| {
            // Advice that only moves the fault to the other edge would go round in a circle. A diagonal
            // that is off the board is more likely numbered in another way.
            let fits = |&base: &u8| self.filled(board.clone(), Some(base)).is_ok();
            if let Some(base) = (0..=1).find(fits).filter(|_| !fault.cause.starts_with("diagonal"))
            {
                let pass = self.hints.pass(Flag::Base, base);
                fault.cause += &format!("; {pass} if this input counts from {base}");
            }
            fault
        })
    }

    fn filled(&self, mut board: Instance, base: Option<u8>) -> Parsed<Instance> {
        let (n, wanted, mut listed) = (board.n(), self.hints.diagonals, 0);
        let [mut queens, mut blocked, mut allowed] = [const { Vec::new() }; 3];
        let [mut diagonals, mut anti_diagonals] = [const { Vec::new() }; 2];
        for entry in &self.entries {
            let base = entry.usual_base().map_or(1, |usual| base.unwrap_or(usual));
            listed += usize::from(entry.meaning == Meaning::ListedDiagonal);
            match (entry.meaning, entry.numbers[1]) {
                (Meaning::ListedDiagonal, _) if wanted.is_some_and(|wanted| listed > wanted) => {}
                (Meaning::Blocked | Meaning::DrawnBlocked, _) => {
                    blocked.push(entry.square(n, base)?)
                }
                (Meaning::Allowed, _) => allowed.push(entry.square(n, base)?),
                (Meaning::Diagonal, _) => diagonals.push(entry.diagonal(n, base)?),
                (Meaning::AntiDiagonal, _) => anti_diagonals.push(entry.diagonal(n, base)?),
                (Meaning::ListedDiagonal, 0) => diagonals.push(2 * n - entry.diagonal(n, base)?),
                (Meaning::ListedDiagonal, 1) => anti_diagonals.push(entry.diagonal(n, base)?),
                (Meaning::ListedDiagonal, _) => {
                    return entry.at.refuse("a diagonal's kind is 0 or 1");
                }
                _ => queens.push(entry.square(n, base)?),
            }
        }
        if let Some(wanted) = wanted.filter(|&wanted| wanted > listed) {
            let flag = self.hints.set(Flag::Diagonals, wanted);
            return Place::NOWHERE
                .refuse(format!("{flag} is too many: there are {listed} in `diags`"));
        }
        const CHECKED: &str = "each entry was found to be on the board";
        if self.lists_allowed {
            board = board.with_allowed(allowed).expect(CHECKED);
        }
        board = board.with_queens(queens).and_then(|own| own.with_blocked(blocked)).expect(CHECKED);
        board = board.with_excluded_diagonals(diagonals).expect(CHECKED);
        Ok(board.with_excluded_anti_diagonals(anti_diagonals).expect(CHECKED))
    }
}

/// A number counted from `base`, as one from 1 to `count`.
fn counted_from_1(number: i64, base: u8, count: u32) -> Option<u32> {
    let number = u32::try_from(number).ok()?.checked_add(1 - u32::from(base))?;
    (1..=count).contains(&number).then_some(number)
}

impl Entry {
    /// What its numbers count from unless that is stated, if they have a base.
    pub fn usual_base(&self) -> Option<u8> {
        match self.meaning {
            Meaning::DrawnQueen | Meaning::DrawnBlocked | Meaning::ChessQueen => None,
            Meaning::ListedQueen | Meaning::ListedDiagonal => Some(0),
            _ => Some(1),
        }
    }

    fn square(&self, n: u32, base: u8) -> Parsed<Square> {
        let ([i, j], is_chess) = (self.numbers, self.meaning == Meaning::ChessQueen);
        let row_base = if self.meaning == Meaning::VectorQueen { 1 } else { base };
        let what = match (counted_from_1(i, row_base, n), counted_from_1(j, base, n)) {
            (Some(rank), Some(file)) if is_chess => return Ok(Square::new(n + 1 - rank, file)),
            (Some(row), Some(column)) => return Ok(Square::new(row, column)),
            _ if is_chess => format!("{}{i}", char::from(b'a' - 1 + j as u8)),
            (None, _) => format!("the row of ({i}, {j})"),
            _ => format!("the column of ({i}, {j})"),
        };
        let last = n + u32::from(base) - 1;
        self.at.refuse(format!("{what} is off the board, which counts from {base} to {last}"))
    }

    fn diagonal(&self, n: u32, base: u8) -> Parsed<u32> {
        let lines = match (self.meaning, base) {
            (Meaning::ListedDiagonal, 0) => "[i - j + n - 1, 0] and [i + j, 1]",
            (Meaning::ListedDiagonal, _) => "[i - j + n, 0] and [i + j - 1, 1]",
            (_, 0) => "diagonal j - i + n - 1 and anti-diagonal i + j",
            _ => "diagonal j - i + n and anti-diagonal i + j - 1",
        };
        counted_from_1(self.numbers[0], base, 2 * n - 1).ok_or_else(|| {
            let (number, last) = (self.numbers[0], 2 * n + u32::from(base) - 2);
            let numbering = format!("square (i, j) is on {lines}, from {base} to {last}");
            self.at.fault(format!("diagonal {number} is off the board: {numbering}"))
        })
    }
}

/// Whether no two of these queens attack each other, which other numbers seldom achieve by chance.
pub fn is_peaceful(n: u32, queens: &[Square]) -> bool {
    queens.len() < 2 || Residual::new(&Instance::placement(n, queens.to_vec())).is_ok()
}
