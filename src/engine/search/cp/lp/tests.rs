//! The LP search with no help from the kernel, against brute force and the checker.

use super::node::Node;
use super::{Aim, Handover, explore, most_lines};
use crate::check::verify;
use crate::engine::driver::columns_of;
use crate::engine::search::cp::shared::{Goal, Halt, Path, Shared};
use crate::model::board::{Instance, Residual, Square};
use crate::model::evidence::Evidence;
use crate::runtime::Limits;
use crate::runtime::properties::for_all;
use crate::studies::construct::{RandomKind, random};

fn is_completable(instance: &Instance, queens: &mut Vec<Square>) -> bool {
    let row = queens.len() as u32 + 1;
    row > instance.n()
        || (1..=instance.n()).map(|column| Square::new(row, column)).any(|square| {
            let mut others = queens.iter().chain(instance.queens());
            if instance.forbids(square) || others.any(|other| other.shared_family(square).is_some())
            {
                return false;
            }
            queens.push(square);
            let is_completed = is_completable(instance, queens);
            queens.pop();
            is_completed
        })
}

fn evidence_for(instance: &Instance, aim: Aim) -> Evidence {
    let limits = Limits::default().on_one_thread();
    let shared = Shared::new(Goal::Decide, true, &limits, &|_| true);
    let never = Handover { before_lp: f64::MIN, after_lp: f64::MIN };
    let mut path = Path::at_root();
    match explore(&shared, &mut path, &Residual::new(instance).unwrap(), aim, never) {
        Ok(()) => Evidence::CaseTree(path.proof),
        Err(Halt) => Evidence::Completion(columns_of(
            instance,
            shared.ending.get().unwrap().as_ref().unwrap(),
        )),
    }
}

#[test]
fn all_aims_agree_with_brute_force_and_every_kind_of_step_is_checked() {
    let mut marks = std::collections::BTreeSet::new();
    for_all(1200, (4..=14u32, 0..3, 0..1000u64), |(n, kind, seed)| {
        let (kind, amount) = match kind {
            0 => (RandomKind::Placement, n / 3),
            1 => (RandomKind::Diagonals, n - 3),
            _ => (RandomKind::Blocked, n * n / 2),
        };
        let Ok(instance) = random(kind, n, amount.into(), seed) else { return };
        let expected = is_completable(&instance, &mut Vec::new());
        let noise = || crate::runtime::random(seed, 0);
        for aim in [
            Aim::Refute,
            Aim::RefuteFromAnyRow(noise()),
            Aim::Complete { noise: noise(), until: n as usize / 3 },
        ] {
            let evidence = evidence_for(&instance, aim);
            assert_eq!(verify(&instance, &evidence), Ok(evidence.verdict()));
            assert_eq!(matches!(evidence, Evidence::Completion(_)), expected);
            if let Evidence::CaseTree(tree) = evidence {
                marks.extend(tree.steps().map(|step| step.unwrap().to_string().remove(0)));
            }
        }
    });
    assert!("+-<>sq1".chars().all(|mark| marks.contains(&mark)), "{marks:?}");
}

#[test]
fn the_estimate_of_the_lines_is_never_too_low_and_leaves_out_distant_diagonals() {
    let counted_and_estimated = |instance: &Instance| {
        let board = Residual::new(instance).unwrap();
        (Node::root(&board).1.uses.len() as u64, most_lines(&board))
    };
    for_all(200, (4..=30u32, 0..1000u64), |(n, seed)| {
        let Ok(instance) = random(RandomKind::Placement, n, (n / 2).into(), seed) else { return };
        let (counted, estimated) = counted_and_estimated(&instance);
        assert!(counted <= estimated);
    });
    // These leave rows and columns 6 to 20 open, and close five of their 58 diagonals.
    let queens =
        [(1, 1), (2, 3), (3, 5), (4, 2), (5, 4)].map(|(row, column)| Square::new(row, column));
    let instance =
        queens.into_iter().fold(Instance::new(20).unwrap(), |own, queen| own.and_queen(queen));
    assert_eq!(counted_and_estimated(&instance).1, 30 + 58 - 5);
}
