//! Boards as spreadsheets, notebooks and other programs print them. The reader gives the same board or
//! refuses, and the advice in a refusal leads somewhere.

use crate::common::{Shell, for_all};
use crate::grammars::{all_read_as, all_refused, board};
use crate::mangling::{FORMS, joined, written};
use proptest::collection::vec;
use proptest::prelude::any;
use proptest::sample::{Index, select};
use queens_completion::construct::{RandomKind, random};
use queens_completion::{Base, Format, Instance, ReadOptions, read_instances};
use std::collections::BTreeMap;

const SHEETS: usize = 7;
const DECORATIONS: usize = 14;

/// Full, nearly full, and with so few queens that little shows what a text is.
fn placements() -> impl Iterator<Item = Instance> {
    (0..40).filter_map(|seed| {
        let n = 5 + seed % 8;
        let queens = [n, n - 1, 1, 2, 3][seed as usize % 5];
        random(RandomKind::Placement, n as u32, queens, seed).ok()
    })
}

/// The forms of `mangling`, and then those in which an empty square or row is a blank cell.
fn printed(board: &Instance, form: usize) -> (String, bool) {
    let n = board.n();
    let column =
        |row| board.queens().iter().find(|queen| queen.row == row).map(|queen| queen.column);
    let sheet = |mark, between| {
        let cell = |row, at| if column(row) == Some(at) { mark } else { "" };
        joined((1..=n).map(|row| joined((1..=n).map(|at| cell(row, at)), between)), "\n")
    };
    let vector = |gap: &str, between| {
        joined((1..=n).map(|row| column(row).map_or(gap.into(), |at| at.to_string())), between)
    };
    let Some(own) = form.checked_sub(FORMS) else {
        let (text, _, needs_n) = written(board, form);
        return (text, needs_n);
    };
    let text = match own {
        0 => sheet("1", ","),
        1 => sheet("1", ";"),
        2 => sheet("1", "\t"),
        3 => sheet("Q", ","),
        4 => vector("", ","),
        5 => vector("_", "\n"),
        _ => format!("[1] {}", vector("NA", "  ")),
    };
    (text, false)
}

fn decorated(text: &str, decoration: usize) -> String {
    let each = |before: &str, after: &str| {
        joined(text.lines().map(|line| format!("{before}{line}{after}")), "\n")
    };
    match decoration {
        0 => text.into(),
        1 => each("## ", ""),
        2 => each("#> ", ""),
        3 => each("> ", ""),
        4 => each("  ", " \r"),
        5 => format!("```text\n{text}\n```"),
        6 => format!("My board\n{text}\n\nThanks for your help"),
        7 => format!("Out[3]: {text}"),
        8 => format!("{text}\n,,,,\n"),
        9 => format!("\u{feff}{text}\n\n"),
        10 => format!("ans =\n\n{text}"),
        11 => each("\"", "\""),
        12 => text.replace('\n', "\n\n"),
        _ => joined((1..).zip(text.lines()).map(|(at, line)| format!("[{at},] {line}")), "\n"),
    }
}

fn first_read(text: &str, options: &ReadOptions) -> Result<Instance, String> {
    read_instances(text.as_bytes(), options).next().unwrap().map_err(|error| error.to_string())
}

/// Each setting that a message names with a value, applied to these options.
fn advised(message: &str, options: &ReadOptions) -> Vec<ReadOptions> {
    let words: Vec<_> = message.split([' ', ';', ',', ')']).collect();
    let mut all: Vec<ReadOptions> = Vec::new();
    for (at, pair) in words.windows(2).enumerate() {
        let is_second = at > 1 && words[at - 2] == "--format" && pair[0] == "-n";
        let mut next = if is_second { all.pop().unwrap() } else { options.clone() };
        match (pair[0], pair[1], pair[1].parse()) {
            ("-n", _, Ok(n)) => next.n = Some(n),
            ("--base", _, Ok(base)) => next.base = Some([Base::Zero, Base::One][base as usize]),
            ("--empty-symbol", "0", _) => next.empty_symbols = vec!["0".into()],
            ("--format", name, _) => {
                next.format = <Format as clap::ValueEnum>::from_str(name, true).ok()
            }
            _ => continue,
        }
        all.push(next);
    }
    all
}

fn goes_in_a_circle(text: &str, options: &ReadOptions, tried: &mut Vec<String>) -> bool {
    if tried.contains(&format!("{options:?}")) {
        return true;
    }
    let Err(message) = first_read(text, options) else { return false };
    tried.push(format!("{options:?}"));
    let found = advised(&message, options).iter().any(|next| goes_in_a_circle(text, next, tried));
    tried.pop();
    found
}

fn sized(n: Option<u32>) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.n = n;
    options
}

/// Another board that the text gives, or that all the advice in its refusal leads to.
fn misreading(text: &str, options: &ReadOptions, board: &Instance) -> Option<String> {
    let read: Vec<_> = read_instances(text.as_bytes(), options).collect();
    if let Some(other) = read.iter().flatten().find(|&other| other != board) {
        return Some(serde_json::to_string(other).unwrap());
    }
    let message = read[0].as_ref().err()?.to_string();
    let ways = advised(&message, options);
    let reached: Vec<_> = ways.iter().flat_map(|next| first_read(text, next)).collect();
    (!reached.is_empty() && !reached.contains(board)).then_some(message)
}

