//! Many boards in one file, and what an answer says about the board that was read.

use crate::common::{self, Shell};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

const GRIDS: [&str; 2] = [".Q..\n...Q\nQ...\n..Q.", "..Q.\nQ...\n...Q\n.Q.."];

fn field(lines: &[Value], key: &str) -> Value {
    lines.iter().map(|line| line[key].clone()).collect()
}

#[test]
fn every_layout_gives_its_boards_in_order() {
    let [one, two] = GRIDS;
    let bits = |grid: &str| {
        grid.replace('\n', "").bytes().map(|cell| u8::from(cell == b'Q')).collect::<Vec<_>>()
    };
    let stack = [bits(one), bits(two)].concat();
    let interleaved = (0..32).map(|at| stack[at % 2 * 16 + at / 2 % 4 * 4 + at / 8]);
    let cases: Vec<(&str, Vec<u8>)> = vec![
        ("", "{\"n\": 4, \"queens\": [[1,2],[2,4],[3,1],[4,3]]}\r\n\r\n{\"vector\": [3,1,4,2]}".into()),
        ("", "{\n \"q\": [2,4,1,3]\n}\n{\n \"q\": [3,1,4,2]\n}\n".into()),
        ("", "[\n {\"q\": [2,4,1,3]}, // one\n {\"q\": [3,1,4,2]},\n]".into()),
        ("", json!([one, two]).to_string().into()),
        ("", json!([one.split('\n').collect::<Vec<_>>(), two.split('\n').collect::<Vec<_>>()]).to_string().into()),
        ("", "solutions = [(2, 4, 1, 3), (3, 1, 4, 2)]".into()),
        ("", "array([[2, 4, 1, 3],\n       [3, 1, 4, 2]], dtype=int8)".into()),
        ("-n 4", "[[1,2],[2,4],[3,1],[4,3]]\n[[1,3],[2,1],[3,4],[4,2]]".into()),
        ("-n 4", format!("{:?}\n{:?}", bits(one), bits(two)).into()),
        ("", format!("{one}\n\n\n{two}\n").into()),
        ("", format!("Both solutions\n\nSolution 1:\n{one}\nSolution 2:\n{two}\n\nThat is all.").into()),
        ("", format!("{one}\n----------\n{two}\n----------\n==========").replace('.', "_ ").into()),
        ("", "q = [2, 4, 1, 3];\n----------\nq = [3, 1, 4, 2];\n----------\n==========".into()),
        ("", "# all\n2 4 1 3\n3 1 4 2\n2 completions\n".into()),
        ("--format vector", "2,4,1,3\n3,1,4,2".into()),
        ("", "n = 4\n[1] 2, 4, 1, 3;\n[2] 3, 1, 4, 2;".into()),
        ("", "1Q2/3Q/Q3/2Q1 w - - 0 1\n2Q1/Q3/3Q/1Q2 w - - 0 1".into()),
        ("", "n = 4\nb4 d3 a2 c1\n\nn = 4\nc4 a3 d2 b1".into()),
        ("-n 4", "Solving...\nAnswer: 1\nq(1,2) q(2,4) q(3,1) q(4,3)\nAnswer: 2\nq(1,3) q(2,1) q(3,4) q(4,2)\nSATISFIABLE\n\nModels : 2".into()),
        ("", "\u{feff}2 4 1 3\r\n3 1 4 2".encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("", common::npy("|u1", false, "2, 4", [2, 4, 1, 3, 3, 1, 4, 2])),
        ("", common::npy("|u1", true, "2, 4, 4", interleaved)),
        ("-n 4", common::npy("|u1", false, "2, 16", stack.clone())),
        ("", common::npy("|b1", false, "2, 4, 4", stack.clone())),
    ];
    let (shell, mut wrong) = (Shell::new(), Vec::new());
    let expected = (
        json!([1, 2]),
        json!([[[1, 2], [2, 4], [3, 1], [4, 3]], [[1, 3], [2, 1], [3, 4], [4, 2]]]),
    );
    for (flags, bytes) in cases {
        shell.write("many", &bytes);
        let ran = shell.run(&format!("nqc export many --to json {flags}"));
        if ran.code != 0
            || (field(&ran.lines(), "board"), field(&ran.lines(), "queens")) != expected
        {
            wrong.push(format!("{}\ngave {}{}", String::from_utf8_lossy(&bytes), ran.out, ran.err));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_bad_board_loses_no_other() {
    let (shell, [one, two]) = (Shell::new(), GRIDS);
    for (text, good, place) in [
        (
            "{\"n\": 4, \"queens\": [[1,\n{\"n\": 5}\n{\"n\": 6}".into(),
            json!([2, 3]),
            "board 1: line 1",
        ),
        ("{\"n\": 4}\nnot a board\n{\"n\": 6}".into(), json!([1, 3]), "board 2"),
        ("[{\"n\": 4},\n{\"n\": 0},\n{\"n\": 6}]".into(), json!([1, 3]), "board 2: line 2"),
        ("[{\"n\": 4},\n{\"n\": 5},\n{\"n\"".into(), json!([1, 2]), "board 3: line 3"),
        ("2,4,1,3\n#N/A,1,4,2\n3,1,4,2".into(), json!([1, 3]), "board 2: line 2"),
        ("2 4 1 3\n3 9 4 2\n3 1 4 2".into(), json!([1, 3]), "board 2: line 2"),
        (format!("{one}\n\n.Q..\n...\n....\n....\n\n{two}"), json!([1, 3]), "board 2: line 7"),
    ] {
        let text: String = text;
        shell.write("many", &text);
        let ran = shell.expect(2, "nqc solve many --json");
        assert_eq!(field(&ran.lines(), "board"), good, "{text}");
        assert!(ran.err.contains(place), "{text}\n{}", ran.err);
    }
}

#[test]
fn every_command_takes_them() {
    let shell = Shell::new();
    shell.expect(
        0,
        "nqc count -n 9 --list > all.txt; printf '1 _ 2 _ _ _\\n_ 4 _ _ _ _\\n' > two.txt",
    );
    for command in ["solve", "first", "count"] {
        let lines =
            shell.expect(0, &format!("nqc {command} all.txt two.txt --json --threads 4")).lines();
        assert_eq!(field(&lines, "board"), (1..=352).chain(1..=2).collect::<Value>());
    }
    let script = "nqc export all.txt --to grid | nqc export - --to json | nqc export - --to vector | tr -d '[],' | cmp - <(head -352 all.txt)";
    shell.expect(0, script);
    assert_eq!(shell.expect(3, "nqc cover two.txt --json").lines().len(), 2);
    assert_eq!(shell.expect(0, "nqc bench two.txt --methods cp --json").lines().len(), 2);
    shell.expect(0, "nqc hunt --start two.txt --rounds 1");
    shell.expect(
        0,
        "nqc solve two.txt --evidence proofs && nqc verify proofs/two.board-{1,2}.evidence.json",
    );
    assert_eq!(shell.expect(0, "nqc count two.txt --board 2 --json").json()["count"], 1);
    shell.refuses("nqc render two.txt", &["--board"]);
    shell.refuses("nqc solve two.txt --checkpoint a.ckpt", &["one instance"]);
    shell.refuses("nqc solve two.txt --board 3", &["no board 3"]);
}

#[test]
fn boards_are_streamed() {
    let shell = Shell::new();
    for endless in
        ["yes '{\"n\": 8}'", "echo '['; yes '[2, 4, 1, 3],'", "yes $'.Q..\\n....\\n....\\n....\\n'"]
    {
        let script =
            format!("({endless}) | timeout 60 nqc solve - --json | head -n 100000 | tail -n 1");
        assert_eq!(shell.expect(0, &script).json()["board"], 100_000);
    }
    // An answer comes while the writer of the pipe still waits for it.
    let mut command = shell.command("timeout 60 nqc count - --json");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    writeln!(input, "{{\"n\": 1}}").unwrap();
    for (n, earlier_count) in [(6, "1"), (8, "4"), (5, "92")] {
        writeln!(input, "{{\"n\": {n}}}").unwrap();
        assert!(output.next().unwrap().unwrap().contains(&format!("\"count\":{earlier_count},")));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn answers_say_what_was_read() {
    let shell = Shell::new();
    shell.write("puzzle", "[\".Q..\", \"x...\", \"....\", \"..xx\"]");
    for command in ["solve", "count", "first", "cover"] {
        let out = shell.run(&format!("nqc {command} puzzle")).out;
        assert!(
            out.lines()
                .next()
                .unwrap()
                .ends_with("[grid in json: n = 4, 1 queen, 3 blocked squares]"),
            "{out}"
        );
    }
    let proposed = shell.expect(0, "nqc solve puzzle --queens '[2, 4, 1, 3]'").out;
    assert!(
        proposed
            .contains("queen (4, 3) stands on a forbidden square [grid in json: n = 4, 4 queens"),
        "{proposed}"
    );
}

#[test]
fn output_can_count_from_0() {
    let shell = Shell::new();
    let from_0 = |script: &str| shell.expect(0, &format!("nqc {script} --output-base 0"));
    assert_eq!(
        from_0("first -n 4 --json --evidence proof.json").json()["completion"],
        json!([1, 3, 0, 2])
    );
    shell.expect(0, "nqc verify proof.json");
    assert!(from_0("first -n 4").out.contains("\n1 3 0 2\n"));
    assert!(from_0("count -n 4 --queens 1,2 --list").out.starts_with("1 3 0 2\n"));
    let conflict = from_0("solve -n 4 --queens '1,1 2,2' --json").json();
    assert_eq!(conflict["conflict"], json!([[0, 0], [1, 1]]));
    assert!(conflict["reason"].as_str().unwrap().contains("(0, 0) and (1, 1)"));
    let [from_1, shifted] = ["1", "0"].map(|base| {
        shell.expect(0, &format!("nqc threshold 6 --json --output-base {base}")).json()["witness"]
            [0][0]
            .as_u64()
    });
    assert_eq!(from_1, shifted.map(|row| row + 1));
}

#[test]
fn a_conversion_that_loses_a_board_does_not_replace_a_file() {
    let (shell, boards) = (Shell::new(), "2 4 1 3\n3 9 4 2\n3 1 4 2\n");
    shell.write("boards.txt", boards);
    shell.write("earlier", "notes");
    shell.refuses("nqc export boards.txt --to json -o earlier", &["board 2", "kept as it was"]);
    assert_eq!(shell.read("earlier"), "notes");
}
