//! Where instances come from: files, standard input, or `-n` with `--queens`.

use super::flags::board_size;
use super::output::{Done, about, failure, name_of, note};
use crate::board::Instance;
use crate::formats::{self, EvidenceFile, Format, Hints, MAX_EVIDENCE_BYTES, MAX_INSTANCE_BYTES};
use std::io::Read;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputFlags {
    /// Instances in any format, recognised from the content; - is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The board size, for --queens and for files that do not state it
    #[arg(short, long = "size", alias = "n", value_parser = board_size)]
    pub n: Option<u32>,
    /// The given queens, as "b4 d5" or "5,2 4,4"
    #[arg(long, value_name = "SQUARES", requires = "n", conflicts_with = "files")]
    queens: Option<String>,
    #[command(flatten)]
    read: ReadFlags,
    /// The instance of a checkpoint, in place of any other.
    #[arg(skip)]
    pub stored: Option<Instance>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct ReadFlags {
    /// The format of the files, instead of recognising it
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Whether the input counts from 0 or 1 [default: 1, but 0 for CSPLib's init and diags]
    #[arg(long, value_parser = clap::value_parser!(u8).range(0..=1))]
    base: Option<u8>,
    /// Apply only the first D entries of a CSPLib list of diagonals
    #[arg(long, value_name = "D")]
    diagonals: Option<usize>,
}

/// A file, or with `None` the flags.
pub type Source<'a> = Option<&'a Path>;

impl InputFlags {
    pub fn sources(&self) -> Done<Vec<Source<'_>>> {
        match (self.files.is_empty(), self.n) {
            _ if self.stored.is_some() => Ok(vec![None]),
            (true, None) => {
                Err(failure("give an instance: a FILE, - for standard input, or -n with --queens"))
            }
            (true, Some(_)) => Ok(vec![None]),
            (false, _) => Ok(self.files.iter().map(|path| Some(path.as_path())).collect()),
        }
    }

    pub fn load(&self, source: Source) -> Done<Instance> {
        if let Some(stored) = &self.stored {
            return Ok(stored.clone());
        }
        match source {
            Some(path) => self.read.load(path, self.n),
            None => {
                formats::read_queens(self.queens.as_deref().unwrap_or(""), self.read.hints(self.n))
                    .map_err(|error| failure(format!("--queens: {error}")))
            }
        }
    }

    /// The only instance, and its evidence if it came from an evidence file.
    pub fn load_one(&self) -> Done<(Instance, Option<EvidenceFile>)> {
        match self.sources()?[..] {
            [None] => Ok((self.load(None)?, None)),
            [Some(path)] => {
                let bytes = read(path)?;
                match EvidenceFile::read_if_one(&bytes).map_err(about(path))? {
                    Some(file) => Ok((file.instance.clone(), Some(file))),
                    None => Ok((self.read.parse(path, &bytes, self.n)?, None)),
                }
            }
            _ => Err(failure("this command takes one instance")),
        }
    }
}

impl ReadFlags {
    pub fn load(&self, path: &Path, n: Option<u32>) -> Done<Instance> {
        self.parse(path, &read(path)?, n)
    }

    fn parse(&self, path: &Path, bytes: &[u8], n: Option<u32>) -> Done<Instance> {
        let instance = formats::read_with(bytes, self.hints(n)).map_err(about(path))?;
        // Some people draw queens as X. A picture with so few marks and no Q may be theirs.
        let has_few_marks = (1..=instance.n() as usize).contains(&instance.blocked().len());
        if instance.queens().is_empty() && has_few_marks && !bytes.iter().any(u8::is_ascii_digit) {
            note(format!(
                "note: {} has no queens; x and # are read as blocked squares",
                name_of(path)
            ));
        }
        Ok(instance)
    }

    fn hints(&self, n: Option<u32>) -> Hints {
        Hints {
            format: self.format,
            base: self.base,
            n: n.map(u64::from),
            diagonals: self.diagonals,
        }
    }
}

/// An evidence file is an instance too, and may be larger than any other.
pub fn read(path: &Path) -> Done<Vec<u8>> {
    let starts_like_evidence = || {
        let mut start = [0; 9];
        std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && &start == br#"{"format""#
    };
    let is_large = std::fs::metadata(path).is_ok_and(|file| file.len() > MAX_INSTANCE_BYTES);
    let limit =
        if is_large && starts_like_evidence() { MAX_EVIDENCE_BYTES } else { MAX_INSTANCE_BYTES };
    formats::read_limited(path, limit).map_err(about(path))
}
