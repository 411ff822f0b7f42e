//! Lists the placements on a board of up to 32 rows, where the squares of a row are the bits of one word.

use crate::board::Square;
use fearless_simd::{Level, Simd, dispatch, prelude::*, u32x16};
use rayon::prelude::*;

/// The column of each row's queen. In these two, rows and columns count from 0.
type Image = [u8; 32];
type Squares = [u32; 32];

/// The placements of `first` and up to `more` of the `later` squares, given the images that contain
/// `first`. An error holds the further queens of one that no image contains.
pub fn contains_all(
    images: &[Image],
    first: Square,
    later: &[Square],
    more: u32,
) -> Result<(), Vec<Square>> {
    if images.is_empty() {
        return Err(Vec::new());
    }
    let mut allowed = Squares::default();
    for square in later {
        allowed[square.row as usize - 1] |= 1 << (square.column - 1);
    }
    let allowed = unattacked(&allowed, first.row as usize - 1, first.column as usize - 1);
    let rows = (0..allowed.len()).into_par_iter().with_max_len(1);
    rows.try_for_each(|row| check_row(images, &allowed, row, more))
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
