//! An instance as a file wrote it, before its numbers are put on the board.

use super::fault::{Fault, Parsed, Place};
use super::{Format, Hints, Origin, Reading};
use crate::formats::{Interface, Setting};
use nqc_engine::board::{Instance, InstanceError, Square};
use std::collections::HashSet;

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
    /// CSPLib's number and kind.
    ListedDiagonal,
}

struct Entry {
    at: Place,
    meaning: Meaning,
    numbers: [i64; 2],
    /// The base that the format documents.
    base: u8,
}

#[derive(Default)]
pub struct Draft {
    pub n: Option<(Place, i64)>,
    entries: Vec<Entry>,
    /// Boards that the file holds in another format, such as a grid under a JSON key.
    parts: Vec<Reading>,
    /// An empty list of allowed squares has no entries, and forbids everything.
    pub lists_allowed: bool,
}

#[derive(Default)]
struct Contents {
    queens: Vec<Square>,
    blocked: Vec<Square>,
    allowed: Option<Vec<Square>>,
    diagonals: Vec<u32>,
    anti_diagonals: Vec<u32>,
}

impl Draft {
    pub fn of_size(n: Option<(Place, i64)>) -> Self {
        Self { n, ..Self::default() }
    }

    pub fn n(&self) -> Option<i64> {
        self.n.map(|(_, n)| n)
    }

    pub fn set_n(&mut self, at: Place, n: i64) -> Parsed<()> {
        match self.n.replace((at, n)) {
            Some((_, other)) if other != n => {
                let cause = format!("this makes n = {n}, but the file also says n = {other}");
                Err(Fault::certain(at, cause + "; a board is square"))
            }
            _ => Ok(()),
        }
    }

    /// Whether the first pair is n and the number of the others, and is out of their order.
    pub fn may_start_with_size_and_count(&self, hints: &Hints) -> bool {
        let [first, rest @ ..] = &self.entries[..] else { return false };
        first.meaning == Meaning::Queen
            && hints.n.is_some_and(|n| first.numbers == [n as i64, rest.len() as i64])
            && rest.len() > 1
            && rest.is_sorted_by_key(|entry| entry.numbers)
    }

    /// The size that the file or the user has given so far.
    pub fn known_n(&self, hints: &Hints) -> Option<u64> {
        self.n().map(i64::unsigned_abs).or(hints.n)
    }

    pub fn hints_for_part(&self, hints: &Hints) -> Hints {
        Hints { n: self.known_n(hints), diagonals: None, ..hints.clone() }
    }

    /// Adds an entry that counts from 1.
    #[inline]
    pub fn add(&mut self, at: Place, meaning: Meaning, numbers: [i64; 2]) {
        self.add_counting_from(1, at, meaning, numbers);
    }

