//! The settings of [`Options`] that users give as text: one table for the command line and Python alike.
//!
//! It is no parser of arguments, since a call from Python may take less time than building one would.

use super::options::{Options, Search};
use crate::cover::{ALPHA_RANGE, CoverMethod};
use std::time::Duration;
use strum::{EnumMessage, VariantArray};

const MAX_THREADS: usize = 1024;

/// One row of the table.
pub struct Setting {
    /// The field and Python's keyword. With hyphens, it is the flag.
    pub name: &'static str,
    /// What stands for the value in a line of usage.
    pub value_name: &'static str,
    /// One line, for `--help`.
    pub help: &'static str,
    /// The values that it takes, each with a line about it, if they can be listed.
    pub choices: fn() -> Vec<(&'static str, &'static str)>,
    /// Checks a value and stores it. The error says what was expected.
    pub set: fn(&mut Options, &str) -> Result<(), String>,
}

static SETTINGS: [Setting; 7] = [
    Setting {
        name: "time_limit",
        value_name: "SECONDS",
        help: "Stop each instance, or each n, after this long",
        choices: Vec::new,
        set: |options, text| {
            options.time_limit = (text != "inf").then(|| seconds(text)).transpose()?;
            Ok(())
        },
    },
    Setting {
        name: "threads",
        value_name: "N",
        help: "The number of threads [default: all cores]",
        choices: Vec::new,
        set: |options, text| {
            let count = text.parse().ok().filter(|count| (1..=MAX_THREADS).contains(count));
            options.threads = count.ok_or_else(|| format!("{text} is not in 1..={MAX_THREADS}"))?;
            Ok(())
        },
    },
    Setting {
        name: "seed",
        value_name: "N",
        help: "The random seed: with one thread, equal seeds give equal runs [default: 0]",
        choices: Vec::new,
        set: |options, text| {
            options.seed =
                text.parse().map_err(|_| "expected a whole number from 0 to 2^64 - 1")?;
            Ok(())
        },
    },
    Setting {
        name: "search",
        value_name: "SEARCH",
        help: "The search that runs when the certificate is inconclusive [default: auto]",
        choices: choices::<Search>,
        set: |options, text| chosen(text).map(|search| options.search = search),
    },
    Setting {
        name: "cover_method",
        value_name: "METHOD",
        help: "How to look for a cover [default: auto]",
        choices: choices::<CoverMethod>,
        set: |options, text| chosen(text).map(|method| options.cover_method = method),
    },
    Setting {
        name: "alpha",
        value_name: "ALPHA",
        help: "The slope of the closed form [default: the best one]",
        choices: Vec::new,
        set: |options, text| {
            let alpha = text.parse().ok().filter(|alpha| ALPHA_RANGE.contains(alpha));
            options.alpha = Some(alpha.ok_or("alpha must be a number from 0.001 to 1000")?);
            Ok(())
        },
    },
    Setting {
        name: "without",
        value_name: "METHOD",
        help: "Turn a method off; may be repeated",
        choices: || Options::methods().collect(),
        set: |options, text| {
            let fewer = options.clone().without(&text.replace('_', "-"));
            fewer.map(|fewer| *options = fewer).map_err(|error| error.to_string())
        },
    },
];

impl Setting {
    /// The whole table.
    pub fn all() -> &'static [Self] {
        &SETTINGS
    }

    /// The row of this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        SETTINGS.iter().find(|setting| setting.name == name)
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

fn choices<Choice>() -> Vec<(&'static str, &'static str)>
where
    Choice: VariantArray + EnumMessage + Copy + Into<&'static str>,
{
    let described = |&choice: &Choice| (choice.into(), choice.get_documentation().unwrap_or(""));
    Choice::VARIANTS.iter().map(described).collect()
}

fn chosen<Choice: VariantArray + Copy + Into<&'static str>>(text: &str) -> Result<Choice, String> {
    let (all, wanted) = (Choice::VARIANTS.iter().copied(), text.replace('_', "-"));
    all.clone().find(|&choice| wanted.eq_ignore_ascii_case(choice.into())).ok_or_else(|| {
        let names: Vec<_> = all.map(Into::into).collect();
        format!("invalid value {text:?}; possible values: {}", names.join(", "))
    })
}
