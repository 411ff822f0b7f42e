//! Other people's SAT solvers. They get the formula of `nqc export --to cnf`, and their models are checked.

use crate::check::verify;
use crate::engine::driver::{Options, columns_of};
use crate::engine::search::sat::Cnf;
use crate::error::Error;
use crate::formats::{SolverAnswer, read_solver_answer};
use crate::model::board::{Instance, Residual};
use crate::model::evidence::{Evidence, Verdict};
use crate::runtime::{Ended, run_program};
use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::str::FromStr;
use tempfile::TempPath;

/// A program that follows the SAT competition's conventions. It is parsed from its command line,
/// which is split into words as a shell would, and never given to one.
#[derive(Clone, Debug)]
pub struct OutsideSolver {
    pub(super) name: String,
    program: PathBuf,
    arguments: Vec<String>,
}

impl FromStr for OutsideSolver {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        // A path with spaces needs no second pair of quotes.
        let words =
            if Path::new(line).is_file() { Some(vec![line.into()]) } else { shlex::split(line) };
        let Some((program, arguments)) = words.as_deref().and_then(<[_]>::split_first) else {
            return Err(Error::Input(format!("{line:?} is no program with its arguments")));
        };
        let not_found = |_| {
            Error::Input(format!("cannot run the solver {program:?}: there is no such program"))
        };
        let program = which::which(program).map_err(not_found)?;
        Ok(Self { name: line.into(), program, arguments: arguments.to_vec() })
    }
}

/// Why an outside solver's trial has no verdict, other than a limit.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("{0}")]
    NoAnswer(String),
    #[error("it says completable, but {0}")]
    WrongModel(String),
}

impl OutsideSolver {
    /// Also gives the seconds of its process. Writing the formula does not count.
    pub(super) fn decide(
        &self,
        instance: &Instance,
        options: &Options,
    ) -> (Result<Verdict, Fault>, f64) {
        let run = || -> io::Result<_> {
            let cnf =
                Residual::new(instance).map_or(Ok(Cnf::contradiction()), |board| Cnf::of(&board));
            let cnf = cnf.map_err(io::Error::other)?;
            let file = file_of(&cnf)?;
            let mut command = Command::new(&self.program);
            command.args(&self.arguments).arg(&file);
            Ok((run_program(command, &options.limits())?, cnf))
        };
        match run() {
            Ok((ended, cnf)) => (verdict_of(&ended, &cnf, instance), ended.seconds),
            Err(error) => (Err(Fault::NoAnswer(format!("it was not run: {error}"))), 0.0),
        }
    }
}

fn file_of(cnf: &Cnf) -> io::Result<TempPath> {
    let file = tempfile::Builder::new().prefix("nqc-").suffix(".cnf").tempfile()?;
    let mut out = BufWriter::new(file.as_file());
    cnf.write_dimacs(&mut out)?;
    out.flush()?;
    drop(out);
    Ok(file.into_temp_path())
}

fn verdict_of(ended: &Ended, cnf: &Cnf, instance: &Instance) -> Result<Verdict, Fault> {
    let [output, errors] = &ended.outputs;
    let status = match &ended.status {
        Ok(status) => status,
        Err(cause) if cause.is_of_one_method() => return Err(Fault::NoAnswer(cause.to_string())),
        Err(_) => return Ok(Verdict::Unknown),
    };
    let code = status.code().ok_or_else(|| format!("it ended by {status}"));
    match code.and_then(|code| read_solver_answer(BufReader::new(output), code)) {
        Ok(SolverAnswer::Satisfiable(model)) => {
            check_model(&model, cnf, instance).map_err(Fault::WrongModel)
        }
        Ok(SolverAnswer::Unsatisfiable) => Ok(Verdict::NotCompletable),
        Ok(SolverAnswer::Unknown) => Ok(Verdict::Unknown),
        Err(cause) => Err(Fault::NoAnswer(cause + &last_words(errors))),
    }
}

fn last_words(errors: &File) -> String {
    let lines = BufReader::new(errors).lines().map_while(Result::ok);
    let last = lines.filter(|line| !line.trim().is_empty()).last();
    last.map_or(String::new(), |line| format!("; it last wrote: {line:.200}"))
}

/// A variable that the model leaves out is false.
fn check_model(model: &[i32], cnf: &Cnf, instance: &Instance) -> Result<Verdict, String> {
    let literals: HashSet<_> = model.iter().copied().collect();
    if let Some(literal) =
        model.iter().find(|literal| literal.unsigned_abs() > cnf.variables as u32)
    {
        return Err(format!("its model has the literal {literal}, which the formula has not"));
    }
    if let Some(literal) = model.iter().find(|&&literal| literals.contains(&-literal)) {
        return Err(format!("its model has both {literal} and {}", -literal));
    }
    let holds = |&literal: &i32| literals.contains(&literal.abs()) == (literal > 0);
    if let Some(place) = cnf.clauses().position(|clause| !clause.iter().any(holds)) {
        let model = if model.is_empty() { "it prints no model, which" } else { "its model" };
        return Err(format!("{model} leaves clause {} false", place + 1));
    }
    let chosen = (1..).zip(&cnf.squares).filter(|(variable, _)| literals.contains(variable));
    let added: Vec<_> = chosen.map(|(_, &square)| square).collect();
    verify(instance, &Evidence::Completion(columns_of(instance, &added)))
        .map_err(|rejection| format!("its model is no completion: {rejection}"))
}
