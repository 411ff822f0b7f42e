//! Criterion benchmarks for each stage, on one thread.

use criterion::{Criterion, criterion_group, criterion_main};
use queens_completion::construct::{RandomKind, central, random};
use queens_completion::{
    CoverMethod, Options, Search, Verdict, certify, count, read_instance, solve, verify,
};

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options { threads: 1, ..Options::default() };
    change(&mut options);
    options
}

fn reading(criterion: &mut Criterion) {
    let text =
        serde_json::to_string(&random(RandomKind::Placement, 10_000, 9000, 0).unwrap()).unwrap();
    criterion.bench_function("read/9000 queens", |bencher| {
        bencher.iter(|| read_instance(&text).unwrap())
    });
}

fn covers(criterion: &mut Criterion) {
    let methods = [CoverMethod::ClosedForm, CoverMethod::Scaling, CoverMethod::Highs];
    for method in methods
        .into_iter()
        .filter(|&method| cfg!(feature = "highs") || method != CoverMethod::Highs)
    {
        for (n, m) in [(31, 7), (101, 25)] {
            let (instance, options) =
                (central(n, m).unwrap(), options(|options| options.cover_method = method));
            criterion.bench_function(&format!("cover/{method:?}/{n}"), |bencher| {
                bencher.iter(|| certify(&instance, &options))
            });
        }
    }
}

fn searches(criterion: &mut Criterion) {
    let cases = [
        ("sat/diagonals 15", Search::Sat, random(RandomKind::Diagonals, 15, 13, 1)),
        ("cp/diagonals 21", Search::Cp, random(RandomKind::Diagonals, 21, 19, 1)),
        ("cp/frontier 61", Search::Cp, central(61, 13)),
        ("local/100000", Search::Local, random(RandomKind::Placement, 100_000, 50_000, 1)),
    ];
    for (name, search, instance) in cases {
        let (instance, options) = (instance.unwrap(), options(|options| options.search = search));
        criterion.bench_function(name, |bencher| bencher.iter(|| solve(&instance, &options)));
    }
    let (empty, options) = (read_instance("n = 12").unwrap(), options(|_| {}));
    criterion.bench_function("count/12", |bencher| bencher.iter(|| count(&empty, &options)));
}

fn checkers(criterion: &mut Criterion) {
    let recording = |search| {
        options(|options| {
            (options.search, options.record_proof, options.use_cover) = (search, true, false)
        })
    };
    let mut instances = (0..).map(|seed| random(RandomKind::Diagonals, 15, 13, seed).unwrap());
    let refutable = instances
        .find(|instance| solve(instance, &recording(Search::Cp)).verdict == Verdict::NotCompletable)
        .unwrap();
    let cases = [
        (
            "check/general cover",
            central(1001, 217).unwrap(),
            options(|options| options.cover_method = CoverMethod::Scaling),
        ),
        ("check/piecewise cover", central(100_001, 21_601).unwrap(), options(|_| {})),
        ("check/case tree", refutable.clone(), recording(Search::Cp)),
        ("check/sat proof", refutable, recording(Search::Sat)),
    ];
    for (name, instance, options) in cases {
        let evidence = solve(&instance, &options).evidence.unwrap();
        criterion
            .bench_function(name, |bencher| bencher.iter(|| verify(&instance, &evidence).unwrap()));
    }
}

criterion_group!(stages, reading, covers, searches, checkers);
criterion_main!(stages);
