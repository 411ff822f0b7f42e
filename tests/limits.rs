//! Signals, memory caps and time limits, on boards large enough for them to matter.
#![cfg(target_os = "linux")]

mod common;

use common::Shell;

#[test]
fn ignored_signals_stay_ignored() {
    let shell = Shell::new();
    for signal in ["HUP", "INT", "TERM"] {
        let count = "nqc count -n 40 --time-limit 2";
        let send = format!("timeout --preserve-status -s {signal} 0.7");
        let heeded = shell.expect(3, &format!("{send} {count}"));
        assert!(heeded.out.contains("interrupted"), "{signal}: {heeded:?}");
        let ignored =
            shell.expect(3, &format!("{send} bash -c \"trap '' {signal}; exec {count}\""));
        assert!(ignored.out.contains("time limit"), "{signal}: {ignored:?}");
    }
}

#[test]
fn a_memory_cap_ends_the_run_as_unknown_and_keeps_earlier_results() {
    let shell = Shell::new();
    shell.expect(0, "echo 'n = 8' > small.txt; echo 'n = 10000000' > huge.txt");
    for command in ["solve small.txt huge.txt", "first small.txt huge.txt"] {
        let ran = shell.expect(3, &format!("ulimit -v 300000; nqc {command} --json"));
        assert_eq!(ran.json()["verdict"], "completable");
        assert!(ran.err.contains("memory"), "{ran:?}");
    }
    for command in ["count -n 30 --threads 500 --time-limit 20", "verify /proc/self/fd/0 < <(yes)"]
    {
        let ran = shell.expect(3, &format!("ulimit -v 300000; nqc {command}"));
        assert!(ran.err.contains("memory"), "{ran:?}");
    }
}
