//! Instances as people and their tools write them.
//!
//! No proof covers the step from a file to an instance, so a reading accounts for every token or refuses.
//! It goes one way, and never tries a second grammar:
//!
//! 1. `stream` cuts a file into *records*, each of one board.
//! 2. `frame` parts a record's data from the titles and comments around it.
//! 3. The `opening` of the data chooses the `syntax`, which parses it into a `tree` of values.
//! 4. `shapes` says what that tree means. Only this step can find two readings, and it then refuses.
//! 5. `draft` puts the numbers on the board, and the `remarks` must agree with the result.
//!
//! `record` runs steps 2 to 5.

mod dialects;
mod draft;
mod fault;
mod frame;
mod npy;
mod opening;
mod record;
mod remarks;
mod scanner;
mod shapes;
mod stream;
mod symbols;
mod syntax;
mod tree;

pub(crate) use draft::is_peaceful;
pub(crate) use record::read_queens;
pub(crate) use stream::{Piece, Pieces};
pub(crate) use symbols::Symbols;

use draft::{Draft, Meaning, Position, Remark};
use fault::{Fault, Parsed, Place, quoted};
use scanner::{Scanner, chess_square, has_stem, is_among, whole_number, words};
use tree::{Field, Layout, Node, Spacing, Value};

use crate::formats::{Flag, Interface};
use nqc_engine::board::Instance;
use std::fmt::{self, Display};

/// A way to write an instance down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// {"n": 8, "queens": [[5, 2]]}, a board as a list or a string, or an evidence file
    Json,
    /// A picture: Q for a queen, . for empty, x for blocked
    Grid,
    /// Pairs of row and column
    Coordinates,
    /// Squares such as b4
    Chess,
    /// The board field of a FEN
    Fen,
    /// One column per row, with _ for a gap
    Vector,
    /// The CSPLib parameter files: init, blocks or diags
    Essence,
    /// n, m, row and col, for blocked squares
    Minizinc,
    /// board(N). queen(R,C). block(R,C).
    Asp,
    /// What Python and numpy print
    Python,
    /// numpy's binary arrays
    Npy,
}

impl Format {
    fn lists_squares(self) -> bool {
        matches!(self, Self::Coordinates | Self::Chess)
    }

    /// A shape can stand by itself, or inside one of the other formats, which are languages.
    fn is_shape(self) -> bool {
        self.lists_squares() || matches!(self, Self::Grid | Self::Fen | Self::Vector)
    }
}

impl Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// What is known about a record beyond its own text.
#[derive(Clone, Default)]
pub(crate) struct Hints {
    pub format: Option<Format>,
    /// The number of the first row, column and diagonal.
    pub base: Option<u8>,
    pub n: Option<u64>,
    /// How many entries of a CSPLib list of diagonals apply.
    pub diagonals: Option<usize>,
    pub symbols: Symbols,
    pub interface: Interface,
    /// What stands above the first of many boards, and holds for them all.
    pub header: std::sync::Arc<frame::Header>,
    /// The text is the value of `--queens`, so its numbers are queens, and a run of them is pairs.
    pub is_flag_value: bool,
}

impl Hints {
    fn pass(&self, flag: Flag, value: impl Display) -> String {
        self.interface.pass(flag, value)
    }

    fn set(&self, flag: Flag, value: impl Display) -> String {
        self.interface.set(flag, value)
    }
}

/// The format that a board was read in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    pub format: Format,
    /// Such as the JSON around a grid.
    pub container: Option<Format>,
}

impl Display for Origin {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.format)?;
        self.container.map_or(Ok(()), |container| write!(out, " in {container}"))
    }
}

/// The board of a record.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub instance: Instance,
    pub origin: Origin,
    /// About the settings that the reading has not used.
    pub warnings: Vec<String>,
    /// None of its numbers counts from a base that the user may choose.
    pub ignores_base: bool,
}
