//! Finds completions and refutations. Nothing here is trusted: see `check`.

pub(crate) mod batch_dive;
pub(crate) mod belief;
pub(crate) mod cp;
pub(crate) mod dive;
pub(crate) mod local;
pub(crate) mod sat;

use crate::model::board::Square;

/// The end of a complete search.
#[derive(Debug)]
pub(crate) enum Answer<Proof> {
    /// The queens to add.
    Found(Vec<Square>),
    /// With a proof if one was asked for.
    Refuted(Option<Proof>),
}
