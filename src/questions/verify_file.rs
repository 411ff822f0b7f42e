//! Checks an evidence file, and says what it proves.

use crate::check::{Progress, Rejection, joined_pool, verify_threshold, verify_with_progress};
use crate::engine::driver::Options;
use crate::error::Error;
use crate::formats::output::read_pool;
use crate::formats::{EvidenceFile, EvidenceFileError, name_of};
use crate::model::board::Instance;
use crate::model::evidence::{Evidence, MaximumProof, StoredPool, ThresholdClaim, Verdict};
use crate::runtime::{Limits, counted};
use serde::Serialize;
use serde_json::json;
use std::path::Path;
use std::time::Instant;

/// The checker's answer about an evidence file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// `None` if the evidence is rejected.
    pub proves: Option<Proven>,
    /// What is proven, or why the evidence is rejected, in words.
    pub reason: String,
    /// Wall time.
    pub seconds: f64,
    /// What the evidence is about. For a threshold, that is its blocker.
    board: Option<Instance>,
}

/// What accepted evidence shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proven {
    /// The instance in the file has this verdict.
    Verdict(Instance, Verdict),
    /// `lower <= qc(n) <= upper`.
    #[allow(missing_docs)]
    Threshold { n: u32, lower: u32, upper: u32 },
    /// At least `lower` queens fit on the instance in the file, and at most `upper`. That may leave the
    /// verdict unknown.
    #[allow(missing_docs)]
    Maximum { instance: Instance, verdict: Verdict, lower: u32, upper: u32 },
}

impl Verification {
    /// Also demands that the evidence is about this board. After a run without a verdict, its file of
    /// evidence may still hold a proof about an earlier board.
    pub fn about(self, instance: &Instance) -> Self {
        let Some(other) = self.board.as_ref().filter(|&own| own != instance) else { return self };
        let [found, wanted] = [other, instance].map(Instance::summary);
        let reason = format!("it is about another board ({found}) than the given one ({wanted})");
        Self { proves: None, reason, ..self }
    }

    /// The fields of `nqc verify --json`.
    pub fn report(&self) -> impl Serialize + use<> {
        let mut fields = match self.proves {
            None => json!({}),
            Some(Proven::Verdict(ref instance, verdict)) => {
                json!({"n": instance.n(), "verdict": verdict})
            }
            Some(Proven::Threshold { n, lower, upper }) => {
                json!({"n": n, "lower": lower, "upper": upper, "qc": (lower == upper).then_some(lower)})
            }
            Some(Proven::Maximum { ref instance, verdict, lower, upper }) => {
                let maximum = (lower == upper).then_some(lower);
                json!({"n": instance.n(), "verdict": verdict, "lower": lower, "upper": upper, "maximum": maximum})
            }
        };
        fields["verified"] = json!(self.proves.is_some());
        fields["reason"] = json!(self.reason);
        fields["seconds"] = json!(self.seconds);
        fields
    }
}

/// Checks an evidence file of any kind, or standard input for `-`. Wrong evidence gives a
/// [`Verification`] that proves nothing. A check that reaches a limit is [`Error::Unknown`].
pub fn verify_file(path: impl AsRef<Path>, options: &Options) -> Result<Verification, Error> {
    let (path, start) = (path.as_ref(), Instant::now());
    match EvidenceFile::open(path).map_err(Error::reading(path))? {
        Err(unreadable @ EvidenceFileError::Unreadable(_)) => {
            Err(Error::Input(format!("{}: {unreadable}", name_of(path))))
        }
        read => judge(read, Some(path), options, start),
    }
}

/// Like [`verify_file`], for the content of a file that needs no other beside it.
///
/// ```
/// use queens_completion::{Options, construct, solve, verify_content};
///
/// let (blocker, options) = (construct::central(31, 7)?, Options::default());
/// let evidence = solve(&blocker, &options).evidence_json(&blocker)?;
/// assert!(verify_content(&evidence, &options)?.proves.is_some());
/// let for_another_board = evidence.replace("\"n\":31", "\"n\":32");
/// assert!(verify_content(for_another_board, &options)?.proves.is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify_content(content: impl AsRef<[u8]>, options: &Options) -> Result<Verification, Error> {
    let start = Instant::now();
    judge(EvidenceFile::read(content.as_ref()), None, options, start)
}

/// Whether a stored file holds, or `None` if that takes longer than `options` allow.
pub(crate) fn holds(file: &EvidenceFile, path: &Path, options: &Options) -> Option<bool> {
    match judge(Ok(file.clone()), Some(path), options, Instant::now()) {
        Err(Error::Unknown(_)) => None,
        checked => Some(checked.is_ok_and(|checked| checked.proves.is_some())),
    }
}

