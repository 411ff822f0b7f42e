//! `nqc bench`.

use crate::common::Shell;

#[test]
fn bench_reports_each_method_and_keeps_names_as_text() {
    let shell = Shell::new();
    shell.expect(0, "cp $REPO/instances/nauck.json '=1+1,<script>.json'; mkdir more; cp $REPO/instances/central-31-7.json more; echo '?!' > more/bad");
    let ran =
        shell.expect(2, "nqc bench =* more --time-limit 0.3 --json -o rows.csv --html report.html");
    let verdicts: Vec<_> = ran
        .lines()
        .iter()
        .map(|row| {
            format!("{} {}", row["method"].as_str().unwrap(), row["verdict"].as_str().unwrap())
        })
        .collect();
    assert_eq!(
        verdicts[..6],
        [
            "cover unknown",
            "sat completable",
            "cp completable",
            "auto completable",
            "cover not-completable",
            "sat unknown"
        ]
    );
    assert!(shell.read("rows.csv").contains("\n\"'=1+1,<script>.json\",8,2,cover,unknown,,"));
    let page = shell.read("report.html");
    assert!(
        page.contains("&lt;script&gt;")
            && !page.contains("<script")
            && !page.contains("src=")
            && page.contains("Cactus plot")
    );
}

#[test]
fn an_interrupted_bench_keeps_its_finished_rows() {
    let shell = Shell::new();
    shell.expect(3, "timeout --preserve-status -k 60 -s INT 3 nqc bench --family central -n 31 -m 1..7 --time-limit 1000 -o rows.json --html report.html");
    let rows: Vec<serde_json::Value> = serde_json::from_str(&shell.read("rows.json")).unwrap();
    assert!(
        rows.len() == 4 && rows.iter().all(|row| row["instance"] == "central-n31-m1"),
        "{rows:?}"
    );
    assert!(shell.read("report.html").contains("central-n31-m1"));
}
