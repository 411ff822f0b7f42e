//! What is known about the cubes of an instance.
//!
//! A cube is the instance with some queens added. Each entry is a fact about one cube that holds
//! whoever found it, so ledgers can be joined in any order, and by any later release. A split names
//! only its line, and its cases are all free squares of that line, so it cannot leave one out. A
//! tight cube is not split, but searched in slices, which make up its [`LpTree`].
//!
//! So an entry is judged by the board alone, and never by whether this release would have chosen that work.

use super::job::{Job, Question};
use super::lp_tree::LpTree;
use crate::formats::checkpoint::{Reader, damaged};
use crate::formats::migrate;
use crate::questions::count::{self, Weights};
use nqc_check::evidence::{CaseTree, Claim, Evidence, Refutation, Stage, Step};
use nqc_check::verify::verify;
use nqc_engine::board::{Instance, Line, Residual, Square};
use nqc_engine::driver::Options;
use nqc_engine::runtime::Stopped;
use nqc_engine::search::tree::{PartialTree, Subproblem};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::io;
use std::sync::OnceLock;
use std::time::Instant;

/// The added queens, sorted.
pub type Cube = Vec<Square>;

#[derive(Clone, Serialize, Deserialize)]
pub struct Entry {
    #[serde(rename = "part")]
    pub cube: Cube,
    pub seconds: f64,
    pub fact: Fact,
}

