//! The completions in lexicographic order, in bounded memory.
//!
//! The search is fast only if it chooses its own order. So the rows are filled from the top until what
//! is left has few completions; those are found in any order, and sorted.

use super::Counting;
use nqc_check::evidence::{Evidence, Verdict};
use nqc_check::verify::verify;
use nqc_engine::board::{Instance, Residual, Square, Symmetry};
use nqc_engine::driver::{Options, Search, columns_of, solve};
use nqc_engine::error::Error;
use nqc_engine::runtime::{Limits, Stopped};
use nqc_engine::search::tree::{TreeSearch, is_exhaustible};
use std::sync::{Mutex, PoisonError};

/// How many completions are sorted at once. It grows with those that were taken, so the first come soon.
const FIRST_BATCH: usize = 64;
const MAX_QUEENS_PER_BATCH: usize = 1 << 19;

/// The iterator of [`completions`].
pub struct Completions {
    instance: Instance,
    options: Options,
    limits: Limits,
    /// A completion is passed over if one of these gives an earlier one.
    symmetries: Vec<Symmetry>,
    /// The board with the queens of `path`. `None` at the end.
    board: Option<Residual>,
    /// From the top row down.
    path: Vec<Choice>,
    is_started: bool,
    /// Each with the queens that it adds to `path`, and the earliest last.
    batch: Vec<Vec<Square>>,
    found: usize,
    /// The last completion that `solve` gave, which spares asking about its own rows.
    witness: Vec<u32>,
}

struct Choice {
    queen: Square,
    /// The squares right of her, the nearest last.
    later: Vec<Square>,
}

/// The completions in lexicographic order, each as the column of each row's queen. They are found as they
/// are taken. At a limit the last item is [`Error::Unknown`]. Of each class, the earliest is given.
///
/// ```
/// use queens_completion::{Counting, Instance, Options, completions};
///
/// let mut all = completions(&Instance::new(4)?, Counting::Completions, &Options::default());
/// assert_eq!(all.next().transpose()?, Some(vec![2, 4, 1, 3]));
/// assert_eq!(all.next().transpose()?, Some(vec![3, 1, 4, 2]));
/// assert_eq!(all.next().transpose()?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn completions(instance: &Instance, counting: Counting, options: &Options) -> Completions {
    Completions {
        instance: instance.clone(),
        options: Options { search: Search::Auto, record_proof: false, ..options.clone() },
        limits: options.limits(),
        symmetries: match counting {
            Counting::Completions => Vec::new(),
            Counting::Classes => Symmetry::of(instance).split_off(1),
        },
        board: Residual::new(instance).ok(),
        path: Vec::new(),
        is_started: false,
        batch: Vec::new(),
        found: 0,
        witness: Vec::new(),
    }
}

impl Iterator for Completions {
    type Item = Result<Vec<u32>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_or_stopped()?.map_err(Error::from))
    }
}

impl Completions {
    pub(crate) fn next_or_stopped(&mut self) -> Option<Result<Vec<u32>, Stopped>> {
        let mut board = self.board.take()?;
        let next = self.next_on(&mut board).transpose()?;
        if next.is_ok() {
            self.board = Some(board);
        }
        Some(next)
    }

    fn next_on(&mut self, board: &mut Residual) -> Result<Option<Vec<u32>>, Stopped> {
        loop {
            self.limits.check()?;
            let Some(mut added) = self.batch.pop() else {
                if self.is_started && !self.move_on(board) {
                    return Ok(None);
                }
                self.is_started = true;
                self.descend(board)?;
                continue;
            };
            added.extend(self.path.iter().map(|choice| choice.queen));
            let columns = columns_of(&self.instance, &added);
            if self.is_earliest_of_its_class(&columns) {
                verify(&self.instance, &Evidence::Completion(columns.clone()))?;
                return Ok(Some(columns));
            }
        }
    }

    /// Takes the first square of each further row, until the board is settled.
    fn descend(&mut self, board: &mut Residual) -> Result<(), Stopped> {
        while !self.settles(board)? {
            let mut later: Vec<_> = board.free_in_row(board.rows()[0]).collect();
            later.reverse();
            let Some(queen) = later.pop() else { break };
            board.place(queen);
            self.path.push(Choice { queen, later });
        }
        Ok(())
    }

    /// Moves the lowest queen that can to her next square, and tells whether there was one.
    fn move_on(&mut self, board: &mut Residual) -> bool {
        while let Some(Choice { queen, mut later }) = self.path.pop() {
            board.lift(queen);
            if let Some(queen) = later.pop() {
                board.place(queen);
                self.path.push(Choice { queen, later });
                return true;
            }
        }
        false
    }

    /// Tells whether all of the board's completions are now in the batch.
    fn settles(&mut self, board: &Residual) -> Result<bool, Stopped> {
        board.refuse_unless_listable("CP")?;
        if is_exhaustible(board) {
            return self.gathers(board);
        }
        let queens = self.path.iter().map(|choice| choice.queen);
        let is_in_witness = |queen: Square| self.witness[queen.row as usize - 1] == queen.column;
        if !self.witness.is_empty() && queens.clone().all(is_in_witness) {
            return Ok(false);
        }
        let part = queens.fold(self.instance.clone(), |part, queen| part.and_queen(queen));
        let outcome = solve(&part, &self.options.for_step(&self.limits));
        if let Some(columns) = outcome.completion() {
            self.witness = columns.to_vec();
        }
        match outcome.verdict {
            Verdict::Completable => Ok(false),
            Verdict::NotCompletable => Ok(true),
            Verdict::Unknown => Err(outcome.stopped()),
        }
    }

    fn gathers(&mut self, board: &Residual) -> Result<bool, Stopped> {
        let room = self.found.min(MAX_QUEENS_PER_BATCH / (board.missing() + 1)).max(FIRST_BATCH);
        let batch = Mutex::new(Vec::new());
        let take = |added: &[Square]| {
            let mut added = added.to_vec();
            added.sort_unstable();
            let mut batch = batch.lock().unwrap_or_else(PoisonError::into_inner);
            batch.push(added);
            batch.len() <= room
        };
        let searched = TreeSearch::new(&self.limits).list(board, &take);
        let mut batch = batch.into_inner().unwrap_or_else(PoisonError::into_inner);
        if batch.len() > room {
            return Ok(false);
        }
        searched?;
        batch.sort_unstable_by(|a, b| b.cmp(a));
        self.found += batch.len();
        self.batch = batch;
        Ok(true)
    }

    fn is_earliest_of_its_class(&self, columns: &[u32]) -> bool {
        let mut image = columns.to_vec();
        for symmetry in &self.symmetries {
            for (row, &column) in (1..).zip(columns) {
                let queen = symmetry.square(Square::new(row, column), self.instance.n());
                image[queen.row as usize - 1] = queen.column;
            }
            if image[..] < *columns {
                return false;
            }
        }
        true
    }
}