    #[inline]
    pub fn add_counting_from(&mut self, base: u8, at: Place, meaning: Meaning, numbers: [i64; 2]) {
        self.entries.push(Entry { at, meaning, numbers, base });
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn repeats_a_row(&self) -> bool {
        let mut rows = HashSet::new();
        self.entries
            .iter()
            .any(|entry| entry.meaning == Meaning::Queen && !rows.insert(entry.numbers[0]))
    }

    pub fn has_queens(&self) -> bool {
        self.entries
            .iter()
            .any(|entry| matches!(entry.meaning, Meaning::Queen | Meaning::ChessQueen))
    }

    pub fn is_all(&self, meaning: Meaning) -> bool {
        !self.entries.is_empty() && self.entries.iter().all(|entry| entry.meaning == meaning)
    }

    pub fn include(&mut self, at: Place, part: Reading) -> Parsed<()> {
        self.set_n(at, part.instance.n().into())?;
        self.parts.push(part);
        Ok(())
    }

    pub fn finish(mut self, format: Format, hints: &Hints) -> Parsed<Reading> {
        let board = self.empty_board(hints)?;
        if let Some(wanted) = hints.diagonals {
            self.keep_first_diagonals(wanted, hints.interface)?;
        }
        let contents = self.contents(board.n(), hints.base).map_err(|mut fault| {
            // Advice that only moves the fault to the other edge would go round in a circle.
            if let Some(base) = (0..=1).find(|&base| self.contents(board.n(), Some(base)).is_ok()) {
                let pass = hints.interface.pass(Setting::Base, base);
                fault.cause += &format!("; {pass} if this input counts from {base}");
            }
            fault
        })?;
        let mut reading = Reading::new(contents.on(board).map_err(refused)?, format);
        for part in self.parts {
            reading.instance = reading.instance.joined(&part.instance);
            reading.origin = Origin { format: part.origin.format, container: Some(format) };
            reading.stands_alone |= part.stands_alone;
            reading.ignores_base = part.ignores_base && self.entries.is_empty();
            reading.warnings.extend(part.warnings);
        }
        Ok(reading)
    }

    fn contents(&self, n: u32, base: Option<u8>) -> Parsed<Contents> {
        let mut contents =
            Contents { allowed: self.lists_allowed.then(Vec::new), ..Contents::default() };
        self.entries.iter().try_for_each(|entry| entry.put(&mut contents, n, base))?;
        Ok(contents)
    }

    fn empty_board(&self, hints: &Hints) -> Parsed<Instance> {
        let setting = hints.interface.name(Setting::Size);
        let cause = match (self.n(), hints.n) {
            (None, None) => format!(
                "the board size n is missing; give it in the file (`n = 8` above a list of squares) or with {setting}"
            ),
            (Some(n @ ..0), _) => format!("n = {n} is negative"),
            (Some(n), Some(flag)) if n as u64 != flag => {
                format!("this makes n = {n}, but {setting} says {flag}")
            }
            _ => match Instance::of_size(self.known_n(hints).unwrap_or_default()) {
                Ok(board) => return Ok(board),
                Err(error) => error.to_string(),
            },
        };
        Err(Fault::certain(self.n.map_or(Place::NOWHERE, |(at, _)| at), cause))
    }

    fn keep_first_diagonals(&mut self, wanted: usize, interface: Interface) -> Parsed<()> {
        let mut listed = 0;
        self.entries.retain(|entry| {
            listed += usize::from(entry.meaning == Meaning::ListedDiagonal);
            entry.meaning != Meaning::ListedDiagonal || listed <= wanted
        });
        if wanted > listed {
            let setting = interface.name(Setting::Diagonals);
            let cause = format!(
                "{setting} asks for {wanted} entries of a `diags` list, but there are {listed}"
            );
            return Err(Fault::certain(Place::NOWHERE, cause));
        }
        Ok(())
    }
}

fn refused(error: InstanceError) -> Fault {
    Fault::certain(Place::NOWHERE, error.to_string())
}

impl Contents {
    fn on(self, mut board: Instance) -> Result<Instance, InstanceError> {
        if let Some(allowed) = self.allowed {
            board = board.with_allowed(allowed)?;
        }
        board
            .with_queens(self.queens)?
            .with_blocked(self.blocked)?
            .with_excluded_diagonals(self.diagonals)?
            .with_excluded_anti_diagonals(self.anti_diagonals)
    }
}

impl Entry {
    fn put(&self, contents: &mut Contents, n: u32, base: Option<u8>) -> Parsed<()> {
        let ([first, second], base) = (self.numbers, base.unwrap_or(self.base));
        // A number counted from `base`, as one in `1..=count`.
        let place = |number: i64, base: u8, count: u32, part: &str| {
            let (low, high) = (i64::from(base), i64::from(base) + i64::from(count) - 1);
            let what = match part {
                _ if (low..=high).contains(&number) => return Ok((number - low) as u32 + 1),
                "diagonal" => format!("diagonal {first}"),
                _ => format!("the {part} of ({first}, {second})"),
            };
            let cause = format!("{what} is off the board, which counts from {low} to {high}");
            Err(Fault::certain(self.at, cause))
        };
        let square = |row_base, column_base| -> Parsed<Square> {
            Ok(Square::new(
                place(first, row_base, n, "row")?,
                place(second, column_base, n, "column")?,
            ))
        };
        let diagonal = || place(first, base, 2 * n - 1, "diagonal");
        match (self.meaning, second) {
            (Meaning::Queen, _) => contents.queens.push(square(base, base)?),
            (Meaning::Blocked, _) => contents.blocked.push(square(base, base)?),
            (Meaning::Allowed, _) => {
                contents.allowed.get_or_insert_default().push(square(base, base)?)
            }
            (Meaning::DrawnQueen, _) => contents.queens.push(square(1, 1)?),
            (Meaning::DrawnBlocked, _) => contents.blocked.push(square(1, 1)?),
            (Meaning::VectorQueen, _) => contents.queens.push(square(1, base)?),
            (Meaning::ChessQueen, _) => contents.queens.push(self.chess_square(n)?),
            (Meaning::Diagonal, _) => contents.diagonals.push(diagonal()?),
            (Meaning::ListedDiagonal, 0) => contents.diagonals.push(2 * n - diagonal()?),
            (Meaning::AntiDiagonal, _) | (Meaning::ListedDiagonal, 1) => {
                contents.anti_diagonals.push(diagonal()?)
            }
            (Meaning::ListedDiagonal, kind) => {
                let cause = format!("a diagonal's kind is 0 or 1, not {kind}");
                return Err(Fault::certain(self.at, cause));
            }
        }
        Ok(())
    }

    fn chess_square(&self, n: u32) -> Parsed<Square> {
        let [rank, file] = self.numbers;
        if (1..=i64::from(n)).contains(&rank) && file <= i64::from(n) {
            return Ok(Square::new(n + 1 - rank as u32, file as u32));
        }
        let letter = char::from(b'a' - 1 + file as u8);
        Err(Fault::certain(self.at, format!("{letter}{rank} is off the {n} x {n} board")))
    }
}
