//! The lexicographically first completion, one row at a time.
//!
//! Invariant: the witness is a completion, and in the settled rows it agrees with the first one. So
//! only the squares left of its queen in the next row are in doubt. If one of them is completable,
//! its completion becomes the witness, and often settles many more rows without a search.

use crate::engine::driver::{Options, Outcome, solve};
use crate::model::board::{Instance, Residual, Square};
use crate::model::evidence::{
    Departure, Evidence, FirstProof, MAX_PROOF_BYTES, Refutation, Verdict,
};
use crate::runtime::{Limits, Stopped};
use std::time::Instant;

/// Finds the completion whose columns, read from row 1 down, come first.
///
/// With [`Options::record_proof`], its evidence is [`Evidence::First`]. If a limit is reached, the
/// verdict is unknown and [`Outcome::prefix`] has the rows that are settled.
///
/// ```
/// use queens_completion::{Instance, Options, first};
///
/// let outcome = first(&Instance::new(8)?, &Options::default());
/// assert_eq!(outcome.completion(), Some(&[1, 5, 8, 6, 3, 7, 2, 4][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn first(instance: &Instance, options: &Options) -> Outcome {
    first_by(instance, options, solve)
}

/// The same, with another way to decide each board.
pub(crate) fn first_by(
    instance: &Instance,
    options: &Options,
    mut solve: impl FnMut(&Instance, &Options) -> Outcome,
) -> Outcome {
    let (start, limits) = (Instant::now(), options.limits());
    let outcome = solve(instance, &Options { progress: None, ..options.clone() });
    let (Some(witness), Ok(board)) = (outcome.completion(), Residual::new(instance)) else {
        let prefix = if outcome.verdict == Verdict::Unknown { Some(Vec::new()) } else { None };
        return Outcome { prefix, certificate: None, ..outcome };
    };
    let mut descent = Descent {
        solve: &mut solve,
        options,
        limits,
        settled: instance.clone(),
        proof: FirstProof { completion: witness.to_vec(), earlier: Vec::new() },
        refuted: 0,
        proof_bytes: 0,
        board,
        outcome,
    };
    while let Some(&row) = descent.board.rows().first() {
        if let Err(cause) = descent.settle(row) {
            return descent.stopped(row, &cause, start);
        }
    }
    descent.finished(start)
}

struct Descent<'a> {
    solve: &'a mut dyn FnMut(&Instance, &Options) -> Outcome,
    options: &'a Options,
    limits: Limits,
    /// The instance with the queens of the settled rows, and what is left of it.
    settled: Instance,
    board: Residual,
    /// Its completion is the witness.
    proof: FirstProof,
    refuted: u64,
    proof_bytes: usize,
    /// It gathers the stages' records.
    outcome: Outcome,
}

impl Descent<'_> {
    fn witness_in(&self, row: u32) -> Square {
        Square::new(row, self.proof.completion[row as usize - 1])
    }

    /// Fails with the reason why the row is still in doubt.
    fn settle(&mut self, row: u32) -> Result<(), String> {
        let known = self.witness_in(row);
        let earlier: Vec<_> =
            self.board.free_in_row(row).take_while(|&square| square < known).collect();
        for square in earlier {
            let outcome = self.decide(square);
            match (outcome.verdict, outcome.evidence) {
                (Verdict::NotCompletable, evidence) => self.note_refuted(square, evidence)?,
                (_, Some(Evidence::Completion(columns))) => {
                    self.proof.completion = columns;
                    self.outcome.decided_by = outcome.decided_by;
                    break;
                }
                _ => return Err(format!("at {square}, {}", outcome.reason)),
            }
        }
        let queen = self.witness_in(row);
        self.board.place(queen);
        self.settled = self.settled.and_queen(queen);
        Ok(())
    }

    fn decide(&mut self, square: Square) -> Outcome {
        let mut options = self.options.for_step(&self.limits);
        if let Some(reporter) = self.options.progress.clone() {
            let (settled, n) = (f64::from(square.row - 1), f64::from(self.board.n()));
            reporter.report(settled / n);
            // A long search shows as progress through its row.
            options = options.with_progress(move |share| reporter.report((settled + share) / n));
        }
        let outcome = (self.solve)(&self.settled.and_queen(square), &options);
        self.outcome.add_stages_of(&outcome);
        outcome
    }

    fn note_refuted(&mut self, square: Square, evidence: Option<Evidence>) -> Result<(), String> {
        self.refuted += 1;
        if self.options.record_proof
            && let Some(mut refutation) = evidence.and_then(Refutation::of)
        {
            refutation.put_away();
            self.proof_bytes += refutation.bytes_in_memory();
            self.proof.earlier.push(Departure { square, refutation });
        }
        if self.proof_bytes > MAX_PROOF_BYTES {
            return Err(Stopped::proof_too_large().to_string());
        }
        Ok(())
    }

    fn stopped(mut self, row: u32, cause: &str, start: Instant) -> Outcome {
        let settled = row as usize - 1;
        self.proof.completion.truncate(settled);
        Outcome {
            verdict: Verdict::Unknown,
            decided_by: None,
            evidence: None,
            reason: format!(
                "a completion exists, and {settled} of the first one's {} rows are settled; {cause}",
                self.board.n()
            ),
            seconds: start.elapsed().as_secs_f64(),
            certificate: None,
            prefix: Some(self.proof.completion),
            ..self.outcome
        }
    }

    fn finished(self, start: Instant) -> Outcome {
        let prefix = Some(self.proof.completion.clone());
        let evidence = if self.options.record_proof {
            Evidence::First(self.proof)
        } else {
            Evidence::Completion(self.proof.completion)
        };
        let reason = match self.refuted {
            0 => "this completion is the first: no free square comes earlier".into(),
            1 => "this completion is the first: the one earlier square was ruled out".into(),
            many => {
                format!("this completion is the first: all {many} earlier squares were ruled out")
            }
        };
        Outcome {
            evidence: Some(evidence),
            prefix,
            reason,
            seconds: start.elapsed().as_secs_f64(),
            certificate: None,
            ..self.outcome
        }
    }
}
