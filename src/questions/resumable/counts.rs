//! Counts cubes. Each gets a slice of time, and one that needs more is split on a row or column.

use super::deal::{can_split, share_of};
use super::ledger::{Cube, Entry};
use super::worker::{Halt, LostSlice, Worker};
use nqc_engine::driver::Options;
use std::time::{Duration, Instant};

impl Worker {
    /// Counts this shard's share of the board.
    pub fn count_share(&mut self, options: &Options) -> Result<(), Halt> {
        let (whole, shard) = (Cube::new(), self.ledger.job.shard);
        if shard.count == 1 || self.ledger.is_settled(&whole) {
            return self.count_all(options);
        }
        let cubes = self.deal(&whole)?;
        let share: Vec<_> = share_of(&cubes, shard.index, shard.count).collect();
        let portion = 1.0 / share.len() as f64;
        (0..)
            .zip(share)
            .try_for_each(|(at, cube)| self.count(cube, options, f64::from(at) * portion, portion))
    }

    pub fn count_all(&mut self, options: &Options) -> Result<(), Halt> {
        self.count(&Cube::new(), options, 0.0, 1.0)
    }

    /// `done` and `portion` place the cube within the whole, for the progress shown.
    fn count(
        &mut self,
        cube: &Cube,
        options: &Options,
        done: f64,
        portion: f64,
    ) -> Result<(), Halt> {
        options.report(done);
        if !self.ledger.is_divided(cube) && !self.ledger.is_settled(cube) {
            self.count_or_split(cube, options)?;
        }
        if self.ledger.is_settled(cube) {
            return Ok(());
        }
        let cases = self.ledger.cases(cube).unwrap_or_default();
        let portion = portion / cases.len() as f64;
        (0..).zip(&cases).try_for_each(|(at, case)| {
            self.count(case, options, done + f64::from(at) * portion, portion)
        })
    }

    fn count_or_split(&mut self, cube: &Cube, options: &Options) -> Result<(), Halt> {
        let (start, slice) = (Instant::now(), self.slice_seconds());
        let may_split = can_split(&self.ledger.job, cube);
        if may_split
            && self.last_lost_slice.is_some_and(|lost| lost.foretells_loss(cube.len(), slice))
        {
            return self.split(cube, start);
        }
        let limits = self.limits.within(may_split.then(|| Duration::from_secs_f64(slice)));
        match self.ledger.new_count(cube, &options.for_step(&limits)) {
            Ok(fact) => self.note(Entry::since(start, cube, fact)),
            Err(_) if may_split => {
                self.last_lost_slice = Some(LostSlice { queens: cube.len(), seconds: slice });
                self.split(cube, start)
            }
            Err(stopped) => Err(stopped.into()),
        }
    }
}
