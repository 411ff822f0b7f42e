//! Families of instances.

mod best;
mod central;
mod confinement;
mod pack;
mod puzzle;
mod random;
mod seed;
mod solution;
mod uniform;

pub use best::{best, best_in_time};
pub(crate) use best::{best_from, best_within, expand_and_trim, limits_for_first_answer, trim};
pub use central::central;
pub(crate) use confinement::Confinement;
pub(crate) use pack::pack;
pub use puzzle::puzzle;
pub(crate) use random::USUAL_MIN_FREE;
pub use random::{RandomKind, random, random_keeping};
pub(crate) use seed::{Seed, spread};
pub(crate) use solution::solution;

use nqc_engine::board::InstanceError;
use nqc_engine::error::Error;

/// Why a family has no such member.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ConstructError(pub(crate) String);

impl From<InstanceError> for ConstructError {
    fn from(error: InstanceError) -> Self {
        Self(error.to_string())
    }
}

impl From<ConstructError> for Error {
    fn from(error: ConstructError) -> Self {
        Self::Input(error.0)
    }
}
