//! The questions about many instances.

use crate::board::Board;
use crate::call::Call;
use crate::convert::{bad_input, base_of, json, named, raised, whole};
use crate::deciding::Run;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use queens_completion as library;
use queens_completion::{Blocker, Blockers, HuntOptions, Instance, Method, ThresholdOptions};
use std::path::PathBuf;
use std::sync::Arc;

#[pyclass(frozen, module = "nqc._native")]
pub struct Bounds(library::Bounds);

#[pymethods]
impl Bounds {
    fn json(&self, base: i64) -> PyResult<String> {
        json(self.0.report(base_of(base)?))
    }

    fn save_evidence(&self, py: Python, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.save_evidence(path)).map_err(raised)
    }
}

#[pyfunction]
pub fn threshold(
    n: i128,
    blockers: &str,
    start: Option<&Board>,
    checkpoint: Option<PathBuf>,
    progress: Option<Py<PyAny>>,
    keywords: &Bound<PyDict>,
) -> PyResult<Bounds> {
    let (n, (call, options)) = (whole("n", n)?, Call::with_options(keywords)?);
    let mut settings = ThresholdOptions::default();
    settings.blockers = match blockers {
        "list" => Blockers::List,
        "count" => Blockers::Count,
        _ => Blockers::One,
    };
    settings.start = start.map(|start| Instance::clone(&start.0));
    settings.checkpoint = checkpoint;
    let callback = progress.map(Arc::new);
    let progress = |_, share| {
        if let Some(callback) = callback.clone() {
            call.note_progress(move |py| callback.call1(py, (share,)).map(drop));
        }
    };
    let bounds =
        call.run(keywords.py(), || library::threshold(n, &settings, &options, progress))?;
    bounds.map(Bounds).map_err(raised)
}

#[pyfunction]
pub fn hunt(
    n: i128,
    starts: Vec<PyRef<Board>>,
    rounds: Option<i128>,
    on_improvement: Option<Py<PyAny>>,
    keywords: &Bound<PyDict>,
) -> PyResult<Run> {
    let (n, (call, options)) = (whole("n", n)?, Call::with_options(keywords)?);
    let mut settings = HuntOptions::default();
    settings.starts = starts.iter().map(|start| Instance::clone(&start.0)).collect();
    settings.rounds = rounds.map(|rounds| whole("rounds", rounds)).transpose()?;
    let callback = on_improvement.map(Arc::new);
    let on_improvement = |best: &Blocker| {
        if let Some(callback) = callback.clone() {
            let run = Run::from(best.clone());
            call.note(move |py| callback.call1(py, (run,)).map(drop));
        }
    };
    let best = call.run(keywords.py(), || library::hunt(n, &settings, &options, on_improvement))?;
    best.map(Run::from).map_err(raised)
}

#[pyfunction]
pub fn scan(py: Python, n: i128, keywords: &Bound<PyDict>) -> PyResult<String> {
    let (n, (call, options)) = (whole("n", n)?, Call::with_options(keywords)?);
    Instance::new(n).map_err(bad_input)?;
    json(call.run(py, || library::scan(n, &options))?)
}

#[pyfunction]
pub fn bench(
    cases: Vec<(String, PyRef<Board>)>,
    methods: Vec<String>,
    keywords: &Bound<PyDict>,
) -> PyResult<String> {
    let (call, options) = Call::with_options(keywords)?;
    let methods: Vec<Method> =
        methods.iter().map(|name| named("methods", name)).collect::<PyResult<_>>()?;
    let cases: Vec<_> =
        cases.into_iter().map(|(name, board)| (name, Instance::clone(&board.0))).collect();
    let results = call.run(keywords.py(), || library::bench(cases, &methods, &options, |_| {}))?;
    if let Some(words) = results.disagreement() {
        return Err(pyo3::exceptions::PyRuntimeError::new_err(words));
    }
    json(results.trials().collect::<Vec<_>>())
}

#[pyfunction]
pub fn theorem(
    py: Python,
    seed: Option<&Board>,
    t: &str,
    coq: Option<PathBuf>,
    base: i64,
) -> PyResult<String> {
    let checked = library::theorem(seed.map(|seed| &*seed.0), t).map_err(raised)?;
    if let Some(path) = coq.filter(|_| checked.rejection().is_none()) {
        py.detach(|| checked.save_coq(path)).map_err(raised)?;
    }
    json(checked.report(base_of(base)?))
}
