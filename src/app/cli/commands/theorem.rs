//! `nqc theorem`

use crate::app::cli::destinations::claim;
use crate::app::cli::input;
use crate::app::cli::output::{
    Done, Status, about, base, emphasised, name_of, note, say, say_json,
};
use crate::studies::theorem::{best_t, rational, theorem};
use std::path::PathBuf;

/// Check that a seed solution proves qc(n) <= t n for all large n, and find its best t
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc theorem
  nqc hunt --seed-size 40 --rounds 4 -o seed.json && nqc theorem seed.json -t 0.213
  nqc theorem -t 0.21175 --coq bound.v && make proof WITNESS=bound.v")]
pub struct Args {
    /// The seed solution: any complete solution [default: the best stored one]
    #[arg(value_name = "SEED")]
    file: Option<PathBuf>,
    /// The bound, as a decimal or a fraction
    #[arg(short, default_value = "0.2118", value_parser = |text: &str| rational(text).map(|t| t.to_string()))]
    t: String,
    /// Write the bound as a Coq theorem, with the least n that it holds from
    #[arg(long, value_name = "FILE")]
    coq: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Done {
    claim("--coq", args.coq.as_ref())?;
    let checked = match &args.file {
        Some(path) => theorem(Some(&input::read_one(path)?), &args.t).map_err(about(path))?,
        None => theorem(None, &args.t)?,
    };
    if let Some(path) = args.coq.as_ref().filter(|_| checked.rejection().is_none()) {
        let [exact, generous] = checked.save_coq(path)?;
        note(format!("{} claims blockers of {exact}, and of {generous}", name_of(path)));
    }
    let (t, size) = (&checked.t, checked.seed.size());
    match &checked.facts {
        _ if args.json => say_json(&checked.report(base()))?,
        Ok(facts) => {
            say(format!(
                "the seed is a solution of the {size} x {size} board, with spread S = {}",
                facts.spread
            ))?;
            say(format!("c = (S + 2) / {size}^2 = {}", facts.constant))?;
            say(format!("at t = {t}, (1 + t)^2 - 2 (1 - t)^2 - 8 c t^2 = {} > 0", facts.slack))?;
            let verified = emphasised("verified");
            say(format!("{verified}: the hypotheses hold for qc(n) <= {t} n for all large n"))?;
        }
        Err(rejection) => say(format!("{}: {rejection}", emphasised("rejected")))?,
    }
    if let Some(best) = best_t(&checked.seed).filter(|_| !args.json) {
        say(format!("the best bound that this seed proves, to six decimals, is -t {best}"))?;
    }
    Ok(if checked.rejection().is_none() { Status::Answered } else { Status::Rejected })
}
