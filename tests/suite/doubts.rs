//! Where the reader would have to guess, it refuses and names the flag that settles the doubt. Remarks never
//! change a board in silence.

use crate::common::{Shell, any_instance, for_all};
use crate::grammars::{all_read_as, all_refused, board};
use crate::mangling::{FORMS, joined, written};
use queens_completion::construct::{RandomKind, random};
use queens_completion::{Instance, ReadOptions, Square, read_instances};

fn placements() -> impl Iterator<Item = Instance> {
    (0..24).filter_map(|seed| {
        random(RandomKind::Placement, 6 + seed as u32 % 4, 2 + seed % 3, seed).ok()
    })
}

fn pairs(squares: &[Square], base: u32, pattern: &str, between: &str) -> String {
    let pair = |square: &Square| {
        let [row, column] = [square.row, square.column].map(|at| (at + base - 1).to_string());
        pattern.replace('R', &row).replace('C', &column)
    };
    joined(squares.iter().map(pair), between)
}

fn read(text: &str, n: Option<u32>) -> Vec<Instance> {
    let mut options = ReadOptions::default();
    options.n = n;
    read_instances(text.as_bytes(), &options).flatten().collect()
}

/// A remark as a title, and as a comment in each place.
fn remarked(remark: &str, text: &str) -> Vec<String> {
    let comments = ["#", "%", "//", "$"].into_iter().flat_map(|mark| {
        [
            format!("{mark} {remark}\n{text}"),
            format!("{text}\n{mark} {remark}"),
            format!("{text} {mark} {remark}"),
        ]
    });
    comments.chain([format!("{remark}\n{text}"), format!("/* {remark} */ {text}")]).collect()
}

#[test]
fn a_stated_base_size_or_role_is_obeyed_or_refused() {
    for meant in placements() {
        let (n, queens) = (meant.n(), meant.queens());
        let blocked = Instance::new(n).unwrap().with_blocked(queens.to_vec()).unwrap();
        let larger = Instance::new(n + 3).unwrap().with_queens(queens.to_vec()).unwrap();
        let mut cases = Vec::new();
        for (pattern, between) in [("R C", "\n"), ("(R, C)", ", "), ("R,C", "\n")] {
            for remark in ["0-based", "zero-indexed", "rows and columns count from 0", "base 0"] {
                cases.push((
                    remark.to_owned(),
                    pairs(queens, 0, pattern, between),
                    Some(n),
                    &meant,
                ));
            }
            for remark in ["blocked squares", "forbidden cells", "the holes"] {
                cases.push((
                    remark.to_owned(),
                    pairs(queens, 1, pattern, between),
                    Some(n),
                    &blocked,
                ));
            }
        }
        for remark in ["n = N", "N x N board", "size N", "the N-queens problem"] {
            let remark = remark.replace('N', &larger.n().to_string());
            cases.push((remark, written(&meant, 20).0, None, &larger));
        }
        for (remark, text, n, meant) in cases {
            for text in remarked(&remark, &text) {
                assert!(read(&text, n).iter().all(|board| board == meant), "{text}");
            }
        }
    }
}

#[test]
fn a_comment_mark_hides_no_data() {
    for meant in placements() {
        for (form, mark) in
            (0..FORMS).flat_map(|form| ["#", "%", "$", "//"].map(|mark| (form, mark)))
        {
            let text = written(&meant, form).0;
            if text.starts_with(['[', '(', '{']) && !text.contains('\n') {
                let hidden = format!("n = {}\n{mark}{text}", meant.n());
                assert!(read(&hidden, None).iter().all(|board| *board == meant), "{hidden}");
            }
        }
    }
    Shell::new()
        .refuses("nqc solve -n 8 --base 0 --queens '#[(0, 0)]'", &["--queens", "comment or data"]);
}

#[test]
fn a_grid_whose_only_mark_may_be_a_queen_needs_a_symbol() {
    for queens in placements() {
        let blocked =
            Instance::new(queens.n()).unwrap().with_blocked(queens.queens().to_vec()).unwrap();
        for (form, mark) in [(6, "X"), (7, "X"), (7, "x")] {
            let text = written(&queens, form).0.replace('Q', mark);
            let flags = ["--queen-symbol", "--blocked-symbol"].map(|flag| format!("{flag} {mark}"));
            all_refused(&[("", &text, &[&flags[0], &flags[1]])]);
            all_read_as(&queens, &[(&flags[0], &text)]);
            all_read_as(&blocked, &[(&flags[1], &text)]);
        }
        // `export` writes this grid.
        assert_eq!(read(&written(&queens, 6).0.replace('Q', "x"), None), [blocked]);
    }
}

#[test]
fn bare_numbers_whose_queens_attack_need_a_format() {
    let diagonal = board(4, &[(1, 1), (2, 2), (3, 3), (4, 4)], &[]);
    let pairs = "n = 4\n1 1\n2 2\n3 3\n4 4";
    for (text, shape) in
        [("1 2 3 4", "vector"), (pairs, "coordinates"), ("1000\n0100\n0010\n0001", "grid")]
    {
        let flag = format!("--format {shape}");
        all_refused(&[("", text, &["attack each other", &flag])]);
        all_read_as(&diagonal, &[(&flag, text)]);
    }
    all_read_as(&diagonal, &[("", "queens = [1, 2, 3, 4]"), ("", "Q...\n.Q..\n..Q.\n...Q")]);
    let answer = Shell::new().expect(0, "nqc solve -n 4 --queens '[1, 2, 3, 4]'");
    assert!(answer.out.starts_with("not-completable"), "{answer:?}");
}

#[test]
fn many_exported_boards_read_back_with_no_flag() {
    let shell = Shell::new();
    for_all(40, proptest::collection::vec(any_instance(2..=9), 2..5), |boards| {
        shell.write(
            "all.jsonl",
            joined(boards.iter().map(|own| serde_json::to_string(own).unwrap()), "\n"),
        );
        for target in ["grid", "fen", "vector", "vector --output-base 0"] {
            let export = |flags| {
                format!(
                    "nqc export all.jsonl --lossy --to {target} {flags} | nqc export - --to json"
                )
            };
            let one = |board| shell.expect(0, &export(format!("--board {board}"))).out;
            let together = shell.run(&export(String::new()));
            let alone = joined((1..=boards.len()).map(one), "");
            assert_eq!(
                read(&together.out, None),
                read(&alone, None),
                "{target}: {boards:?}: {together:?}"
            );
        }
    });
    shell.refuses(r#"printf '{"n": 1}\n{"n": 1}' | nqc export - --to grid"#, &["1 x 1"]);
}

#[test]
fn a_refusal_names_the_real_cause() {
    all_read_as(&board(4, &[(1, 2), (2, 4), (3, 1), (4, 3)], &[]), &[("", "q = [2 4 ...\n 1 3];")]);
    all_refused(&[
        ("", "{\"n\": 4, \"excluded_diagonals\": [-1]}", &["j - i + n", "from 1 to 7"]),
        ("", "{\"n\": 4, \"excluded_anti_diagonals\": [8]}", &["i + j - 1", "from 1 to 7"]),
    ]);
    let zero =
        Shell::new().expect(2, r#"echo '{"n": 4, "excluded_diagonals": [0]}' | nqc solve -"#);
    assert!(!zero.err.contains("--base"), "{zero:?}");
}
