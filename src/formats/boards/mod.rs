//! Instances as people and their tools write them. Each format has a file with its grammar, its
//! comments and its writer. `recognise` asks the grammars, and `stream` cuts a file into its boards.

mod asp;
mod caption;
mod chess;
mod choice;
mod content;
mod coordinates;
mod data;
mod draft;
mod essence;
mod fault;
mod fen;
mod grid;
mod json;
mod layout;
mod minizinc;
mod names;
mod notation;
mod npy;
mod plan;
mod prose;
mod python;
mod recognise;
mod review;
mod stream;
mod syntax;
mod table;
mod vector;
mod window;
mod write;

pub(crate) use grid::{Symbols, grid_rows};
pub(crate) use json::Object as JsonObject;
pub(crate) use recognise::read_queens;
pub(crate) use stream::{Piece, Pieces};
pub(crate) use write::write_instance;

use crate::formats::Interface;
use clap::ValueEnum;
use nqc_engine::board::{Instance, Residual};
use std::fmt;

/// A way to write an instance down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// {"n": 8, "queens": [[5, 2]]}, a board as a list or a string, or an evidence file
    Json,
    /// A picture: Q for a queen, . for empty, x for blocked
    Grid,
    /// Pairs of row and column
    #[value(alias = "csv")]
    Coordinates,
    /// Squares such as b4
    Chess,
    /// The board field of a FEN
    Fen,
    /// One column per row, with _ for a gap
    Vector,
    /// The CSPLib parameter files: init, blocks or diags
    #[value(alias = "param", alias = "csplib")]
    Essence,
    /// n, m, row and col, for blocked squares
    #[value(alias = "dzn")]
    Minizinc,
    /// board(N). queen(R,C). block(R,C).
    Asp,
    /// What Python and numpy print
    #[value(alias = "py")]
    Python,
    /// numpy's binary arrays
    Npy,
}

impl Format {
    fn lists_squares(self) -> bool {
        matches!(self, Self::Coordinates | Self::Chess)
    }

    /// A shape can also stand inside JSON, Python and `.npy`.
    fn is_shape(self) -> bool {
        matches!(self, Self::Grid | Self::Coordinates | Self::Chess | Self::Fen | Self::Vector)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

type Grammar = fn(&str, &Hints) -> fault::Parsed<Reading>;

/// What the user says about a file, beyond its content.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hints {
    pub format: Option<Format>,
    /// The number of the first row, column and diagonal.
    pub base: Option<u8>,
    pub n: Option<u64>,
    /// How many entries of a CSPLib list of diagonals apply.
    pub diagonals: Option<usize>,
    pub symbols: Symbols,
    pub interface: Interface,
    /// The grammar that read the first boards of the file. What it accepts needs no second opinion.
    pub usual: Option<Format>,
    /// Reads a board that stands in a string.
    pub read_quoted: Option<Grammar>,
}

impl Hints {
    fn allows(&self, shape: Format) -> bool {
        self.format.is_none_or(|chosen| !chosen.is_shape()) || self.insists_on(shape)
    }

    /// Chess squares and coordinates share their lists.
    fn insists_on(&self, shape: Format) -> bool {
        self.format == Some(shape)
            || (self.format, shape) == (Some(Format::Chess), Format::Coordinates)
    }
}

/// The format that a board was read in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    pub format: Format,
    /// Such as the JSON around a grid.
    pub container: Option<Format>,
}

impl Origin {
    /// The format of the text itself.
    pub fn outer(self) -> Format {
        self.container.unwrap_or(self.format)
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.container {
            Some(container) => write!(out, "{} in {container}", self.format),
            None => write!(out, "{}", self.format),
        }
    }
}

/// A board that a grammar found.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub instance: Instance,
    pub origin: Origin,
    /// It counts only if no grammar has a plainer reading, as with a vector that is a prefix.
    is_fallback: bool,
    /// The text cannot be a part of a larger board, as a row of a grid or a single square can.
    stands_alone: bool,
    /// What the user should know about how the board was read.
    pub warnings: Vec<String>,
    /// None of its numbers counts from a base that the user may choose.
    pub ignores_base: bool,
}

impl Reading {
    fn new(instance: Instance, format: Format) -> Self {
        let (origin, warnings) = (Origin { format, container: None }, Vec::new());
        let ignores_base = matches!(format, Format::Grid | Format::Chess | Format::Fen);
        Self { instance, origin, is_fallback: false, stands_alone: false, warnings, ignores_base }
    }

    /// No two queens attack each other, which other numbers seldom achieve by chance.
    fn is_peaceful(&self) -> bool {
        let (n, queens) = (self.instance.n(), self.instance.queens());
        queens.len() < 2 || Residual::new(&Instance::placement(n, queens.to_vec())).is_ok()
    }

    fn standing_alone(self, stands_alone: bool) -> Self {
        Self { stands_alone, ..self }
    }
}
