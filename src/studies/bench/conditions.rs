//! What it takes to make a benchmark's figures again.

use crate::engine::driver::Options;
use crate::runtime::duration;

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
