//! Checkpoints and shards of `solve`, `count` and `first`.

use crate::common::Shell;
use serde_json::Value;

/// Without covers, the search takes more than a slice to refute this.
const HARD: &str = "nqc construct random --kind diagonals -n 24 -m 22 --seed 3 > hard.json";
const COMMANDS: [(&str, &str); 3] = [
    ("solve hard.json --no-cover", "verdict"),
    ("count -n 16", "count"),
    ("first -n 64", "completion"),
];

/// Runs the command to its answer, and has its evidence verified.
#[track_caller]
fn answer(shell: &Shell, command: &str, key: &str) -> Value {
    let proof =
        if key == "count" { "" } else { "--evidence proof.json && nqc verify proof.json >&2" };
    let answer = shell.expect(0, &format!("nqc {command} --json {proof}")).json()[key].clone();
    assert!(!answer.is_null());
    answer
}

#[test]
fn killed_runs_resume_to_the_same_answer() {
    let shell = Shell::new();
    shell.expect(0, HARD);
    for (command, key) in COMMANDS {
        let resume = format!("{command} --checkpoint {key}.ckpt");
        for delay in [0.01, 0.3, 1.4, 1.2] {
            shell.run(&format!("timeout -s KILL {delay} nqc {resume} --threads 1"));
        }
        shell.expect(0, &format!("printf 'half a rec' >> {key}.ckpt"));
        let resumed = answer(&shell, &resume, key);
        assert_eq!(resumed, shell.expect(0, &format!("nqc {command} --json")).json()[key]);
        // With no time at all, only what the checkpoint holds can give the answer.
        assert_eq!(
            resumed,
            shell.expect(0, &format!("nqc {resume} --json --time-limit 0")).json()[key]
        );
    }
    shell.refuses("nqc count -n 15 --checkpoint count.ckpt", &["count.ckpt", "another run"]);
    shell.refuses("nqc solve -n 16 --checkpoint count.ckpt", &["another run"]);
    shell.refuses(
        "truncate -s -1 count.ckpt; nqc count -n 16 --checkpoint count.ckpt",
        &["cut short"],
    );
}

#[test]
fn shards_merge_into_the_same_answer() {
    let shell = Shell::new();
    shell.expect(0, HARD);
    let small = [
        ("count -n 1", "count"),
        ("count -n 3", "count"),
        ("count -n 6", "count"),
        ("count -n 5 --queens '1,1 2,2'", "count"),
        ("solve -n 5 --queens '1,1 2,2'", "verdict"),
        ("solve -n 5000", "verdict"),
        ("solve $REPO/instances/central-31-7.json", "verdict"),
        ("first -n 3", "verdict"),
    ];
    for (command, key) in small.into_iter().chain(COMMANDS) {
        let shard = format!("nqc {command} --threads 1 --shard");
        shell.expect(0, &format!("rm -f *.ckpt; {shard} 1/3 & {shard} 2/3; {shard} 3/3; wait"));
        shell.expect(0, &format!("for i in 1 2 3; do {shard} $i/3 --status || exit; done"));
        let name = command.split(' ').next().unwrap();
        let merged = answer(&shell, &format!("{name} --merge *.ckpt"), key);
        assert_eq!(
            merged,
            shell.expect(0, &format!("nqc {command} --json")).json()[key],
            "{command}"
        );
    }
}

#[test]
fn a_checkpoint_or_a_shard_gets_the_same_methods_as_a_plain_run() {
    let shell = Shell::new();
    for (board, method) in [
        ("random --kind allowed -n 200 -m 2000 --seed 1", "belief-propagation"),
        ("random -n 200 -m 20", "local-search"),
        ("central -n 201 -m 43", "batch-dives"),
        ("central -n 61 -m 13", "guided"),
    ] {
        let solve =
            |flags| shell.expect(0, &format!("nqc solve a.json --json --threads 1 {flags}")).json();
        shell.expect(0, &format!("rm -f *.ckpt; nqc construct {board} > a.json"));
        let (plain, saved) = (solve(""), solve("--checkpoint a.ckpt"));
        assert_eq!((&plain["method"], &saved["method"]), (&method.into(), &method.into()));
        assert_eq!(solve("--shard 1/2 --checkpoint b.ckpt")["finished"], true);
        let merged = solve("--merge b.ckpt");
        assert_eq!(merged["method"], "checkpoint");
        assert_eq!([&saved["completion"], &merged["completion"]], [&plain["completion"]; 2]);
    }
}

/// Each run is too short for the whole search, and for saving before its end.
#[test]
fn runs_that_end_at_their_time_limit_add_up() {
    let shell = Shell::new();
    shell.expect(0, HARD);
    let solve = "solve hard.json --no-cover --checkpoint a.ckpt";
    let runs =
        (0..2000).take_while(|_| shell.run(&format!("nqc {solve} --time-limit 0.2")).code == 3);
    assert!(runs.count() < 2000);
    assert_eq!(answer(&shell, &format!("{solve} --time-limit 0"), "verdict"), "not-completable");
}

