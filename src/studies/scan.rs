//! The least size that is refuted in a family of placements: the paper's central ones, or a user's.

use crate::pictures::{Chart, Mark, Picture, Series};
use crate::studies::construct::central;
use nqc_check::evidence::{Cover, Evidence, Verdict};
use nqc_check::verify::verify;
use nqc_engine::board::{Instance, Residual};
use nqc_engine::cover::{CoverMethod, Settled, settle};
use nqc_engine::driver::{Options, certify, solve};
use nqc_engine::error::Error;
use nqc_engine::runtime::{Limits, StoppedBy};
use serde::{Deserialize, Serialize};

/// Up to here every m is tried in turn. Beyond, bisection relies on larger m being refuted too.
const MAX_N_TO_TRY_ALL: u32 = 1001;

/// The least placement of a family that is refuted on one board. Its fields are those of
/// `nqc scan --json`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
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
    /// False if some placement stayed undecided, so that a smaller m may be refutable.
    pub finished: bool,
    /// Wall time.
    pub seconds: f64,
}

/// What became of one placement.
enum Step {
    /// With the total of the cover, unless a search did it.
    Refuted(Option<f64>),
    /// The chosen methods cannot refute it, however long they run.
    Spared,
    Undecided,
}

impl Step {
    fn by_cover(placement: &Instance, options: &Options, limits: &Limits) -> Self {
        let outcome = certify(placement, &options.for_step(limits));
        if outcome.is_blocker() {
            return Self::Refuted(outcome.cover().map(Cover::total));
        }
        let has_ended = outcome.stopped_by.is_none_or(|cause| cause == StoppedBy::GaveUp);
        let last_method =
            outcome.certificate.as_ref().map(|found| found.method).filter(|_| has_ended);
        match (options.cover_method, last_method) {
            _ if placement.missing_queens() == 0 => Self::Spared,
            (_, Some(CoverMethod::Highs)) => Self::Spared,
            (CoverMethod::Auto | CoverMethod::Scaling, _) => Self::by_lp(placement, limits),
            // Each of the other methods tries every cover of its kind.
            (_, Some(_)) => Self::Spared,
            (_, None) => Self::Undecided,
        }
    }

    fn by_lp(placement: &Instance, limits: &Limits) -> Self {
        let settled =
            Residual::new(placement).map(|board| limits.in_any_pool(|| settle(&board, limits)));
        match settled {
            Ok(Ok(Settled::NoCover)) => Self::Spared,
            Ok(Ok(Settled::Refuted(cover))) => {
                let total = cover.total();
                verify(placement, &Evidence::Cover(cover))
                    .map_or(Self::Undecided, |_| Self::Refuted(Some(total)))
            }
            _ => Self::Undecided,
        }
    }

    fn by_search(placement: &Instance, options: &Options, limits: &Limits) -> Self {
        let outcome = solve(placement, &options.for_step(limits));
        match outcome.verdict {
            Verdict::NotCompletable => Self::Refuted(outcome.cover().map(Cover::total)),
            Verdict::Completable => Self::Spared,
            Verdict::Unknown => Self::Undecided,
        }
    }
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
    let (mut row, mut finished) = (ScanRow { n, ..ScanRow::default() }, true);
    // The step s stands for m = 6 s + 1.
    let mut steps = 0..n.saturating_sub(1).div_ceil(6);
    let all = f64::from(steps.end);
    while !steps.is_empty() && limits.check().is_ok() {
        options.report(1.0 - steps.len() as f64 / all);
        let step =
            if n <= MAX_N_TO_TRY_ALL { steps.start } else { steps.start.midpoint(steps.end) };
        let m = 6 * step + 1;
        let Ok(placement) = central(n, m) else { break };
        match Step::by_cover(&placement, options, &limits) {
            Step::Refuted(total) => (row, steps.end) = (ScanRow::refuted(n, m, total), step),
            Step::Spared => steps.start = step + 1,
            Step::Undecided => (finished, steps.start) = (false, step + 1),
        }
    }
    ScanRow {
        finished: finished && steps.is_empty(),
        seconds: start.elapsed().as_secs_f64(),
        ..row
    }
}

/// Finds the least size among these placements on the n x n board that a cover refutes, or with `searches`,
/// that any method does. It refuses queens that attack each other and boards with blocked squares, since those
/// are no blockers even if they are refuted.
pub fn scan_family(
    n: u32,
    placements: &[Instance],
    searches: bool,
    options: &Options,
) -> Result<ScanRow, Error> {
    let (start, limits) = (std::time::Instant::now(), options.limits());
    placements.iter().try_for_each(|placement| refuse_unless_placement(placement, n))?;
    let mut by_size = Vec::from_iter(placements);
    by_size.sort_by_key(|placement| placement.queens().len());
    let (mut row, mut finished) = (ScanRow { n, ..ScanRow::default() }, true);
    for (done, placement) in by_size.into_iter().enumerate() {
        options.report(done as f64 / placements.len() as f64);
        match if searches { Step::by_search } else { Step::by_cover }(placement, options, &limits) {
            Step::Refuted(total) => {
                row = ScanRow::refuted(n, placement.queens().len() as u32, total);
                break;
            }
            Step::Spared => {}
            Step::Undecided => finished = false,
        }
    }
    Ok(ScanRow { finished, seconds: start.elapsed().as_secs_f64(), ..row })
}

pub(crate) fn refuse_unless_placement(board: &Instance, n: u32) -> Result<(), Error> {
    let cause = match Residual::new(board) {
        _ if board.n() != n => format!("a placement of the family has n = {}, not {n}", board.n()),
        _ if !board.is_placement() => {
            "a placement has queens alone, without blocked squares or excluded diagonals".into()
        }
        Err(_) => "its queens attack each other, so it is no placement".into(),
        Ok(_) => return Ok(()),
    };
    Err(Error::Input(cause))
}

impl ScanRow {
    fn refuted(n: u32, m: u32, cover_total: Option<f64>) -> Self {
        Self {
            n,
            m: Some(m),
            ratio: Some(f64::from(m) / f64::from(n)),
            cover_total,
            missing_queens: Some(n - m),
            ..Self::default()
        }
    }
}

/// Draws m / n against n.
pub fn plot_scan(rows: &[ScanRow]) -> Result<Picture, Error> {
    let points: Vec<_> =
        rows.iter().filter_map(|row| Some((f64::from(row.n), row.ratio?))).collect();
    let bound = points.first().into_iter().chain(points.last()).map(|&(n, _)| (n, 0.216));
    let series = vec![
        Series::new("0.216, the paper's bound", Mark::Guide, bound),
        Series::new("least m refuted", Mark::Dots, points),
    ];
    Chart { series, ..Chart::new("The least size that is refuted", "n", "m / n") }.draw()
}