impl Entry {
    /// A fact that has taken the time since `start`.
    pub fn since(start: Instant, cube: &Cube, fact: Fact) -> Self {
        Self { cube: cube.clone(), seconds: start.elapsed().as_secs_f64(), fact }
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Fact {
    Split(Line),
    /// A subproblem of the cube, and what a slice of the LP search made of it.
    Searched(Subproblem, PartialTree),
    Counted(u64),
    /// See [`Weights`]. One total cannot have both kinds of count.
    Weighted(u64),
    Completed(Stage, Vec<u32>),
    Refuted(Stage, Refutation),
}

pub struct Ledger {
    pub job: Job,
    /// `None` if the instance breaks a rule.
    board: Option<Residual>,
    weights: OnceLock<Weights>,
    cases: HashMap<Cube, Vec<Square>>,
    lp_trees: HashMap<Cube, LpTree>,
    counts: HashMap<Cube, u64>,
    weighted_counts: HashMap<Cube, u64>,
    refutations: HashMap<Cube, (Stage, Refutation)>,
    completions: Vec<(Stage, Vec<u32>)>,
    /// The time spent on all entries.
    pub seconds: f64,
}

impl Ledger {
    pub fn new(job: Job) -> Self {
        Self {
            board: Residual::new(&job.instance).ok(),
            job,
            weights: OnceLock::new(),
            cases: HashMap::new(),
            lp_trees: HashMap::new(),
            counts: HashMap::new(),
            weighted_counts: HashMap::new(),
            refutations: HashMap::new(),
            completions: Vec::new(),
            seconds: 0.0,
        }
    }

    pub fn load(&mut self, reader: &mut Reader<Job>) -> io::Result<()> {
        while let Some((entry, _)) = reader.read()? {
            self.enter(entry)?;
        }
        Ok(())
    }

    pub fn enter(&mut self, Entry { cube, seconds, fact }: Entry) -> io::Result<()> {
        let misfit = || damaged("a record does not fit the board");
        self.seconds += seconds;
        match fact {
            Fact::Split(line) => {
                let board = self.board_of(&cube).ok_or_else(misfit)?;
                if !board.required_lines().any(|open| open == line) {
                    return Err(misfit());
                }
                self.cases.entry(cube).or_insert_with(|| board.free_on(line));
            }
            Fact::Searched(subproblem, slice) => {
                let narrows = slice.open_cases().all(|case| case.is_narrower_than(&subproblem));
                if !narrows || !self.lp_trees.contains_key(&cube) && self.board_of(&cube).is_none()
                {
                    return Err(misfit());
                }
                self.lp_trees.entry(cube).or_default().enter(subproblem, slice);
            }
            Fact::Counted(count) => drop(self.counts.insert(cube, count)),
            Fact::Weighted(count) => drop(self.weighted_counts.insert(cube, count)),
            Fact::Completed(stage, columns) => {
                verify(&self.job.instance, &Evidence::Completion(columns.clone()))
                    .map_err(damaged)?;
                self.completions.push((stage, columns));
            }
            Fact::Refuted(stage, mut refutation) => {
                refutation.put_away();
                self.refutations.insert(cube, (stage, refutation));
            }
        }
        Ok(())
    }

    pub fn instance_of(&self, cube: &Cube) -> Instance {
        with_cube(&self.job.instance, cube)
    }

    /// `None` if a queen breaks a rule.
    pub fn board_of(&self, cube: &Cube) -> Option<Residual> {
        let mut board = self.board.clone()?;
        for &queen in cube {
            if !queen.is_on_board(board.n()) || !board.is_free(queen) {
                return None;
            }
            board.place(queen);
        }
        Some(board)
    }

    /// The cubes that this one is split into.
    pub fn cases(&self, cube: &Cube) -> Option<Vec<Cube>> {
        Some(self.cases.get(cube)?.iter().map(|&queen| case_of(cube, queen)).collect())
    }

    pub fn lp_tree(&self, cube: &Cube) -> Option<&LpTree> {
        self.lp_trees.get(cube)
    }

    /// Whether the work on the cube goes on in slices, and not in the cases of a split.
    pub fn is_sliced(&self, cube: &Cube) -> bool {
        self.lp_trees.contains_key(cube) && !self.cases.contains_key(cube)
    }

    /// The cubes at or below this one that are searched in slices, and not yet refuted.
    pub fn sliced_below(&self, cube: &Cube) -> Vec<Cube> {
        match self.cases(cube) {
            _ if self.is_refuted(cube) => Vec::new(),
            Some(cases) => cases.iter().flat_map(|case| self.sliced_below(case)).collect(),
            None => Vec::from_iter(self.is_sliced(cube).then(|| cube.clone())),
        }
    }

    pub fn is_divided(&self, cube: &Cube) -> bool {
        self.cases.contains_key(cube) || self.lp_trees.contains_key(cube)
    }

    /// The earliest known completion of the cube.
    pub fn completion(&self, cube: &Cube) -> Option<&(Stage, Vec<u32>)> {
        let holds = |columns: &[u32]| {
            cube.iter().all(|queen| columns[queen.row as usize - 1] == queen.column)
        };
        self.completions
            .iter()
            .filter(|(_, columns)| holds(columns))
            .min_by_key(|(_, columns)| columns)
    }

    /// Whether one entry settles the cube. That is quicker to tell than [`Self::is_settled`].
    pub fn is_answered(&self, cube: &Cube) -> bool {
        self.completion(cube).is_some() || self.refutations.contains_key(cube)
    }

    pub fn is_settled(&self, cube: &Cube) -> bool {
        match self.job.question {
            Question::Count => self.count(cube).is_some(),
            Question::Solve | Question::First => {
                self.completion(cube).is_some() || self.is_refuted(cube)
            }
        }
    }

    /// The cube's share of the total, in whichever kind of count the ledger holds.
    pub fn count(&self, cube: &Cube) -> Option<u64> {
        let known = if self.counts.is_empty() { &self.weighted_counts } else { &self.counts };
        if let Some(&count) = known.get(cube) {
            return Some(count);
        }
        let mut total = 0u64;
        for case in self.cases(cube)? {
            total = total.checked_add(self.count(&case)?)?;
        }
        Some(total)
    }

    /// Counts a cube. A ledger that has plain counts goes on with those.
    pub fn new_count(&self, cube: &Cube, options: &Options) -> Result<Fact, Stopped> {
        if let Some(board) = &self.board {
            let weights = self.weights.get_or_init(|| Weights::of(board.clone()));
            if weights.are_all_one() {
                return weights.sum(cube, options).map(Fact::Counted);
            } else if self.counts.is_empty() {
                return weights.sum(cube, options).map(Fact::Weighted);
            }
        }
        count::total(&self.instance_of(cube), options).map(Fact::Counted)
    }

    pub fn unmix_counts(&mut self, options: &Options) -> Result<(), Stopped> {
        let (limits, whole) = (options.limits(), &self.job.instance);
        let count = |cube: &Cube| count::total(&with_cube(whole, cube), &options.for_step(&limits));
        migrate::unmix_counts(&mut self.counts, &mut self.weighted_counts, count)
    }

    pub fn is_refuted(&self, cube: &Cube) -> bool {
        self.refutations.contains_key(cube)
            || self.lp_tree(cube).is_some_and(|tree| tree.is_refuted(&Subproblem::default()))
            || self.cases(cube).is_some_and(|cases| cases.iter().all(|case| self.is_refuted(case)))
    }

    pub fn refutation(&self, cube: &Cube) -> Option<(Stage, Refutation)> {
        if let Some(known) = self.refutations.get(cube) {
            return Some(known.clone());
        }
        if let Some(tree) =
            self.lp_tree(cube).and_then(|own| own.refutation(&Subproblem::default()))
        {
            return Some((Stage::Cp, Refutation::CaseTree(tree)));
        }
        let mut tree = CaseTree::default();
        for &queen in self.cases.get(cube)? {
            tree.push(&Step::Case(Claim::Queen(queen)));
            match self.refutation(&case_of(cube, queen))? {
                (_, Refutation::CaseTree(below)) => tree.append(below),
                (_, Refutation::Cover(cover)) => tree.close_by_cover(&cover),
                (_, Refutation::SatProof(_) | Refutation::Core(_) | Refutation::Reduction(_)) => {
                    return None;
                }
            }
        }
        tree.push(&Step::DeadEnd);
        Some((Stage::Cp, Refutation::CaseTree(tree)))
    }
}

fn with_cube(whole: &Instance, cube: &Cube) -> Instance {
    cube.iter().fold(whole.clone(), |instance, &queen| instance.and_queen(queen))
}

fn case_of(cube: &Cube, queen: Square) -> Cube {
    let mut case = cube.clone();
    case.insert(cube.partition_point(|&earlier| earlier < queen), queen);
    case
}
