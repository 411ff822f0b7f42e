//! What the threads of one search share, and what each keeps for itself.
//!
//! A search function returns `Ok` only when it has explored its whole subtree, but for the open cases
//! that a slice leaves in its proof. Anything else, a completion that ends the search included, is a
//! `Halt` that unwinds every thread.

use crate::board::{Line, Square};
use crate::runtime::{Limits, Stopped};
use crate::search::MAX_PROOF_BYTES;
use crate::search::tree::{PartialTree, Subproblem};
use nqc_check::evidence::{CaseTree, Claim, SparseCover, Step};
use rayon::prelude::*;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

/// Work is counted in rough nanoseconds, by formula, so that runs repeat exactly.
const WORK_BETWEEN_CHECKS: u64 = 50_000;
/// Easier searches end before other threads would have woken up.
const WORK_BEFORE_SPLITTING: u64 = 200_000;
/// A thread shares out a node only while fewer cases than this per thread wait to be taken.
const WAITING_CASES_PER_THREAD: usize = 4;
const WHOLE_TREE: u64 = 1 << 60;

pub(crate) enum Goal<'a> {
    Decide,
    Count,
    List(Taker<'a>),
}

/// Gets the added queens of each completion, and returns whether to go on.
pub(crate) type Taker<'a> = &'a (dyn Fn(&[Square]) -> bool + Sync);

#[derive(Clone, Copy)]
pub struct Progress {
    pub work: u64,
    /// The part of the tree that is done, by a guess at the size of each case.
    pub done: f64,
}

/// Is told the progress at short intervals, and returns whether to go on.
pub(crate) type Monitor<'a> = &'a (dyn Fn(Progress) -> bool + Sync);

/// Where a case is in the tree: below a cube, after a queen on each of some rows and columns.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Position {
    pub cube: Vec<Square>,
    pub branchings: Vec<(Line, Square)>,
}

/// Keeps what the guided search has finished. Its cubes are the queens that they add to the search's board.
pub trait CubeLog: Sync {
    /// The cubes that this run is to search, once it has given up the whole board.
    fn share(&self) -> Result<Vec<Vec<Square>>, Stopped>;

    /// What is left to search of a cube that is split or settled. `None` says that nothing is known.
    fn open_cases(&self, cube: &[Square]) -> Option<Vec<Vec<Square>>>;

    /// The proof refutes the board with the queens of this position.
    fn refuted(&self, position: &Position, proof: CaseTree) -> Result<(), Stopped>;

    /// Whether the search is to go on with the whole board. It is asked at short intervals. `may_save` is false
    /// while the LP search may still take over, since that would make saved cubes useless.
    fn goes_on(&self, may_save: bool) -> bool;
}

pub struct Halt;
pub type Explored = Result<(), Halt>;

pub struct Shared<'a> {
    pub goal: Goal<'a>,
    pub records: bool,
    pub limits: &'a Limits,
    pub cube_log: Option<&'a dyn CubeLog>,
    monitor: Monitor<'a>,
    threads: usize,
    work: AtomicU64,
    done: AtomicU64,
    pub nodes: AtomicU64,
    waiting_cases: AtomicUsize,
    pub ending: OnceLock<Result<Vec<Square>, Stopped>>,
}

/// One thread's way down the tree.
#[derive(Default)]
pub struct Path {
    pub queens: Vec<Square>,
    pub proof: PartialTree,
    pub completions: u64,
    /// Where the latest logged case is in the tree.
    pub position: Position,
    /// The cases that are open below the cube, logged or not.
    depth: usize,
    /// The part of the tree that the current node stands for, until it passes that on to its cases.
    portion: u64,
    /// The part that the open cases stand for.
    open_portion: u64,
    unreported_done: u64,
    unreported_work: u64,
    unreported_nodes: u64,
}

impl<'a> Shared<'a> {
    pub fn new(goal: Goal<'a>, records: bool, limits: &'a Limits, monitor: Monitor<'a>) -> Self {
        Self {
            goal,
            records,
            limits,
            cube_log: None,
            monitor,
            threads: limits.thread_count(),
            work: AtomicU64::new(0),
            done: AtomicU64::new(0),
            nodes: AtomicU64::new(0),
            waiting_cases: AtomicUsize::new(0),
            ending: OnceLock::new(),
        }
    }

