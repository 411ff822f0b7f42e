//! An outcome with the fields that `--json` prints.

use super::outcome::Outcome;
use super::spending::Totals;
use crate::board::Base;
use crate::cover::CoverMethod;
use crate::runtime::StoppedBy;
use nqc_check::evidence::{Cover, Evidence, Stage, Verdict, rows_and_columns};
use serde::Serialize;
use std::borrow::Cow;
use std::collections::BTreeMap;

#[derive(Serialize)]
struct Report<'a> {
    n: u32,
    verdict: Verdict,
    decided_by: Option<Stage>,
    method: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped_by: Option<StoppedBy>,
    is_blocker: bool,
    reason: Cow<'a, str>,
    seconds: f64,
    stages: BTreeMap<Stage, Totals>,
    methods: BTreeMap<&'static str, Totals>,
    missing_queens: usize,
    cover_method: Option<CoverMethod>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alpha: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cover_total: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<Vec<[u32; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    core_rows: Option<Vec<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    core_columns: Option<Vec<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    completion: Option<Vec<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    prefix: Option<Vec<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cover: Option<&'a Cover>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fractional_completion: Vec<(u32, u32, f64)>,
}

impl Outcome {
    /// The fields of `nqc solve --json`, with rows and columns counted from `base`.
    pub fn report(&self, base: Base) -> impl Serialize + '_ {
        let mut report = Report {
            n: self.n,
            verdict: self.verdict,
            decided_by: self.decided_by,
            method: self.method,
            stopped_by: self.stopped_by,
            is_blocker: self.is_blocker(),
            reason: self.reason_counting_from(base),
            seconds: self.seconds,
            stages: self.spending.by_stage(),
            methods: self.spending.by_method(),
            missing_queens: self.missing_queens,
            cover_method: None,
            alpha: None,
            cover_total: self.cover().map(Cover::total),
            conflict: None,
            core_rows: None,
            core_columns: None,
            completion: self.completion().map(|columns| base.numbers(columns)),
            prefix: None,
            cover: self.cover(),
            fractional_completion: Vec::new(),
        };
        if let Some(certificate) = &self.certificate {
            report.cover_method = Some(certificate.method);
            report.alpha = certificate.alpha;
            for &(square, share) in &certificate.fractional_completion {
                let [row, column] = base.square(square);
                report.fractional_completion.push((row, column, share));
            }
        }
        if let Some(Evidence::Conflict(queens)) = &self.evidence {
            report.conflict = Some(base.squares(queens));
        }
        if !self.core.is_empty() {
            [report.core_rows, report.core_columns] =
                rows_and_columns(&self.core, self.n).map(|numbers| Some(base.numbers(&numbers)));
        }
        if let (Verdict::Unknown, Some(columns)) = (self.verdict, self.prefix()) {
            report.prefix = Some(base.numbers(columns));
        }
        report
    }
}
