//! What a caller says about a file, beyond its content. These are also flags, and keywords of Python's `read`.

use super::{Format, Hints, Interface, ReadError, Symbols};
use nqc_engine::board::Base;

/// Settings for [`read_instances`](crate::read_instances). Start from the default and change fields.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of the files, instead of recognising it
    #[arg(long, value_enum, ignore_case = true)]
    pub format: Option<Format>,
    /// The board size, for a file that does not state it.
    #[arg(skip)]
    pub n: Option<u32>,
    /// Whether the input counts from 0 or 1 [default: 1, but 0 for CSPLib's init and diags]
    #[arg(long)]
    pub base: Option<Base>,
    /// Apply only the first D entries of a CSPLib list of diagonals
    #[arg(long, value_name = "D")]
    pub diagonals: Option<usize>,
    /// What stands for a queen in a grid; may be repeated
    #[arg(long = "queen-symbol", value_name = "SYMBOL", allow_hyphen_values = true)]
    pub queen_symbols: Vec<String>,
    /// What stands for a blocked square
    #[arg(long = "blocked-symbol", value_name = "SYMBOL", allow_hyphen_values = true)]
    pub blocked_symbols: Vec<String>,
    /// What stands for an empty square, or in a vector for a row without a queen
    #[arg(long = "empty-symbol", value_name = "SYMBOL", allow_hyphen_values = true)]
    pub empty_symbols: Vec<String>,
    /// Whose words the advice in errors and warnings uses.
    #[arg(skip)]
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
