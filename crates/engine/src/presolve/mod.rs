//! Finds the few lines of a large board on which a contradiction may lie. Nothing here is trusted.
//!
//! `reduction` shrinks the whole board by its LP. All else works on a `Subboard`, in time near linear in its squares.
//! `matching` finds Hall violators, `blocks` finds parts that are boards of their own, `clusters` finds lines
//! that crowd each other, and `scaling` solves the LP of a few lines. `structure` tells which boards are
//! worth all that before anything else is tried.

pub mod blocks;
pub(crate) mod clusters;
pub(crate) mod matching;
pub(crate) mod reduction;
pub mod scaling;
pub(crate) mod structure;

/// Another queen attacks at most three squares of a row or column. So a line with more free squares than
/// this is not needed for any contradiction among 50 lines: it can always get its queen last.
pub const FEW_SQUARES: usize = 3 * 49;
