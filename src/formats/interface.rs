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
pub(crate) enum Setting {
    Size,
    Base,
    Format,
    Diagonals,
    QueenSymbol,
    BlockedSymbol,
    EmptySymbol,
}

impl Interface {
    pub(crate) fn name(self, setting: Setting) -> &'static str {
        let [flag, keyword, field] = match setting {
            Setting::Size => ["-n", "n=", "“n”"],
            Setting::Base => ["--base", "base=", "“Counts from”"],
            Setting::Format => ["--format", "format=", "“Format”"],
            Setting::Diagonals => ["--diagonals", "diagonals=", "the number of diagonals"],
            Setting::QueenSymbol => ["--queen-symbol", "queen_symbols=", "“Queen symbol”"],
            Setting::BlockedSymbol => ["--blocked-symbol", "blocked_symbols=", "“Blocked symbol”"],
            Setting::EmptySymbol => ["--empty-symbol", "empty_symbols=", "“Empty symbol”"],
        };
        match self {
            Self::CommandLine => flag,
            Self::Python => keyword,
            Self::Page => field,
        }
    }

    /// Such as `--base 0`.
    pub(crate) fn set(self, setting: Setting, value: impl Display) -> String {
        let name = self.name(setting);
        match (self, setting) {
            (Self::CommandLine, _) => format!("{name} {value}"),
            (Self::Page, _) => format!("{name} set to {value}"),
            (Self::Python, Setting::Size | Setting::Base | Setting::Diagonals) => {
                format!("{name}{value}")
            }
            (Self::Python, Setting::Format) => format!("{name}\"{value}\""),
            (Self::Python, _) => format!("{name}[\"{value}\"]"),
        }
    }

    /// Such as `pass --base 0`.
    pub(crate) fn pass(self, setting: Setting, value: impl Display) -> String {
        match self {
            Self::Page => format!("set {} to {value}", self.name(setting)),
            _ => format!("pass {}", self.set(setting, value)),
        }
    }

    /// The size, to follow another setting.
    pub(crate) fn and_size(self, n: impl Display) -> String {
        match self {
            Self::CommandLine => format!(" {}", self.set(Setting::Size, n)),
            Self::Python => format!(", {}", self.set(Setting::Size, n)),
            Self::Page => format!(" and {} to {n}", self.name(Setting::Size)),
        }
    }
}
