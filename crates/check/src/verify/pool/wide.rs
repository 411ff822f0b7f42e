//! Lists the placements on a board of any width, square by square.

use crate::board::Square;
use rayon::prelude::*;

/// The placements of `first` and up to `more` of the `later` squares, given the images that contain
/// `first`. An error holds the further queens of one that no image contains.
pub fn contains_all<const ROWS: usize>(
    images: &[[u8; ROWS]],
    first: Square,
    later: &[Square],
    more: u32,
) -> Result<(), Vec<Square>> {
    check(&images.iter().collect::<Vec<_>>(), first, later, more)
}

/// The images contain `queen` and all earlier ones. Those are safe from the `later` squares, which are sorted.
fn check<const ROWS: usize>(
    images: &[&[u8; ROWS]],
    queen: Square,
    later: &[Square],
    more: u32,
) -> Result<(), Vec<Square>> {
    if images.is_empty() {
        return Err(Vec::new());
    }
    if more == 1 {
        return match squares_of_no_image(images, later).find(|&square| !attack(queen, square)) {
            Some(square) => Err(vec![square]),
            None => Ok(()),
        };
    }
    let safe: Vec<_> = later.iter().copied().filter(|&square| !attack(queen, square)).collect();
    let rows: Vec<_> = safe.chunk_by(|a, b| a.row == b.row).collect();
    rows.into_par_iter().with_max_len(1).try_for_each(|squares| {
        let row = squares[0].row;
        let mut by_column = vec![Vec::new(); ROWS];
        for &image in images {
            by_column[usize::from(image[row as usize - 1])].push(image);
        }
        let below = &safe[safe.partition_point(|square| square.row <= row)..];
        squares.iter().try_for_each(|&next| {
            check(&by_column[next.column as usize - 1], next, below, more - 1)
                .map_err(|others| [vec![next], others].concat())
        })
    })
}

fn squares_of_no_image<const ROWS: usize>(
    images: &[&[u8; ROWS]],
    squares: &[Square],
) -> impl Iterator<Item = Square> {
    let rows = match (squares.first(), squares.last()) {
        (Some(top), Some(bottom)) => top.row as usize - 1..bottom.row as usize,
        _ => 0..0,
    };
    let mut is_held = vec![[false; ROWS]; rows.len()];
    for image in images {
        for (held, &column) in is_held.iter_mut().zip(&image[rows.clone()]) {
            held[usize::from(column) % ROWS] = true;
        }
    }
    squares.iter().copied().filter(move |square| {
        !is_held[square.row as usize - 1 - rows.start][square.column as usize - 1]
    })
}

/// A square attacks itself.
fn attack(a: Square, b: Square) -> bool {
    let (down, right) = (a.row.abs_diff(b.row), a.column.abs_diff(b.column));
    down == 0 || right == 0 || down == right
}
