//! The board: squares, lines, instances, symmetries and the residual board.

mod base;
mod instance;
mod residual;
mod square;
mod symmetry;

pub use base::Base;
pub use instance::{Instance, InstanceError, MAX_N};
pub(crate) use residual::Residual;
pub use square::Square;
pub(crate) use square::{Family, Line};
pub(crate) use symmetry::Symmetry;
