//! `nqc verify` accepts what `solve` writes, and rejects it once damaged.

use crate::common::{self, Shell};
use queens_completion::{Evidence, Options, Stage, solve, verify};
use serde_json::{Value, json};

const COVER: &str = "nqc construct central -n 31 -m 7 | nqc solve -";
const COMPLETION: &str = "nqc solve -n 8 --queens 'b4 d5'";
const CONFLICT: &str = "nqc solve -n 8 --queens '1,1 5,5'";
const CASE_TREE: &str = "nqc solve -n 13 --queens '1,1 2,13 7,6' --search cp --no-cover";
/// Copies a stored file to the place after `--evidence`.
const STORED: &str = "stored() { cp $REPO/tests/stored/format-1/$1.evidence.json $3; }; stored";
const SAT: &str = "nqc solve -n 13 --queens '1,1 2,13 7,6' --search sat --no-cover";

/// Each damage must turn accepted evidence into rejected evidence.
#[track_caller]
fn rejects(solve: &str, damages: &[&dyn Fn(&mut Value)]) {
    let shell = Shell::new();
    shell.expect(0, &format!("{solve} --evidence good.json && nqc verify good.json"));
    for (number, damage) in damages.iter().enumerate() {
        let mut file: Value = serde_json::from_str(&shell.read("good.json")).unwrap();
        damage(&mut file);
        shell.write("bad.json", file.to_string());
        let ran = shell.run("nqc verify bad.json");
        assert!(ran.code == 1 && ran.out.contains("rejected"), "damage {number}: {ran:?}");
    }
}

fn drop_a_queen(file: &mut Value) {
    file["instance"]["queens"].as_array_mut().unwrap().pop();
}

fn edit(text: &mut Value, change: impl Fn(&str) -> String) {
    *text = json!(change(text.as_str().unwrap()));
}

#[test]
fn damaged_covers() {
    rejects(
        COVER,
        &[
            &|file| {
                file["cover"]["rows"][0] = json!(file["cover"]["rows"][0].as_u64().unwrap() - 1)
            },
            &|file| file["cover"]["rows"][0] = json!(-1),
            &|file| file["cover"]["rows"][0] = json!(0.5),
            &|file| file["cover"]["rows"] = json!(vec![1u64 << 63; 31]),
            // Modulo 2^64 these two add nothing to the total.
            &|file| {
                (file["cover"]["rows"][14], file["cover"]["rows"][15]) = (json!(u64::MAX), json!(1))
            },
            &|file| file["cover"]["denominator"] = json!(0),
            &|file| file["cover"]["denominator"] = json!(u64::MAX),
            &|file| file["cover"]["diagonals"] = json!([1, 2]),
            &|file| file["verdict"] = json!("completable"),
            &|file| file["cover"] = Value::Null,
            &|file| file["instance"]["n"] = json!(32),
            &drop_a_queen,
        ],
    );
}

#[test]
fn a_cover_that_only_ties_proves_nothing() {
    let (ones, zeros) = (vec![1; 4], vec![0; 7]);
    let cover = json!({"denominator": 1, "rows": ones, "columns": zeros[..4], "diagonals": zeros, "anti_diagonals": zeros});
    rejects(COVER, &[&|file| (file["instance"], file["cover"]) = (json!({"n": 4}), cover.clone())]);
}

#[test]
fn damaged_completions_and_conflicts() {
    rejects(
        COMPLETION,
        &[
            &|file| file["completion"].as_array_mut().unwrap().swap(0, 1),
            &|file| file["completion"][0] = json!(0),
            &|file| file["completion"][0] = json!(u32::MAX),
            &|file| file["completion"] = json!([1, 5, 8, 6, 3, 7, 2, 4]),
            &|file| file["completion"] = json!([]),
            &|file| file["instance"]["blocked"] = json!([[1, file["completion"][0]]]),
            &|file| file["instance"]["excluded_diagonals"] = json!([8]),
            &|file| file["verdict"] = json!("not-completable"),
        ],
    );
    rejects(
        CONFLICT,
        &[
            &|file| file["conflict"] = json!([[1, 1], [1, 1]]),
            &|file| file["conflict"] = json!([[1, 1]]),
            &|file| file["conflict"] = json!([]),
            &|file| {
                (file["conflict"][1], file["instance"]["queens"][1]) =
                    (json!([5, 6]), json!([5, 6]))
            },
            &drop_a_queen,
        ],
    );
}

