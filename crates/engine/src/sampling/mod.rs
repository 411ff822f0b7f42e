//! Sequential Monte Carlo: an unbiased estimate of the number of completions, and a weighted sample of them.
//!
//! A population of partial placements, the particles, grows by one queen in each step. Each particle
//! proposes every square of one line. Then `thinning` keeps a candidate with a chance that follows its
//! promise, a guess at its share of all completions, and divides its weight by that chance. See Del Moral,
//! "Feynman-Kac formulae" (2004), and Fearnhead and Clifford, "On-line inference for hidden Markov models via
//! particle filters" (2003).
//!
//! Invariant: for each completion, the expected weight of the particle that leads to it is 1. So the total
//! weight at the end is unbiased, however poor the promises are. Good ones only make its variance small.

mod beliefs;
mod by_belief;
mod genealogy;
mod in_order;
mod row_weights;
#[cfg(test)]
mod tests;
mod thinning;

pub use genealogy::Genealogy;

use crate::board::Residual;
use crate::runtime::{Limits, Random, Stopped, Work};

/// The most memory that the particles of one run may take, and the same for their genealogy.
const MAX_BYTES: usize = 1 << 27;

/// One population, from the board to its completions.
pub struct Run {
    /// The natural logarithm of the estimate, which is minus infinity if every particle died.
    pub log_count: f64,
    pub work: Work,
    /// Empty unless the run was asked to keep it.
    pub genealogy: Genealogy,
}

/// A way to choose each particle's next line, and to guess the promise of its squares.
pub trait Sampler: Sync {
    fn name(&self) -> &'static str;

    /// The work of a run with the least population.
    fn least_work(&self) -> Work;

    /// Its population is about as large as this work pays for, within a bound on the memory.
    fn run(
        &self,
        work: Work,
        keeps_genealogy: bool,
        rng: &mut Random,
        limits: &Limits,
    ) -> Result<Run, Stopped>;
}

/// Those that can hold the board, which must lack a queen.
pub fn samplers_for(board: &Residual, limits: &Limits) -> Result<Vec<Box<dyn Sampler>>, Stopped> {
    let samplers = [in_order::sampler(board, limits)?, by_belief::sampler(board)];
    let samplers: Vec<_> = samplers.into_iter().flatten().collect();
    if samplers.is_empty() {
        return Err(Stopped::too_large(format!(
            "sampling does not fit: it needs n <= {}, or at most {} free squares",
            in_order::MAX_N,
            by_belief::MAX_SQUARES
        )));
    }
    Ok(samplers)
}
