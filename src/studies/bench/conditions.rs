//! What it takes to make a benchmark's figures again.

use super::{Benchmark, Trial};
use nqc_check::text::name_of;
use nqc_engine::driver::Options;
use nqc_engine::runtime::duration;
use std::collections::BTreeSet;
use std::path::Path;

/// Each with its name.
pub fn conditions(options: &Options, command: Option<&str>) -> Vec<(&'static str, String)> {
    let time_limit = options.time_limit.unwrap_or_default().as_secs_f64();
    let mut conditions = vec![
        ("version", format!("nqc {}", env!("CARGO_PKG_VERSION"))),
        ("processor", processor()),
        ("threads", options.limits().thread_count().to_string()),
        ("seed", options.seed.to_string()),
        ("time limit", duration(time_limit)),
    ];
    conditions.extend(command.map(|command| ("command", command.to_owned())));
    conditions
}

/// The same for stored rows, which tell less.
pub fn conditions_of_rows(
    results: &Benchmark,
    paths: &[impl AsRef<Path>],
) -> Vec<(&'static str, String)> {
    let distinct = |value: fn(&Trial) -> Option<String>| {
        let values: BTreeSet<_> =
            results.trials().map(|trial| value(trial).unwrap_or("not stored".into())).collect();
        Vec::from_iter(values).join(", ")
    };
    vec![
        ("rows", Vec::from_iter(paths.iter().map(|path| name_of(path.as_ref()))).join(", ")),
        ("threads", distinct(|trial| Some(trial.threads?.to_string()))),
        ("time limit", distinct(|trial| trial.time_limit.map(duration))),
    ]
}

/// Its model where the system tells it, and in any case its architecture.
fn processor() -> String {
    let description = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let mut fields = description.lines().filter_map(|line| line.split_once(':'));
    let platform = format!("{}, {}", std::env::consts::ARCH, std::env::consts::OS);
    match fields.find(|(name, _)| name.trim() == "model name") {
        Some((_, model)) => format!("{} ({platform})", model.trim()),
        None => platform,
    }
}
