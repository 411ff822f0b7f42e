//! The board as the methods see it: what is left of it, its symmetries, and its free squares by line.

mod base;
#[cfg(test)]
pub mod drawn;
mod form;
mod free_counts;
mod incidence;
mod listing;
mod residual;
mod scarce;
mod subboard;
mod symmetry;

pub use base::Base;
pub use incidence::Incidence;
pub(crate) use incidence::{Crossing, LineId};
pub use listing::Listing;
pub use nqc_check::board::{Family, Instance, InstanceError, Line, MAX_BLOCKED, MAX_N, Square};
pub use residual::Residual;
pub(crate) use subboard::{SquareId, Subboard};
pub use symmetry::Symmetry;
