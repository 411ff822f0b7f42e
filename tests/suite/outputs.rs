//! No output destroys work: every flag that writes a file, against every kind of file that took time.
#![cfg(unix)]

use crate::common::Shell;
use std::collections::BTreeSet;

/// Each ends with the flag that names its output. Those that would search have far too much to do,
/// so a refusal that came after the work would never come.
const WRITERS: [&str; 15] = [
    "solve endless.json --no-cover --evidence",
    "solve -n 8 --merge s1 s2 --evidence",
    "first -n 400 --evidence",
    "cover -n 8 --evidence",
    "threshold 31 --evidence",
    "hunt -n 99 --time-limit 9999 --evidence",
    "hunt -n 99 --time-limit 9999 -o",
    "hunt --seed-size 99 --time-limit 9999 -o",
    "bench endless.json --time-limit 9999 -o",
    "bench endless.json --time-limit 9999 --html",
    "construct best -n 9 -o",
    "export -n 8 --to cnf -o",
    "render -n 8 -o",
    "scan 31..9999999 --plot",
    "theorem --coq",
];

fn with_endless_board() -> Shell {
    let shell = Shell::new();
    shell.expect(0, "nqc construct central -n 61 -m 19 > endless.json");
    shell
}

#[test]
fn a_checkpoint_a_shard_or_a_pool_is_refused_before_the_work() {
    let shell = with_endless_board();
    let prepare = "nqc threshold 8 --checkpoint sweep
        for i in 1 2; do nqc solve -n 8 --shard $i/2 --checkpoint s$i; done
        cp $REPO/tests/evidence/valid/five.pool five; ln -s s1 soft; ln s2 hard";
    shell.expect(0, prepare);
    let fingerprint = || shell.expect(0, "ls -A; cksum *").out;
    let before = fingerprint();
    for writer in WRITERS {
        for target in ["sweep", "s1", "soft", "hard", "five"] {
            shell.refuses(&format!("nqc {writer} {target}"), &[target, "would be lost"]);
        }
    }
    assert_eq!(fingerprint(), before);
}

#[test]
fn two_outputs_of_a_run_cannot_be_one_file() {
    let shell = with_endless_board();
    shell.expect(0, "mkdir folder; ln -s x link; ln -s . here");
    for pair in [
        "threshold 31 --checkpoint x --evidence",
        "solve endless.json --no-cover --checkpoint x --evidence",
        "first -n 400 --checkpoint x --evidence",
        "hunt -n 99 --time-limit 9999 -o x --evidence",
        "bench endless.json --time-limit 9999 -o x --html",
    ] {
        for same in ["x", "./x", "folder/../x", "link", "here/x", "$PWD/x"] {
            shell.refuses(&format!("nqc {pair} {same}"), &["both name"]);
        }
    }
    shell.refuses("nqc threshold 31 --checkpoint folder --evidence folder/qc31.ckpt", &["both"]);
    assert!(!shell.path("x").exists());
    shell.expect(0, "nqc threshold 4..6 --checkpoint folder --evidence folder");
}

