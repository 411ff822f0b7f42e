//! With short slices and many interruptions, against runs in one piece.

use super::ledger::{Entry, Fact};
use super::worker::LostSlice;
use super::*;
use crate::properties::for_all;
use crate::studies::construct::{RandomKind, random};
use crate::{count, first, solve, verify};
use nqc_check::evidence::Stage;
use nqc_engine::board::{Family, Square};
use proptest::sample::select;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::time::Duration;

#[test]
fn cubes_add_up_to_the_answer_of_one_run() {
    let options = Options { threads: 1, record_proof: true, ..Options::default() };
    let mut splits = 0;
    let kinds =
        &[(RandomKind::Diagonals, 12), (RandomKind::Blocked, 120), (RandomKind::Placement, 4)];
    for_all(24, (select(kinds), 1..=2u32, 0..1000u64), |((kind, amount), shards, seed)| {
        let instance = random(kind, 14, amount, seed).unwrap();
        for question in [Question::Solve, Question::Count, Question::First] {
            let folder = tempfile::tempdir().unwrap();
            let paths: Vec<_> =
                (0..shards).map(|index| folder.path().join(format!("{index}.ckpt"))).collect();
            for (index, path) in (0..).zip(&paths) {
                let job = Job {
                    question,
                    instance: instance.clone(),
                    shard: Shard { index, count: shards },
                };
                assert!(run_in_slices(job, path, &options, 1e-6).unwrap().is_shard_finished());
            }
            let findings = merge(question, &instance, &paths, &options).unwrap();
            splits += u32::from(findings.ledger.cases(&Cube::new()).is_some());
            if question == Question::Count {
                assert_eq!(findings.total().ok(), count(&instance, &options));
                continue;
            }
            let outcome = findings.outcome(&options);
            assert_eq!(outcome.verdict, solve(&instance, &options).verdict);
            assert_eq!(verify(&instance, outcome.evidence.as_ref().unwrap()), Ok(outcome.verdict));
            if question == Question::First {
                assert_eq!(outcome.completion(), first(&instance, &options).completion());
            }
        }
    });
    assert!(splits > 10, "{splits}");
}

/// Interrupts the run once its search has reported so often.
fn interrupted_after(reports: u32, options: &Options) -> Options {
    let (flag, count) = (Arc::<AtomicBool>::default(), AtomicU32::new(0));
    let options = Options { interrupt: Some(flag.clone()), ..options.clone() };
    options.with_progress(move |_| flag.store(count.fetch_add(1, Relaxed) >= reports, Relaxed))
}

/// Without covers these take some milliseconds, in the guided search and in the kernel.
#[test]
fn a_search_that_is_interrupted_again_and_again_gives_the_answer_of_one_run() {
    let (mut resumed, mut refuted) = (0, 0);
    let kinds = &[(RandomKind::Diagonals, 20, 19), (RandomKind::Blocked, 56, 2790)];
    let runs = (1..=3u32, 1..=2usize, select(&[1e-6, 1e-3, 60.0][..]), 0..1000u64);
    for_all(40, (select(kinds), runs), |((kind, n, amount), (count, threads, slice, seed))| {
        let instance = random(kind, n, amount, seed).unwrap();
        let options =
            Options { threads, use_cover: false, record_proof: true, ..Options::default() };
        let folder = tempfile::tempdir().unwrap();
        let finish = |index| {
            let job = Job::new(Question::Solve, instance.clone(), Shard { index, count });
            let path = folder.path().join(job.file_name());
            let is_unfinished = |reports: &u32| {
                let brief = interrupted_after(*reports, &options);
                !run_in_slices(job.clone(), &path, &brief, slice).unwrap().is_shard_finished()
            };
            resumed += (1..).map(|run| 10 * run).take_while(is_unfinished).count();
            path
        };
        let paths: Vec<_> = (0..count).map(finish).collect();
        let no_time = Options { time_limit: Some(Duration::ZERO), ..options.clone() };
        let outcome =
            merge(Question::Solve, &instance, &paths, &no_time).unwrap().outcome(&options);
        assert_eq!(outcome.verdict, solve(&instance, &options).verdict);
        assert_eq!(verify(&instance, outcome.evidence.as_ref().unwrap()), Ok(outcome.verdict));
        refuted += u32::from(outcome.verdict == Verdict::NotCompletable);
    });
    assert!(resumed > 100 && (10..40).contains(&refuted), "{resumed} {refuted}");
}

#[test]
fn weighted_cubes_add_up_to_the_count() {
    let (folder, options) = (tempfile::tempdir().unwrap(), Options::default());
    let (instance, path) = (Instance::new(12).unwrap(), folder.path().join("count.ckpt"));
    let job = Job::new(Question::Count, instance, Shard::default());
    let findings = run_in_slices(job, &path, &options, 1e-6).unwrap();
    assert!(findings.ledger.cases(&Cube::new()).is_some());
    assert_eq!(findings.count(Counting::Completions, &options).unwrap(), 14_200);
    assert_eq!(findings.count(Counting::Classes, &options).unwrap(), 1787);
}