#[test]
fn damaged_case_trees() {
    let without_first_case = |steps: &str| {
        let mut depth = 0;
        let after_first = steps.split(' ').skip_while(|step| {
            depth += if step.contains(',') { 1 } else { -1 };
            depth > 0
        });
        let rest: Vec<_> = after_first.skip(1).collect();
        rest.join(" ")
    };
    rejects(
        &format!("{STORED} case-tree"),
        &[
            &|file| edit(&mut file["case_tree"]["steps"], without_first_case),
            &|file| edit(&mut file["case_tree"]["steps"], |steps| steps[..steps.len() / 2].into()),
            &|file| edit(&mut file["case_tree"]["steps"], |steps| format!("{steps} .")),
            &|file| edit(&mut file["case_tree"]["steps"], |steps| steps.replacen('.', "c", 1)),
            &|file| {
                edit(&mut file["case_tree"]["steps"], |steps| {
                    format!("{} ", steps.split(' ').next().unwrap()).repeat(1_000_000)
                })
            },
            &|file| file["case_tree"]["steps"] = json!("."),
            &|file| file["case_tree"]["steps"] = json!("0,99 . ."),
            &|file| {
                file["case_tree"] =
                    json!({"steps": "c", "covers": [{"denominator": 0, "weights": []}]})
            },
            &|file| {
                file["case_tree"] =
                    json!({"steps": "c", "covers": [{"denominator": 1, "weights": [[2, 1]]}]})
            },
            &drop_a_queen,
        ],
    );
}

#[test]
fn an_exhaustive_leaf_holds_exactly_if_nothing_completes_it() {
    let leaf = json!({"steps": "x", "covers": []});
    rejects(
        CASE_TREE,
        &[&drop_a_queen, &|file| {
            (file["instance"], file["case_tree"]) = (json!({"n": 16}), leaf.clone())
        }],
    );
    let leaf = Evidence::CaseTree(serde_json::from_value(leaf).unwrap());
    let mut refuted = 0;
    common::for_all(3000, common::any_instance(1..=12), |instance| {
        let is_conflict = solve(&instance, &Options::default()).decided_by == Some(Stage::Conflict);
        if !is_conflict {
            let is_refuted = common::first_by_brute_force(&instance).is_none();
            assert_eq!(verify(&instance, &leaf).is_ok(), is_refuted);
            refuted += u32::from(is_refuted);
        }
    });
    assert!((500..2500).contains(&refuted), "{refuted}");
}

#[test]
fn a_long_tree_is_read_piece_by_piece() {
    let shell = Shell::new();
    // Each of these cases is refuted, and leaves the board as it was.
    let idle = json!(vec!["-0 . ".repeat(200_000); 6]).to_string();
    let file = |end: &str| {
        let steps = idle.replace(']', &format!(",\"{end}\"]"));
        format!(
            r#"{{"format":2,"instance":{{"n":4,"queens":[[2,2]]}},"verdict":"not-completable","case_tree":{{"steps":{steps},"covers":[]}}}}"#
        )
    };
    shell.write("good.json", file("x"));
    shell.write("bad.json", file("y"));
    shell.expect(0, "nqc verify good.json && TMPDIR=/no/such/folder nqc verify good.json");
    assert!(shell.expect(1, "nqc verify bad.json").out.contains("step 2400001"));
    shell.refuses("truncate -s -9 good.json; nqc verify good.json", &["EOF"]);
}

