//! A flag that was given is used, or named in a warning. Each command says where it has no use for one.

use super::output::warn;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command};
use std::fmt::Display;
use std::sync::{Mutex, PoisonError};

/// How the boards of files are read.
pub const READING: &str = "format base diagonals board queen-symbol blocked-symbol empty-symbol";
/// How a search runs.
pub const LIMITS: &str = "time-limit threads seed";

/// The flags on the command line that no warning has named yet, without their dashes.
static GIVEN: Mutex<Vec<String>> = Mutex::new(Vec::new());

pub fn remember_given(command: &Command, matches: &ArgMatches) {
    let is_given = |flag: &&Arg| {
        let id = flag.get_id().as_str();
        // Matches know nothing of `--help` and `--version`.
        matches.try_contains_id(id).is_ok()
            && matches.value_source(id) == Some(ValueSource::CommandLine)
    };
    let given = command.get_arguments().filter(is_given).filter_map(Arg::get_long);
    GIVEN.lock().unwrap_or_else(PoisonError::into_inner).extend(given.map(String::from));
    if let Some((name, matches)) = matches.subcommand() {
        command.find_subcommand(name).inspect(|below| remember_given(below, matches));
    }
}

/// Warns, once in a run, of each of these flags that was given. Spaces separate their names.
pub fn has_no_use_for(flags: &str, because: impl Display) {
    let mut given = GIVEN.lock().unwrap_or_else(PoisonError::into_inner);
    for flag in flags.split(' ') {
        if given.iter().any(|name| name == flag) {
            given.retain(|name| name != flag);
            warn(format!("--{flag} is not used, because {because}"));
        }
    }
}