#[test]
fn a_split_must_fit_the_board() {
    let instance = Instance::new(8).unwrap().and_queen(Square::new(1, 1));
    let mut ledger = Ledger::new(Job::new(Question::Solve, instance, Shard::default()));
    let mut split = |queens: &[(u32, u32)], row| {
        let cube = queens.iter().map(|&(row, column)| Square::new(row, column)).collect();
        ledger.enter(Entry { cube, seconds: 0.0, fact: Fact::Split(Family::Row.line(row, 8)) })
    };
    assert!(split(&[(2, 3)], 3).is_ok());
    assert!(split(&[(2, 3)], 2).is_err());
    for misfit in [(2, 4), (3, 3), (3, 4), (9, 2), (4, 0)] {
        assert!(split(&[(2, 3), misfit], 8).is_err(), "{misfit:?}");
    }
}

#[test]
fn a_merge_settles_what_shards_with_different_splits_left_out() {
    let options = Options { threads: 1, record_proof: true, ..Options::default() };
    let is_hard = |instance: &Instance| {
        let outcome = solve(instance, &options);
        outcome.verdict == Verdict::NotCompletable && outcome.decided_by == Some(Stage::Cp)
    };
    let mut instances = (0..).map(|seed| random(RandomKind::Diagonals, 18, 16, seed).unwrap());
    let (instance, folder) = (instances.find(is_hard).unwrap(), tempfile::tempdir().unwrap());
    let paths = [0, 1].map(|index| {
        let job = Job::new(Question::Solve, instance.clone(), Shard { index, count: 2 });
        let path = folder.path().join(job.file_name());
        let fact = Fact::Split(Family::Row.line(9 + index, 18));
        let mut log = CheckpointLog::open(&path, &job, |_| Ok(())).unwrap();
        log.append(&Entry { cube: Cube::new(), seconds: 0.0, fact }, &[]).unwrap();
        log.commit().unwrap();
        drop(log);
        assert!(long_run::run(&job, &path, &options).unwrap().is_shard_finished());
        path
    });
    let merged = |options| merge(Question::Solve, &instance, &paths, options).unwrap();
    let no_time = Options { time_limit: Some(Duration::ZERO), ..options.clone() };
    assert_eq!(merged(&no_time).outcome(&options).verdict, Verdict::Unknown);
    let evidence = merged(&options).outcome(&options).evidence.unwrap();
    assert_eq!(verify(&instance, &evidence), Ok(Verdict::NotCompletable));
}

#[test]
fn a_loose_board_is_dealt_by_its_scarcest_lines() {
    let instance = random(RandomKind::Blocked, 56, 2790, 1).unwrap();
    let (folder, options) = (tempfile::tempdir().unwrap(), Options::default());
    let job = Job::new(Question::Solve, instance, Shard { index: 1, count: 4 });
    let findings =
        run_in_slices(job.clone(), &folder.path().join("2.ckpt"), &options, 0.0).unwrap();
    let is_on_scarcest_line = |cube: &Cube| {
        let cases = findings.ledger.cases(cube).ok_or(())?;
        let counts = findings.ledger.board_of(cube).unwrap().free_counts();
        assert_eq!(counts.into_iter().min(), Some(cases.len() as u32), "{cube:?}");
        Ok::<_, ()>(cases)
    };
    assert!(dealt_cubes(&job, &Cube::new(), is_on_scarcest_line).unwrap().len() >= 128);
}

#[test]
fn a_count_that_lost_a_slice_splits_like_cubes_without_trying_them() {
    let options = Options::default();
    let job = Job::new(Question::Count, Instance::new(9).unwrap(), Shard::default());
    let split_depth_after = |lost: LostSlice| {
        let mut worker = Worker::without_checkpoint(Ledger::new(job.clone()), options.limits());
        (worker.least_slice_seconds, worker.last_lost_slice) = (40.0, Some(lost));
        assert!(worker.count_all(&options).is_ok());
        assert_eq!(worker.ledger.count(&Cube::new()), Some(352));
        let mut first_cases = vec![Cube::new()];
        while let Some(cases) = worker.ledger.cases(first_cases.last().unwrap()) {
            first_cases.push(cases[0].clone());
        }
        first_cases.len() - 1
    };
    assert_eq!(split_depth_after(LostSlice { queens: 1, seconds: 40.0 }), 2);
    assert_eq!(split_depth_after(LostSlice { queens: 1, seconds: 5.0 }), 0);
}
