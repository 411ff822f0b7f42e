//! Runs the sampler from each undecided square in turn, until too many runs fail.

use super::sampler::{Levels, Sample, Sampler};
use super::survey::{Mark, Survey};
use nqc_engine::runtime::{Limits, Stopped};

/// The sampler's nodes for each square, per open row, in each of its passes.
const NODES_PER_ROW: [u64; 6] = [4, 16, 64, 64, 256, 256];
/// Guiding the sampler by the fractional completion costs as much as a few dozen samples, so that waits for so many
/// failures.
const FAILURES_WITHOUT_WEIGHTS: usize = 3;
/// A pass ends after so many failures, and stronger searches take the remaining squares. Each success allows some
/// more failures.
const FAILURES_ALLOWED: usize = 30;
const FAILURES_PER_SUCCESS: usize = 6;

pub fn run(survey: &mut Survey, limits: &Limits) -> Result<(), Stopped> {
    let rows = survey.board.missing();
    if survey.undecided_count() == 0 || rows > Levels::MAX_OPEN_ROWS {
        return Ok(());
    }
    let mut sampler = Sampler::new(survey, limits.seed);
    for nodes_per_row in NODES_PER_ROW {
        let record = pass(&mut sampler, survey, nodes_per_row * rows as u64, limits)?;
        if survey.undecided_count() == 0 || record.is_hopeless() {
            break;
        }
        if record.failures > FAILURES_WITHOUT_WEIGHTS && !sampler.has_weights() {
            sampler.take_weights(survey, limits)?;
        }
    }
    Ok(())
}

fn pass(
    sampler: &mut Sampler,
    survey: &mut Survey,
    nodes: u64,
    limits: &Limits,
) -> Result<Record, Stopped> {
    let mut record = Record::default();
    for square in survey.marked(Mark::Undecided) {
        if !survey.is_undecided(square) {
            continue;
        }
        limits.check()?;
        match sampler.sample(survey, square, nodes) {
            Sample::Completion(queens) => survey.enter_completion(&queens)?,
            Sample::Dead => survey.enter_dead(square),
            Sample::OutOfNodes => record.failures += 1,
        }
        record.tries += 1;
        if record.is_hopeless() || (record.calls_for_weights() && !sampler.has_weights()) {
            break;
        }
    }
    Ok(record)
}

/// How a pass of the sampler has gone.
#[derive(Default)]
struct Record {
    tries: usize,
    failures: usize,
}

impl Record {
    fn successes(&self) -> usize {
        self.tries - self.failures
    }

    fn calls_for_weights(&self) -> bool {
        self.failures > FAILURES_WITHOUT_WEIGHTS + self.successes() / 2
    }

    fn is_hopeless(&self) -> bool {
        self.failures > FAILURES_ALLOWED + FAILURES_PER_SUCCESS * self.successes()
    }
}