fn judge(
    read: Result<EvidenceFile, EvidenceFileError>,
    path: Option<&Path>,
    options: &Options,
    start: Instant,
) -> Result<Verification, Error> {
    let limits = options.limits();
    let progress = |share| {
        options.report(share);
        limits.check().is_ok()
    };
    let board = read.as_ref().ok().map(|file| file.instance.clone());
    let checked = match read {
        Ok(file) => check(file, path, &limits, &progress),
        Err(EvidenceFileError::Damaged(cause)) => Err(Rejection(cause).into()),
        Err(unreadable) => Err(Error::input(unreadable)),
    };
    let (proves, reason) = match checked {
        Ok((proven, words)) => (Some(proven), words),
        Err(Error::Rejected(rejection)) => {
            // A check that was stopped has not found a fault.
            limits.check()?;
            (None, rejection.to_string())
        }
        Err(other) => return Err(other),
    };
    Ok(Verification { proves, reason, seconds: start.elapsed().as_secs_f64(), board })
}

fn check(
    file: EvidenceFile,
    path: Option<&Path>,
    limits: &Limits,
    progress: Progress,
) -> Result<(Proven, String), Error> {
    let (instance, evidence, n) = (&file.instance, &file.evidence, file.instance.n());
    let Some(claim @ ThresholdClaim { lower, upper, pool }) = &file.threshold else {
        let verify = || verify_with_progress(instance, evidence, progress);
        let has_leaves = matches!(
            evidence,
            Evidence::CaseTree(_) | Evidence::First(_) | Evidence::Core(_) | Evidence::Maximum(_)
        );
        let verdict = if has_leaves { limits.in_pool(verify)? } else { verify()? };
        let words = statement(&file);
        let Evidence::Maximum(bounds) = evidence else {
            return Ok((Proven::Verdict(file.instance, verdict), words));
        };
        let (lower, upper) = (bounds.queens.len() as u32, bounds.upper);
        return Ok((Proven::Maximum { instance: file.instance, verdict, lower, upper }, words));
    };
    match (pool, path) {
        (StoredPool::Completions(completions), _) => {
            let pool = joined_pool(completions, n)?;
            limits.in_pool(|| verify_threshold(instance, evidence, claim, &pool, progress))?;
        }
        (StoredPool::File(name), Some(path)) => {
            let pool = read_pool(path, name).map_err(Error::reading(path))?;
            limits.in_pool(|| verify_threshold(instance, evidence, claim, &pool, progress))?;
        }
        (StoredPool::File(name), None) => {
            return Err(Error::Input(format!(
                "its pool is in the file {name:?}, so give its path"
            )));
        }
    }
    Ok((Proven::Threshold { n, lower: *lower, upper: *upper }, threshold_statement(&file, claim)))
}

fn threshold_statement(file: &EvidenceFile, claim: &ThresholdClaim) -> String {
    let (n, lower, upper) = (file.instance.n(), claim.lower, claim.upper);
    let bounds = if lower == upper {
        format!("qc({n}) = {lower}")
    } else {
        format!("{lower} <= qc({n}) <= {upper}")
    };
    let upper_by =
        if upper == n - 1 { format!("qc({n}) < {n} by definition") } else { statement(file) };
    let queens = counted(lower, "queen");
    format!("{bounds}: the pool completes every placement of at most {queens}, and {upper_by}")
}

fn statement(file: &EvidenceFile) -> String {
    let (instance, n) = (&file.instance, file.instance.n());
    let mut given = counted(instance.queens().len(), "queen");
    let restrictions = [
        (instance.blocked().len(), "blocked square"),
        (instance.excluded_lines().count(), "excluded diagonal"),
    ];
    for (count, what) in restrictions {
        if count > 0 {
            given += &format!(", {}", counted(count, what));
        }
    }
    if let Some(allowed) = instance.allowed() {
        given += &format!(", {}", counted(allowed.len(), "allowed square"));
    }
    let by = match &file.evidence {
        Evidence::Maximum(bounds) => return maximum_statement(bounds, &given),
        Evidence::Completion(_) => "a completion".into(),
        Evidence::First(_) => "a completion that is the lexicographically first".into(),
        Evidence::Conflict(_) => "a conflict among the given queens".into(),
        Evidence::Cover(cover) => {
            let (total, missing) = (cover.numerator(), instance.missing_queens());
            format!("a cover of total {total}/{} < {missing}", cover.denominator)
        }
        Evidence::CaseTree(_) => "a case tree".into(),
        Evidence::SatProof(_) => "a SAT proof".into(),
        Evidence::Core(core) => {
            let [rows, columns] = [core.rows.len(), core.columns.len()];
            format!("a core of {} and {}", counted(rows, "row"), counted(columns, "column"))
        }
    };
    format!("the {n} x {n} board with {given} is {}, by {by}", file.evidence.verdict())
}

fn maximum_statement(bounds: &MaximumProof, given: &str) -> String {
    let (n, lower, upper) = (bounds.n, bounds.queens.len(), bounds.upper as usize);
    let most =
        if lower == upper { lower.to_string() } else { format!("between {lower} and {upper}") };
    let least_cover = bounds
        .least_cover()
        .map(|total| format!(", and its least cover totals {total} to within 1e-6"));
    format!(
        "on the {n} x {n} board with {given}, the most queens that fit is {most}{}",
        least_cover.unwrap_or_default()
    )
}