/// Commands that end at once, each with the kind of its output if that is cheap to make again.
const QUICK_WRITERS: [(&str, Option<&str>); 29] = [
    ("solve -n 8 --evidence", Some("answer")),
    ("solve $REPO/instances/blocked-12.txt --evidence", Some("answer")),
    ("cover $REPO/instances/central-31-7.json --evidence", Some("answer")),
    ("first -n 10 --evidence", None),
    ("first -n 11 --evidence", None),
    ("maximum -n 6 --queens 1,1 --evidence", None),
    ("maximum -n 7 --evidence", None),
    ("threshold 5 --evidence", None),
    ("threshold 9 --evidence", None),
    ("hunt -n 12 --evidence", None),
    ("hunt -n 37 --rounds 0 --evidence", None),
    ("hunt -n 12 -o", None),
    ("hunt -n 13 -o", None),
    ("hunt --seed-size 12 --rounds 1 -o", None),
    ("bench --family uniform -n 5 -m 1 --samples 1 -o", None),
    ("bench --family uniform -n 6 -m 1 --samples 1 --html", Some("html")),
    ("bench --family uniform -n 6 -m 1 --samples 1 --markdown", Some("markdown")),
    ("threshold 4..5 --latex", Some("latex")),
    ("threshold 4..6 --latex", Some("latex")),
    ("construct central -n 31 -m 7 -o", Some("json")),
    ("export -n 9 --to json --output-base 0 -o", Some("json")),
    ("export -n 8 --queens b4 --to grid -o", Some("grid")),
    ("export -n 8 --to cnf -o", Some("cnf")),
    ("export -n 9 --to cnf -o", Some("cnf")),
    ("export -n 9 --to lp -o", Some("lp")),
    ("export -n 9 --to opb -o", Some("opb")),
    ("render -n 8 -o", Some("svg")),
    ("scan 31 --plot", Some("svg")),
    ("theorem -t 0.25 --coq", Some("coq")),
];

/// Runs the writer over a file with this content, and tells whether that was kept.
fn keeps(writer: &str, content: &[u8]) -> bool {
    let shell = Shell::new();
    shell.write("out", content);
    let said = shell.expect(0, &format!("nqc {writer} out --quiet")).err;
    let read = |name| std::fs::read(shell.path(name)).ok();
    assert_ne!(read("out").unwrap(), content, "{writer}");
    let kept = read("out.old-1");
    assert_eq!(said.contains("kept as out.old-1"), kept.is_some(), "{writer}: {said}");
    assert_eq!(shell.path("").read_dir().unwrap().count(), 1 + usize::from(kept.is_some()));
    kept.inspect(|kept| assert_eq!(kept, content)).is_some()
}

fn written_by(writer: &str) -> Vec<u8> {
    let shell = Shell::new();
    shell.expect(0, &format!("nqc {writer} out"));
    std::fs::read(shell.path("out")).unwrap()
}

#[test]
fn an_output_replaces_only_its_own_cheap_kind() {
    for (at, (first, kind)) in QUICK_WRITERS.into_iter().enumerate() {
        let content = written_by(first);
        for (other, (second, own_kind)) in QUICK_WRITERS.into_iter().enumerate() {
            // A quarter of the pairs keeps the test quick. Those of one kind are neighbours.
            if at != other && (at.abs_diff(other) <= 2 || (at + other) % 4 == 0) {
                let is_cheap = kind.is_some() && kind == own_kind;
                assert_eq!(keeps(second, &content), !is_cheap, "{second} after {first}");
            }
        }
    }
}

#[test]
fn what_a_person_has_written_or_edited_is_kept() {
    let two_boards = b"{\"n\":8}\n{\"n\":9}\n";
    for (writer, kind) in QUICK_WRITERS {
        let mut contents = vec![b"notes".to_vec(), two_boards.to_vec(), vec![0xff, 0, 1]];
        if !matches!(kind, Some("cnf" | "lp" | "opb")) {
            contents.push([&written_by(writer), &b"# my remark\n"[..]].concat());
        }
        contents.iter().for_each(|content| assert!(keeps(writer, content), "{writer}"));
    }
}

#[test]
fn evidence_is_judged_by_its_reader_and_not_by_its_layout() {
    let reformatted = |writer| {
        let fields: serde_json::Value = serde_json::from_slice(&written_by(writer)).unwrap();
        serde_json::to_vec_pretty(&fields).unwrap()
    };
    let (plain, first) = ("solve -n 8 --evidence", "first -n 8 --evidence");
    assert!(keeps("render -n 8 -o", &reformatted(plain)) && keeps(plain, &reformatted(first)));
    assert!(!keeps(first, &reformatted(plain)) && !keeps(first, &reformatted(first)));
}

