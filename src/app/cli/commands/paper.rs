//! `nqc paper`

use crate::app::cli::output::{Done, Status, cannot_write, name_of, say};
use crate::{Options, paper};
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
    for part in paper(&Options::default()) {
        let part = part?;
        say(&part.finding)?;
        if let Some((stem, picture)) = part.picture {
            let paths =
                ["svg", "png"].map(|extension| args.output.join(stem).with_extension(extension));
            for path in &paths {
                picture.save(path)?;
            }
            say(format!("  {} and .png", name_of(&paths[0])))?;
        }
    }
    Ok(Status::Answered)
}
