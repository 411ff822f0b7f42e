//! The share of the completions that use each square, as a heat map.

use super::Picture;
use super::board::{GIVEN, forbidden, queens};
use super::cells::{Cells, KEY_TOP, LEFT, framed, swatch};
use super::shades::{self, shade};
use nqc_engine::board::{Base, Instance, Square};

const UNUSED: &str = "#e4e4e4";

/// `total` says how many completions there are. Where squares share a cell, it shows their mean.
pub(crate) fn shares(
    instance: &Instance,
    shares: &[(Square, f64)],
    total: &str,
    base: Base,
) -> Picture {
    let (n, cells) = (instance.n(), Cells::new(instance.n()));
    let mut means = vec![0.0; (cells.count * cells.count) as usize];
    // The given queens are in every completion, and would leave no shades for the rest.
    let is_added = |(square, _): &&(Square, f64)| instance.queens().binary_search(square).is_err();
    for (square, share) in shares.iter().filter(is_added) {
        let [row, column] = [square.row, square.column].map(|number| cells.of(number));
        let area = cells.numbers(row).count() * cells.numbers(column).count();
        means[(row * cells.count + column) as usize] += share / area as f64;
    }
    let highest = means.iter().copied().fold(0.0, f64::max);
    let mut content = cells.paint(|row, column| {
        let mean = means[(row * cells.count + column) as usize];
        Some(if mean > 0.0 { shade(mean / highest) } else { UNUSED.into() })
    });
    if !instance.is_placement() {
        content += &forbidden(instance);
    }
    content += &queens(n, instance.queens(), GIVEN);
    let key = shades::key("0%", &format!("{:.2}%", 100.0 * highest))
        + &swatch(LEFT + 340.0, KEY_TOP, UNUSED, "in none found");
    framed(n, base, &format!("each square's share of {total}"), &content, &key)
}
