//! What stands for a queen, an empty square and a blocked one.

use super::quoted;
use super::scanner::cleaned;
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Queen,
    Empty,
    Blocked,
}

impl Cell {
    pub fn of(symbol: char) -> Option<Self> {
        match symbol {
            '.' | '_' | '-' | '0' | '·' | '⋅' => Some(Self::Empty),
            'Q' | 'q' | '♛' | '♕' | '1' => Some(Self::Queen),
            'x' | 'X' | '#' => Some(Self::Blocked),
            _ => None,
        }
    }
}

pub fn is_wall(symbol: char) -> bool {
    symbol == '|' || ('\u{2500}'..='\u{257f}').contains(&symbol)
}

/// What may stand between the squares of a row.
pub fn is_spacing(symbol: char) -> bool {
    matches!(symbol, ',' | ';' | '"' | '[' | ']') || symbol.is_whitespace() || is_wall(symbol)
}

/// The user's own symbols, longest first. They win over the usual ones.
#[derive(Clone, Debug, Default)]
pub(crate) struct Symbols(Arc<[(String, Cell)]>);

impl Symbols {
    /// Those for a queen, an empty square and a blocked one.
    pub fn new(lists: [&[String]; 3]) -> Result<Self, String> {
        let mut table: Vec<(String, Cell)> = Vec::new();
        for (symbols, cell) in lists.into_iter().zip([Cell::Queen, Cell::Empty, Cell::Blocked]) {
            for symbol in symbols.iter().map(|symbol| cleaned(symbol).into_owned()) {
                if symbol.is_empty() || symbol.contains(char::is_whitespace) {
                    return Err("a symbol cannot be blank; blank cells are empty anyway".into());
                } else if table.iter().any(|(other, own)| *other == symbol && *own != cell) {
                    return Err(format!("the symbol {} is given two meanings", quoted(&symbol)));
                }
                table.push((symbol, cell));
            }
        }
        table.sort_by_key(|(symbol, _)| std::cmp::Reverse(symbol.len()));
        Ok(Self(table.into()))
    }

    pub fn are_given(&self) -> bool {
        !self.0.is_empty()
    }

    pub fn names(&self, cell: Cell) -> bool {
        self.0.iter().any(|(_, meaning)| *meaning == cell)
    }

    /// The symbol that the text starts with.
    pub fn first_in(&self, text: &str) -> Option<&(String, Cell)> {
        self.0.iter().find(|(symbol, _)| text.starts_with(symbol))
    }

    pub fn is_empty_symbol(&self, text: &str) -> bool {
        self.0.iter().any(|(symbol, cell)| symbol == text && *cell == Cell::Empty)
    }

    /// The text in the usual symbols.
    pub fn translated<'a>(&self, mut text: &'a str) -> Cow<'a, str> {
        if !self.are_given() {
            return text.into();
        }
        let mut usual = String::with_capacity(text.len());
        while let Some(first) = text.chars().next() {
            let own = self.first_in(text);
            usual.push(own.map_or(first, |(_, cell)| ['Q', '.', 'x'][*cell as usize]));
            text = &text[own.map_or(first.len_utf8(), |(symbol, _)| symbol.len())..];
        }
        usual.into()
    }

    /// Whether the line looks like a row, in which `#` is a blocked square and starts no comment.
    pub fn draws_row(&self, line: &str) -> bool {
        let line = self.translated(line);
        let inside_labels = line.trim_matches(|at: char| at.is_ascii_digit() || is_spacing(at));
        let mut cells = inside_labels.chars().filter(|&symbol| !is_spacing(symbol));
        let has_only_hashes = || line.chars().all(|symbol| symbol == '#' || is_spacing(symbol));
        !line.contains("#[")
            && cells.clone().all(|symbol| Cell::of(symbol).is_some())
            && (cells.any(|symbol| !"#01".contains(symbol)) || has_only_hashes())
    }
}