#[test]
fn damaged_covers_in_a_case_tree() {
    rejects(
        &format!("{STORED} case-tree-covers"),
        &[
            &|file| file["case_tree"]["covers"][0]["weights"] = json!([]),
            &|file| file["case_tree"]["covers"][0]["denominator"] = json!(1),
            &|file| file["case_tree"]["covers"] = json!([]),
        ],
    );
}

#[test]
fn damaged_sat_proofs() {
    rejects(
        SAT,
        &[
            &|file| {
                edit(&mut file["sat_proof"]["drat"], |drat| {
                    drat.lines().take(5).map(|line| format!("{line}\n")).collect()
                })
            },
            &|file| {
                edit(&mut file["sat_proof"]["drat"], |drat| {
                    drat.lines()
                        .skip(drat.lines().count() / 2)
                        .map(|line| format!("{line}\n"))
                        .collect()
                })
            },
            &|file| file["sat_proof"]["drat"] = json!("0\n"),
            &|file| file["sat_proof"]["drat"] = json!("1 0\n-1 0\n0\n"),
            &|file| file["sat_proof"]["drat"] = json!("-2147483648 0\n0\n"),
            &|file| file["sat_proof"]["encoding"] = json!("other"),
            &drop_a_queen,
        ],
    );
}

#[test]
fn damaged_thresholds() {
    let pool = |file: &mut Value| {
        std::mem::take(file["threshold"]["pool"]["completions"].as_array_mut().unwrap())
    };
    for n in [8, 11, 15, 19] {
        rejects(
            &format!("nqc threshold {n}"),
            &[
                &|file| {
                    let completions = pool(file);
                    file["threshold"]["pool"]["completions"] =
                        json!(completions[..completions.len() / 3]);
                },
                &|file| {
                    file["threshold"]["pool"]["completions"][0][0] =
                        file["threshold"]["pool"]["completions"][0][1].clone()
                },
                &|file| {
                    file["threshold"]["lower"] =
                        json!(file["threshold"]["lower"].as_u64().unwrap() + 1)
                },
                &|file| {
                    (file["threshold"]["lower"], file["threshold"]["upper"]) = (json!(0), json!(0))
                },
                &|file| {
                    (file["threshold"]["lower"], file["threshold"]["upper"]) =
                        (json!(n - 1), json!(n - 1))
                },
                &|file| file["instance"]["blocked"] = json!([[1, 1]]),
                &|file| file["Threshold"] = json!({"lower": 99, "upper": 99}),
                &|file| {
                    let mut completions = pool(file);
                    let moved = completions[1].as_array_mut().unwrap().remove(0);
                    completions[0].as_array_mut().unwrap().push(moved);
                    file["threshold"]["pool"]["completions"] = json!(completions);
                },
                &drop_a_queen,
            ],
        );
    }
}

#[test]
fn files_that_are_not_evidence_are_bad_input() {
    let shell = Shell::new();
    shell.refuses("echo '{\"n\": 8}' | nqc verify -", &["not an evidence file"]);
    shell.refuses("echo '{\"format\": 3, \"instance\": 0}' | nqc verify -", &["format 3"]);
    shell.refuses(
        "echo '{\"format\": 1, \"instance\": {\"n\": 1000000000000}}' | nqc verify -",
        &["limit"],
    );
    shell.refuses(
        &format!("{COVER} --evidence a.json && head -c 200 a.json | nqc verify -"),
        &["line 1"],
    );
}

