//! The most queens that fit on a board, with the given ones.

mod least_cover;
mod narrowing;

use crate::pictures::{self, Picture};
use narrowing::{Bounds, Narrowing, UpperBy};
use nqc_check::evidence::{Cover, Evidence, FractionalPlacement, MaximumProof, Verdict};
use nqc_check::file::EvidenceFile;
use nqc_check::verify::verify;
use nqc_engine::board::{Base, Instance, Residual, Square};
use nqc_engine::driver::Options;
use nqc_engine::error::Error;
use nqc_engine::output::{Naming, save_evidence};
use nqc_engine::runtime::{Stopped, StoppedBy, counted};
use serde::Serialize;
use std::path::Path;
use std::time::Instant;

/// On a larger board, the two sides of the LP are left out where they are trivial: a weight of 1 on each open row,
/// and the added queens themselves. They would take five times the memory of the placement.
const MAX_N_FOR_TRIVIAL_LP: u32 = 100_000;

/// The result of [`maximum`]. The counts and the placement include the given queens.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Maximum {
    /// So many queens fit: those of `queens`.
    pub lower: u32,
    /// No more do.
    pub upper: u32,
    /// A placement, row by row.
    pub queens: Vec<Square>,
    /// The total of the least cover, to six places: the LP's bound on the queens that can be added. `None`
    /// if the LP was not solved in time, or the board is too large for it.
    pub least_cover: Option<f64>,
    /// Why the bounds do not meet, if they do not.
    pub stopped_by: Option<StoppedBy>,
    /// The result in words.
    pub reason: String,
    /// Wall time.
    pub seconds: f64,
    upper_by: &'static str,
    /// Unless `is_proof_whole`, it lacks the search that the upper bound rests on.
    proof: MaximumProof,
    is_proof_whole: bool,
    base: Base,
}

/// Finds the most queens that fit on the board, the given ones included. At a limit it gives bounds. It
/// refuses given queens that break a rule, since then no placement has them.
///
/// ```
/// use queens_completion::{Options, construct::central, maximum};
///
/// let most = maximum(&central(31, 7)?, &Options::default())?;
/// assert_eq!((most.maximum(), most.least_cover), (Some(30), Some(23.5)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn maximum(instance: &Instance, options: &Options) -> Result<Maximum, Error> {
    let (start, limits) = (Instant::now(), options.limits());
    let board = Residual::new(instance).map_err(|queen| {
        let queen = options.base.show(queen);
        Error::Input(format!(
            "queen {queen} is attacked or forbidden, so no placement has all the given queens"
        ))
    })?;
    let mut narrowing =
        Narrowing { instance, board: &board, options, limits: &limits, bounds: Bounds::default() };
    let stopped = narrowing.run().err();
    let most =
        Maximum::checked(instance, &board, narrowing.bounds, stopped).map_err(Stopped::from)?;
    Ok(Maximum { seconds: start.elapsed().as_secs_f64(), base: options.base, ..most })
}

impl Maximum {
    fn checked(
        instance: &Instance,
        board: &Residual,
        Bounds { added, upper, upper_by, mut cover, mut fractional_placement }: Bounds,
        stopped: Option<Stopped>,
    ) -> Result<Self, crate::Rejection> {
        let (is_completed, shows_trivial_lp) =
            (added.len() == board.missing(), board.n() <= MAX_N_FOR_TRIVIAL_LP);
        if is_completed && shows_trivial_lp {
            cover = Some(least_cover::of_open_rows(board));
        }
        if shows_trivial_lp
            && fractional_placement.as_ref().is_none_or(|own| own.total() <= added.len() as f64)
        {
            fractional_placement = Some(least_cover::whole(&added));
        }
        let mut queens = added;
        queens.extend(instance.queens());
        queens.sort_unstable();
        let (n, lower, upper) =
            (instance.n(), queens.len() as u32, (instance.queens().len() + upper) as u32);
        // As in `solve`, the proof of a search is checked by `verify`, and all the rest here.
        let is_by_search = !matches!(upper_by, UpperBy::Size | UpperBy::Cover);
        let proof = MaximumProof {
            n,
            queens,
            upper: if is_by_search { n } else { upper },
            cover,
            fractional_placement,
            refutation: None,
            branch_and_bound: None,
        };
        let evidence = Evidence::Maximum(Box::new(proof));
        verify(instance, &evidence)?;
        let Evidence::Maximum(mut proof) = evidence else { unreachable!("it was made so above") };
        proof.upper = upper;
        let upper_by = match upper_by {
            UpperBy::Size => "size",
            UpperBy::Cover => "cover",
            UpperBy::Refutation(refutation) => {
                proof.refutation = refutation;
                "refutation"
            }
            UpperBy::BranchAndBound(tree) => {
                proof.branch_and_bound = tree;
                "branch-and-bound"
            }
        };
        let stopped = stopped.filter(|_| lower < upper);
        let mut most = Self {
            base: Base::One,
            lower,
            upper,
            queens: proof.queens.clone(),
            least_cover: if is_completed {
                Some(board.missing() as f64)
            } else {
                proof.least_cover()
            },
            stopped_by: stopped.as_ref().map(|stopped| stopped.by),
            reason: String::new(),
            seconds: 0.0,
            upper_by,
            is_proof_whole: !is_by_search
                || proof.refutation.is_some()
                || proof.branch_and_bound.is_some(),
            proof: *proof,
        };
        most.reason = most.in_words(instance.queens().len() as u32, stopped);
        Ok(most)
    }

