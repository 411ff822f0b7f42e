//! The lexicographically first completion, one row at a time.
//!
//! It keeps one known completion, the *witness*. A *doubt* is a free square to the left of the witness's queen in
//! the first unsettled row. Each doubt is decided by `solve`. If one is completable, its completion becomes the
//! witness, and often settles many more rows without a search.
//!
//! Invariant: in the settled rows, the witness agrees with the first completion.

mod doubts;

use doubts::Doubts;
use nqc_check::evidence::{Departure, Evidence, FirstProof, Refutation, Verdict};
use nqc_engine::board::{Instance, Square};
use nqc_engine::driver::{Options, Outcome, solve};
use nqc_engine::runtime::{Limits, Stopped, duration, in_order};
use nqc_engine::search::MAX_PROOF_BYTES;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Looking ahead means deciding later doubts in parallel. It starts only after this time, since a small board is
/// done sooner than threads start.
const TIME_BEFORE_LOOKING_AHEAD: Duration = Duration::from_millis(20);
/// It also waits until so many doubts in a row were refuted. If the next one is completable, the work on the later
/// ones is lost.
const REFUTATIONS_BEFORE_LOOKING_AHEAD: u64 = 2;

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
    descend(instance, options, solve, true).logged(options)
}

/// The same, with another way to decide each board, one after another.
pub(crate) fn first_by(
    instance: &Instance,
    options: &Options,
    solve: impl FnMut(&Instance, &Options) -> Outcome,
) -> Outcome {
    descend(instance, options, solve, false)
}

fn descend(
    instance: &Instance,
    options: &Options,
    mut decide: impl FnMut(&Instance, &Options) -> Outcome,
    may_look_ahead: bool,
) -> Outcome {
    let (start, limits) = (Instant::now(), options.limits());
    let outcome = decide(instance, &options.for_step(&limits));
    let Some(witness) = outcome.completion() else {
        let prefix = if outcome.verdict == Verdict::Unknown { Some(Vec::new()) } else { None };
        return Outcome { prefix, certificate: None, ..outcome };
    };
    let may_look_ahead = may_look_ahead && limits.thread_count() > 1;
    let proof = FirstProof { completion: witness.to_vec(), earlier: Vec::new() };
    let mut descent = Descent { options, limits, proof, refuted: 0, proof_bytes: 0, outcome };
    let mut doubts = Doubts::new(instance, &descent.proof.completion, 0);
    let mut refuted_before_witness = 0;
    while let Some((square, board)) = doubts.next() {
        // In the top rows the first doubt is usually completable, so looking ahead would be wasted there.
        let is_refuting =
            descent.refuted >= refuted_before_witness + REFUTATIONS_BEFORE_LOOKING_AHEAD;
        let flow = if may_look_ahead && is_refuting && start.elapsed() >= TIME_BEFORE_LOOKING_AHEAD
        {
            descent.take_in_parallel(std::iter::once((square, board)).chain(&mut doubts))
        } else {
            let outcome = decide(&board, &descent.options_for(square));
            descent.take(square, outcome)
        };
        match flow {
            Ok(()) => {}
            Err(Turn::NewWitness { row }) => {
                doubts = Doubts::new(instance, &descent.proof.completion, row);
                refuted_before_witness = descent.refuted;
            }
            Err(Turn::Stopped { row, cause }) => return descent.stopped(row, &cause, start),
        }
    }
    descent.finished(start)
}

struct Descent<'a> {
    options: &'a Options,
    limits: Limits,
    /// Its completion is the witness.
    proof: FirstProof,
    refuted: u64,
    proof_bytes: usize,
    /// The first run's outcome, to which the later runs add what their methods spent.
    outcome: Outcome,
}

/// Why the later doubts no longer matter.
enum Turn {
    NewWitness { row: u32 },
    Stopped { row: u32, cause: Stopped },
}

impl Descent<'_> {
    fn options_for(&self, square: Square) -> Options {
        let options = self.options.for_step(&self.limits);
        let Some(reporter) = self.options.progress.clone() else { return options };
        let (settled, n) = (f64::from(square.row - 1), self.proof.completion.len() as f64);
        reporter.report(settled / n);
        // A long search shows as progress through its row.
        options.with_progress(move |share| reporter.report((settled + share) / n))
    }

    /// Most doubts are refuted too quickly to share out, so each thread takes one. A long search still
    /// gets the help of all.
    fn take_in_parallel(
        &mut self,
        mut doubts: impl Iterator<Item = (Square, Instance)> + Send,
    ) -> Result<(), Turn> {
        let (whole, limits, is_moot) =
            (self.options, self.limits.clone(), Arc::<AtomicBool>::default());
        let decide = |(square, board)| {
            let options = Options { interrupt: Some(is_moot.clone()), ..whole.for_step(&limits) };
            (square, solve(&board, &options))
        };
        in_order(
            limits.thread_count(),
            |most| doubts.by_ref().take(most).collect(),
            decide,
            |results| {
                let mut flow = Ok(());
                for (square, outcome) in results {
                    flow = self.take(square, outcome);
                    whole.report(f64::from(square.row - 1) / self.proof.completion.len() as f64);
                    if flow.is_err() {
                        break;
                    }
                }
                is_moot.fetch_or(flow.is_err() || whole.is_interrupted(), Ordering::Relaxed);
                flow
            },
        )
    }

    /// Enters the outcome of the next doubt.
    fn take(&mut self, square: Square, outcome: Outcome) -> Result<(), Turn> {
        self.outcome.spending.add(&outcome.spending);
        self.options.log(|| {
            let method = outcome.method.unwrap_or("no method");
            format!(
                "a queen on {square}: {} ({method}, {})",
                outcome.verdict,
                duration(outcome.seconds)
            )
        });
        let row = square.row;
        if let Some(by) = outcome.stopped_by {
            let cause = Stopped::new(by, format!("at {square}, {}", outcome.reason));
            return Err(Turn::Stopped { row, cause });
        }
        match outcome.evidence {
            Some(Evidence::Completion(columns)) => {
                self.proof.completion = columns;
                (self.outcome.decided_by, self.outcome.method) =
                    (outcome.decided_by, outcome.method);
                Err(Turn::NewWitness { row })
            }
            evidence => {
                assert_eq!(outcome.verdict, Verdict::NotCompletable);
                self.note_refuted(square, evidence).map_err(|cause| Turn::Stopped { row, cause })
            }
        }
    }

    fn note_refuted(&mut self, square: Square, evidence: Option<Evidence>) -> Result<(), Stopped> {
        self.refuted += 1;
        if self.options.record_proof
            && let Some(mut refutation) = evidence.and_then(Refutation::of)
        {
            refutation.put_away();
            self.proof_bytes += refutation.bytes_in_memory();
            self.proof.earlier.push(Departure { square, refutation });
        }
        if self.proof_bytes > MAX_PROOF_BYTES {
            return Err(Stopped::proof_too_large());
        }
        Ok(())
    }

    fn stopped(mut self, row: u32, cause: &Stopped, start: Instant) -> Outcome {
        let (settled, n) = (row as usize - 1, self.proof.completion.len());
        self.proof.completion.truncate(settled);
        Outcome {
            verdict: Verdict::Unknown,
            decided_by: None,
            method: None,
            stopped_by: Some(cause.by),
            evidence: None,
            reason: format!(
                "a completion exists, and {settled} of the first one's {n} rows are settled; {cause}"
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
