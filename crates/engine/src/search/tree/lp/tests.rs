//! The LP search with no help from the kernel, against brute force and the checker.

use super::node::Node;
use super::{Aim, Handover, explore, explore_for, most_lines};
use crate::board::drawn;
use crate::board::{Instance, Residual, Square};
use crate::driver::columns_of;
use crate::properties::for_all;
use crate::runtime::{Limits, Stopped, Work};
use crate::search::tree::shared::{Goal, Halt, Path, Shared};
use crate::search::tree::{PartialTree, Subproblem};
use nqc_check::evidence::{CaseTree, Evidence, Line};
use nqc_check::verify::verify;

const NEVER: Handover = Handover { before_lp: f64::MIN, after_lp: f64::MIN };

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
    let mut path = Path::at_root();
    match explore(&shared, &mut path, &Residual::new(instance).unwrap(), aim, NEVER) {
        Ok(()) => Evidence::CaseTree(path.proof.last_steps),
        Err(Halt) => Evidence::Completion(columns_of(
            instance,
            shared.ending.get().unwrap().as_ref().unwrap(),
        )),
    }
}

/// One branching, or else how the search ended.
fn branched(
    board: &Residual,
    subproblem: &Subproblem,
) -> Result<PartialTree, Result<Vec<Square>, Stopped>> {
    let limits = Limits::default().on_one_thread();
    let shared = Shared::new(Goal::Decide, true, &limits, &|_| true);
    Path::at_root()
        .slice(|path| explore_for(&shared, path, board, subproblem, Work::NONE, NEVER))
        .map_err(|Halt| shared.ending.get().unwrap().clone())
}

/// Each node is stored and taken up again. The error is a completion.
fn refuted_node_by_node(
    board: &Residual,
    subproblem: &Subproblem,
    met: &mut Vec<Subproblem>,
) -> Result<CaseTree, Vec<Square>> {
    let tree = branched(board, subproblem).map_err(Result::unwrap)?;
    let mut refutations = Vec::new();
    for case in tree.open_cases() {
        assert!(case.is_narrower_than(subproblem));
        met.push(case.clone());
        refutations.push(refuted_node_by_node(board, case, met)?);
    }
    let mut refutations = refutations.into_iter();
    Ok(tree.filled_by(|_| refutations.next()).unwrap())
}

#[test]
fn a_search_that_pauses_at_every_node_gives_the_same_verdict_with_a_proof() {
    let mut in_refutations = Vec::new();
    for_all(150, (12..=19u32, 0..1000u64), |(n, seed)| {
        let instance = drawn::diagonals(n, n - 2, seed);
        let (board, mut met) = (Residual::new(&instance).unwrap(), Vec::new());
        let evidence = match refuted_node_by_node(&board, &Subproblem::default(), &mut met) {
            Ok(tree) => {
                in_refutations.extend(met);
                Evidence::CaseTree(tree)
            }
            Err(queens) => Evidence::Completion(columns_of(&instance, &queens)),
        };
        assert_eq!(
            verify(&instance, &evidence),
            Ok(evidence_for(&instance, Aim::Refute).verdict())
        );
    });
    let has_lines_and_sums = |case: &&Subproblem| !case.used.is_empty() && !case.sums.is_empty();
    assert!(in_refutations.iter().filter(has_lines_and_sums).count() > 20);
}

#[test]
fn a_subproblem_of_another_board_is_refused() {
    let board = Residual::new(&Instance::new(10).unwrap()).unwrap();
    let with_sum = |lines: &[u32], queens| Subproblem {
        sums: vec![(lines.iter().copied().map(Line).collect(), queens)],
        ..Subproblem::default()
    };
    assert!(branched(&board, &with_sum(&[25, 26, 27], 2)).is_ok());
    for misfit in [
        with_sum(&[25, 27], 1),
        with_sum(&[26, 25], 1),
        with_sum(&[25, 25], 1),
        with_sum(&[], 0),
        with_sum(&[19, 20], 1),
        with_sum(&[57, 58], 1),
        with_sum(&[25, 26], i32::MIN),
        Subproblem { used: vec![Line(58)], ..Subproblem::default() },
        Subproblem { duals: vec![0; 57], ..Subproblem::default() },
    ] {
        assert!(
            matches!(
                branched(&board, &misfit),
                Err(Err(Stopped { by: crate::runtime::StoppedBy::GaveUp, .. }))
            ),
            "{misfit:?}"
        );
    }
}

#[test]
fn all_aims_agree_with_brute_force_and_every_kind_of_step_is_checked() {
    let mut marks = std::collections::BTreeSet::new();
    for_all(1200, (4..=14u32, 0..3, 0..1000u64), |(n, kind, seed)| {
        let instance = match kind {
            0 => drawn::queens(n, n / 3, seed),
            1 => drawn::diagonals(n, n - 3, seed),
            _ => drawn::blocked(n, n * n / 2, seed),
        };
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
        let instance = drawn::queens(n, n / 2, seed);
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
