//! The ways in. They parse, call the library and show its results.

pub(crate) mod cli;
pub(crate) mod explore;
