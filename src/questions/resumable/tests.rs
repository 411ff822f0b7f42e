//! With slices so short that nearly every cube is split, against runs in one piece.

use super::ledger::{Entry, Fact};
use super::*;
use crate::formats::checkpoint::Shard;
use crate::model::board::{Family, Square};
use crate::runtime::properties::for_all;
use crate::studies::construct::{RandomKind, random};
use crate::{count, first, solve, verify};
use proptest::sample::select;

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
    assert!(splits > 40, "{splits}");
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
