//! `nqc paper`

use super::output::{Done, Status, cannot_write, error, name_of, say};
use super::render::save_picture;
use crate::driver::Options;
use crate::paper::PARTS;
use std::path::PathBuf;

/// Recompute the figures and claims of Nielsen's paper on the bound 0.216 n
#[derive(clap::Args)]
#[command(after_help = "Example:\n  nqc paper -o figures")]
pub struct Args {
    /// The folder for the figures
    #[arg(short, long, value_name = "FOLDER", default_value = "paper")]
    output: PathBuf,
}

pub fn run(args: Args) -> Done {
    std::fs::create_dir_all(&args.output).map_err(cannot_write(&args.output))?;
    for compute in PARTS {
        let Ok(part) = compute(&Options::default()).map_err(|cause| error(&cause.to_string()))
        else {
            return Ok(Status::Rejected);
        };
        say(&part.finding)?;
        if let Some((stem, picture)) = part.picture {
            let paths =
                ["svg", "png"].map(|extension| args.output.join(stem).with_extension(extension));
            paths.iter().try_for_each(|path| save_picture(&picture, Some(path)))?;
            say(format!("  {} and .png", name_of(&paths[0])))?;
        }
    }
    Ok(Status::Answered)
}
