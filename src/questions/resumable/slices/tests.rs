//! Tight boards in short slices and in shards, against runs in one piece and the checker.

use crate::formats::checkpoint::{Reader, Shard};
use crate::questions::resumable::ledger::{Cube, Entry, Fact, Ledger};
use crate::questions::resumable::{Job, Question, look_at, merge, run_in_slices};
use crate::studies::construct::{RandomKind, random};
use crate::{Options, first, verify};
use nqc_check::evidence::Verdict;
use nqc_engine::board::{Instance, Residual, Square};
use nqc_engine::search::tree::lp_fits;
use nqc_engine::search::tree::{PartialTree, Subproblem};
use std::path::PathBuf;
use tempfile::TempDir;

const SHORT_SLICE: f64 = 1e-3;

/// The LP search needs some hundred branchings to refute it.
fn hard_prefix() -> Instance {
    let columns = [
        1, 3, 5, 2, 4, 9, 11, 13, 15, 6, 8, 19, 7, 22, 10, 25, 27, 29, 31, 12, 14, 35, 37, 39, 41,
        16, 18, 55, 57, 59, 63, 67,
    ];
    let queens = (1..).zip(columns).map(|(row, column)| Square::new(row, column));
    queens.fold(Instance::new(75).unwrap(), |instance, queen| instance.and_queen(queen))
}

fn on_threads(threads: usize) -> Options {
    Options { threads, record_proof: true, ..Options::default() }
}

/// Each in a folder of its own, where it hears nothing of the others.
fn finished_shards(job: &Job, count: u32, options: &Options) -> (Vec<TempDir>, Vec<PathBuf>) {
    let finish = |index| {
        let job = Job { shard: Shard { index, count }, ..job.clone() };
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(job.file_name());
        run_in_slices(job.clone(), &path, options, SHORT_SLICE).unwrap();
        assert!(look_at(&job, &path).unwrap().is_shard_finished());
        (folder, path)
    };
    (0..count).map(finish).unzip()
}

fn slices_in(path: &std::path::Path) -> Vec<(Subproblem, PartialTree)> {
    let mut reader = Reader::<Job>::open(path).unwrap();
    let entries = std::iter::from_fn(|| reader.read::<Entry>().unwrap());
    let slice = |(entry, _): (Entry, _)| match entry.fact {
        Fact::Searched(subproblem, tree) => Some((subproblem, tree)),
        _ => None,
    };
    entries.filter_map(slice).collect()
}

#[test]
fn the_shards_of_a_tight_board_leave_the_merge_nothing_to_search() {
    let no_time = Options { time_limit: Some(std::time::Duration::ZERO), ..on_threads(1) };
    let completable = random(RandomKind::Diagonals, 34, 32, 3).unwrap();
    for (instance, verdict) in
        [(hard_prefix(), Verdict::NotCompletable), (completable, Verdict::Completable)]
    {
        let job = Job::new(Question::Solve, instance.clone(), Shard::default());
        for (count, threads) in [(1, 1), (1, 2), (2, 1), (3, 2)] {
            let (_folders, paths) = finished_shards(&job, count, &on_threads(threads));
            assert!(paths.iter().all(|path| !slices_in(path).is_empty()));
            let findings = merge(Question::Solve, &instance, &paths, &no_time).unwrap();
            let evidence = findings.outcome(&on_threads(1)).evidence.unwrap();
            assert_eq!(verify(&instance, &evidence), Ok(verdict), "{count} shards");
        }
    }
}

#[test]
fn a_board_is_not_refuted_while_any_slice_is_missing() {
    let job = Job::new(Question::Solve, hard_prefix(), Shard::default());
    let (_folders, paths) = finished_shards(&job, 1, &on_threads(1));
    let slices = slices_in(&paths[0]);
    assert!(slices.len() > 10);
    // In reverse, since the order must not matter.
    let ledger_without = |left_out: Option<usize>| {
        let mut ledger = Ledger::new(job.clone());
        for (_, (subproblem, tree)) in
            slices.iter().cloned().enumerate().rev().filter(|(at, _)| Some(*at) != left_out)
        {
            let fact = Fact::Searched(subproblem, tree);
            ledger.enter(Entry { cube: Cube::new(), seconds: 0.0, fact }).unwrap();
        }
        ledger
    };
    assert!(ledger_without(None).is_refuted(&Cube::new()));
    for left_out in 0..slices.len() {
        let ledger = ledger_without(Some(left_out));
        assert!(!ledger.is_refuted(&Cube::new()) && ledger.refutation(&Cube::new()).is_none());
    }
}

#[test]
fn a_slice_that_leaves_its_own_subproblem_open_is_refused() {
    let mut ledger = Ledger::new(Job::new(Question::Solve, hard_prefix(), Shard::default()));
    let mut enter = |case: Subproblem| {
        let mut tree = PartialTree::default();
        tree.leave_open(case);
        let fact = Fact::Searched(Subproblem::default(), tree);
        ledger.enter(Entry { cube: Cube::new(), seconds: 0.0, fact })
    };
    assert!(enter(Subproblem::default()).is_err());
    assert!(enter(Subproblem { dead: vec![1], ..Subproblem::default() }).is_ok());
}

/// Each helps with all of the others' shares, and ends its slices in other places.
#[test]
fn shards_of_first_that_never_meet_still_merge() {
    let (instance, options) = (Instance::new(62).unwrap(), on_threads(2));
    let job = Job::new(Question::First, instance.clone(), Shard::default());
    let (_folders, paths) = finished_shards(&job, 2, &options);
    assert!(slices_in(&paths[1]).len() > 100);
    let outcome = merge(Question::First, &instance, &paths, &options).unwrap().outcome(&options);
    assert_eq!(outcome.completion(), first(&instance, &options).completion());
    assert_eq!(verify(&instance, &outcome.evidence.unwrap()), Ok(Verdict::Completable));
}

/// Another release may give the LP search boards that this one would not.
#[test]
fn a_stored_slice_is_accepted_whatever_this_release_would_choose() {
    let job = Job::new(Question::Solve, hard_prefix(), Shard::default());
    let (_folders, paths) = finished_shards(&job, 1, &on_threads(1));
    let (subproblem, slice) = slices_in(&paths[0]).swap_remove(0);
    let wide = Instance::new(190).unwrap();
    assert!(!lp_fits(&Residual::new(&wide).unwrap()));
    let mut ledger = Ledger::new(Job { instance: wide, ..job });
    let entry = |cube| Entry {
        cube,
        seconds: 0.0,
        fact: Fact::Searched(subproblem.clone(), slice.clone()),
    };
    assert!(ledger.enter(entry(Cube::new())).is_ok());
    assert!(ledger.enter(entry(vec![Square::new(1, 1), Square::new(2, 2)])).is_err());
}
