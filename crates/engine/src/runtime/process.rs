//! Another program, run within the limits. Nothing that it starts outlives the run.

use super::{Limits, Stopped};
use std::fs::File;
use std::io::{self, Seek};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

/// It is looked at after each hundredth of its time so far, which bounds the error of the timing.
const LOOKS: u32 = 100;
const SHORTEST_PAUSE: Duration = Duration::from_micros(50);
const LONGEST_PAUSE: Duration = Duration::from_millis(20);
const MAX_OUTPUT_MEBIBYTES: u64 = 256;

pub struct Ended {
    pub status: Result<ExitStatus, Stopped>,
    pub seconds: f64,
    /// Its standard output and standard error. Unlike pipes, files never make it wait.
    pub outputs: [File; 2],
}

pub fn run_program(mut command: Command, limits: &Limits) -> io::Result<Ended> {
    let mut outputs = [tempfile::tempfile()?, tempfile::tempfile()?];
    command.stdin(Stdio::null()).stdout(outputs[0].try_clone()?).stderr(outputs[1].try_clone()?);
    #[cfg(unix)]
    let mut watchdog = watchdog_for(&mut command)?;
    let start = Instant::now();
    let mut running = Running(command.spawn()?);
    #[cfg(unix)]
    if let Some(pipe) = &mut watchdog.0.stdin {
        // A program that has killed its own group has taken the watchdog with it.
        let _ = io::Write::write_all(pipe, format!("{}\n", running.0.id()).as_bytes());
    }
    let status = loop {
        if let Some(status) = running.0.try_wait()? {
            break Ok(status);
        }
        if let Err(stopped) = limits.check() {
            break Err(stopped);
        }
        if outputs[0].metadata()?.len() + outputs[1].metadata()?.len() > MAX_OUTPUT_MEBIBYTES << 20
        {
            break Err(Stopped::gave_up(format!(
                "it printed more than {MAX_OUTPUT_MEBIBYTES} MiB"
            )));
        }
        std::thread::sleep((start.elapsed() / LOOKS).clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
    };
    let seconds = start.elapsed().as_secs_f64();
    drop(running);
    #[cfg(unix)]
    drop(watchdog);
    outputs.iter_mut().try_for_each(File::rewind)?;
    Ok(Ended { status, seconds, outputs })
}

/// Nothing of ours runs after `kill -9`. So a shell waits on a pipe that only this process holds, and when
/// that closes, kills the program, its descendants, and the process group that it shares with the program.
#[cfg(unix)]
fn watchdog_for(program: &mut Command) -> io::Result<Running> {
    use std::os::unix::process::CommandExt;
    const SCRIPT: &str = r#"trap '' INT TERM HUP; read -r program; read -r _
        family() { echo "$1"; for child in $(cat /proc/"$1"/task/*/children); do family "$child"; done; }
        [ -z "$program" ] || for member in $(family "$program"); do kill -s KILL -- "-$member" "$member"; done
        kill -s KILL 0"#;
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", SCRIPT]).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    let watchdog = Running(shell.process_group(0).spawn()?);
    program.process_group(watchdog.0.id() as i32);
    Ok(watchdog)
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        #[cfg(unix)]
        kill_groups_under(self.0.id());
        // Both fail only if it has ended already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A descendant can lead a process group of its own, as `timeout` does. Linux lists them.
#[cfg(unix)]
fn kill_groups_under(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    let (mut family, mut visited) = (vec![leader], 0);
    while let Some(&parent) = family.get(visited) {
        for thread in
            std::fs::read_dir(format!("/proc/{parent}/task")).into_iter().flatten().flatten()
        {
            let children =
                std::fs::read_to_string(thread.path().join("children")).unwrap_or_default();
            family.extend(children.split_whitespace().flat_map(str::parse::<u32>));
        }
        visited += 1;
    }
    for member in family.into_iter().filter_map(|member| Pid::from_raw(member as i32)) {
        // Most lead no group, and end with their leader's.
        let _ = kill_process_group(member, Signal::KILL);
    }
}
