//! Evidence, exports and pictures.

use crate::board::Board;
use crate::call::Call;
use crate::convert::{bad_input, base_of, json, named, raised};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use queens_completion as library;
use queens_completion::{Evidence, ExportOptions, Interface};
use std::path::PathBuf;

/// `evidence` is a path, or the bytes of a file.
#[pyfunction]
pub fn verify(
    evidence: &Bound<PyAny>,
    board: Option<&Board>,
    keywords: &Bound<PyDict>,
) -> PyResult<String> {
    let (py, (call, options)) = (evidence.py(), Call::with_options(keywords)?);
    let checked = match evidence.extract::<&[u8]>() {
        Ok(content) => call.run(py, || library::verify_content(content, &options))?,
        Err(_) => {
            let path: PathBuf = evidence.extract()?;
            call.run(py, || library::verify_file(path, &options))?
        }
    };
    let checked = checked.map_err(raised)?;
    json(board.into_iter().fold(checked, |checked, board| checked.about(&board.0)).report())
}

#[pyfunction]
pub fn files_in(folder: PathBuf) -> PyResult<Vec<PathBuf>> {
    Ok(library::files_in(&[folder])?)
}

/// Turns the library's word about a kept file into a `UserWarning`.
pub fn warn_of_kept_file(words: &str) {
    Python::try_attach(|py| {
        let warned = py.import("warnings").and_then(|own| own.call_method1("warn", (words,)));
        // The file is saved by now, so a warning that the user has made an error can only be shown.
        if let Err(error) = warned {
            error.write_unraisable(py, None);
        }
    });
}

/// Writes lines of text as the library writes any file.
#[pyfunction]
pub fn save_text(py: Python, text: &str, path: PathBuf) -> PyResult<()> {
    py.detach(|| library::save_file(path, |out| writeln!(out, "{text}"))).map_err(raised)
}

/// `evidence` is the text of an evidence file.
#[pyfunction]
pub fn export(
    py: Python,
    board: &Board,
    evidence: Option<&str>,
    target: &str,
    base: i64,
    lossy: bool,
    is_one_of_many: bool,
) -> PyResult<Vec<u8>> {
    let (call, options) = Call::with_options(&PyDict::new(py))?;
    let mut settings = ExportOptions::default();
    (settings.base, settings.lossy) = (base_of(base)?, lossy);
    (settings.is_one_of_many, settings.interface) = (is_one_of_many, Interface::Python);
    settings.limits = Some(&options);
    call.run(py, || {
        let evidence = evidence.map(library::read_evidence).transpose().map_err(bad_input)?;
        let evidence = evidence.as_ref().map(|(_, evidence)| evidence);
        let target = target.parse().map_err(raised)?;
        let ready = library::export(&board.0, evidence, target, settings).map_err(raised)?;
        let mut bytes = Vec::new();
        ready.write(&mut bytes)?;
        Ok(bytes)
    })?
}

/// A drawing. A notebook shows it.
#[pyclass(frozen, module = "nqc")]
pub struct Picture(pub library::Picture);

#[pymethods]
impl Picture {
    /// The text of an SVG file.
    fn svg(&self) -> String {
        self.0.svg()
    }

    /// The bytes of a PNG file.
    fn png(&self, py: Python) -> PyResult<Vec<u8>> {
        py.detach(|| self.0.png()).map_err(raised)
    }

    /// Writes PNG for a name that ends so, and otherwise SVG. It refuses the ending of another format.
    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.save(path)).map_err(raised)
    }

    fn _with_heading(&self, heading: &str, paragraph: &str) -> Self {
        Self(self.0.with_heading(heading, paragraph))
    }

    #[staticmethod]
    fn _restored(fields: &str) -> PyResult<Self> {
        serde_json::from_str(fields).map(Self).map_err(bad_input)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        Ok((py.get_type::<Self>().getattr("_restored")?, (json(&self.0)?,)))
    }

    fn _repr_svg_(&self) -> String {
        self.svg()
    }
}

/// `completion` counts from 1, and `cover` is JSON.
#[pyfunction]
pub fn render(
    board: &Board,
    base: i64,
    view: &str,
    completion: Option<Vec<u32>>,
    cover: Option<&str>,
    keywords: &Bound<PyDict>,
) -> PyResult<Picture> {
    let (view, (call, options)) = (named("view", view)?, Call::counting_from(base, keywords)?);
    let cover = cover.map(serde_json::from_str).transpose().map_err(bad_input)?;
    let known = completion.map(Evidence::Completion).or(cover.map(Evidence::Cover));
    let drawn =
        call.run(keywords.py(), || library::render(&board.0, view, known.as_ref(), &options));
    drawn?.map(Picture).map_err(raised)
}
