//! The checker of `nqc`: all that a verdict rests on.
//!
//! [`board`] says what an instance is, and [`evidence`] what a proof is. [`file`](mod@file) reads both from an evidence
//! file, and [`verify`](mod@verify) accepts or rejects the proof in exact integer arithmetic.
//!
//! This crate depends on no solver. The solvers depend on it for the plain data, and `verify` calls none of the
//! helpers that they use on that data. So a bug on one side shows as a rejection, not as a wrong verdict.
#![forbid(unsafe_code)]

pub mod board;
pub mod evidence;
pub mod file;
#[cfg(test)]
mod properties;
pub mod text;
pub mod verify;
