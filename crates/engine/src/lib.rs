//! The methods of `nqc`. They are built for speed, and are not trusted: `nqc-check` judges what they find.
//!
//! The [`driver`] decides a [`board`] by giving turns to the methods in [`presolve`], [`cover`] and [`search`].
//! [`sampling`] estimates counts. [`runtime`] has their limits and threads, and [`output`] saves what they find.
//!
//! The crate `queens-completion` exports the stable part of this one.
#![forbid(unsafe_code)]

pub mod board;
pub mod cover;
pub mod driver;
pub mod error;
pub mod output;
pub mod presolve;
#[cfg(test)]
#[path = "../../check/src/properties.rs"]
mod properties;
pub mod runtime;
pub mod sampling;
pub mod search;