#[test]
fn a_weaker_result_never_replaces_a_stronger_one() {
    let shell = Shell::new();
    let maximum = "nqc maximum $REPO/instances/central-61-13.json --evidence most";
    shell.expect(3, &format!("{maximum} --time-limit 0"));
    assert_eq!(shell.expect(0, &format!("{maximum} >&2; ls")).out, "most\n");
    shell.expect(3, &format!("{maximum} --time-limit 0"));
    assert!(shell.expect(0, "nqc verify most.old-1 --json").json()["maximum"].is_u64());
}

#[test]
fn a_loop_leaves_one_file_but_a_folder_keeps_each_board() {
    let script = "for n in 8 9 8; do mkdir -p in/$n; nqc export -n $n -o in/$n/board.json
            nqc solve in/$n/board.json --evidence p.json; nqc render p.json -o p.png
            nqc solve in/$n/board.json --evidence in; nqc solve in/$n/board.json --evidence in
        done >&2; ls -A . in";
    let names = BTreeSet::from_iter(Shell::new().expect(0, script).out.lines().map(str::to_owned));
    let in_folder =
        ["board.evidence.json", "board.evidence.old-1.json", "board.evidence.old-2.json"];
    let others = [".:", "", "in:", "in", "8", "9", "p.json", "p.png"];
    assert!(names.iter().eq(BTreeSet::from_iter(in_folder.into_iter().chain(others))), "{names:?}");
}

#[test]
fn an_input_is_refused_as_an_output() {
    let shell = Shell::new();
    shell.expect(0, "nqc construct central -n 31 -m 7 > board; cp board copy; ln -s board link");
    for command in [
        "solve board --evidence",
        "solve - < board --evidence",
        "first board --evidence",
        "cover board --evidence",
        "maximum board --evidence",
        "export board --to cnf -o",
        "export board --to json -o",
        "render board -o",
        "bench board -o",
        "bench copy board --html",
        "bench --report board --latex",
        "scan --family board --plot",
        "hunt --start board -o",
        "threshold 31 --start board --evidence",
        "threshold 31 --start board --latex",
        "theorem board --coq",
    ] {
        for name in ["board", "./link"] {
            shell.refuses(&format!("nqc {command} {name}"), &["an input of this run"]);
        }
    }
    assert_eq!(shell.expect(0, "cmp board copy && ls -A").out, "board\ncopy\nlink\n");
    let again =
        "nqc threshold 5..6 --evidence found && nqc threshold 5..6 --start found --evidence found";
    shell.expect(0, again);
}

#[test]
fn a_file_that_a_run_improves_is_locked_against_every_writer() {
    for improver in [
        "hunt -n 99 --time-limit 9999 --evidence",
        "hunt -n 99 --time-limit 9999 -o",
        "threshold 31 --evidence",
        "bench endless.json --methods sat --time-limit 9999 -o",
    ] {
        let script = format!(
            "nqc {improver} out --threads 1 & p=$!
            until [ -e out ] && ! flock -n out true; do sleep 0.01; done
            nqc {improver} out & q=$!
            nqc solve -n 8 --evidence out; plain=$?; wait $q; echo $plain $? > statuses
            kill $p; wait"
        );
        let shell = with_endless_board();
        let ran = shell.expect(0, &script);
        assert_eq!(shell.read("statuses"), "2 2\n", "{improver}");
        assert_eq!(ran.err.matches("another run is using").count(), 2, "{ran:?}");
    }
}

