//! The bounds for many n, as a table or a plot.

use super::Bounds;
use crate::formats::Document;
use crate::formats::Table;
use crate::pictures::{Chart, Mark, Picture, Scale, Series};
use nqc_engine::error::Error;
use serde::{Deserialize, Serialize};

/// Bounds on qc(n) for many n, without their evidence. It can be read from a list of their reports.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Thresholds(pub(crate) Vec<Row>);

/// A line of `nqc threshold --csv`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Row {
    n: u32,
    lower: u32,
    upper: u32,
    qc: Option<u32>,
    #[serde(default)]
    lower_recorded: bool,
    witness_from: Option<String>,
    lower_by: String,
    upper_by: String,
    seconds: f64,
}

impl Thresholds {
    /// Adds a row.
    pub fn push(&mut self, bounds: &Bounds) {
        self.0.push(Row {
            n: bounds.n,
            lower: bounds.lower,
            upper: bounds.upper(),
            qc: bounds.exact(),
            lower_recorded: bounds.is_lower_recorded(),
            witness_from: bounds.witness.as_ref().map(|witness| witness.source.into()),
            lower_by: bounds.lower_by(),
            upper_by: bounds.upper_by(),
            seconds: bounds.seconds,
        });
    }

    /// A `tabular` that needs no package.
    pub fn latex(&self) -> String {
        let mut table = Table::with_heading([
            "n",
            "lower bound",
            "upper bound",
            "qc(n)",
            "lower bound is",
            "blocker from",
        ]);
        for row in &self.0 {
            let exact = row.qc.map_or(String::new(), |value| value.to_string());
            let standing = if row.lower_recorded { "recorded" } else { "computed" };
            let source = row.witness_from.clone().unwrap_or_default();
            table.push([
                row.n.to_string(),
                row.lower.to_string(),
                row.upper.to_string(),
                exact,
                standing.into(),
                source,
            ]);
        }
        Document::Latex.sealed(table.latex())
    }

    /// Draws both bounds against n.
    pub fn plot(&self) -> Result<Picture, Error> {
        let curve = |name, bound: fn(&Row) -> u32| {
            Series::new(
                name,
                Mark::Nested,
                self.0.iter().map(|row| (row.n.into(), bound(row).into())),
            )
        };
        let is_recorded = self.0.iter().any(|row| row.lower_recorded);
        let lower = if is_recorded { "lower bound, with recorded values" } else { "lower bound" };
        let series = vec![curve("upper bound", |row| row.upper), curve(lower, |row| row.lower)];
        Chart {
            series,
            scales: [Scale::Counts; 2],
            ..Chart::new("The completion threshold", "n", "qc(n)")
        }
        .draw()
    }
}
