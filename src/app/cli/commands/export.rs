//! `nqc export`

use crate::app::cli::batch::{Batch, Turn};
use crate::app::cli::destinations::claim_unless_stdout;
use crate::app::cli::input::{Board, InputFlags};
use crate::app::cli::output::{Done, Status, base, failure, note, push_json, to_file_or_stdout};
use crate::app::cli::unused::has_no_use_for;
use crate::formats::JsonObject;
use crate::{Export, ExportOptions, Format, Target, export};
use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser};
use nqc_engine::runtime::Limits;
use std::io;
use std::path::{Path, PathBuf};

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
            .help("DIMACS CNF, satisfiable exactly if the instance is completable"),
        PossibleValue::new("lp").help("The least cover, in CPLEX LP format"),
        PossibleValue::new("drat").help("The SAT proof in an evidence file, for the CNF above"),
        PossibleValue::new("opb")
            .help("A pseudo-Boolean formula, satisfiable exactly if the instance is completable; for the evidence of `first`, if it has an earlier completion"),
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
    let name = args
        .to
        .as_deref()
        .or_else(|| output?.extension()?.to_str().map(format_for_extension))
        .unwrap_or("cnf");
    claim_unless_stdout("--output", output)?;
    let batch = Batch::of(&args.input, Limits::default().thread_count())?;
    let Ok(target) = name.parse() else {
        return Err(failure("the extension of the output names no format; choose one with --to"));
    };
    warn_of_unused_flags(target, name);
    let settings = ExportOptions { base: base(), lossy: args.lossy, ..ExportOptions::default() };
    if !batch.is_one_board() || target == Target::Instance(Format::Json) {
        return convert_all(batch, target, settings, output);
    }
    let (Board { instance, .. }, file) = args.input.with_evidence(batch.first)?;
    let ready = export(&instance, file.as_ref().map(|file| &file.evidence), target, settings)?;
    print_note(&ready);
    to_file_or_stdout(output, |out| ready.write(out))?;
    Ok(Status::Answered)
}

/// Most extensions are the name of their format.
fn format_for_extension(extension: &str) -> &str {
    match extension {
        "jsonl" => "json",
        "csv" => "coordinates",
        "param" => "essence",
        "dzn" => "minizinc",
        "py" => "python",
        "dimacs" => "cnf",
        name => name,
    }
}

fn warn_of_unused_flags(target: Target, name: &str) {
    use Format::{Chess, Fen, Grid, Npy};
    if !matches!(target, Target::Instance(_)) {
        has_no_use_for("lossy", format_args!("{name} always holds the whole instance"));
    }
    if matches!(target, Target::Instance(Grid | Chess | Fen | Npy))
        || !matches!(target, Target::Instance(_))
    {
        has_no_use_for("output-base", format_args!("{name} fixes its own base"));
    }
}

fn print_note(ready: &Export) {
    if let Some(words) = &ready.note {
        note(words);
    }
}

/// One board to a line, or for grids to a paragraph.
fn convert_all(
    batch: Batch,
    target: Target,
    settings: ExportOptions,
    output: Option<&Path>,
) -> Done {
    let Target::Instance(format @ (Format::Json | Format::Grid | Format::Vector | Format::Fen)) =
        target
    else {
        return Err(failure(
            "only json, grid, vector and fen hold several boards; --board picks one from a file of several",
        ));
    };
    let convert = |board: &Board, turn: Turn, text: &mut Vec<u8>| {
        if format == Format::Json {
            let mut object = JsonObject::new(&board.instance, base());
            object.board = board.source.number.filter(|_| !turn.is_alone);
            object.warnings = board.warnings.clone();
            push_json(text, &object)?;
            return Ok(Status::Answered);
        }
        let settings = ExportOptions { is_one_of_many: !turn.is_alone, ..settings };
        let ready = export(&board.instance, None, target, settings)
            .map_err(|cause| failure(format!("{}: {cause}", board.source.name())))?;
        print_note(&ready);
        ready.write(text).map_err(failure)?;
        Ok(Status::Answered)
    };
    let would_replace = output.is_some_and(Path::is_file);
    let mut status = Status::Answered;
    to_file_or_stdout(output, |out| {
        status = batch.write_to(out, convert)?;
        if would_replace && status != Status::Answered {
            return Err(io::Error::other(
                "not every board was converted, so the file is kept as it was",
            ));
        }
        Ok(())
    })?;
    Ok(status)
}