#[test]
fn a_hunt_gives_way_only_to_a_smaller_blocker() {
    let shell = Shell::new();
    let no_blocker = "{\"n\":12,\"queens\":[[1,1]]}\n";
    assert!(keeps("hunt -n 12 -o", no_blocker.as_bytes()));
    let claim = String::from_utf8(written_by("hunt -n 12 --evidence")).unwrap();
    let mut fields: serde_json::Value = serde_json::from_str(&claim).unwrap();
    fields["instance"]["queens"].as_array_mut().unwrap().pop();
    assert!(keeps("hunt -n 12 --evidence", fields.to_string().as_bytes()));
    for flag in ["-o", "--evidence"] {
        let larger = written_by(&format!("hunt -n 12 --symmetry 90 --rounds 1 {flag}"));
        assert!(!keeps(&format!("hunt -n 12 {flag}"), &larger));
        shell.write("best", written_by(&format!("hunt -n 12 {flag}")));
        let confined =
            format!("cp best copy; nqc hunt -n 12 --symmetry 90 --rounds 1 -q {flag} best");
        assert!(shell.expect(0, &confined).err.contains("best is kept"));
        assert_eq!(shell.expect(0, "cmp best copy && ls").out, "best\ncopy\n");
    }
}

#[test]
fn resuming_keeps_what_the_user_has_added_to_the_rows() {
    for (name, edit) in [
        ("r.csv", "s/$/,mine/"),
        ("r.jsonl", r#"s/^{/{"mine":1,/"#),
        ("r.json", r#"s/{$/{"mine":1,/"#),
    ] {
        let shell = Shell::new();
        let run = |methods| {
            format!("nqc bench --family uniform -n 9 -m 2 -o {name} --resume --methods {methods}")
        };
        shell.expect(0, &format!("{} && {}", run("cp"), run("cp,sat")));
        assert_eq!(shell.expect(0, "ls").out.trim(), name);
        shell.expect(0, &format!("sed -i '{edit}' {name}"));
        let edited = shell.read(name);
        shell.expect(0, &run("cp,sat,auto"));
        assert_eq!(shell.read(&name.replace("r.", "r.old-1.")), edited);
    }
}

#[test]
fn a_pool_goes_with_the_last_evidence_that_names_it() {
    let shell = Shell::new();
    let pool =
        std::fs::read(crate::common::repository().join("tests/evidence/valid/five.pool")).unwrap();
    let name = format!("p.{:08x}.pool", crc32fast::hash(&pool));
    shell.write(&name, pool);
    let prepare = format!(
        "sed s/five.pool/{name}/ $REPO/tests/evidence/valid/threshold-pool-file.json > p; cp p q"
    );
    shell.expect(0, &prepare);
    shell.expect(0, "nqc threshold 5 --evidence p && nqc verify p q");
    assert_eq!(shell.expect(0, "nqc threshold 5 --evidence q >&2; ls").out, "p\nq\n");
}

#[test]
fn evidence_left_by_an_undecided_run_is_rejected_for_the_new_board() {
    let shell = with_endless_board();
    shell.expect(0, "echo 'b4 d5' > old.txt; nqc solve old.txt -n 8 --evidence p.json");
    let undecided = "nqc solve endless.json --no-cover --time-limit 0 --evidence p.json --quiet";
    assert!(shell.expect(3, undecided).err.contains("p.json was not written"));
    assert!(
        shell.expect(1, "nqc verify p.json --instance endless.json").out.contains("another board")
    );
    shell.expect(0, "nqc verify p.json --instance old.txt -n 8");
    shell.expect(1, "nqc verify p.json --instance old.txt -n 9");
}

/// At n = 28 the stored blocker beats the one that is built, and any time beats none for the pool.
#[test]
fn a_threshold_file_keeps_the_stronger_half_of_each_bound() {
    let shell = Shell::new();
    let start = "--start $REPO/instances/catalogue/blocker-28.json";
    shell.expect(3, "nqc threshold 28 --time-limit 0 --evidence neither");
    shell.expect(0, &format!("nqc solve {} --evidence blocker", &start[8..]));
    let sweep = "nqc threshold 28 --evidence lower --checkpoint c & p=$!
        until [ $(stat -c %s c 2>&- || echo 0) -gt 30000 ]; do sleep 0.01; done; kill -TERM $p; wait $p";
    shell.expect(3, sweep);
    let bounds = |name: &str| {
        let line = shell.expect(0, &format!("nqc verify {name} --json")).json();
        ["lower", "upper"].map(|key| line[key].as_u64().unwrap())
    };
    let [[least, most], [lower, _]] = [bounds("neither"), bounds("lower")];
    assert!(least < lower && most > 5, "{least} {lower} {most}");
    for (stored, expected) in [("lower", [lower, most]), ("blocker", [least, 5])] {
        let ran = shell.expect(3, &format!("nqc threshold 28 --time-limit 0 --evidence {stored}"));
        assert!(ran.err.contains("stronger than this run's"), "{ran:?}");
        assert_eq!(bounds(stored), expected);
    }
    let resume = "nqc threshold 28 --time-limit 0 --checkpoint c --evidence blocker";
    assert!(shell.expect(3, resume).err.contains("keeps its upper bound"));
    assert_eq!(bounds("blocker"), [lower, 5]);
    assert_eq!(shell.expect(0, "ls").out, "blocker\nc\nlower\nneither\n");
}

#[test]
fn a_threshold_file_that_is_false_or_of_another_n_is_set_aside() {
    let shell = Shell::new();
    shell.expect(3, "nqc threshold 20 --time-limit 0 --evidence p.json");
    let false_claim = shell.read("p.json").replace("\"lower\":0", "\"lower\":2");
    shell.write("p.json", &false_claim);
    let ran = shell.expect(3, "nqc threshold 20 --time-limit 0 --evidence p.json");
    assert!(ran.err.contains("fails its check"), "{ran:?}");
    assert_eq!(shell.read("p.old-1.json"), false_claim);
    shell.expect(0, "nqc threshold 9 --evidence p.json && nqc verify p.json | grep 'qc(9)'");
    shell.expect(0, "nqc verify p.old-2.json | grep 'qc(20)'");
}

#[test]
fn earlier_rows_and_a_better_seed_are_kept_beside_the_new_file() {
    let shell = Shell::new();
    for n in 5..=7 {
        shell.expect(0, &format!("nqc bench --family uniform -n {n} -m 1 -o rows.csv"));
    }
    for (name, n) in [("rows.old-1.csv", 5), ("rows.old-2.csv", 6), ("rows.csv", 7)] {
        assert_eq!(shell.read(name).matches(&format!("uniform-n{n}-")).count(), 20, "{name}");
    }
    shell.expect(0, "nqc hunt --seed-size 30 --rounds 1 -o seed.json");
    let better = shell.read("seed.json");
    shell.expect(0, "nqc hunt --seed-size 5 --rounds 1 -o seed.json");
    assert_eq!(shell.read("seed.old-1.json"), better);
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_while_writing_leaves_the_old_file_and_nothing_else() {
    let shell = Shell::new();
    shell.write("out", "old");
    // The LP has 25 million lines.
    let script = "(until find -L /proc/$$/fd -type f -size +1M | grep -q .; do
            kill -0 $$ || exit; sleep 0.01; done; kill -INT $$) &
        exec env --default-signal nqc export -n 5000 --to lp -o out";
    assert!(shell.expect(3, script).err.contains("out was not written"));
    let left = || (shell.expect(0, "ls -A").out, shell.read("out"));
    assert_eq!(left(), ("out\n".into(), "old".into()));

    let probe = "import os; os.open('.', os.O_TMPFILE | os.O_WRONLY)";
    let has_unnamed_files =
        shell.run(&format!("python3 -c \"{probe}\" && echo yes")).out == "yes\n";
    if has_unnamed_files {
        shell.expect(137, &format!("bash -c '{}'; exit $?", script.replace("-INT", "-KILL")));
        assert_eq!(left(), ("out\n".into(), "old".into()));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_stops_a_benchmark_that_is_drawing_a_board() {
    let endless = "nqc bench --family uniform -n 100000 -m 90000 --samples 1";
    let ran = Shell::new().expect(3, &crate::common::signalled("INT", endless));
    assert_eq!(ran.out, "");
}
