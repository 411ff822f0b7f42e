//! From a record's data to its values.
//!
//! `values` and `brackets` parse what JSON, Python, MiniZinc, Essence, R and MATLAB share. `lines` and
//! `statements` put such values in rows, or give them names. `facts`, `fen` and `table` have no nested values,
//! and fill the draft themselves.

mod brackets;
pub mod facts;
pub mod fen;
mod lines;
pub mod markup;
mod statements;
pub mod table;
mod values;

pub use lines::row_index;

use super::{Field, Format, Hints, Layout, Node, Scanner, Spacing, Value};

const INDICES: &str = "the indices must count up from 0 or 1, as far as the board is wide";

pub struct Parser<'a> {
    pub scanner: Scanner<'a>,
    hints: &'a Hints,
    /// The first that a token has shown. Values without such a token are JSON.
    pub language: Option<Format>,
    pub is_indexed_from_0: bool,
    /// The statements so far, if the values have names.
    statements: Option<Vec<Field<'a>>>,
    /// The items of all lists that are open, so that a pair needs no list of its own.
    items: Vec<Node<'a>>,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(scanner: Scanner<'a>, hints: &'a Hints) -> Self {
        let language = hints.format.filter(|own| matches!(own, Format::Minizinc | Format::Essence));
        let (statements, items) = (None, Vec::new());
        Self { scanner, hints, language, is_indexed_from_0: false, statements, items, depth: 0 }
    }

    fn note(&mut self, is_shown: bool, language: Format) {
        self.language = self.language.or(is_shown.then_some(language));
    }

    /// The items from `start` on, as a list.
    fn close(&mut self, start: usize, layout: Layout, spacing: Spacing) -> Value<'a> {
        if let [first, second] = &self.items[start..]
            && let (&Value::Number(first), &Value::Number(second)) = (&first.value, &second.value)
        {
            self.items.truncate(start);
            return Value::Pair([first, second]);
        }
        Value::List(self.items.split_off(start), layout, spacing)
    }
}

/// Follows the separators between the items of a list.
#[derive(Default)]
struct Separators {
    first_two: [Option<char>; 2],
    count: usize,
    is_uneven: bool,
}

impl Separators {
    fn note(&mut self, separator: char) {
        self.is_uneven |= *self.first_two[self.count % 2].get_or_insert(separator) != separator;
        self.count += 1;
    }

    fn spacing(&self) -> Spacing {
        let is_even = self.count < 2 || self.first_two[0] == self.first_two[1];
        match (self.is_uneven, is_even) {
            (false, true) => Spacing::Even,
            (false, false) if self.count % 2 == 1 => Spacing::Paired,
            _ => Spacing::Uneven,
        }
    }
}

fn in_rows<'a>(cells: &[Node<'a>], side: usize) -> Value<'a> {
    Value::list(cells.chunks(side).map(|row| Value::list(row.to_vec()).at(row[0].at)).collect())
}
