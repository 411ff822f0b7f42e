//! Advice names a setting as its reader would give it.

use std::fmt::Display;

/// The way in, whose words the errors and warnings use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interface {
    /// Flags, such as `--base 0`.
    #[default]
    CommandLine,
    /// Keywords, such as `base=0`.
    Python,
    /// The fields of the dialog in `nqc explore` that takes a pasted board.
    Page,
}

#[derive(Clone, Copy)]
pub(crate) enum Flag {
    Size,
    Base,
    Format,
    Diagonals,
    QueenSymbol,
    BlockedSymbol,
    EmptySymbol,
}

impl Interface {
    pub(crate) fn name(self, flag: Flag) -> &'static str {
        let [flag, keyword, field] = match flag {
            Flag::Size => ["-n", "n=", "“n”"],
            Flag::Base => ["--base", "base=", "“Counts from”"],
            Flag::Format => ["--format", "format=", "“Format”"],
            Flag::Diagonals => ["--diagonals", "diagonals=", "the number of diagonals"],
            Flag::QueenSymbol => ["--queen-symbol", "queen_symbols=", "“Queen symbol”"],
            Flag::BlockedSymbol => ["--blocked-symbol", "blocked_symbols=", "“Blocked symbol”"],
            Flag::EmptySymbol => ["--empty-symbol", "empty_symbols=", "“Empty symbol”"],
        };
        match self {
            Self::CommandLine => flag,
            Self::Python => keyword,
            Self::Page => field,
        }
    }

    /// Such as `--base 0`.
    pub(crate) fn set(self, flag: Flag, value: impl Display) -> String {
        let name = self.name(flag);
        match (self, flag) {
            (Self::CommandLine, _) => format!("{name} {value}"),
            (Self::Page, _) => format!("{name} set to {value}"),
            (Self::Python, Flag::Size | Flag::Base | Flag::Diagonals) => {
                format!("{name}{value}")
            }
            (Self::Python, Flag::Format) => format!("{name}\"{value}\""),
            (Self::Python, _) => format!("{name}[\"{value}\"]"),
        }
    }

    /// Such as `pass --base 0`.
    pub(crate) fn pass(self, flag: Flag, value: impl Display) -> String {
        match self {
            Self::Page => format!("set {} to {value}", self.name(flag)),
            _ => format!("pass {}", self.set(flag, value)),
        }
    }

    /// The size, to follow another setting.
    pub(crate) fn and_size(self, n: impl Display) -> String {
        match self {
            Self::CommandLine => format!(" {}", self.set(Flag::Size, n)),
            Self::Python => format!(", {}", self.set(Flag::Size, n)),
            Self::Page => format!(" and {} to {n}", self.name(Flag::Size)),
        }
    }
}
