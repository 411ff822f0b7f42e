//! A share of some boards, and how sure it is.

use std::fmt;

/// The normal quantile of a two-sided 95% interval.
const Z: f64 = 1.959964;

/// `hits` of `boards`, and perhaps of up to `undecided` more.
#[derive(Clone, Copy)]
pub struct Share {
    pub hits: usize,
    pub boards: usize,
    pub undecided: usize,
    /// So many of `boards` might be hits too, since their trials ended at a limit.
    pub cut_short: usize,
}

impl Share {
    /// If every undecided board counts, and none is a hit.
    pub fn least(self) -> f64 {
        self.hits as f64 / (self.boards + self.undecided) as f64
    }

    /// Wilson's score interval, which holds whichever way the undecided boards fall.
    fn interval(self) -> [f64; 2] {
        let end = |hits: usize, boards: usize, side: f64| {
            let (n, hits) = (boards as f64, hits as f64);
            let spread = Z * (hits * (n - hits) / n + Z * Z / 4.0).sqrt();
            ((hits + Z * Z / 2.0 + side * spread) / (n + Z * Z)).clamp(0.0, 1.0)
        };
        [
            end(self.hits, self.boards + self.undecided, -1.0),
            end(self.hits + self.cut_short, self.boards, 1.0),
        ]
    }
}

/// As `43% [21, 67]`, or with undecided boards `30-43% [15, 67]`.
impl fmt::Display for Share {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.boards == 0 {
            return out.write_str(if self.undecided == 0 { "-" } else { "unknown" });
        }
        if self.undecided > 0 && self.hits > 0 || self.cut_short > 0 {
            write!(out, "{:.0}-", percent(self.least()))?;
        }
        let ([low, high], most) = (
            self.interval().map(|end| 100.0 * end),
            (self.hits + self.cut_short) as f64 / self.boards as f64,
        );
        write!(out, "{:.0}% [{low:.0}, {high:.0}]", percent(most))
    }
}

/// Only none is 0, and only all is 100.
fn percent(share: f64) -> f64 {
    if share > 0.0 && share < 1.0 { (100.0 * share).clamp(1.0, 99.0) } else { 100.0 * share }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_wilsons_and_undecided_boards_widen_it() {
        let shown =
            |hits, boards, undecided| Share { hits, boards, undecided, cut_short: 0 }.to_string();
        assert_eq!(shown(6, 14, 0), "43% [21, 67]");
        assert_eq!(shown(6, 14, 6), "30-43% [15, 67]");
        assert_eq!([shown(0, 10, 0), shown(999, 1000, 0)], ["0% [0, 28]", "99% [99, 100]"]);
        assert_eq!([shown(0, 0, 0), shown(0, 0, 3)], ["-", "unknown"]);
        let cut_short = Share { hits: 6, boards: 14, undecided: 0, cut_short: 8 };
        assert_eq!(cut_short.to_string(), "43-100% [21, 100]");
    }
}
