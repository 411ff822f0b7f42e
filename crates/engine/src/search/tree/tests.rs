//! The symmetric search from its first node, which `solve` reaches only on hard boards.

use super::{Answer, Tree, TreeSearch};
use crate::board::{Instance, Residual, Square, Symmetry};
use crate::driver::columns_of;
use crate::properties::properties;
use crate::runtime::Limits;
use nqc_check::evidence::Evidence;
use nqc_check::verify::verify;
use proptest::collection::vec;
use proptest::prelude::*;

/// The subgroups that a half turn, a quarter turn, a reflection or a transposition generates, or two of them.
fn symmetric_instance() -> impl Strategy<Value = Instance> {
    let drawn = |n: u32| {
        let squares = vec((1..=n, 1..=n), 0..(n * n / 3) as usize);
        (Just(n), squares, 0..n / 3 + 1, vec(1..8usize, 1..=2))
    };
    (4..=22u32).prop_flat_map(drawn).prop_map(|(n, squares, corner, generators)| {
        let mut blocked: Vec<_> = squares.into_iter().map(Square::from).collect();
        // Blocked corners leave boards that only covers refute.
        blocked
            .extend((1..=corner).flat_map(|row| (1..=corner).map(move |at| Square::new(row, at))));
        for &generator in generators.iter().cycle().take(6) {
            let symmetry = Symmetry::all().nth(generator).unwrap();
            blocked.extend(symmetry.squares(&blocked, n));
            blocked.sort_unstable();
            blocked.dedup();
        }
        Instance::new(n).unwrap().with_blocked(blocked).unwrap()
    })
}

proptest! {
    #![proptest_config(properties(600))]

    #[test]
    fn the_checker_accepts_what_the_symmetric_search_finds(instance in symmetric_instance()) {
        let (board, limits) = (Residual::new(&instance).unwrap(), Limits::default());
        prop_assert!(board.symmetries().len() > 1);
        let search = TreeSearch { tree: Tree::Symmetric, records: true, ..TreeSearch::new(&limits) };
        let evidence = match search.decide(&board).0.unwrap() {
            Answer::Found(queens) => Evidence::Completion(columns_of(&instance, &queens)),
            Answer::Refuted(proof) => Evidence::CaseTree(proof),
            Answer::Exhausted(_) => panic!("the proof was not recorded"),
        };
        prop_assert_eq!(verify(&instance, &evidence), Ok(evidence.verdict()));
    }
}

#[test]
fn a_quarter_turn_shortens_refutations() {
    let limits = Limits::default().on_one_thread();
    let mut nodes = [0, 0];
    for seed in 0..12 {
        let drawn = crate::board::drawn::blocked(40, 690, seed);
        let images = Symmetry::ROTATIONS.map(|turn| turn.squares(drawn.blocked(), 40));
        let board = Residual::new(&drawn.with_blocked(images.concat()).unwrap()).unwrap();
        for (tree, total) in [Tree::Guided, Tree::Symmetric].into_iter().zip(&mut nodes) {
            if let (Ok(Answer::Exhausted(_)), own) =
                (TreeSearch { tree, ..TreeSearch::new(&limits) }).decide(&board)
            {
                *total += own;
            }
        }
    }
    assert!(nodes[1] > 0 && 3 * nodes[1] < 2 * nodes[0], "{nodes:?}");
}
