//! `nqc-check FILE...`: checks evidence files, and says what they prove.
#![forbid(unsafe_code)]

use nqc_check::file::{EvidenceFile, EvidenceFileError};
use nqc_check::text::{escaped, name_of};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "Usage: nqc-check FILE...

Checks the evidence files of nqc, and says what they prove. - is standard input.
Exit status: 0 all verified, 1 some evidence rejected, 2 a file that is no evidence.";

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    // A failure to print must not become a panic, whose status a script could misread.
    if paths.is_empty() {
        let _ = writeln!(io::stderr(), "{USAGE}");
        return ExitCode::from(2);
    } else if paths.iter().any(|path| matches!(path.to_str(), Some("--help" | "-h"))) {
        let _ = writeln!(io::stdout(), "{USAGE}");
        return ExitCode::SUCCESS;
    }
    let (mut has_rejected, mut has_unread) = (false, false);
    for path in &paths {
        let name = name_of(path);
        let _ = match EvidenceFile::open(path).and_then(|file| file.check(Some(path), &|_| true)) {
            Ok((_, statement)) => writeln!(io::stdout(), "{name}: verified: {statement}"),
            Err(EvidenceFileError::Rejected(cause)) => {
                has_rejected = true;
                writeln!(io::stdout(), "{name}: rejected: {}", escaped(&cause.to_string()))
            }
            Err(cause) => {
                has_unread = true;
                writeln!(io::stderr(), "error: {name}: {}", escaped(&cause.to_string()))
            }
        };
    }
    ExitCode::from(if has_rejected { 1 } else { 2 * u8::from(has_unread) })
}
