//! The hard prefixes in `../shared/hard/prefixes.tsv`.

use crate::common;
use queens_completion::{Instance, solve, verify};

#[test]
#[ignore = "needs the hard prefixes"]
fn shared_prefixes_are_all_proven_and_agree_with_scip() {
    let path = common::repository().join("../shared/hard/prefixes.tsv");
    let table = std::fs::read_to_string(path).expect("the hard prefixes are missing");
    for row in table.lines().skip(1) {
        let [_, n, known, prefix] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("bad row {row}")
        };
        let columns = prefix.split(' ').map(|column| column.parse::<u32>().unwrap());
        let instance =
            Instance::new(n.parse().unwrap()).unwrap().with_queens((1..).zip(columns)).unwrap();
        let outcome = solve(&instance, &common::options(|options| options.record_proof = true));
        assert_eq!(verify(&instance, &outcome.evidence.unwrap()), Ok(outcome.verdict), "{row}");
        assert!(known == "unknown" || known == outcome.verdict.to_string(), "{row}");
    }
    assert!(table.lines().count() > 80);
}
