//! The lower half of a threshold: a pool of completions contains every small placement.
//!
//! Call a square's class the least square among its eight images, in an order that puts the centre
//! first. Some symmetry takes any placement to one that has a queen on a class square, and no queen
//! of an earlier class. The checker lists those: the first queen on each class square in turn, the
//! others from the top row down. It carries along the images of completions that contain the
//! queens so far.

mod narrow;
mod wide;

use super::geometry::{all_squares, images_of};
use super::{Progress, Rejection, queens, report, require};
use crate::board::Square;
use rayon::prelude::*;
use std::collections::HashSet;

/// Beyond single queens, a column is one byte.
const MAX_N_FOR_PAIRS: u32 = 255;
const MAX_N_FOR_SINGLES: u32 = 4096;

/// Listed completions as one flat list.
pub fn joined(completions: &[Vec<u32>], n: u32) -> Result<Vec<u32>, Rejection> {
    for (number, columns) in (1u64..).zip(completions) {
        let queens = columns.len();
        require!(
            queens == n as usize,
            "completion {number} of the pool has {queens} queens, not {n}"
        );
    }
    Ok(completions.concat())
}

/// `pool` is the completions one after another, each as the columns of its `n` queens.
pub fn contains_all_placements<Column: Copy + Into<u32> + Sync>(
    n: u32,
    pool: &[Column],
    queens: u32,
    progress: Progress,
) -> Result<(), Rejection> {
    require!(
        !pool.is_empty() && pool.len().is_multiple_of(n as usize),
        "the pool is not a whole, positive number of completions"
    );
    require!(queens < n, "qc({n}) is below {n} by definition");
    pool.par_chunks(n as usize).enumerate().try_for_each(|(at, columns)| {
        queens::peaceful(n, queens_of(columns))
            .map_err(|reason| Rejection(format!("completion {} of the pool: {reason}", at + 1)))
    })?;
    let limit = if queens == 1 { MAX_N_FOR_SINGLES } else { MAX_N_FOR_PAIRS };
    require!(
        queens == 0 || n <= limit,
        "a pool for placements of {queens} queens is limited to n = {limit}"
    );
    match queens {
        0 => Ok(()),
        1 => contains_all_squares(n, pool),
        _ => {
            let firsts: Vec<_> =
                all_squares(n).filter(|&square| class(square, n).1 == square).collect();
            for (done, &first) in (0..).zip(&firsts) {
                report(progress, done, firsts.len() as u64)?;
                let later: Vec<_> =
                    all_squares(n).filter(|&square| class(square, n) >= class(first, n)).collect();
                let more = queens - 1;
                let checked = match n {
                    ..=32 => {
                        narrow::contains_all(&images_through(first, n, pool), first, &later, more)
                    }
                    33..=64 => wide::contains_all::<64>(
                        &images_through(first, n, pool),
                        first,
                        &later,
                        more,
                    ),
                    _ => wide::contains_all::<256>(
                        &images_through(first, n, pool),
                        first,
                        &later,
                        more,
                    ),
                };
                checked.map_err(|others| missing([vec![first], others].concat()))?;
            }
            Ok(())
        }
    }
}

fn queens_of<Column: Copy + Into<u32>>(columns: &[Column]) -> impl Iterator<Item = Square> {
    (1..).zip(columns).map(|(row, &column)| Square::new(row, column.into()))
}

fn contains_all_squares<Column: Copy + Into<u32>>(
    n: u32,
    pool: &[Column],
) -> Result<(), Rejection> {
    let held: HashSet<_> =
        pool.chunks(n as usize).flat_map(queens_of).map(|queen| class(queen, n)).collect();
    for square in all_squares(n) {
        if !held.contains(&class(square, n)) {
            return Err(missing(vec![square]));
        }
    }
    Ok(())
}

fn class(square: Square, n: u32) -> (u32, Square) {
    let least = images_of(square, n).into_iter().fold(square, Square::min);
    (n - least.row, least)
}

fn missing(placement: Vec<Square>) -> Rejection {
    let squares: Vec<_> = placement.iter().map(Square::to_string).collect();
    Rejection(format!("no completion of the pool contains the placement {}", squares.join(" ")))
}

/// Each as the column of each row's queen, both counted from 0.
fn images_through<const ROWS: usize, Column: Copy + Into<u32> + Sync>(
    square: Square,
    n: u32,
    pool: &[Column],
) -> Vec<[u8; ROWS]> {
    let mut images = Vec::new();
    for symmetry in 0..8 {
        let mut sources = images_of(square, n).into_iter();
        let Some(source) = sources.find(|&source| images_of(source, n)[symmetry] == square) else {
            continue;
        };
        let through = pool
            .par_chunks(n as usize)
            .filter(|columns| columns[source.row as usize - 1].into() == source.column);
        images.par_extend(through.map(|columns| {
            let mut image = [0; ROWS];
            for (row, &column) in (1..).zip(columns) {
                let queen = images_of(Square::new(row, column.into()), n)[symmetry];
                image[queen.row as usize - 1] = queen.column as u8 - 1;
            }
            image
        }));
    }
    images
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::properties::for_all;
    use proptest::collection::vec;

    /// The images need not be completions here, so small ones can hold nearly all placements.
    #[test]
    fn both_listings_agree_with_a_naive_one() {
        let (n, mut seen) = (6, [0; 2]);
        let images = vec(vec(0..n as u8, n as usize), 0..300);
        for_all(300, (images, 1..=n, 1..=n, 1..=2u32), |(drawn, row, column, more)| {
            let first = Square::new(row, column);
            let padded =
                |columns: &Vec<u8>| std::array::from_fn(|at| *columns.get(at).unwrap_or(&0));
            let mut images: Vec<[u8; 32]> = drawn.iter().map(padded).collect();
            images.iter_mut().for_each(|image| image[row as usize - 1] = column as u8 - 1);
            let later: Vec<_> = all_squares(n).collect();
            let is_lacking = |others: &[Square]| {
                let holds = |image: &[u8; 32]| {
                    others
                        .iter()
                        .all(|queen| u32::from(image[queen.row as usize - 1]) + 1 == queen.column)
                };
                queens::peaceful(n, others.iter().copied().chain([first])).is_ok()
                    && !images.iter().any(holds)
            };
            let lacks_one = is_lacking(&[])
                || later.iter().any(|&second| {
                    is_lacking(&[second])
                        || more == 2 && later.iter().any(|&third| is_lacking(&[second, third]))
                });
            seen[usize::from(lacks_one)] += 1;
            for checked in [
                narrow::contains_all(&images, first, &later, more),
                wide::contains_all(&images, first, &later, more),
            ] {
                assert_eq!(checked.is_err(), lacks_one);
                assert!(checked.err().is_none_or(|others| is_lacking(&others)));
            }
        });
        assert!(seen[0] > 30 && seen[1] > 30, "{seen:?}");
    }
}
