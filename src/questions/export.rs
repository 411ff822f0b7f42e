//! An instance for other solvers or in another format, and a refutation for other checkers.

use crate::formats::save;
use crate::formats::{Format, Formula, Interface, write_instance, write_lp, write_pbp};
use clap::ValueEnum;
use nqc_check::evidence::{Evidence, Verdict};
use nqc_check::verify::{verify, verify_with_progress};
use nqc_engine::board::{Base, Instance, Residual};
use nqc_engine::driver::Options;
use nqc_engine::error::Error;
use nqc_engine::runtime::Limits;
use nqc_engine::search::sat::Cnf;
use std::io::{self, Write};
use std::path::Path;
use std::str::FromStr;

const MAX_OPEN_ROWS_FOR_LP: usize = 5000;
const BYTES_BETWEEN_CHECKS: u64 = 1 << 16;

/// What [`export`] writes. It can be parsed from the names that `nqc export --to` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// The instance itself.
    Instance(Format),
    /// DIMACS CNF, satisfiable exactly if the instance is completable.
    Cnf,
    /// The least cover, in CPLEX LP format.
    Lp,
    /// The proof of a SAT refutation, for that CNF.
    Drat,
    /// A pseudo-Boolean formula, satisfiable exactly if the instance is completable. With
    /// [`Evidence::First`], exactly if it has an earlier completion. If a large board is refuted by a
    /// few of its lines, the formula has only those.
    Opb,
    /// Any refutation, as a VeriPB proof for that formula.
    Pbp,
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Ok(match name {
            "cnf" => Self::Cnf,
            "lp" => Self::Lp,
            "drat" => Self::Drat,
            "opb" => Self::Opb,
            "pbp" => Self::Pbp,
            _ => match Format::from_str(name, true) {
                Ok(format) => Self::Instance(format),
                Err(_) => return Err(Error::Input(format!("{name:?} names no format"))),
            },
        })
    }
}

/// Settings for [`export`]. Start from the default and change fields.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ExportOptions<'a> {
    /// What an exported instance counts from.
    pub base: Base,
    /// Whether to convert even if the format cannot hold the whole instance.
    pub lossy: bool,
    /// Whether other boards go into the same file, which `Json`, `Grid`, `Vector` and `Fen` allow.
    pub is_one_of_many: bool,
    /// Whose words the advice in errors uses.
    pub interface: Interface,
    /// A time limit, an interrupt flag and threads. They hold for the writing too, which then fails.
    pub limits: Option<&'a Options>,
}

/// A file that is ready to be written.
pub struct Export<'a> {
    /// What its reader should know, such as what is lost.
    pub note: Option<String>,
    writer: Box<Writer<'a>>,
}

type Writer<'a> = dyn Fn(&mut dyn Write) -> io::Result<()> + 'a;

impl<'a> Export<'a> {
    fn by(writer: impl Fn(&mut dyn Write) -> io::Result<()> + 'a) -> Self {
        Self { note: None, writer: Box::new(writer) }
    }

    fn noting(self, note: impl Into<String>) -> Self {
        Self { note: Some(note.into()), ..self }
    }

    /// Writes it piece by piece, so `out` should have a buffer.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        (self.writer)(out)
    }
}

/// Prepares a file. The proofs need the evidence of a refutation.
///
/// ```
/// use queens_completion::{ExportOptions, Instance, export};
///
/// let (board, mut text) = (Instance::new(8)?.with_queens([(5, 2)])?, Vec::new());
/// export(&board, None, "fen".parse()?, ExportOptions::default())?.write(&mut text)?;
/// assert_eq!(text, b"8/8/8/8/1Q6/8/8/8 w - - 0 1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn export<'a>(
    instance: &'a Instance,
    evidence: Option<&'a Evidence>,
    target: Target,
    settings: ExportOptions,
) -> Result<Export<'a>, Error> {
    let limits = settings.limits.map_or_else(Limits::default, Options::limits);
    let ready = match target {
        Target::Instance(format) => converted(instance, format, settings),
        Target::Cnf => cnf(instance),
        Target::Lp => lp(instance, settings.base),
        Target::Drat => drat(evidence, settings.interface),
        Target::Opb => opb(instance, evidence),
        Target::Pbp => pbp(instance, evidence, settings.interface, &limits),
    };
    limits.check()?;
    let Export { note, writer } = ready?;
    Ok(Export { note, writer: Box::new(move |out| writer(&mut Metered::new(out, &limits))) })
}

/// Writes a file as the commands do: whole or not at all, and with an earlier file of value kept beside it.
pub fn save_file(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    save(path.as_ref(), write).map_err(Error::writing(path.as_ref()))
}