    fn in_words(&self, given: u32, stopped: Option<Stopped>) -> String {
        let (lower, upper, n) = (self.lower, self.upper, self.proof.n);
        let mut words = match stopped {
            None => format!(
                "the most that fit is {} of {n}: {given} given and {} added",
                counted(lower, "queen"),
                lower - given
            ),
            Some(stopped) => format!(
                "unknown: between {lower} and {upper} queens of {n} fit, with the {given} given; {stopped}"
            ),
        };
        match (self.least_cover, self.cover()) {
            _ if lower == n => {}
            (Some(total), _) => words += &format!(". The least cover totals {total}"),
            (None, Some(cover)) => {
                words += &format!(". The lightest cover found totals {:.6}", cover.total())
            }
            (None, None) => {}
        }
        words
            + match self.upper_by {
                "cover" => ", which bounds the added queens",
                "refutation" => ". A search shows that there is no completion",
                "branch-and-bound" => ". Branch and bound proves the upper bound",
                _ => "",
            }
    }

    /// The most queens that fit, if the bounds meet.
    pub fn maximum(&self) -> Option<u32> {
        (self.lower == self.upper).then_some(self.lower)
    }

    /// The lightest cover found.
    pub fn cover(&self) -> Option<&Cover> {
        self.proof.cover.as_ref()
    }

    /// The largest fractional placement found: each free square that has a part of a queen, with that part.
    pub fn fractional_placement(&self) -> Vec<(Square, f64)> {
        let Some(FractionalPlacement { denominator, shares }) = &self.proof.fractional_placement
        else {
            return Vec::new();
        };
        let share = |&(row, column, share): &(u32, u32, u64)| {
            (Square::new(row, column), share as f64 / *denominator as f64)
        };
        shares.iter().map(share).collect()
    }

    /// The placement, with its empty rows and columns marked.
    pub fn picture(&self, instance: &Instance) -> Picture {
        pictures::placement(instance, &self.queens, self.upper, self.base)
    }

    /// Writes both bounds with their evidence, for [`verify_file`](crate::verify_file). An upper bound by
    /// search has evidence only with [`Options::record_proof`].
    pub fn save_evidence(&self, instance: &Instance, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        save_evidence(&self.evidence_file(instance)?, path, Naming::ByUser)
            .map_err(Error::writing(path))
    }

    /// The same as text.
    pub fn evidence_json(&self, instance: &Instance) -> Result<String, Error> {
        serde_json::to_string(&self.evidence_file(instance)?).map_err(Error::input)
    }

    pub(crate) fn evidence_file(&self, instance: &Instance) -> Result<EvidenceFile, Error> {
        if !self.is_proof_whole {
            return Err(Error::Unknown(
                "there is no evidence, because the search did not record its proof".into(),
            ));
        }
        Ok(EvidenceFile::new(
            instance.clone(),
            None,
            Evidence::Maximum(Box::new(self.proof.clone())),
        ))
    }

    /// The fields of `nqc maximum --json`, with rows and columns counted from `base`.
    pub fn report(&self, base: Base) -> impl Serialize + '_ {
        Report {
            n: self.proof.n,
            lower: self.lower,
            upper: self.upper,
            maximum: self.maximum(),
            verdict: self.proof.verdict(),
            upper_by: self.upper_by,
            least_cover: self.least_cover,
            stopped_by: self.stopped_by,
            reason: &self.reason,
            seconds: self.seconds,
            queens: base.squares(&self.queens),
            cover: self.cover(),
            fractional_placement: base.triples(&self.fractional_placement()),
        }
    }
}

#[derive(Serialize)]
struct Report<'a> {
    n: u32,
    lower: u32,
    upper: u32,
    maximum: Option<u32>,
    verdict: Verdict,
    upper_by: &'static str,
    least_cover: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped_by: Option<StoppedBy>,
    reason: &'a str,
    seconds: f64,
    queens: Vec<[u32; 2]>,
    cover: Option<&'a Cover>,
    fractional_placement: Vec<(u32, u32, f64)>,
}