/// The outside checker is the crate `rate`, which `make test-checkers` installs.
#[test]
#[ignore = "needs rate on the path"]
fn an_outside_checker_accepts_the_drat_proof() {
    let shell = Shell::new();
    shell.expect(0, "nqc construct random --kind diagonals -n 16 -m 18 --seed 2 > a.json && nqc export a.json > a.cnf");
    assert!(
        shell
            .expect(0, "nqc solve a.json --search sat --no-cover --evidence proof.json")
            .out
            .starts_with("not-completable")
    );
    assert!(
        shell
            .expect(0, "nqc export proof.json -o a.drat && rate a.cnf a.drat")
            .out
            .contains("s VERIFIED")
    );
    assert!(
        shell
            .run("tail -n 3 a.drat > cut.drat && rate a.cnf cut.drat")
            .out
            .contains("s NOT VERIFIED")
    );
}

/// A tree for the 4 x 4 board whose first row has only its corners.
fn verify_steps(steps: &str) -> common::Ran {
    let instance = json!({"n": 4, "blocked": [[1, 2], [1, 3]]});
    let file = json!({"format": 2, "instance": instance, "verdict": "not-completable", "case_tree": {"steps": steps, "covers": []}});
    let shell = Shell::new();
    shell.write("tree.json", file.to_string());
    shell.run("nqc verify tree.json")
}

#[test]
fn lines_and_sums_make_cases_like_squares() {
    // Line 14 is the square (1, 4). A queen there or at (1, 1) needs one more case.
    for steps in [
        "+14 2,1 . . 2,3 . .",
        "-14 2,3 . . 2,1 . .",
        "s14:1 >=1 p/1 2,1 . . p/-1 2,3 . .",
        "s14:-2 <=-1 p/-1 2,1 . . >=1 . p/1 2,3 . .",
    ] {
        assert_eq!(verify_steps(steps).code, 0, "{steps}");
    }
    for (steps, reason) in [
        ("+14 2,1 . . .", "a case is missing"),
        ("+0 . .", "a case is missing"),
        ("+99 . .", "line 99 has no free square"),
        ("<=0 . .", "no sum is in force"),
        ("+14 s14:1 2,1 . . >=2 . 2,3 . .", "no sum is in force"),
        ("s14:1 >=1 p/-1 2,1 . . p/-1 2,3 . .", "a case is missing"),
        ("s14:1 >=1 p/1 2,1 . . p/1 2,3 . .", "a case is missing"),
        ("s14:1 >=1 p 2,1 . .", "0 multipliers for 1 sums"),
        ("p0:-2147483648,4:2147483647 .", "a case is missing"),
        ("s14:1 y", "not a word"),
    ] {
        let ran = verify_steps(steps);
        assert!(ran.code == 1 && ran.out.contains(reason), "{steps}: {ran:?}");
    }
}

#[test]
fn no_text_of_a_file_or_its_name_forges_a_line() {
    let shell = Shell::new();
    shell.expect(0, &format!("{COMPLETION} --evidence good.json"));
    let forged = "x\ngood.json: verified: \u{1b}[2K\r\u{2028}";
    let places: [&dyn Fn(&mut Value); 5] = [
        &|file| file["verdict"] = json!(forged),
        &|file| file["decided_by"] = json!(forged),
        &|file| file[forged] = json!(1),
        &|file| file["instance"][forged] = json!(1),
        &|file| file["format"] = json!(forged),
    ];
    for place in places {
        let mut file: Value = serde_json::from_str(&shell.read("good.json")).unwrap();
        place(&mut file);
        shell.write(&format!("{forged}.bad"), file.to_string());
        for command in ["verify", "export", "threshold 8 --merge"] {
            let ran = shell.run(&format!("nqc {command} *.bad"));
            let printed = ran.out + &ran.err;
            assert_ne!(ran.code, 0);
            assert!(!printed.trim_end().contains(['\n', '\r', '\u{1b}', '\u{2028}']), "{printed}");
        }
    }
}

#[test]
fn the_trivial_upper_bound_names_no_witness() {
    let ran =
        Shell::new().expect(0, "nqc threshold 1 --evidence qc.json >&2 && nqc verify qc.json");
    assert!(ran.out.ends_with("and qc(1) < 1 by definition\n"), "{ran:?}");
}
