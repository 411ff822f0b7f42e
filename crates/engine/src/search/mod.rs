//! Finds completions and refutations. Nothing here is trusted: see `check`.

pub mod annealing;
pub(crate) mod batch_dive;
pub mod belief;
pub mod dive;
pub mod learning;
pub mod local;
pub(crate) mod modular;
pub(crate) mod row_counter;
pub mod sat;
pub mod tree;

use crate::board::Square;

/// The most of a proof that a search keeps in memory, in bytes.
pub const MAX_PROOF_BYTES: usize = 1 << 30;

/// The end of a complete search.
#[derive(Debug)]
pub enum Answer<Proof> {
    /// The queens to add.
    Found(Vec<Square>),
    Refuted(Proof),
    /// A refutation whose proof was not asked for.
    Exhausted(Exhausted),
}

/// Says that a search has ruled out every case. Only the searches can make one, so no other code can
/// claim a refutation without showing its proof.
#[derive(Debug)]
pub struct Exhausted(());

impl<Proof> Answer<Proof> {
    /// For a search that has ruled out every case.
    fn refuted(recorded: Option<Proof>) -> Self {
        recorded.map_or(Self::Exhausted(Exhausted(())), Self::Refuted)
    }

    pub fn map_proof<Other>(self, convert: impl FnOnce(Proof) -> Other) -> Answer<Other> {
        match self {
            Self::Found(queens) => Answer::Found(queens),
            Self::Refuted(proof) => Answer::Refuted(convert(proof)),
            Self::Exhausted(exhausted) => Answer::Exhausted(exhausted),
        }
    }
}
