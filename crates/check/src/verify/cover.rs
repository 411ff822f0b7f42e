//! Covers: every free square weighs at least 1, and the total is below the missing queens.

use super::free::FreeSquares;
use super::geometry::{Family, lines_through};
use super::piecewise::Pieces;
use super::{Progress, Rejection, report_now_and_then, require};
use crate::board::{Instance, Square};
use crate::evidence::Cover;
use fearless_simd::{Level, dispatch};

/// Four entries of at most this size add up within 32 bits.
const MAX_VECTOR_DENOMINATOR: u64 = (1 << 30) - 1;
/// Visiting one linear piece costs about as much as visiting this many squares in vectors.
const SQUARES_PER_PIECE: usize = 128;

pub fn refutes(instance: &Instance, cover: &Cover, progress: Progress) -> Result<(), Rejection> {
    covers_free_squares(instance, cover, progress)?;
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

pub fn covers_free_squares(
    instance: &Instance,
    cover: &Cover,
    progress: Progress,
) -> Result<(), Rejection> {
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
    let light =
        |square| Rejection(format!("the lines through the free square {square} weigh less than 1"));
    if let Some(allowed) = instance.allowed() {
        let entries = Family::ALL.map(|family| family.entries(cover)).concat();
        let weight = |square| {
            lines_through(square, n).map(|line| u128::from(entries[line])).iter().sum::<u128>()
        };
        let is_light =
            |square: &Square| weight(*square) < cover.denominator.into() && free.contains(*square);
        return allowed.iter().copied().find(is_light).map_or(Ok(()), |square| Err(light(square)));
    }
    if !instance.blocked().is_empty()
        && let Some(few) = FewLight::of(&free, cover)
    {
        return few.visit(&|square| Err(light(square)));
    }
    let pieces = Pieces::of(&free, cover);
    let is_by_pieces = cover.denominator > MAX_VECTOR_DENOMINATOR
        || pieces.count() * SQUARES_PER_PIECE < n as usize;
    let entries = if is_by_pieces { None } else { Some(Entries::of(&free, cover)) };
    for (done, row) in (1..).zip(free.open_numbers(Family::Row)) {
        let uncovered = match &entries {
            Some(entries) => entries.uncovered_in_row(row),
            None => pieces.uncovered_in_row(row),
        };
        if let Some(square) = uncovered {
            return Err(light(square));
        }
        report_now_and_then(progress, done, n.into())?;
    }
    Ok(())
}

/// A cover under which few squares depend on their diagonals, because for all others the row and
/// the column weigh enough. So it is with a contradiction among a few lines of a large board.
struct FewLight<'a> {
    free: &'a FreeSquares<'a>,
    cover: &'a Cover,
    /// The open columns, the lightest first.
    columns: Vec<u32>,
}

impl<'a> FewLight<'a> {
    /// `None` if visiting those squares would cost far more than reading the board.
    fn of(free: &'a FreeSquares<'a>, cover: &'a Cover) -> Option<Self> {
        let mut columns: Vec<_> = free.open_numbers(Family::Column).collect();
        columns.sort_by_key(|&column| cover.columns[column as usize - 1]);
        let few = Self { free, cover, columns };
        let squares: usize =
            free.open_numbers(Family::Row).map(|row| few.columns_for(row).len()).sum();
        (squares <= 4 * (free.instance.blocked().len() + free.n as usize)).then_some(few)
    }

    /// The columns that weigh less than what this row lacks.
    fn columns_for(&self, row: u32) -> &[u32] {
        let lacking = self.cover.denominator.saturating_sub(self.cover.rows[row as usize - 1]);
        let is_light = |&column: &u32| self.cover.columns[column as usize - 1] < lacking;
        &self.columns[..self.columns.partition_point(is_light)]
    }

    /// Calls `found` for the free squares that weigh less than 1.
    fn visit(&self, found: &dyn Fn(Square) -> Result<(), Rejection>) -> Result<(), Rejection> {
        let n = self.free.n;
        let check = |square| {
            let entry = |(family, line): (Family, usize)| {
                u128::from(family.entries(self.cover)[line - family.span(n).start])
            };
            let weight: u128 =
                Family::ALL.into_iter().zip(lines_through(square, n)).map(entry).sum();
            if weight < self.cover.denominator.into() { found(square) } else { Ok(()) }
        };
        self.free.among(|row| self.columns_for(row), check)
    }
}

