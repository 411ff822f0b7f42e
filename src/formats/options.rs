//! What a caller says about a file, beyond its content.

use super::{Format, Hints, Interface, ReadError, Symbols};
use nqc_engine::board::Base;

/// Settings for [`read_instances`](crate::read_instances). Start from the default and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, instead of recognising it.
    pub format: Option<Format>,
    /// The board size, for a file that does not state it.
    pub n: Option<u32>,
    /// What the file counts from. By default 1, but 0 for CSPLib's `init` and `diags`.
    pub base: Option<Base>,
    /// How many entries of a CSPLib list of diagonals apply. By default all.
    pub diagonals: Option<usize>,
    /// What stands for a queen in a grid, beyond the usual symbols.
    pub queen_symbols: Vec<String>,
    /// What stands for a blocked square.
    pub blocked_symbols: Vec<String>,
    /// What stands for an empty square, or in a vector for a row without a queen.
    pub empty_symbols: Vec<String>,
    /// Whose words the advice in errors and warnings uses.
    pub interface: Interface,
}

impl ReadOptions {
    pub(crate) fn hints(&self) -> Result<Hints, ReadError> {
        let symbols =
            Symbols::new([&self.queen_symbols, &self.empty_symbols, &self.blocked_symbols]);
        Ok(Hints {
            format: self.format,
            base: self.base.map(|base| base.number(1) as u8),
            n: self.n.map(u64::from),
            diagonals: self.diagonals,
            symbols: symbols.map_err(ReadError::anywhere)?,
            interface: self.interface,
            ..Hints::default()
        })
    }
}
