//! `nqc render`

use super::flags::RunFlags;
use super::input::{Board, InputFlags};
use super::output::{Done, Status, check_destinations, error, failure, to_file_or_stdout};
use crate::board::{Family, Instance, Residual};
use crate::check::verify;
use crate::cover::CoverMethod;
use crate::driver::{Options, certify, solve};
use crate::evidence::{Cover, Evidence};
use crate::render::{self, Picture};
use std::path::{Path, PathBuf};

/// Draw a board, a completion or a cover, as SVG or PNG
#[derive(clap::Args)]
#[command(after_help = "A completion or cover is taken from an evidence file, or else computed.

Examples:
  nqc render board.json -o board.png
  nqc render -n 8 --queens \"b4 d5\" --view completion -o nauck.svg
  nqc render proof.json --view cover -o cover.png")]
pub struct Args {
    /// What to draw [default: what an evidence file holds, or else the board]
    #[arg(long, value_enum)]
    view: Option<View>,
    /// How to compute a cover
    #[arg(long, value_enum, default_value_t)]
    method: CoverMethod,
    /// The picture: PNG if the name ends so, and otherwise SVG [default: standard output]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    run: RunFlags,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum View {
    /// The queens, and the lines that they attack
    Board,
    /// The given and the added queens
    Completion,
    /// A cover's weights along each family of lines
    Profiles,
    /// A cover's weight on each free square
    Heat,
    /// The board beside the heat map, above the profiles
    Cover,
}

pub fn run(args: Args) -> Done {
    let (Board { instance, .. }, file) = args.input.load_one()?;
    check_destinations(&args.output)?;
    let evidence = file
        .map(|file| match file.evidence {
            Evidence::First(proof) => Evidence::Completion(proof.completion),
            other => other,
        })
        .filter(|evidence| matches!(evidence, Evidence::Completion(_) | Evidence::Cover(_)));
    if let Some(Err(rejection)) = evidence.as_ref().map(|evidence| verify(&instance, evidence)) {
        error(&format!("the evidence is rejected: {rejection}"));
        return Ok(Status::Rejected);
    }
    let options = Options { cover_method: args.method, ..args.run.options() };
    let drawn = match (args.view, evidence) {
        (None | Some(View::Completion), Some(Evidence::Completion(columns))) => {
            Ok(render::board(&instance, Some(&columns)))
        }
        (
            view @ (None | Some(View::Profiles | View::Heat | View::Cover)),
            Some(Evidence::Cover(cover)),
        ) => Ok(draw_cover(&instance, &cover, view)?),
        (None | Some(View::Board), _) => Ok(render::board(&instance, None)),
        (Some(View::Completion), _) => {
            let outcome = solve(&instance, &options);
            outcome
                .completion()
                .map(|columns| render::board(&instance, Some(columns)))
                .ok_or(outcome.reason.clone())
        }
        (view, _) => {
            let outcome = certify(&instance, &options);
            outcome
                .cover()
                .map(|cover| draw_cover(&instance, cover, view))
                .transpose()?
                .ok_or(outcome.reason.clone())
        }
    };
    match drawn {
        Ok(picture) => save_picture(&picture, args.output.as_deref()).map(|()| Status::Answered),
        Err(reason) => {
            error(&format!("there is nothing to draw for this view: {reason}"));
            Ok(Status::Unknown)
        }
    }
}

fn draw_cover(instance: &Instance, cover: &Cover, view: Option<View>) -> Done<Picture> {
    let board = Residual::new(instance)
        .map_err(|queen| failure(format!("queen {queen} is attacked or forbidden")))?;
    let profiles = || render::profiles(&[(String::new(), &board, cover)]).map_err(failure);
    let heat_map = || render::heat_map(&board, cover, &Family::ALL);
    Ok(match view {
        Some(View::Profiles) => profiles()?,
        Some(View::Heat) => heat_map(),
        _ => Picture::tiled(vec![render::board(instance, None), heat_map(), profiles()?], 2),
    })
}

pub fn save_picture(picture: &Picture, path: Option<&Path>) -> Done<()> {
    let bytes = picture.bytes_for(path.unwrap_or(Path::new("-"))).map_err(failure)?;
    to_file_or_stdout(path, |out| out.write_all(&bytes))
}
