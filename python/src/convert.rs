//! Errors, names and results between the two languages.

use clap::ValueEnum;
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyString};
use queens_completion::long_run::Shard;
use queens_completion::{Base, Error};
use serde::Serialize;
use std::ffi::OsString;
use std::fmt::Display;
use std::io::ErrorKind;
use std::path::PathBuf;

pyo3::create_exception!(
    nqc,
    Undecided,
    PyRuntimeError,
    "A limit was reached in a call that has no result without an answer."
);

pub fn bad_input(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub fn raised(error: Error) -> PyErr {
    match error {
        Error::File { kind, message } => match (os_code(&message), kind) {
            (Some(code), _) => PyOSError::new_err((code, message)),
            // What a file holds is input, like any other.
            (None, ErrorKind::InvalidData | ErrorKind::Other) => bad_input(message),
            (None, _) => with_errno(kind, message),
        },
        Error::Unknown(reason) => Undecided::new_err(reason),
        other => bad_input(other),
    }
}

/// The library's error keeps the system's code only in its text.
fn os_code(message: &str) -> Option<i32> {
    let code = message.rsplit_once("(os error ")?.1.split_once(')')?.0.parse().ok();
    // Windows has codes of its own.
    code.filter(|_| cfg!(unix))
}

/// For what the library refuses before the system does.
fn with_errno(kind: ErrorKind, message: String) -> PyErr {
    let name = match kind {
        ErrorKind::NotFound => "ENOENT",
        ErrorKind::PermissionDenied => "EACCES",
        ErrorKind::IsADirectory => "EISDIR",
        ErrorKind::StorageFull => "ENOSPC",
        _ => "EIO",
    };
    Python::attach(|py| {
        match py.import("errno").and_then(|codes| codes.getattr(name)?.extract::<i32>()) {
            Ok(code) => PyOSError::new_err((code, message)),
            Err(failure) => failure,
        }
    })
}

pub fn json(fields: impl Serialize) -> PyResult<String> {
    serde_json::to_string(&fields).map_err(bad_input)
}

/// By the name that the command line has for it.
pub fn named<Choice: ValueEnum>(what: &str, name: &str) -> PyResult<Choice> {
    Choice::from_str(&name.replace('_', "-"), true).map_err(|_| {
        let values = Choice::value_variants().iter().filter_map(Choice::to_possible_value);
        let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
        bad_input(format!(
            "invalid value {name:?} for {what}; possible values: {}",
            names.join(", ")
        ))
    })
}

pub fn base_of(first: i64) -> PyResult<Base> {
    match first {
        0 => Ok(Base::Zero),
        1 => Ok(Base::One),
        _ => Err(bad_input(format!("base is 0 or 1, not {first}"))),
    }
}

/// A number out of range is bad input, and not an overflow.
pub fn whole<Number: TryFrom<i128>>(what: &str, number: i128) -> PyResult<Number> {
    number.try_into().map_err(|_| bad_input(format!("{what} = {number} is outside its limits")))
}

/// Part I of N.
pub fn shard_of([number, count]: [i128; 2]) -> PyResult<Shard> {
    Shard::new(whole("shard", number)?, whole("shards", count)?).ok_or_else(|| {
        bad_input(format!("a shard is (I, N) with I from 1 to N, not ({number}, {count})"))
    })
}

pub fn unexpected_keyword(name: &str) -> PyErr {
    PyTypeError::new_err(format!("unexpected keyword argument {name:?}"))
}

/// A keyword's value as it would stand after a flag, or each of its values.
pub fn texts_of(value: &Bound<PyAny>) -> PyResult<Vec<OsString>> {
    let text = |one: &Bound<PyAny>| match one.get_type().hasattr(intern!(one.py(), "__fspath__"))? {
        true => one.extract::<PathBuf>().map(OsString::from),
        false => one.str()?.extract(),
    };
    let is_plain = value.is_instance_of::<PyString>()
        || value.is_instance_of::<PyInt>()
        || value.is_instance_of::<PyFloat>();
    if is_plain {
        return Ok(vec![value.str()?.extract()?]);
    }
    match value.try_iter() {
        Ok(several) => several.map(|one| text(&one?)).collect(),
        Err(_) => Ok(vec![text(value)?]),
    }
}

/// Reads keywords as the command line reads the flags of the same names, with the same checks.
pub fn settings_from<Settings: clap::Args>(keywords: &Bound<PyDict>) -> PyResult<Settings> {
    let mut command = Settings::augment_args(clap::Command::new("nqc").no_binary_name(true));
    let mut words = Vec::new();
    for (name, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        let name: &str = name.extract()?;
        let flag = command.get_arguments().find(|flag| flag.get_id() == name);
        let flag = flag.and_then(clap::Arg::get_long).ok_or_else(|| unexpected_keyword(name))?;
        if let Ok(is_set) = value.extract::<bool>() {
            words.extend(is_set.then(|| format!("--{flag}").into()));
            continue;
        }
        let with_flag = |text| OsString::from_iter([format!("--{flag}=").into(), text]);
        words.extend(texts_of(&value)?.into_iter().map(with_flag));
    }
    let read =
        command.try_get_matches_from_mut(words).and_then(|own| Settings::from_arg_matches(&own));
    read.map_err(|error| {
        let cause = error.to_string();
        let cause = cause.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        let in_keywords = |text: String, flag: &clap::Arg| {
            text.replace(&flag.to_string(), flag.get_id().as_str())
        };
        bad_input(command.get_arguments().fold(cause.replace("\n  ", " "), in_keywords))
    })
}
