//! Why a command has no result.

use crate::board::InstanceError;
use crate::runtime::{Stopped, StoppedBy};
use nqc_check::text::name_of;
use nqc_check::verify::Rejection;
use std::fmt::Display;
use std::io;
use std::path::Path;

/// Why a function has no result. Its text is the command line's message.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The arguments or the content of a file are wrong.
    #[error("{0}")]
    Input(String),
    /// A file cannot be opened, read or written.
    #[error("{message}")]
    File {
        /// What the system said.
        kind: io::ErrorKind,
        /// It names the file.
        message: String,
    },
    /// Evidence that the function needs does not prove its claim.
    #[error("the evidence is rejected: {0}")]
    Rejected(#[from] Rejection),
    /// A limit was reached, or the method cannot tell.
    #[error("{0}")]
    Unknown(String),
}

#[doc(hidden)]
impl Error {
    pub fn input(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    /// For `map_err`, like the next.
    pub fn reading(path: &Path) -> impl Fn(io::Error) -> Self + '_ {
        move |error| match (error.kind(), format!("{}: {error}", name_of(path))) {
            (io::ErrorKind::OutOfMemory, message) => Self::Unknown(message),
            (kind, message) => Self::File { kind, message },
        }
    }

    pub fn writing(path: &Path) -> impl Fn(io::Error) -> Self + '_ {
        move |error| {
            let message = format!("cannot write {}: {error}", name_of(path));
            Self::File { kind: error.kind(), message }
        }
    }
}

impl From<InstanceError> for Error {
    fn from(error: InstanceError) -> Self {
        Self::input(error)
    }
}

impl From<Stopped> for Error {
    fn from(stopped: Stopped) -> Self {
        Self::Unknown(stopped.to_string())
    }
}

/// For what a method has found, as opposed to a user's evidence.
impl From<Rejection> for Stopped {
    fn from(rejection: Rejection) -> Self {
        let words = format!("internal error: the checker rejected what was found: {rejection}");
        Self::new(StoppedBy::Rejected, words)
    }
}
