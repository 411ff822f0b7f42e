//! Other people's SAT solvers. They get the formula of `nqc export --to cnf`, and their models are checked.

use crate::formats::{SolverAnswer, read_result_file, read_solver_answer};
use nqc_check::evidence::{Evidence, Verdict};
use nqc_check::verify::verify;
use nqc_engine::board::{Instance, Residual};
use nqc_engine::driver::{Options, columns_of};
use nqc_engine::error::Error;
use nqc_engine::runtime::{Ended, StoppedBy, run_program};
use nqc_engine::search::sat::Cnf;
use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use tempfile::TempPath;

/// A program that follows the SAT competition's conventions. It is parsed from its command line,
/// which is split into words as a shell would, and never given to one.
#[derive(Clone, Debug)]
pub struct OutsideSolver {
    pub(super) name: String,
    program: PathBuf,
    arguments: Vec<String>,
    /// It has answered as MiniSat does, so from now on it gets a result file too.
    needs_result_file: Arc<AtomicBool>,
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
        Ok(Self {
            name: line.into(),
            program,
            arguments: arguments.to_vec(),
            needs_result_file: Arc::default(),
        })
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

/// What a solver has said, as far as it could be checked.
#[derive(Clone, Copy)]
pub(super) struct Said {
    pub verdict: Verdict,
    /// No model bears it out.
    pub is_on_trust: bool,
    pub stopped_by: Option<StoppedBy>,
}

impl Said {
    fn on_trust(verdict: Verdict) -> Self {
        Self { verdict, is_on_trust: true, stopped_by: None }
    }

    pub fn nothing(cause: StoppedBy) -> Self {
        Self { verdict: Verdict::Unknown, is_on_trust: false, stopped_by: Some(cause) }
    }
}

impl OutsideSolver {
    /// Also gives the seconds of its process. Writing the formula does not count.
    pub(super) fn decide(
        &self,
        instance: &Instance,
        options: &Options,
    ) -> (Result<Said, Fault>, f64) {
        let run = || -> io::Result<_> {
            let cnf =
                Residual::new(instance).map_or(Ok(Cnf::contradiction()), |board| Cnf::of(&board));
            let cnf = cnf.map_err(io::Error::other)?;
            let (answer, seconds) = self.answer(&file_of(&cnf)?, options)?;
            Ok((answer.and_then(|answer| checked(answer, &cnf, instance)), seconds))
        };
        run()
            .unwrap_or_else(|error| (Err(Fault::NoAnswer(format!("it was not run: {error}"))), 0.0))
    }

    fn answer(&self, formula: &Path, options: &Options) -> io::Result<(Answered, f64)> {
        let mut command = Command::new(&self.program);
        let wants_file = self.needs_result_file.load(Ordering::Relaxed);
        let result = wants_file.then(tempfile::NamedTempFile::new).transpose()?;
        command.args(&self.arguments).arg(formula).args(result.as_ref().map(|file| file.path()));
        let ended = run_program(command, &options.limits())?;
        let answer = match (answer_of(&ended), result) {
            (Ok(Ok(SolverAnswer::SatisfiableInFile)), Some(file)) => {
                let model = read_result_file(&std::fs::read_to_string(file.path())?);
                model.map(|model| Ok(SolverAnswer::Satisfiable(model))).map_err(Fault::NoAnswer)
            }
            (Ok(Ok(SolverAnswer::SatisfiableInFile)), None) => {
                self.needs_result_file.store(true, Ordering::Relaxed);
                return self.answer(formula, options);
            }
            (answer, _) => answer,
        };
        Ok((answer, ended.seconds))
    }
}

/// The inner error is a limit of ours.
type Answered = Result<Result<SolverAnswer, StoppedBy>, Fault>;

fn file_of(cnf: &Cnf) -> io::Result<TempPath> {
    let file = tempfile::Builder::new().prefix("nqc-").suffix(".cnf").tempfile()?;
    let mut out = BufWriter::new(file.as_file());
    cnf.write_dimacs(&mut out)?;
    out.flush()?;
    drop(out);
    Ok(file.into_temp_path())
}

fn answer_of(ended: &Ended) -> Answered {
    let [output, errors] = &ended.outputs;
    let status = match &ended.status {
        Ok(status) => status,
        Err(cause) if cause.is_of_one_method() => return Err(Fault::NoAnswer(cause.to_string())),
        Err(cause) => return Ok(Err(cause.by)),
    };
    let code = status.code().ok_or_else(|| format!("it ended by {status}"));
    let answer = code.and_then(|code| read_solver_answer(BufReader::new(output), code));
    answer.map(Ok).map_err(|cause| Fault::NoAnswer(cause + &last_words(errors)))
}

fn checked(
    answer: Result<SolverAnswer, StoppedBy>,
    cnf: &Cnf,
    instance: &Instance,
) -> Result<Said, Fault> {
    Ok(match answer {
        Ok(SolverAnswer::Satisfiable(model)) if !model.is_empty() => {
            let verdict = check_model(&model, cnf, instance).map_err(Fault::WrongModel)?;
            Said { is_on_trust: false, ..Said::on_trust(verdict) }
        }
        Ok(SolverAnswer::Satisfiable(_) | SolverAnswer::SatisfiableInFile) => {
            Said::on_trust(Verdict::Completable)
        }
        Ok(SolverAnswer::Unsatisfiable) => Said::on_trust(Verdict::NotCompletable),
        Ok(SolverAnswer::Unknown) => Said::nothing(StoppedBy::GaveUp),
        Err(limit) => Said::nothing(limit),
    })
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
        return Err(format!("its model leaves clause {} false", place + 1));
    }
    let chosen = (1..).zip(&cnf.squares).filter(|(variable, _)| literals.contains(variable));
    let added: Vec<_> = chosen.map(|(_, &square)| square).collect();
    verify(instance, &Evidence::Completion(columns_of(instance, &added)))
        .map_err(|rejection| format!("its model is no completion: {rejection}"))
}
