//! `nqc theorem`

use super::input;
use super::output::{Done, Status, about, base, emphasised, failure, say, say_json};
use crate::check::verify_theorem;
use crate::construct::Seed;
use crate::driver::columns_of;
use num_rational::BigRational;
use serde_json::json;
use std::path::PathBuf;

/// Check the finite part of the proof that qc(n) <= t n for all large n, in exact rationals
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nqc theorem
  nqc hunt --seed-size 40 --rounds 4 -o seed.json && nqc theorem seed.json -t 0.213")]
pub struct Args {
    /// A complete solution to use as the seed [default: the best stored one]
    #[arg(value_name = "SEED")]
    file: Option<PathBuf>,
    /// The bound, as a decimal or a fraction
    #[arg(short, default_value = "0.2118", value_parser = rational)]
    t: BigRational,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

fn rational(text: &str) -> Result<BigRational, String> {
    let fraction = text.split_once('.').map_or(text.into(), |(whole, decimals)| {
        format!("{whole}{decimals}/1{}", "0".repeat(decimals.len()))
    });
    fraction
        .parse()
        .map_err(|_| "expected a decimal such as 0.2118 or a fraction such as 53/250".into())
}

pub fn run(args: Args) -> Done {
    let seed = match &args.file {
        Some(path) => {
            let solution = input::read_one(path)?;
            if solution.queens().len() != solution.n() as usize {
                return Err(about(path)(format!(
                    "a seed is a complete solution, with {} queens",
                    solution.n()
                )));
            }
            Seed(columns_of(&solution, &[]))
        }
        None => Seed::stored()
            .into_iter()
            .min_by(|a, b| a.constant().total_cmp(&b.constant()))
            .ok_or_else(|| failure("no seed is stored"))?,
    };
    let (t, size, checked) = (&args.t, seed.size(), verify_theorem(&seed.0, &args.t));
    match (&checked, args.json) {
        (Ok(facts), true) => say_json(&json!({
            "verified": true, "t": t.to_string(), "seed_size": size, "spread": facts.spread,
            "constant": facts.constant.to_string(), "slack": facts.slack.to_string(), "seed": base().numbers(&seed.0),
        })),
        (Ok(facts), false) => say(format!(
            "the seed is a solution of the {size} x {size} board, with spread S = {}\nc = (S + 2) / {size}^2 = {}\nat t = {t}, (1 + t)^2 - 2 (1 - t)^2 - 8 c t^2 = {} > 0\n{}: the hypotheses hold for qc(n) <= {t} n for all large n",
            facts.spread,
            facts.constant,
            facts.slack,
            emphasised("verified")
        )),
        (Err(rejection), true) => {
            say_json(&json!({"verified": false, "reason": rejection.to_string()}))
        }
        (Err(rejection), false) => say(format!("{}: {rejection}", emphasised("rejected"))),
    }?;
    Ok(if checked.is_ok() { Status::Answered } else { Status::Rejected })
}
