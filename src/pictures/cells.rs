//! The frame of a board picture, and the board as a bounded grid of coloured cells.

use super::{Picture, label};
use nqc_engine::board::Base;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// The side of the board in the picture.
pub const SIDE: f64 = 480.0;
pub const LEFT: f64 = 56.0;
pub const TOP: f64 = 52.0;
pub const KEY_TOP: f64 = TOP + SIDE + 14.0;
const MAX_CELLS: u32 = 120;

/// Groups the rows, and the columns, of a board.
#[derive(Clone, Copy)]
pub struct Cells {
    n: u32,
    pub count: u32,
}

impl Cells {
    pub fn new(n: u32) -> Self {
        Self { n, count: n.min(MAX_CELLS) }
    }

    pub fn of(self, number: u32) -> u32 {
        (u64::from(number - 1) * u64::from(self.count) / u64::from(self.n)) as u32
    }

    pub fn numbers(self, cell: u32) -> RangeInclusive<u32> {
        let first = |cell: u32| {
            (u64::from(cell) * u64::from(self.n)).div_ceil(self.count.into()) as u32 + 1
        };
        first(cell)..=first(cell + 1) - 1
    }

    /// One path per colour, with neighbouring cells of a row merged.
    pub fn paint(self, colour: impl Fn(u32, u32) -> Option<String>) -> String {
        let mut paths: BTreeMap<String, String> = BTreeMap::new();
        for row in 0..self.count {
            let colours: Vec<_> = (0..self.count).map(|column| colour(row, column)).collect();
            let mut column = 0;
            for run in colours.chunk_by(|a, b| a == b) {
                if let Some(colour) = &run[0] {
                    *paths.entry(colour.clone()).or_default() +=
                        &format!("M{column} {row}h{0}v1h-{0}z", run.len());
                }
                column += run.len();
            }
        }
        let paths: String = paths
            .iter()
            .map(|(colour, path)| format!("<path fill=\"{colour}\" d=\"{path}\"/>\n"))
            .collect();
        format!(
            "<g transform=\"scale({})\" shape-rendering=\"crispEdges\">\n{paths}</g>\n",
            SIDE / f64::from(self.count)
        )
    }
}

/// `content` has its origin at the board's corner, and is cut off at the board's edge.
pub fn framed(n: u32, base: Base, title: &str, content: &str, key: &str) -> Picture {
    let mut body = label(LEFT + SIDE / 2.0, 22.0, 15, "middle", title);
    body += &format!(
        "<svg x=\"{LEFT}\" y=\"{TOP}\" width=\"{SIDE}\" height=\"{SIDE}\">\n{content}</svg>\n"
    );
    body += &format!(
        "<rect x=\"{LEFT}\" y=\"{TOP}\" width=\"{SIDE}\" height=\"{SIDE}\" fill=\"none\" stroke=\"#333\"/>\n"
    );
    let ticks: Vec<_> = if n <= 16 {
        (1..=n).collect()
    } else {
        (0..=4).map(|quarter| 1 + (n - 1) * quarter / 4).collect()
    };
    for number in ticks {
        let along = (f64::from(number) - 0.5) * SIDE / f64::from(n);
        body += &label(LEFT + along, TOP - 6.0, 10, "middle", &base.number(number).to_string());
        body += &label(LEFT - 5.0, TOP + along + 4.0, 10, "end", &base.number(number).to_string());
    }
    Picture { width: (LEFT + SIDE) as u32 + 32, height: KEY_TOP as u32 + 42, body: body + key }
}

pub fn swatch(x: f64, y: f64, colour: &str, name: &str) -> String {
    format!(
        "<rect x=\"{x:.0}\" y=\"{y}\" width=\"12\" height=\"12\" fill=\"{colour}\"/>\n{}",
        label(x + 16.0, y + 10.0, 11, "start", name)
    )
}
