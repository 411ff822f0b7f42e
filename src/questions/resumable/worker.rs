//! What a long run works with: its ledger, its checkpoint and its slices of time.

use super::deal::dealt_cubes;
use super::ledger::{Cube, Entry, Fact, Ledger};
use super::siblings::Siblings;
use crate::formats::checkpoint::CheckpointLog;
use nqc_check::evidence::{Evidence, Refutation};
use nqc_engine::board::Line;
use nqc_engine::driver::{Options, Outcome, Spending};
use nqc_engine::runtime::{Limits, Stopped};
use std::io;
use std::time::Instant;

/// A slice is this part of the time spent so far. Longer slices make fewer entries, but more work is lost when a
/// count must split after all, or the process is killed.
const SLICE_SHARE: f64 = 1.0 / 8.0;
pub const LEAST_SLICE_SECONDS: f64 = 1.0;
const MAX_SLICE_SECONDS: f64 = 60.0;

pub enum Halt {
    Stopped(Stopped),
    Checkpoint(io::Error),
}

impl From<Stopped> for Halt {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        Self::Checkpoint(error)
    }
}

pub struct Worker {
    pub ledger: Ledger,
    /// The cube that is being decided. It is empty, except in `first`, where it holds the settled rows and the
    /// square on trial.
    pub whole: Cube,
    pub log: Option<CheckpointLog>,
    pub siblings: Option<Siblings>,
    pub limits: Limits,
    pub least_slice_seconds: f64,
    pub last_lost_slice: Option<LostSlice>,
    /// What the methods have spent in this process. Earlier runs are not included, here or in `method`.
    pub spending: Spending,
    pub method: Option<&'static str>,
}

/// A slice that was too short to count a cube of so many queens.
#[derive(Clone, Copy)]
pub struct LostSlice {
    pub queens: usize,
    pub seconds: f64,
}

impl LostSlice {
    /// Whether a slice of this length would probably be too short as well. Cubes with equally many queens take
    /// about equally long to count.
    pub fn foretells_loss(self, queens: usize, seconds: f64) -> bool {
        const GROWTH_WORTH_A_TRY: f64 = 4.0;
        queens <= self.queens && seconds < GROWTH_WORTH_A_TRY * self.seconds
    }
}

impl Worker {
    /// For a merge, which only reads.
    pub fn without_checkpoint(ledger: Ledger, limits: Limits) -> Self {
        Self {
            ledger,
            whole: Cube::new(),
            log: None,
            siblings: None,
            limits,
            least_slice_seconds: LEAST_SLICE_SECONDS,
            last_lost_slice: None,
            spending: Spending::default(),
            method: None,
        }
    }

    pub fn slice_seconds(&self) -> f64 {
        (self.ledger.seconds * SLICE_SHARE).clamp(self.least_slice_seconds, MAX_SLICE_SECONDS)
    }

    /// Whether work on this part of the whole would be wasted.
    pub fn is_done_with(&self, cube: &Cube) -> bool {
        self.ledger.is_answered(&self.whole) || self.ledger.is_settled(cube)
    }

    /// Takes in what the other shards have found.
    pub fn catch_up(&mut self) -> Result<(), Halt> {
        match self.siblings.as_mut().and_then(|siblings| siblings.look(&mut self.ledger)) {
            Some(answer) if !self.is_done_with(&answer.cube) => self.note(answer),
            _ => Ok(()),
        }
    }

    /// Adds an entry to the checkpoint and the ledger. Nothing is added after the final answer, because the other
    /// shards look for that in the last record.
    pub fn note(&mut self, entry: Entry) -> Result<(), Halt> {
        if self.ledger.is_answered(&self.whole) {
            return Ok(());
        }
        if let Some(log) = &mut self.log {
            log.append(&entry, &[])?;
        }
        Ok(self.ledger.enter(entry)?)
    }

    pub fn commit(&mut self) -> io::Result<()> {
        self.log.iter_mut().try_for_each(CheckpointLog::commit)
    }

    /// Splits `whole` until there are enough cubes for all shards, and returns them.
    pub fn deal(&mut self, whole: &Cube) -> Result<Vec<Cube>, Halt> {
        dealt_cubes(&self.ledger.job.clone(), whole, |cube| {
            if self.ledger.cases(cube).is_none() {
                self.split(cube, Instant::now())?;
            }
            Ok(self.ledger.cases(cube).unwrap_or_default())
        })
    }

    /// Splits on the row or column with the fewest free squares. That depends on the board alone, so all shards
    /// choose the same line.
    pub fn split(&mut self, cube: &Cube, start: Instant) -> Result<(), Halt> {
        self.limits.check()?;
        let board =
            self.ledger.board_of(cube).ok_or_else(|| Stopped::gave_up("a queen breaks a rule"))?;
        let scarcest = board.free_counts().into_iter().zip(board.required_lines()).min();
        let line = scarcest.map_or(Line(0), |(_, line)| line);
        self.note(Entry::since(start, cube, Fact::Split(line)))
    }

    pub fn with_time_left(&self, options: &Options) -> Options {
        Options { time_limit: self.limits.time_left(), ..options.clone() }
    }

    /// The run must have recorded its proof.
    pub fn fact_of(&mut self, outcome: Outcome) -> Result<Fact, Stopped> {
        self.spending.add(&outcome.spending);
        self.method = outcome.method.or(self.method);
        let stopped = outcome.stopped();
        match (outcome.decided_by, outcome.evidence) {
            (Some(stage), Some(Evidence::Completion(columns))) => {
                Ok(Fact::Completed(stage, columns))
            }
            (Some(stage), Some(evidence)) => Refutation::of(evidence)
                .map(|refutation| Fact::Refuted(stage, refutation))
                .ok_or(stopped),
            _ => Err(stopped),
        }
    }
}
