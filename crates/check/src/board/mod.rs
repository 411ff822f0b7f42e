//! Squares, lines and instances.

mod instance;
mod square;

pub use instance::{Instance, InstanceError, MAX_BLOCKED, MAX_N};
pub use square::{Family, Line, Square, places_of_row};