#[test]
fn a_board_too_large_to_split_falls_to_the_first_shard() {
    let shell = Shell::new();
    shell.expect(3, "nqc solve -n 300 --shard 2/2 --status");
    shell.expect(0, "nqc solve -n 300 --shard 2/2 && nqc solve -n 300 --shard 2/2 --status");
    shell.refuses("nqc solve --merge *.ckpt", &["missing shards of 2: 1"]);
    shell.expect(0, "nqc solve -n 300 --shard 1/2");
    assert_eq!(answer(&shell, "solve --merge *.ckpt", "verdict"), "completable");
}

#[test]
fn a_shard_stops_once_another_has_a_completion() {
    let shell = Shell::new();
    shell.expect(0, "nqc construct random --kind diagonals -n 34 -m 32 --seed 3 > tight.json");
    shell.expect(0, "nqc solve tight.json --shard 1/200 && mkdir apart");
    // With no time at all, only what it reads can finish a shard.
    let without_time = |rest: &str| format!("nqc solve tight.json --time-limit 0 --shard {rest}");
    shell.expect(3, &without_time("2/200 --checkpoint apart/2.ckpt"));
    shell.expect(3, &without_time("2/3"));
    shell.expect(3, &without_time("60/200"));
    for shard in ["30/200", "60/200", "200/200"] {
        shell.expect(0, &without_time(shard));
    }
    assert_eq!(answer(&shell, "solve --merge *-60of200.ckpt", "verdict"), "completable");
}

#[test]
fn a_merge_needs_every_shard_once() {
    let shell = Shell::new();
    let shard =
        |number: u32| format!("nqc count -n 12 --shard {number}/3 --checkpoint {number}.ckpt");
    shell.expect(0, &format!("{} && {}", shard(1), shard(3)));
    shell.refuses("nqc count --merge *.ckpt", &["missing shards of 3: 2"]);
    shell.expect(3, &format!("{} --status", shard(2)));
    assert!(!shell.path("2.ckpt").exists());
    shell.expect(3, &format!("{} --time-limit 0", shard(2)));
    shell.refuses("nqc count --merge *.ckpt", &["unfinished shards of 3: 2;"]);
    shell.expect(0, &shard(2));
    shell.refuses("nqc count --merge *.ckpt 1.ckpt", &["repeated"]);
    shell.refuses("nqc count -n 11 --merge *.ckpt", &["mismatched"]);
    shell.refuses("nqc solve --merge *.ckpt", &["mismatched"]);
    shell.refuses("nqc threshold 12 --merge *.ckpt", &["not a threshold checkpoint"]);
    shell.refuses("nqc count -n 8 --list --checkpoint list.ckpt", &["--list"]);
    shell.refuses("nqc solve -n 8 --search sat --checkpoint sat.ckpt", &["only the tree searches"]);
    shell.refuses("nqc solve -n 8 --shard 1/2 --evidence proof.json", &["--merge"]);
    assert_eq!(shell.expect(0, "nqc count -n 12 --merge *.ckpt").out, "14200 completions\n");
}

#[test]
fn of_the_runs_that_create_a_checkpoint_at_once_one_gets_it() {
    use queens_completion::long_run::{Job, Question, Shard, run};
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
    const RUNS: usize = 4;
    let shell = Shell::new();
    let job =
        Job::new(Question::Count, queens_completion::Instance::new(30).unwrap(), Shard::default());
    for attempt in 0..20 {
        let (path, stop) =
            (shell.path(&format!("{attempt}.ckpt")), std::sync::Arc::<AtomicBool>::default());
        let mut options = crate::common::options(|options| options.interrupt = Some(stop.clone()));
        options.time_limit = Some(std::time::Duration::from_secs(20));
        let (start, refused) = (std::sync::Barrier::new(RUNS), AtomicUsize::new(0));
        std::thread::scope(|scope| {
            for _ in 0..RUNS {
                scope.spawn(|| {
                    start.wait();
                    let is_refused = run(&job, &path, &options)
                        .is_err_and(|error| error.to_string().contains("another run is using"));
                    if is_refused && refused.fetch_add(1, Relaxed) == RUNS - 2 {
                        stop.store(true, Relaxed);
                    }
                });
            }
        });
        assert_eq!(refused.into_inner(), RUNS - 1, "attempt {attempt}");
    }
}

/// The mocks follow Slurm's manual: `squeue` lists the local cluster unless it is given others.
#[test]
#[cfg(target_os = "linux")]
fn shards_that_wait_on_another_cluster_are_not_submitted_again() {
    for how in ["--clusters=far", "--clusters near,far", "-M far", "-Mfar --parsable", ""] {
        let shell = Shell::new();
        let reply =
            "[[ $* = *--parsable* ]] && echo '7;far' || echo Submitted batch job 7 on cluster far";
        let queue = "[[ $* != *--clusters=far* ]] || printf 'CLUSTER: far\\n7 1\\n7 2\\n'";
        for (name, code) in
            [("sbatch", reply), ("squeue", queue), ("scontrol", "echo MaxArraySize = 9")]
        {
            shell.write(name, format!("#!/bin/bash\n{code}\n"));
        }
        let submit = format!(
            "chmod +x s*; PATH=$PWD:$PATH $REPO/scripts/slurm.sh 3 out {how} -- count -n 9"
        );
        assert!(shell.expect(0, &submit).err.contains("Submitting shards 1,2,3"), "{how}");
        assert!(shell.expect(0, &submit).err.contains("Submitting shards 3\n"), "{how}");
    }
}
