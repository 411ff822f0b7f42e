//! `nqc export`

use super::batch::Batch;
use super::input::{Board, InputFlags};
use super::output::{
    Done, Status, base, check_destinations, error, failure, note, push_json, to_file_or_stdout,
};
use crate::board::{Instance, Residual};
use crate::check::verify;
use crate::evidence::{Evidence, Verdict};
use crate::formats::{Format, Formula, JsonObject, write_cnf, write_instance, write_lp, write_pbp};
use crate::runtime::Limits;
use crate::search::sat::Cnf;
use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser};
use std::io;
use std::path::{Path, PathBuf};

const MAX_OPEN_ROWS_FOR_LP: usize = 5000;

/// Write an instance for other solvers or in another format, or a refutation for other checkers
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc export board.json > board.cnf
  nqc export board.json --to lp -o cover.lp
  nqc export board.param --to json
  nqc solve board.json --search sat --no-cover --evidence proof.json && nqc export proof.json --to drat
  nqc export proof.json -o board.opb && nqc export proof.json -o proof.pbp && veripb board.opb proof.pbp")]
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
        PossibleValue::new("opb")
            .help("A pseudo-Boolean formula, satisfiable exactly if the instance is completable"),
        PossibleValue::new("pbp")
            .help("The refutation in an evidence file, as a VeriPB proof for that formula"),
    ];
    PossibleValuesParser::new(
        for_solvers
            .into_iter()
            .chain(Format::value_variants().iter().filter_map(Format::to_possible_value)),
    )
}

pub fn run(args: Args) -> Done {
    let output = args.output.as_deref();
    let target = args.to.as_deref().or_else(|| output?.extension()?.to_str()).unwrap_or("cnf");
    let target = if target == "jsonl" { "json" } else { target };
    let batch = Batch::of(&args.input, Limits::default().thread_count())?;
    if !batch.is_one_board() {
        return convert_all(&args, batch, target);
    }
    let (Board { instance, .. }, file) = args.input.with_evidence(batch.first)?;
    match (target, Format::from_str(target, true)) {
        (_, Ok(format)) => {
            let bytes = converted(&instance, format, args.lossy).map_err(failure)?;
            to_file_or_stdout(output, |out| out.write_all(&bytes))
        }
        ("cnf" | "dimacs", _) => cnf(&instance, output),
        ("lp", _) => lp(&instance, output),
        ("opb", _) => {
            let formula = Formula::of(&instance)
                .map_err(|limit| failure(format!("the formula does not fit: {limit}")))?;
            to_file_or_stdout(output, |out| formula.write(out))
        }
        ("pbp", _) => return pbp(&instance, file.map(|file| file.evidence), output),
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

/// One board to a line, or for grids to a paragraph.
fn convert_all(args: &Args, batch: Batch, target: &str) -> Done {
    let Ok(format @ (Format::Json | Format::Grid | Format::Vector | Format::Fen)) =
        Format::from_str(target, true)
    else {
        return Err(failure(
            "only json, grid, vector and fen hold several boards; --board picks one from a file of several",
        ));
    };
    let write = |board: &Board, text: &mut Vec<u8>| {
        if format == Format::Json {
            let mut object = JsonObject::new(&board.instance, base());
            object.board = board.source.number;
            return push_json(text, &object);
        }
        let bytes = converted(&board.instance, format, args.lossy);
        text.extend(bytes.map_err(|cause| failure(format!("{}: {cause}", board.source.name())))?);
        text.extend((format == Format::Grid).then_some(b'\n'));
        Ok(())
    };
    let answer =
        |board: &Board, _, text: &mut Vec<u8>| write(board, text).map(|()| Status::Answered);
    let mut status = Status::Answered;
    to_file_or_stdout(args.output.as_deref(), |out| {
        status = batch.write_to(out, answer)?;
        Ok(())
    })?;
    Ok(status)
}

fn converted(instance: &Instance, format: Format, may_lose: bool) -> Result<Vec<u8>, String> {
    let written = write_instance(instance, format, base())?;
    let losses = written.losses.join(" and ");
    if may_lose && !losses.is_empty() {
        note(format!("warning: {losses} are lost"));
    } else if !losses.is_empty() {
        return Err(format!(
            "{losses} would be lost in the {format} format; json and essence hold everything, and --lossy converts anyway"
        ));
    }
    Ok(written.bytes)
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

fn pbp(instance: &Instance, evidence: Option<Evidence>, output: Option<&Path>) -> Done {
    let Some(evidence) = evidence.filter(|evidence| evidence.verdict() == Verdict::NotCompletable)
    else {
        return Err(failure(
            "a VeriPB proof comes from the evidence of a refutation: nqc solve FILE --evidence PATH",
        ));
    };
    check_destinations(output.iter().filter(|path| **path != Path::new("-")))?;
    if let Err(rejection) = verify(instance, &evidence) {
        error(&format!("the evidence is rejected: {rejection}"));
        return Ok(Status::Rejected);
    }
    // Exhaustive leaves can make the proof a million times the size of the evidence.
    let mut size = ByteCount(0);
    write_pbp(&mut size, instance, &evidence).map_err(failure)?;
    note(format!("the proof has {} bytes ({:.1} MB)", size.0, size.0 as f64 / 1e6));
    to_file_or_stdout(output, |out| write_pbp(out, instance, &evidence))?;
    Ok(Status::Answered)
}

struct ByteCount(u64);

impl io::Write for ByteCount {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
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
