//! With slices so short that nearly every part is split, against runs in one piece.

use super::*;
use crate::construct::{RandomKind, random};
use crate::journal::Shard;
use crate::{count, first, solve, verify};

#[test]
fn parts_add_up_to_the_answer_of_one_run() {
    let options = Options { threads: 1, record_proof: true, ..Options::default() };
    let mut splits = 0;
    for seed in 0..24 {
        let kinds = [
            (RandomKind::Diagonals, 14, 12),
            (RandomKind::Blocked, 14, 120),
            (RandomKind::Placement, 14, 4),
        ];
        let (kind, n, amount) = kinds[seed as usize % 3];
        let instance = random(kind, n, amount, seed).unwrap();
        for question in [Question::Solve, Question::Count, Question::First] {
            let (folder, shards) = (tempfile::tempdir().unwrap(), 1 + seed as u32 % 2);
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
            splits += u32::from(findings.ledger.cases(&Part::new()).is_some());
            if question == Question::Count {
                assert_eq!(findings.total().ok(), count(&instance, &options), "seed {seed}");
                continue;
            }
            let outcome = findings.outcome(&options);
            assert_eq!(outcome.verdict, solve(&instance, &options).verdict, "seed {seed}");
            assert_eq!(verify(&instance, outcome.evidence.as_ref().unwrap()), Ok(outcome.verdict));
            if question == Question::First {
                assert_eq!(outcome.completion(), first(&instance, &options).completion());
            }
        }
    }
    assert!(splits > 40, "{splits}");
}