fn converted<'a>(
    instance: &'a Instance,
    format: Format,
    settings: ExportOptions,
) -> Result<Export<'a>, Error> {
    let written = write_instance(instance, format, settings.base, settings.is_one_of_many)
        .map_err(Error::Input)?;
    let losses = written.losses.join(" and ");
    let export = Export::by(move |out| out.write_all(&written.bytes));
    if losses.is_empty() {
        return Ok(export);
    }
    if !settings.lossy {
        let lossy = if settings.interface == Interface::Python { "lossy=True" } else { "--lossy" };
        return Err(Error::Input(format!(
            "{losses} would be lost in the {format} format; json and essence hold everything, and {lossy} converts anyway"
        )));
    }
    Ok(export.noting(format!("warning: {losses} are lost")))
}

fn cnf(instance: &Instance) -> Result<Export<'_>, Error> {
    let Ok(board) = Residual::new(instance) else {
        let export = Export::by(|out| Cnf::contradiction().write_dimacs(out));
        return Ok(
            export.noting("warning: the given queens break a rule, so the CNF is the empty clause")
        );
    };
    let cnf = Cnf::of(&board).map_err(Error::input)?;
    Ok(Export::by(move |out| cnf.write_dimacs(out)))
}

fn lp(instance: &Instance, base: Base) -> Result<Export<'_>, Error> {
    let board = Residual::new(instance).map_err(|queen| {
        let queen = base.show(queen);
        Error::Input(format!("queen {queen} is attacked or forbidden, so there is no LP"))
    })?;
    let rows = board.missing();
    if rows > MAX_OPEN_ROWS_FOR_LP {
        return Err(Error::Input(format!(
            "the LP does not fit: {rows} open rows, and its limit is {MAX_OPEN_ROWS_FOR_LP}"
        )));
    }
    Ok(Export::by(move |out| write_lp(out, &board)))
}

fn drat(evidence: Option<&Evidence>, interface: Interface) -> Result<Export<'_>, Error> {
    let Some(Evidence::SatProof(proof)) = evidence else {
        let call = match interface {
            Interface::Python => r#"nqc.solve(instance, search="sat", cover=False, proof=True)"#,
            _ => "nqc solve FILE --search sat --no-cover --evidence PATH",
        };
        return Err(Error::Input(format!(
            "DRAT comes from the evidence of a SAT refutation: {call}"
        )));
    };
    Ok(Export::by(|out| out.write_all(proof.drat().as_bytes())))
}

fn opb<'a>(instance: &Instance, evidence: Option<&Evidence>) -> Result<Export<'a>, Error> {
    let formula = if let Some(Evidence::First(claim)) = evidence {
        verify(instance, &Evidence::Completion(claim.completion().to_vec()))?;
        Formula::before(instance, claim.completion())
    } else {
        Formula::of(instance, evidence)
    };
    let formula =
        formula.map_err(|limit| Error::Input(format!("the formula does not fit: {limit}")))?;
    Ok(Export::by(move |out| formula.write(out)))
}

fn pbp<'a>(
    instance: &'a Instance,
    evidence: Option<&'a Evidence>,
    interface: Interface,
    limits: &Limits,
) -> Result<Export<'a>, Error> {
    let evidence = match evidence {
        Some(claim @ Evidence::First(_)) => claim,
        Some(refutation)
            if refutation.verdict() == Verdict::NotCompletable
                && !matches!(refutation, Evidence::Maximum(_)) =>
        {
            refutation
        }
        _ => {
            let call = match interface {
                Interface::Python => "nqc.first(instance, proof=True), or nqc.solve(instance)",
                _ => "nqc solve FILE --evidence PATH",
            };
            return Err(Error::Input(format!(
                "a VeriPB proof comes from the evidence of `first`, or of a refutation: {call}"
            )));
        }
    };
    limits.in_any_pool(|| verify_with_progress(instance, evidence, &|_| limits.check().is_ok()))?;
    let export = Export::by(|out| write_pbp(out, instance, evidence));
    // Exhaustive leaves can make the proof a million times the size of the evidence.
    let mut sink = Metered::new(io::sink(), limits);
    export.write(&mut sink).map_err(Error::input)?;
    Ok(export.noting(format!(
        "the proof has {} bytes ({:.1} MB)",
        sink.bytes,
        sink.bytes as f64 / 1e6
    )))
}

/// Counts what is written, and fails once a limit is reached.
struct Metered<'a, W> {
    out: W,
    limits: &'a Limits,
    bytes: u64,
}

impl<'a, W> Metered<'a, W> {
    fn new(out: W, limits: &'a Limits) -> Self {
        Self { out, limits, bytes: 0 }
    }
}

impl<W: Write> Write for Metered<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (before, written) = (self.bytes, self.out.write(bytes)?);
        self.bytes += written as u64;
        if before / BYTES_BETWEEN_CHECKS < self.bytes / BYTES_BETWEEN_CHECKS {
            self.limits.check().map_err(io::Error::other)?;
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
