//! Covers: every free square weighs at least 1, and the total is below the missing queens.

use super::free::FreeSquares;
use super::geometry::Family;
use super::piecewise::Pieces;
use super::{Rejection, require};
use crate::board::{Instance, Square};
use crate::evidence::Cover;
use fearless_simd::{Level, dispatch};

/// Four entries of at most this size add up within 32 bits.
const MAX_VECTOR_DENOMINATOR: u64 = (1 << 30) - 1;
/// Visiting one linear piece costs about as much as visiting this many squares in vectors.
const SQUARES_PER_PIECE: usize = 128;

pub fn refutes(instance: &Instance, cover: &Cover) -> Result<(), Rejection> {
    covers_free_squares(instance, cover)?;
    let missing = (instance.n() as usize).saturating_sub(instance.queens().len());
    let entries = Family::ALL.into_iter().flat_map(|family| family.entries(cover));
    let total: u128 = entries.map(|&entry| u128::from(entry)).sum();
    require!(
        total < missing as u128 * u128::from(cover.denominator),
        "the cover totals {total}/{}, which is not below the {missing} missing queens",
        cover.denominator
    );
    Ok(())
}

pub fn covers_free_squares(instance: &Instance, cover: &Cover) -> Result<(), Rejection> {
    let n = instance.n();
    require!(cover.denominator > 0, "the cover's denominator is 0");
    for family in Family::ALL {
        let (entries, expected) = (family.entries(cover), family.span(n).len());
        require!(
            entries.len() == expected,
            "the cover has {} {} weights, not {expected}",
            entries.len(),
            family.name()
        );
    }
    let free = FreeSquares::of(instance);
    let pieces = Pieces::of(&free, cover);
    let uncovered = if cover.denominator > MAX_VECTOR_DENOMINATOR
        || pieces.count() * SQUARES_PER_PIECE < n as usize
    {
        pieces.uncovered_square()
    } else {
        uncovered_square(&free, cover)
    };
    uncovered.map_or(Ok(()), |square| {
        Err(Rejection(format!("the lines through the free square {square} weigh less than 1")))
    })
}

/// Visits every square of every open row.
fn uncovered_square(free: &FreeSquares, cover: &Cover) -> Option<Square> {
    let one = cover.denominator as u32;
    // A closed line counts as weight 1, so that its squares pass without a test of their own.
    let [rows, columns, diagonals, anti_diagonals] = Family::ALL.map(|family| {
        let lines = family.entries(cover).iter().zip(free.open(family));
        lines
            .map(|(&entry, &open)| if open { entry.min(one.into()) as u32 } else { one })
            .collect::<Vec<_>>()
    });
    (1..=free.n).zip(rows).filter(|&(_, entry)| entry < one).find_map(|(row, entry)| {
        let lines = columns
            .iter()
            .zip(&diagonals[(free.n - row) as usize..])
            .zip(&anti_diagonals[row as usize - 1..]);
        let sums =
            lines.map(|((column, diagonal), anti_diagonal)| column + diagonal + anti_diagonal);
        let least = dispatch!(Level::new(), _ => sums.clone().fold(u32::MAX, u32::min));
        if entry + least >= one {
            return None;
        }
        let light = (1..).zip(sums).filter(|&(_, sum)| entry + sum < one);
        light.map(|(column, _)| Square::new(row, column)).find(|&square| free.contains(square))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Family;
    use crate::runtime::random;
    use rand::Rng;

    fn is_uncovered(free: &FreeSquares, cover: &Cover, square: Square) -> bool {
        let entries: Vec<_> = cover.families().concat();
        let weight: u64 = square.lines(free.n).iter().map(|line| entries[line.index()]).sum();
        free.contains(square) && weight < cover.denominator
    }

    #[test]
    fn both_fast_checkers_agree_with_a_naive_one() {
        let mut seen = [0; 2];
        for seed in 0..4000 {
            let mut rng = random(seed, 0);
            let n = rng.random_range(1..20);
            let mut squares = |most| -> Vec<_> {
                (0..rng.random_range(0..most))
                    .map(|_| (rng.random_range(1..=n), rng.random_range(1..=n)))
                    .collect()
            };
            let instance = Instance::new(n)
                .unwrap()
                .with_queens(squares(5))
                .unwrap()
                .with_blocked(squares(30))
                .unwrap();
            let (one, valley) = (rng.random_range(1..3 * n), rng.random_range(0..n));
            let mut cover = Cover::from_fn(n, one.into(), |family, number| match family {
                Family::Row | Family::Column => {
                    (2 * number).abs_diff(n + 1).abs_diff(valley).into()
                }
                _ => one.saturating_sub(2 * number.abs_diff(n)).into(),
            });
            for entries in [
                &mut cover.rows,
                &mut cover.columns,
                &mut cover.diagonals,
                &mut cover.anti_diagonals,
            ] {
                let at = rng.random_range(0..entries.len());
                entries[at] = entries[at].saturating_add_signed(rng.random_range(-3..3));
            }
            let free = FreeSquares::of(&instance);
            let is_damaged =
                free.list().unwrap().into_iter().any(|square| is_uncovered(&free, &cover, square));
            seen[usize::from(is_damaged)] += 1;
            for found in
                [uncovered_square(&free, &cover), Pieces::of(&free, &cover).uncovered_square()]
            {
                assert_eq!(found.is_some(), is_damaged, "seed {seed}");
                assert!(found.is_none_or(|square| is_uncovered(&free, &cover, square)));
            }
        }
        assert!(seen[0] > 500 && seen[1] > 500, "{seen:?}");
    }
}