    pub fn stop(&self, reason: Stopped) -> Halt {
        self.ending.get_or_init(|| Err(reason));
        Halt
    }

    /// For a search that does not end at a completion.
    pub fn cause_of_halt(&self) -> Stopped {
        match self.ending.get() {
            Some(Err(stopped)) => stopped.clone(),
            _ => Stopped::interrupt(),
        }
    }

    pub fn give_up(&self, words: impl Into<String>) -> Halt {
        self.stop(Stopped::gave_up(words))
    }

    pub fn found(&self, path: &mut Path) -> Explored {
        path.completions += 1;
        match self.goal {
            Goal::Count => Ok(()),
            Goal::List(take) if take(&path.queens) => Ok(()),
            Goal::List(_) => Err(self.stop(Stopped::interrupt())),
            Goal::Decide => {
                self.ending.get_or_init(|| Ok(path.queens.clone()));
                Err(Halt)
            }
        }
    }

    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    pub fn should_split(&self) -> bool {
        self.threads > 1
            && self.waiting_cases.load(Relaxed) < WAITING_CASES_PER_THREAD * self.threads
            && self.work() > WORK_BEFORE_SPLITTING
    }

    /// Explores that many cases as tasks that idle threads steal.
    pub fn split(
        &self,
        path: &mut Path,
        cases: usize,
        explore: impl Fn(usize, &mut Path) -> Explored + Sync,
    ) -> Explored {
        let (queens, position, depth) = (&path.queens, &path.position, path.depth);
        let explore_case = |case: usize| {
            self.waiting_cases.fetch_sub(1, Relaxed);
            let mut own = Path {
                queens: queens.clone(),
                position: position.clone(),
                depth,
                ..Path::default()
            };
            own.report(self)?;
            let explored = explore(case, &mut own);
            explored.and(own.report(self)).map(|()| own)
        };
        self.waiting_cases.fetch_add(cases, Relaxed);
        let paths: Result<Vec<_>, Halt> = self
            .limits
            .in_pool(|| (0..cases).into_par_iter().with_max_len(1).map(explore_case).collect());
        for own in paths? {
            path.proof.append(own.proof);
            path.open_portion += own.open_portion;
            path.completions += own.completions;
        }
        Ok(())
    }
}

impl Path {
    pub fn at_root() -> Self {
        Self { portion: WHOLE_TREE, ..Self::default() }
    }

    #[inline]
    pub fn spend(&mut self, shared: &Shared, work: u64, nodes: u64) -> Explored {
        self.unreported_work += work;
        self.unreported_nodes += nodes;
        if self.unreported_work < WORK_BETWEEN_CHECKS { Ok(()) } else { self.report(shared) }
    }

    pub fn report_nodes(&mut self, shared: &Shared) {
        shared.nodes.fetch_add(std::mem::take(&mut self.unreported_nodes), Relaxed);
    }

    #[cold]
    fn report(&mut self, shared: &Shared) -> Explored {
        self.report_nodes(shared);
        let work = std::mem::take(&mut self.unreported_work);
        let work = work + shared.work.fetch_add(work, Relaxed);
        if shared.ending.get().is_some() {
            return Err(Halt);
        }
        shared.limits.check().map_err(|reason| shared.stop(reason))?;
        if self.proof.last_steps.bytes_in_memory() > MAX_PROOF_BYTES {
            return Err(shared.stop(Stopped::proof_too_large()));
        }
        let done = std::mem::take(&mut self.unreported_done);
        let done = (done + shared.done.fetch_add(done, Relaxed)) as f64 / WHOLE_TREE as f64;
        debug_assert!(done <= 1.0 + 1e-9, "the portions of the cases add up to the whole tree");
        if (shared.monitor)(Progress { work, done }) {
            Ok(())
        } else {
            Err(shared.give_up("the search used up its budget"))
        }
    }

    /// The portion of the tree for each case of the current node.
    #[inline]
    pub fn divide(&mut self, cases: usize) -> u64 {
        std::mem::take(&mut self.portion) / cases as u64
    }

    /// The portion for a case that is likely to be so many times as large as all later ones.
    pub fn take(&mut self, odds: u64) -> u64 {
        let later = self.portion / (odds + 1);
        std::mem::replace(&mut self.portion, later) - later
    }