#[test]
fn a_decorated_board_is_that_board_or_refused() {
    let mut wrong = BTreeMap::new();
    for (board, form) in
        placements().flat_map(|board| (0..FORMS + SHEETS).map(move |form| (board.clone(), form)))
    {
        let (plain, needs_n) = printed(&board, form);
        // One blank last cell is also the honest text of a shorter vector with a trailing comma.
        let needs_n =
            needs_n || plain.ends_with(',') && !plain.contains(",,") && !plain.starts_with(',');
        for (decoration, gives_n) in (0..DECORATIONS).flat_map(|one| [(one, needs_n), (one, true)])
        {
            let (text, n) = (decorated(&plain, decoration), gives_n.then_some(board.n()));
            if let Some(gave) = misreading(&text, &sized(n), &board) {
                wrong.entry((form, decoration)).or_insert(format!("{text:?} with {n:?}: {gave}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", joined(wrong.values(), "\n"));
}

#[test]
fn advice_never_goes_round_in_a_circle() {
    let slip = (any::<Index>(), select(&["0", "9", "", " ", "\n", "5 ", "_"][..]));
    let (boards, mut circles) = (select(Vec::from_iter(placements())), BTreeMap::new());
    let cases = (boards, 0..FORMS + SHEETS, vec(slip, 1..4), proptest::option::of(5..=12u32));
    for_all(8000, cases, |(board, form, slips, n)| {
        let mut text = printed(&board, form).0;
        for (choice, slip) in slips {
            let digits: Vec<_> =
                text.match_indices(char::is_numeric).map(|(at, _)| at).chain([0]).collect();
            let at = *choice.get(&digits);
            text.replace_range(at..text.len().min(at + 1), slip);
        }
        if goes_in_a_circle(&text, &sized(n), &mut Vec::new()) {
            circles
                .insert(form, format!("{text:?} with {n:?}: {:?}", first_read(&text, &sized(n))));
        }
    });
    assert!(circles.is_empty(), "{}", joined(circles.values(), "\n"));
}

#[test]
fn a_guessed_vector_is_strict_and_a_chosen_one_is_not() {
    all_refused(&[
        ("", "2 _ 5; _ _", &["separator"]),
        ("", "2 _\t5 _ _", &["separator"]),
        ("", "2 _ 5\"_ _", &["quotation mark"]),
        ("", "3 1 _ # _", &["mark"]),
        ("", "2\n\n1\n3", &["write a gap"]),
        ("", "2,,5,1,,", &["-n 6", "-n 5"]),
        ("", ",,,,\n,1,,_,\n,,,,", &["line"]),
        ("-n 5", ",,,,\n,1,,,\n,,,,", &["not square"]),
        ("", "q = array1d(0..4, [1, _, 4, _, _]);", &["--base 0", "--base 1"]),
        ("", "letting q = [1, 3, 2, 4, 4; int(0..4)]", &["--base 0"]),
        ("-n 5", "b5 e3\nb5 d3", &["attack each other"]),
    ]);
    all_read_as(
        &board(5, &[(1, 2), (3, 5)], &[]),
        &[
            ("--format vector", "2 _ 5; _ _"),
            ("--format vector", "2 _ 5 _ _ # 1"),
            ("", "2\n\n_\n\n5\n\n_\n\n_"),
            ("", "2,_,5,_,_\n,,,,"),
            ("", "## [1]  2 NA  5 NA NA"),
            ("", "q = array1d(0..4, [2, _, 5, _, _]);"),
            ("--base 0", "q = array1d(0..4, [1, _, 4, _, _]);"),
        ],
    );
}

#[test]
fn a_symbol_that_points_to_a_grid_is_an_error_and_an_idle_one_a_warning() {
    all_refused(&[
        ("--queen-symbol 2", "2 4 1 3", &["--queen-symbol is for a grid"]),
        ("--blocked-symbol 1 -n 4", "1 2\n3 1", &["--blocked-symbol is for a grid"]),
        ("-n 5", r#"{"format":1,"instance":{"n":4}}"#, &["-n says 5"]),
    ]);
    let mut options = ReadOptions::default();
    options.queen_symbols = vec!["K".into()];
    let mut boards = read_instances(&b"board(4)."[..], &options);
    assert_eq!(boards.next(), Some(Ok(board(4, &[], &[]))));
    assert_eq!(boards.warnings(), ["--queen-symbol is not used, because this was read as asp"]);
}

#[test]
fn the_output_of_another_program_gets_one_short_message() {
    for text in [
        "s SATISFIABLE\nv -1 2 -3 -4 0",
        "p cnf 16 2\n1 2 3 4 0\n-1 -2 0",
        "# Objective value = 4\nx_1_2 1\nx_2_4 1",
        "sat\n((define-fun q1 () Int 2)\n (define-fun q2 () Int 4))",
        "Q1 = 2\nQ2 = 4\nQ3 = 1\nQ4 = 3",
        "<board size='4'><queen row='1' col='2'/></board>",
        "{\"status\": \"OK\"}\n{\"values\": [2, 4, 1, 3]}",
        "[{\"x\": 1, \"y\": 2}, {\"x\": 2, \"y\": 4}]",
        "{1: 2, 2: 4}",
        "1 2 1.0\n2 4 1.0\n3 1 1.0\n4 3 1.0",
        "queens:\n  - {r: 1, c: 2}",
    ] {
        let read: Vec<_> = read_instances(text.as_bytes(), &sized(None)).collect();
        let [Err(error)] = &read[..] else { panic!("{text}: {read:?}") };
        let message = error.to_string();
        let is_clear =
            message.contains("not a format that nqc reads") && message.contains("\"queens\": [[");
        assert!(is_clear && message.len() < 300, "{text}: {message}");
    }
}

/// Spaces stand in for the 18,000,000 squares of a board that `construct` can write.
#[test]
fn our_own_json_may_be_larger_than_other_text() {
    let text =
        r#"printf '{"n":4,"queens":[[1,2]]'; head -c 270000000 /dev/zero | tr '\0' ' '; echo }"#;
    Shell::new().expect(0, &format!("({text}) | nqc solve - | grep '^completable'"));
}
