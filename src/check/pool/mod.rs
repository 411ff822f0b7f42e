//! The lower half of a threshold: a pool of completions contains every small placement.
//!
//! Call a square's class the least square among its eight images, in an order that puts the centre
//! first. Some symmetry takes any placement to one that has a queen on a class square, and no queen
//! of an earlier class. The checker lists those: the first queen on each class square in turn, the
//! others from the top row down. It carries along the images of completions that contain the
//! queens so far.

use super::geometry::{all_squares, images_of};
use super::{Progress, Rejection, queens, report, require};
use crate::model::board::Square;
use fearless_simd::{Level, Simd, dispatch, prelude::*, u32x16};
use rayon::prelude::*;
use std::collections::HashSet;

/// Beyond single queens, the squares of a row are the bits of one word.
const MAX_N_FOR_PAIRS: u32 = 32;
const MAX_N_FOR_SINGLES: u32 = 4096;

/// The column of each row's queen. In these two, rows and columns count from 0.
type Image = [u8; MAX_N_FOR_PAIRS as usize];
type Squares = [u32; MAX_N_FOR_PAIRS as usize];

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
                contains_all_from(first, n, pool, queens - 1)?;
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

/// The placements of `first` and up to `more` further queens, none of an earlier class.
fn contains_all_from<Column: Copy + Into<u32> + Sync>(
    first: Square,
    n: u32,
    pool: &[Column],
    more: u32,
) -> Result<(), Rejection> {
    let images = images_through(first, n, pool);
    if images.is_empty() {
        return Err(missing(vec![first]));
    }
    let mut allowed = Squares::default();
    for square in all_squares(n) {
        if class(square, n) >= class(first, n) {
            allowed[square.row as usize - 1] |= 1 << (square.column - 1);
        }
    }
    let allowed = unattacked(&allowed, first.row as usize - 1, first.column as usize - 1);
    let rows = (0..n as usize).into_par_iter().with_max_len(1);
    let checked = rows.try_for_each(|row| check_row(&images, &allowed, row, more));
    checked.map_err(|others| missing([vec![first], others].concat()))
}

fn class(square: Square, n: u32) -> (u32, Square) {
    let least = images_of(square, n).into_iter().fold(square, Square::min);
    (n - least.row, least)
}

fn missing(placement: Vec<Square>) -> Rejection {
    let squares: Vec<_> = placement.iter().map(Square::to_string).collect();
    Rejection(format!("no completion of the pool contains the placement {}", squares.join(" ")))
}

fn images_through<Column: Copy + Into<u32> + Sync>(
    square: Square,
    n: u32,
    pool: &[Column],
) -> Vec<Image> {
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
            let mut image = Image::default();
            for (row, &column) in (1..).zip(columns) {
                let queen = images_of(Square::new(row, column.into()), n)[symmetry];
                image[queen.row as usize - 1] = queen.column as u8 - 1;
            }
            image
        }));
    }
    images
}

#[inline(always)]
fn unattacked(allowed: &Squares, row: usize, column: usize) -> Squares {
    let (mut left, queen) = (*allowed, 1u32 << column);
    for (other, squares) in (0u32..).zip(&mut left) {
        let distance = other.abs_diff(row as u32);
        *squares &= !(queen | queen << distance | queen >> distance);
    }
    left[row] = 0;
    left
}

/// Checks the placements of up to `more` further queens of which the topmost is in `row`. An error
/// holds the further queens that no image contains.
fn check_row(
    images: &[Image],
    allowed: &Squares,
    row: usize,
    more: u32,
) -> Result<(), Vec<Square>> {
    if allowed[row] == 0 {
        return Ok(());
    }
    if more <= 2 {
        return dispatch!(Level::new(), simd => check_last_queens(simd, images, allowed, row, more));
    }
    let mut by_column: [Vec<Image>; 32] =
        std::array::from_fn(|_| Vec::with_capacity(images.len() / 8));
    for image in images {
        by_column[usize::from(image[row])].push(*image);
    }
    for column in columns_of(allowed[row]) {
        let (images, allowed) = (&by_column[column], unattacked(allowed, row, column));
        let queen = square(row, column);
        if images.is_empty() {
            return Err(vec![queen]);
        }
        for next in row + 1..allowed.len() {
            check_row(images, &allowed, next, more - 1)
                .map_err(|later| [vec![queen], later].concat())?;
        }
    }
    Ok(())
}

/// The same for one or two more queens, from the union of the images through each square.
#[inline(always)]
fn check_last_queens<S: Simd>(
    simd: S,
    images: &[Image],
    allowed: &Squares,
    row: usize,
    more: u32,
) -> Result<(), Vec<Square>> {
    let (zero, one) = (u32x16::splat(simd, 0), u32x16::splat(simd, 1));
    let last_row = allowed.iter().rposition(|&squares| squares != 0).unwrap_or(row);
    // Each pass looks at 16 rows, and the first includes the queen's own.
    for first in (row..=last_row).step_by(16).map(|first| first.min(16)) {
        let mut unions = [zero; 32];
        for image in images {
            let columns = &image[first..first + 16];
            unions[usize::from(image[row % 32] % 32)] |=
                one << u32x16::from_fn(simd, |lane| columns[lane].into());
        }
        let rows = u32x16::from_fn(simd, |lane| (first + lane) as u32);
        let wanted = rows
            .simd_gt(row as u32)
            .select(u32x16::from_slice(simd, &allowed[first..first + 16]), zero);
        let distances = rows.max(row as u32) - row as u32;
        for column in columns_of(allowed[row]) {
            if unions[column][0] == 0 {
                return Err(vec![square(row, column)]);
            }
            let queen = one << column as u32;
            let unseen =
                wanted & !(unions[column] | queen | queen << distances | queen >> distances);
            if more == 2 && unseen.simd_ne(0).any_true() {
                let lasts = (0..16).flat_map(|lane| {
                    columns_of(unseen[lane]).map(move |last| square(first + lane, last))
                });
                return Err([square(row, column)].into_iter().chain(lasts.take(1)).collect());
            }
        }
    }
    Ok(())
}

#[inline(always)]
fn columns_of(squares: u32) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(squares), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

fn square(row: usize, column: usize) -> Square {
    Square::new(row as u32 + 1, column as u32 + 1)
}
