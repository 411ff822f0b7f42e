//! The cover methods against reference values and each other.

use crate::common::{self, options};
use queens_completion::construct::central;
use queens_completion::{CoverMethod, Instance, Outcome, Verdict, certify, verify};

fn by(method: CoverMethod, instance: &Instance) -> Outcome {
    let outcome = certify(instance, &options(|options| options.cover_method = method));
    assert!(!outcome.reason.contains("internal error"), "{}", outcome.reason);
    outcome
}

/// n, m and the least cover of the central construction.
const LEAST_COVERS: [(u32, u32, f64); 8] = [
    (31, 7, 23.5),
    (51, 13, 35.307692),
    (101, 19, 82.0),
    (101, 25, 71.740741),
    (151, 37, 108.166667),
    (201, 43, 158.0),
    (201, 49, 144.571429),
    (301, 67, 231.269663),
];

#[test]
fn every_method_refutes_the_central_construction_where_the_least_cover_does() {
    for (n, m, least) in LEAST_COVERS {
        let expected =
            if least < f64::from(n - m) { Verdict::NotCompletable } else { Verdict::Unknown };
        for method in [CoverMethod::Auto, CoverMethod::Scaling, CoverMethod::ClosedForm] {
            assert_eq!(
                by(method, &central(n, m).unwrap()).verdict,
                expected,
                "{method:?} at ({n}, {m})"
            );
        }
    }
}

#[test]
fn the_closed_form_has_the_papers_totals() {
    for (n, m, expected) in [(31, 7, 23.561333), (1001, 217, 782.73728), (10_001, 2161, 7836.84224)]
    {
        let instance = central(n, m).unwrap();
        let fixed = certify(
            &instance,
            &options(|options| {
                (options.cover_method, options.alpha) = (CoverMethod::ClosedForm, Some(3.29))
            }),
        );
        assert!((fixed.cover().unwrap().total() - expected).abs() < 1e-6, "n = {n}");
        assert!(by(CoverMethod::ClosedForm, &instance).cover().unwrap().total() <= expected + 1e-6);
    }
}

#[test]
fn large_boards_are_refuted_and_damage_is_found() {
    let off_centre = central(2001, 457)
        .unwrap()
        .queens()
        .iter()
        .map(|queen| (queen.row + 20, queen.column - 9))
        .collect::<Vec<_>>();
    let cases = [
        (CoverMethod::ClosedForm, central(1_000_001, 216_001).unwrap()),
        (CoverMethod::ClosedForm, central(100_000, 21_601).unwrap()),
        (CoverMethod::Scaling, central(10_001, 2203).unwrap()),
        (CoverMethod::Scaling, Instance::new(2001).unwrap().with_queens(off_centre).unwrap()),
    ];
    for (method, instance) in cases {
        let mut cover = by(method, &instance).cover().unwrap().clone();
        assert_eq!(
            verify(&instance, &queens_completion::Evidence::Cover(cover.clone())),
            Ok(Verdict::NotCompletable)
        );
        cover.rows[40] -= 1;
        assert!(
            verify(&instance, &queens_completion::Evidence::Cover(cover)).is_err(),
            "n = {}",
            instance.n()
        );
    }
}

#[cfg(feature = "highs")]
#[test]
fn highs_finds_the_least_cover() {
    for (n, m, least) in LEAST_COVERS {
        let total = by(CoverMethod::Highs, &central(n, m).unwrap()).cover().unwrap().total();
        assert!((total - least).abs() < 1e-5, "({n}, {m}): {total}");
    }
}

#[cfg(feature = "highs")]
#[test]
fn scaling_refutes_what_highs_does_with_a_margin_and_nothing_else() {
    let (mut clear, mut hopeless) = (0, 0);
    common::for_all(1200, common::any_instance(4..=28), |instance| {
        let exact = by(CoverMethod::Highs, &instance);
        let Some(cover) = exact.cover() else { return };
        let margin = (instance.n() as usize - instance.queens().len()) as f64 - cover.total();
        let scaled = by(CoverMethod::Scaling, &instance).verdict;
        if margin > 0.01 {
            clear += 1;
            assert_eq!(scaled, Verdict::NotCompletable, "margin {margin}");
        } else if exact.verdict == Verdict::Unknown {
            hopeless += 1;
            assert_eq!(scaled, Verdict::Unknown);
        }
    });
    assert!(clear > 100 && hopeless > 100, "{clear} and {hopeless}");
}

#[cfg(feature = "highs")]
#[test]
fn the_fractional_completion_is_one() {
    let ran = common::Shell::new()
        .expect(3, "nqc construct central -n 61 -m 13 | nqc cover - --method highs --json");
    let shares: Vec<(usize, usize, f64)> =
        serde_json::from_value(ran.json()["fractional_completion"].clone()).unwrap();
    let given = central(61, 13)
        .unwrap()
        .queens()
        .iter()
        .map(|queen| (queen.row as usize, queen.column as usize, 1.0))
        .collect::<Vec<_>>();
    let mut loads = [[0.0; 123]; 4];
    for &(i, j, share) in shares.iter().chain(&given) {
        loads
            .iter_mut()
            .zip([i, j, j + 61 - i, i + j])
            .for_each(|(family, line)| family[line] += share);
    }
    assert!(loads.as_flattened().iter().all(|&load| load < 1.0 + 1e-5));
    assert!((loads[0].iter().sum::<f64>() - 61.0).abs() < 1e-4);
}

/// Plain scaling needs thousands of rounds for these margins of less than one queen.
#[test]
fn a_thin_margin_on_a_large_board_takes_few_rounds() {
    let shell = common::Shell::new();
    for n in [3000, 7001] {
        let script = format!("nqc construct best -n {n} | nqc cover - --method scaling --json");
        let result = shell.expect(0, &script).json();
        assert_eq!(result["verdict"], "not-completable");
        assert!(result["stages"]["cover"]["rounds"].as_u64().unwrap() < 100, "n = {n}");
    }
}

#[test]
#[ignore = "needs glpsol on the path"]
fn glpk_solves_the_exported_lp() {
    let shell = common::Shell::new();
    for (instance, total) in
        [("$REPO/instances/central-31-7.json", "23.5"), ("-n 2 --queens 1,1", "0")]
    {
        shell.expect(
            0,
            &format!("nqc export {instance} -o cover.lp && glpsol --lp cover.lp -o report"),
        );
        assert!(shell.read("report").contains(&format!("total = {total} (MIN")), "{instance}");
    }
}
