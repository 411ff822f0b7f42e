//! The paper's experiment: the least central construction that a cover refutes.

use crate::engine::driver::{Options, certify};
use crate::error::Error;
use crate::model::evidence::Verdict;
use crate::pictures::{Chart, Mark, Picture, Series};
use crate::studies::construct::central;
use serde::Serialize;

/// Up to here every m is tried in turn. Beyond, bisection relies on larger m being refuted too.
const MAX_N_TO_TRY_ALL: u32 = 1001;

/// The least central construction that a cover refutes on one board. Its fields are those of
/// `nqc scan --json`.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct ScanRow {
    /// The board size.
    pub n: u32,
    /// The number of queens, or `None` if no m was refuted.
    pub m: Option<u32>,
    /// m / n.
    pub ratio: Option<f64>,
    /// The total weight of the cover.
    pub cover_total: Option<f64>,
    /// n - m.
    pub missing_queens: Option<u32>,
    /// False if a limit cut the search short, so that a smaller m may be refutable.
    pub finished: bool,
    /// Wall time.
    pub seconds: f64,
}

/// Finds the least m = 1 (mod 6) for which a cover refutes [`central`]`(n, m)`.
///
/// ```
/// use queens_completion::{Options, scan};
///
/// assert_eq!(scan(31, &Options::default()).m, Some(7));
/// ```
pub fn scan(n: u32, options: &Options) -> ScanRow {
    let (start, limits) = (std::time::Instant::now(), options.limits());
    let mut row = ScanRow { n, ..ScanRow::default() };
    // The step s stands for m = 6 s + 1.
    let mut steps = 0..n.saturating_sub(1).div_ceil(6);
    let all = f64::from(steps.end);
    while !steps.is_empty() && limits.check().is_ok() {
        options.report(1.0 - steps.len() as f64 / all);
        let step =
            if n <= MAX_N_TO_TRY_ALL { steps.start } else { steps.start.midpoint(steps.end) };
        let m = 6 * step + 1;
        let Ok(placement) = central(n, m) else { break };
        let outcome = certify(&placement, &options.for_step(&limits));
        if outcome.verdict == Verdict::NotCompletable {
            (row.m, row.ratio, row.missing_queens) =
                (Some(m), Some(f64::from(m) / f64::from(n)), Some(n - m));
            row.cover_total = outcome.cover().map(|cover| cover.total());
            steps.end = step;
        } else if outcome.certificate.is_some() {
            steps.start = step + 1;
        } else {
            break;
        }
    }
    ScanRow { finished: steps.is_empty(), seconds: start.elapsed().as_secs_f64(), ..row }
}

/// Draws m / n against n.
pub fn plot_scan(rows: &[ScanRow]) -> Result<Picture, Error> {
    let points: Vec<_> =
        rows.iter().filter_map(|row| Some((f64::from(row.n), row.ratio?))).collect();
    let bound = points.first().into_iter().chain(points.last()).map(|&(n, _)| (n, 0.216));
    let series = vec![
        Series::new("0.216", Mark::Guide, bound),
        Series::new("least m refuted", Mark::Dots, points),
    ];
    Chart { series, ..Chart::new("The central construction", "n", "m / n") }.draw()
}