/// A cover in 32 bits, for visiting every square of a row in vectors.
struct Entries<'a> {
    free: &'a FreeSquares<'a>,
    one: u32,
    families: [Vec<u32>; 4],
}

impl<'a> Entries<'a> {
    fn of(free: &'a FreeSquares<'a>, cover: &Cover) -> Self {
        let one = cover.denominator as u32;
        // A closed line counts as weight 1, so that its squares pass without a test of their own.
        let capped =
            |(&entry, &open): (&u64, &bool)| if open { entry.min(one.into()) as u32 } else { one };
        let families = Family::ALL.map(|family| {
            family.entries(cover).iter().zip(free.open(family)).map(capped).collect()
        });
        Self { free, one, families }
    }

    fn uncovered_in_row(&self, row: u32) -> Option<Square> {
        let [rows, columns, diagonals, anti_diagonals] = &self.families;
        let lacking = self.one - rows[row as usize - 1];
        if lacking == 0 {
            return None;
        }
        let lines = columns
            .iter()
            .zip(&diagonals[(self.free.n - row) as usize..])
            .zip(&anti_diagonals[row as usize - 1..]);
        let sums =
            lines.map(|((column, diagonal), anti_diagonal)| column + diagonal + anti_diagonal);
        if dispatch!(Level::new(), _ => sums.clone().fold(u32::MAX, u32::min)) >= lacking {
            return None;
        }
        for (column, sum) in (1..).zip(sums) {
            let square = Square::new(row, column);
            if sum < lacking && self.free.contains(square) {
                return Some(square);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Family;
    use crate::properties::for_all;
    use crate::verify::geometry::all_squares;
    use proptest::{array::uniform4, collection::vec, prelude::*, sample::Index};

    fn is_uncovered(free: &FreeSquares, cover: &Cover, square: Square) -> bool {
        let entries: Vec<_> = cover.families().concat();
        let weight: u64 = square.lines(free.n).iter().map(|line| entries[line.index()]).sum();
        free.contains(square) && weight < cover.denominator
    }

    #[test]
    fn the_fast_checkers_agree_with_a_naive_one() {
        let (mut seen, mut by_columns) = ([0; 2], 0);
        let drawn = |n: u32| {
            let squares = |most| vec((1..=n, 1..=n), 0..most);
            let damage = uniform4((any::<Index>(), -3..3i64));
            (Just(n), squares(5), squares(30), 1..3 * n, 0..n, damage)
        };
        for_all(
            4000,
            (1..20u32).prop_flat_map(drawn),
            |(n, queens, blocked, one, valley, damage)| {
                let board = Instance::new(n).unwrap();
                let instance = board.with_queens(queens).unwrap().with_blocked(blocked).unwrap();
                let mut cover = Cover::from_fn(n, one.into(), |family, number| match family {
                    Family::Row | Family::Column => {
                        (2 * number).abs_diff(n + 1).abs_diff(valley).into()
                    }
                    _ => one.saturating_sub(2 * number.abs_diff(n)).into(),
                });
                let families = [
                    &mut cover.rows,
                    &mut cover.columns,
                    &mut cover.diagonals,
                    &mut cover.anti_diagonals,
                ];
                for (entries, (at, change)) in families.into_iter().zip(damage) {
                    let entry = at.get_mut(entries);
                    *entry = entry.saturating_add_signed(change);
                }
                let free = FreeSquares::of(&instance);
                let is_damaged = all_squares(n).any(|square| is_uncovered(&free, &cover, square));
                seen[usize::from(is_damaged)] += 1;
                let (entries, pieces) = (Entries::of(&free, &cover), Pieces::of(&free, &cover));
                if let Some(few) = FewLight::of(&free, &cover) {
                    assert_eq!(few.visit(&|_| Err(Rejection(String::new()))).is_err(), is_damaged);
                    by_columns += 1;
                }
                let rows = || free.open_numbers(super::Family::Row);
                for found in [
                    rows().find_map(|row| entries.uncovered_in_row(row)),
                    rows().find_map(|row| pieces.uncovered_in_row(row)),
                ] {
                    assert_eq!(found.is_some(), is_damaged);
                    assert!(found.is_none_or(|square| is_uncovered(&free, &cover, square)));
                }
            },
        );
        assert!(seen[0] > 500 && seen[1] > 500 && by_columns > 500, "{seen:?} {by_columns}");
    }
}
