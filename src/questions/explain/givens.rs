//! An instance as a set of things that can each be taken away.

use nqc_engine::board::{Family, Instance, Line, Square};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Given {
    Blocked(Square),
    Diagonal(u32),
    AntiDiagonal(u32),
    Queen(Square),
    AllowedList,
}

/// Sorted, which puts those that rule out least first.
pub(crate) fn givens(instance: &Instance) -> Vec<Given> {
    let mut givens: Vec<_> = instance.blocked().iter().copied().map(Given::Blocked).collect();
    givens.extend(instance.excluded_diagonals().iter().copied().map(Given::Diagonal));
    givens.extend(instance.excluded_anti_diagonals().iter().copied().map(Given::AntiDiagonal));
    givens.extend(instance.queens().iter().copied().map(Given::Queen));
    givens.extend(instance.allowed().map(|_| Given::AllowedList));
    givens
}

/// `dropped` must be sorted.
pub fn without(instance: &Instance, dropped: &[Given]) -> Instance {
    let stays = |given: Given| dropped.binary_search(&given).is_err();
    let squares = |all: &[Square], kind: fn(Square) -> Given| {
        Vec::from_iter(all.iter().copied().filter(|&square| stays(kind(square))))
    };
    let numbers = |all: &[u32], kind: fn(u32) -> Given| {
        Vec::from_iter(all.iter().copied().filter(|&number| stays(kind(number))))
    };
    let rest = Instance::placement(instance.n(), squares(instance.queens(), Given::Queen))
        .with_blocked(squares(instance.blocked(), Given::Blocked))
        .and_then(|rest| {
            rest.with_excluded_diagonals(numbers(instance.excluded_diagonals(), Given::Diagonal))
        })
        .and_then(|rest| {
            rest.with_excluded_anti_diagonals(numbers(
                instance.excluded_anti_diagonals(),
                Given::AntiDiagonal,
            ))
        })
        .and_then(|rest| match instance.allowed().filter(|_| stays(Given::AllowedList)) {
            Some(allowed) => rest.with_allowed(allowed.iter().copied()),
            None => Ok(rest),
        });
    rest.expect("all that stays is on the board")
}

/// The instance in which only the squares of these rows and columns are blocked, and no list of allowed ones.
pub fn with_blocked_only_on(instance: &Instance, lines: &[Line]) -> Instance {
    let n = instance.n();
    let squares = lines.iter().flat_map(|line| {
        let (family, own) = line.family_and_number(n);
        (1..=n).map(move |other| match family {
            Family::Row => Square::new(own, other),
            _ => Square::new(other, own),
        })
    });
    Instance::placement(n, instance.queens().iter().copied())
        .with_blocked(squares.filter(|&square| instance.blocks(square)))
        .and_then(|rest| rest.with_excluded_diagonals(instance.excluded_diagonals().to_vec()))
        .and_then(|rest| {
            rest.with_excluded_anti_diagonals(instance.excluded_anti_diagonals().to_vec())
        })
        .expect("all that stays is on the board")
}
