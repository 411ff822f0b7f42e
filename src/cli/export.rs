//! `nqc export`

use super::input::InputFlags;
use super::output::{Done, Status, failure, note, to_file_or_stdout};
use crate::board::{Instance, Residual};
use crate::evidence::Evidence;
use crate::formats::{Format, write_cnf, write_instance, write_lp};
use crate::search::sat::Cnf;
use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser};
use std::path::{Path, PathBuf};

const MAX_OPEN_ROWS_FOR_LP: usize = 5000;

/// Write an instance as CNF, as an LP or in another format, or a SAT proof as DRAT
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc export board.json > board.cnf
  nqc export board.json --to lp -o cover.lp
  nqc export board.param --to json
  nqc solve board.json --search sat --no-cover --evidence proof.json && nqc export proof.json --to drat")]
pub struct Args {
    /// What to write [default: by the extension of --output, or cnf]
    #[arg(long, value_parser = targets(), value_name = "FORMAT")]
    to: Option<String>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Convert even if the format cannot hold the whole instance
    #[arg(long)]
    lossy: bool,
    #[command(flatten)]
    input: InputFlags,
}

fn targets() -> PossibleValuesParser {
    let for_solvers = [
        PossibleValue::new("cnf")
            .alias("dimacs")
            .help("DIMACS CNF, satisfiable exactly if the instance is completable"),
        PossibleValue::new("lp").help("The least cover, in CPLEX LP format"),
        PossibleValue::new("drat").help("The SAT proof in an evidence file, for the CNF above"),
    ];
    PossibleValuesParser::new(
        for_solvers
            .into_iter()
            .chain(Format::value_variants().iter().filter_map(Format::to_possible_value)),
    )
}

pub fn run(args: Args) -> Done {
    let (instance, file) = args.input.load_one()?;
    let output = args.output.as_deref();
    let target = args.to.as_deref().or_else(|| output?.extension()?.to_str()).unwrap_or("cnf");
    match (target, Format::from_str(target, true)) {
        (_, Ok(format)) => convert(&instance, format, target, args.lossy, output),
        ("cnf" | "dimacs", _) => cnf(&instance, output),
        ("lp", _) => lp(&instance, output),
        ("drat", _) => match file.map(|file| file.evidence) {
            Some(Evidence::SatProof(proof)) => {
                to_file_or_stdout(output, |out| out.write_all(proof.drat().as_bytes()))
            }
            _ => Err(failure(
                "DRAT comes from the evidence of a SAT refutation: nqc solve FILE --search sat --no-cover --evidence PATH",
            )),
        },
        _ => Err(failure("the extension of the output names no format; choose one with --to")),
    }?;
    Ok(Status::Answered)
}

fn convert(
    instance: &Instance,
    format: Format,
    name: &str,
    may_lose: bool,
    output: Option<&Path>,
) -> Done<()> {
    let written = write_instance(instance, format).map_err(failure)?;
    let losses = written.losses.join(" and ");
    if may_lose && !losses.is_empty() {
        note(format!("warning: {losses} are lost"));
    } else if !losses.is_empty() {
        return Err(failure(format!(
            "{losses} would be lost in the {name} format; json and essence hold everything, and --lossy converts anyway"
        )));
    }
    to_file_or_stdout(output, |out| out.write_all(written.text.as_bytes()))
}

fn cnf(instance: &Instance, output: Option<&Path>) -> Done<()> {
    let Ok(board) = Residual::new(instance) else {
        note("warning: the given queens break a rule, so the CNF is the empty clause");
        return to_file_or_stdout(output, |out| write_cnf(out, &[], 0, &[&[]]));
    };
    let cnf = Cnf::of(&board).map_err(failure)?;
    to_file_or_stdout(output, |out| {
        write_cnf(out, &cnf.squares, cnf.variables, &cnf.clauses().collect::<Vec<_>>())
    })
}

fn lp(instance: &Instance, output: Option<&Path>) -> Done<()> {
    let board = Residual::new(instance).map_err(|queen| {
        failure(format!("queen {queen} is attacked or forbidden, so there is no LP"))
    })?;
    if board.missing() > MAX_OPEN_ROWS_FOR_LP {
        return Err(failure(format!(
            "the LP does not fit: {} open rows, and its limit is {MAX_OPEN_ROWS_FOR_LP}",
            board.missing()
        )));
    }
    to_file_or_stdout(output, |out| write_lp(out, &board))
}
