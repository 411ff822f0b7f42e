//! The sampler against brute force.

use super::{Sample, Sampler};
use crate::properties::for_all;
use crate::questions::map::survey::{Mark, Survey};
use crate::studies::construct::{RandomKind, random};
use nqc_engine::board::{Instance, Residual, Square};
use nqc_engine::runtime::Limits;

fn is_viable(queen: Square, free: &[Square], missing: usize) -> bool {
    let is_safe = |&square: &Square| square != queen && square.shared_family(queen).is_none();
    let rest: Vec<_> = free.iter().copied().filter(is_safe).collect();
    let mut first_row = rest.iter().take_while(|square| square.row == rest[0].row);
    missing == 1 || first_row.any(|&next| is_viable(next, &rest, missing - 1))
}

/// The dead squares. The checker sees each completion that settles a square.
fn dead_squares(instance: &Instance, is_weighted: bool) -> Vec<Square> {
    let board = Residual::new(instance).unwrap();
    let mut survey = Survey::new(instance, &board);
    let mut sampler = Sampler::new(&survey, 0);
    if is_weighted {
        sampler.take_weights(&survey, &Limits::default()).unwrap();
    }
    for square in board.free_squares() {
        match sampler.sample(&survey, square, u64::MAX) {
            Sample::Completion(queens) => survey.enter_completion(&queens).unwrap(),
            Sample::Dead => survey.enter_dead(square),
            Sample::OutOfNodes => panic!("it has no limit"),
        }
    }
    assert_eq!(survey.undecided_count(), 0);
    survey.marked(Mark::Dead)
}

#[test]
fn the_sampler_finds_exactly_the_dead_squares() {
    let mut mixed = 0;
    for_all(300, (4..=11u32, 0..3, 0..1000u64), |(n, kind, seed)| {
        let (kind, amount) = match kind {
            0 => (RandomKind::Placement, n / 4),
            1 => (RandomKind::Diagonals, n / 2),
            _ => (RandomKind::Blocked, n * n / 4),
        };
        let Ok(instance) = random(kind, n, amount.into(), seed) else { return };
        let board = Residual::new(&instance).unwrap();
        let free: Vec<_> = board.free_squares().collect();
        let is_dead = |&square: &Square| !is_viable(square, &free, board.missing());
        let dead: Vec<_> = free.iter().copied().filter(is_dead).collect();
        mixed += u32::from(!dead.is_empty() && dead.len() < free.len());
        assert_eq!(dead_squares(&instance, seed % 2 == 0), dead);
    });
    assert!(mixed > 100, "{mixed}");
}