    /// Explores the case that a claim holds.
    #[inline(always)]
    pub fn case<Cut>(
        &mut self,
        shared: &Shared,
        claim: Claim,
        portion: u64,
        explore: impl FnOnce(&mut Self) -> Result<(), Cut>,
    ) -> Result<(), Cut> {
        let depth = self.queens.len();
        if let Claim::Queen(square) = claim {
            self.queens.push(square);
        }
        self.record(shared, || Step::Case(claim));
        self.depth += 1;
        self.within(portion, explore)?;
        self.depth -= 1;
        self.queens.truncate(depth);
        Ok(())
    }

    /// Explores the case of a queen on one of a line's squares, and tells the log, if there is one.
    pub fn logged_case(
        &mut self,
        shared: &Shared,
        branching @ (_, queen): (Line, Square),
        portion: u64,
        explore: impl FnOnce(&mut Self) -> Explored,
    ) -> Explored {
        // A case is logged only if all cases above it are. Otherwise its position would lack a queen that its
        // proof rests on.
        let log = shared.cube_log.filter(|_| self.depth == self.position.branchings.len());
        self.case(shared, Claim::Queen(queen), portion, |path| {
            let Some(log) = log else { return explore(path) };
            let earlier = std::mem::take(&mut path.proof.last_steps);
            path.position.branchings.push(branching);
            explore(path)?;
            let own = std::mem::replace(&mut path.proof.last_steps, earlier);
            log.refuted(&path.position, own.clone()).map_err(|cause| shared.stop(cause))?;
            path.position.branchings.pop();
            path.proof.last_steps.append(own);
            Ok(())
        })
    }

    /// Explores something that stands for this portion of the tree.
    #[inline(always)]
    pub fn within<Cut>(
        &mut self,
        portion: u64,
        explore: impl FnOnce(&mut Self) -> Result<(), Cut>,
    ) -> Result<(), Cut> {
        let rest = std::mem::replace(&mut self.portion, portion);
        explore(self)?;
        self.unreported_done += std::mem::replace(&mut self.portion, rest);
        Ok(())
    }

    /// Explores the case that a claim holds, and then its opposite. `explore` is told which it is.
    /// Another thread may take the opposite, with a scratch space of its own. For `odds`, see
    /// [`Self::take`].
    pub fn fork<Scratch: Default>(
        &mut self,
        shared: &Shared,
        (claim, odds): (Claim, u64),
        scratch: &mut Scratch,
        explore: impl Fn(&mut Self, &mut Scratch, bool) -> Explored + Sync,
    ) -> Explored {
        let (portion, rest) = (self.take(odds), self.divide(1));
        let side = |side: usize, path: &mut Self, scratch: &mut Scratch| {
            if side == 0 {
                return path.case(shared, claim, portion, |path| explore(path, scratch, true));
            }
            path.portion = rest;
            explore(path, scratch, false)?;
            path.unreported_done += std::mem::take(&mut path.portion);
            Ok(())
        };
        if shared.should_split() {
            return shared.split(self, 2, |at, path| side(at, path, &mut Scratch::default()));
        }
        side(0, self, scratch)?;
        side(1, self, scratch)
    }

    /// Explores something that may leave cases open. The current portion is then theirs.
    pub fn slice(
        &mut self,
        explore: impl FnOnce(&mut Self) -> Explored,
    ) -> Result<PartialTree, Halt> {
        let whole = self.divide(1);
        self.within(whole, explore)?;
        self.portion = std::mem::take(&mut self.open_portion);
        Ok(std::mem::take(&mut self.proof))
    }

    pub fn leave_open(&mut self, case: Subproblem) {
        self.open_portion += self.divide(1);
        self.proof.leave_open(case);
    }

    #[inline]
    pub fn close_by_dead_end(&mut self, shared: &Shared) -> Explored {
        self.record(shared, || Step::DeadEnd);
        Ok(())
    }

    pub fn close_by_cover(&mut self, shared: &Shared, cover: &SparseCover) -> Explored {
        self.record(shared, || Step::DualBound(cover.to_dual_bound()));
        self.close_by_dead_end(shared)
    }

    #[inline]
    pub fn record(&mut self, shared: &Shared, step: impl FnOnce() -> Step) {
        if shared.records {
            self.proof.last_steps.push(&step());
        }
    }
}
