//! How far a board is from being blocked: the most queens that fit, and how many completions it has.

use crate::board::Board;
use crate::call::Call;
use crate::convert::{base_of, json, raised, whole};
use crate::files::Picture;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use queens_completion as library;

/// Returns the JSON, the picture, and the evidence if there is any.
#[pyfunction]
pub fn maximum(
    py: Python,
    board: &Board,
    base: i64,
    keywords: &Bound<PyDict>,
) -> PyResult<(String, Picture, Option<String>)> {
    let (call, options) = Call::counting_from(base, keywords)?;
    let most = call.run(py, || library::maximum(&board.0, &options))?.map_err(raised)?;
    let evidence = py.detach(|| most.evidence_json(&board.0).ok());
    Ok((json(most.report(options.base))?, Picture(most.picture(&board.0)), evidence))
}

#[pyfunction]
pub fn estimate(
    py: Python,
    board: &Board,
    base: i64,
    by_square: bool,
    keywords: &Bound<PyDict>,
) -> PyResult<(String, Option<Picture>)> {
    let (call, options) = Call::counting_from(base, keywords)?;
    let estimate = if by_square { library::estimate_by_square } else { library::estimate };
    let found = call.run(py, || estimate(&board.0, &options))?;
    Ok((json(found.report(options.base))?, found.picture(&board.0).ok().map(Picture)))
}

#[pyfunction]
pub fn count_by_square(
    py: Python,
    board: &Board,
    base: i64,
    keywords: &Bound<PyDict>,
) -> PyResult<(String, Picture)> {
    let (call, options) = Call::counting_from(base, keywords)?;
    let counts = call.run(py, || library::count_by_square(&board.0, &options))?.map_err(raised)?;
    Ok((json(counts.report(options.base))?, Picture(counts.picture(&board.0))))
}

#[pyfunction]
pub fn sample(
    py: Python,
    board: &Board,
    base: i64,
    draws: i128,
    keywords: &Bound<PyDict>,
) -> PyResult<String> {
    let ((call, options), draws) = (Call::with_options(keywords)?, whole("k", draws)?);
    let drawn = call.run(py, || library::sample(&board.0, draws, &options))?.map_err(raised)?;
    json(drawn.report(base_of(base)?))
}
