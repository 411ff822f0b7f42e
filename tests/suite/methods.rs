//! The portfolio from outside: who decided, what each method spent, and turning methods off.

use crate::common::{Shell, any_instance, for_all, options, oracle};
use proptest::sample::subsequence;
use queens_completion::construct::central;
use queens_completion::{Options, Verdict, solve, verify};
use serde_json::Value;

fn names() -> Vec<&'static str> {
    Options::methods().map(|(name, _)| name).collect()
}

#[test]
fn no_choice_of_methods_gives_a_wrong_verdict() {
    let mut decided = 0;
    for_all(300, (any_instance(1..=8), subsequence(names(), 0..8)), |(instance, turned_off)| {
        let recording = options(|options| options.record_proof = true);
        let chosen = turned_off.iter().fold(recording, |all, name| all.without(name).unwrap());
        let outcome = solve(&instance, &chosen);
        assert!(outcome.method.is_none_or(|method| !turned_off.contains(&method)));
        if let Some(evidence) = &outcome.evidence {
            assert_eq!(verify(&instance, evidence), Ok(outcome.verdict));
            assert_eq!(outcome.verdict == Verdict::Completable, oracle(&instance) > 0);
            decided += 1;
        }
    });
    assert!(decided > 280, "{decided}");
}

#[test]
fn any_one_method_can_be_spared() {
    for name in names() {
        let others = options(|_| {}).without(name).unwrap();
        assert_eq!(solve(&central(31, 7).unwrap(), &others).verdict, Verdict::NotCompletable);
        assert_eq!(solve(&central(61, 13).unwrap(), &others).verdict, Verdict::Completable);
    }
}

#[test]
fn json_names_the_method_and_its_accounts_add_up_to_the_stages() {
    let shell = Shell::new();
    shell.expect(0, "nqc construct central -n 61 -m 13 > a.json");
    let seconds = |accounts: &Value| -> f64 {
        accounts.as_object().unwrap().values().map(|own| own["seconds"].as_f64().unwrap()).sum()
    };
    for (arguments, method) in [
        ("solve -n 300", "local-search"),
        ("solve -n 300 --without local-search", "batch-dives"),
        ("solve -n 300 --without local-search --without batch-dives", "guided"),
        ("solve -n 8 --queens 'a1 b2'", "conflict"),
        ("solve -n 8 --search sat", "sat"),
        ("solve $REPO/instances/central-31-7.json", "closed-form"),
        ("cover $REPO/instances/central-31-7.json --without closed-form", "scaling"),
        ("first -n 8", "tiny"),
    ] {
        let line = shell.expect(0, &format!("nqc {arguments} --json")).json();
        assert_eq!(line["method"], method, "{arguments}");
        assert!(line["methods"].get(method).is_some(), "{line}");
        assert!((seconds(&line["methods"]) - seconds(&line["stages"])).abs() < 1e-9, "{line}");
    }
    shell.refuses("nqc solve a.json --without luck", &["luck", "local-search"]);
}

#[test]
fn the_log_has_each_turn_and_ends_with_a_table() {
    let shell = Shell::new();
    shell.expect(0, "nqc construct central -n 61 -m 13 > a.json; cp a.json b.json");
    let ran = shell.expect(0, "nqc solve a.json --json --verbose --quiet --threads 1");
    let (log, table) = ran.err.split_once("completable, decided by guided\nmethod ").unwrap();
    for (method, spent) in ran.json()["methods"].as_object().unwrap() {
        let is_end_of_turn =
            |line: &&str| line.contains(&format!("] {method}: ")) && line.ends_with("s)");
        assert_eq!(log.lines().filter(is_end_of_turn).count(), spent["turns"], "{method}: {log}");
        assert!(table.lines().any(|row| row.starts_with(&format!("{method} "))), "{table}");
    }
    let batch = shell.expect(0, "nqc solve a.json b.json --verbose").err;
    assert!(batch.lines().all(|line| line.starts_with("a.json: ") || line.starts_with("b.json: ")));
    assert_eq!(shell.expect(0, "nqc solve a.json --json").err, "");
}
