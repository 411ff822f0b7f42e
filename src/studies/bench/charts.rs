//! The charts of the benchmark report.

use super::group::Group;
use super::{Benchmark, Method};
use crate::error::Error;
use crate::pictures::{Chart, Mark, Picture, Scale, Series};
use std::collections::BTreeMap;

/// Two fit side by side on a desk, and one is still legible on a phone.
const SIZE: (u32, u32) = (500, 340);

type Drawn = Result<Picture, Error>;

fn draw(title: &str, axes: [(&str, Scale); 2], series: Vec<Series>) -> Drawn {
    let (axis_names, scales) = (axes.map(|axis| axis.0), axes.map(|axis| axis.1));
    Chart { title, axis_names, scales, size: SIZE, series }.draw()
}

/// One series for each method.
fn per_method<Points: IntoIterator<Item = (f64, f64)>>(
    benchmark: &Benchmark,
    points: impl Fn(usize) -> Points,
) -> Vec<Series> {
    let names = benchmark.method_names().enumerate();
    names.map(|(method, name)| Series::new(name, Mark::DottedLine, points(method))).collect()
}

/// The gap between the two curves is what only search refutes.
pub fn shares(title: &str, key_name: &str, groups: &BTreeMap<usize, Group>) -> Drawn {
    let curve = |name, count: fn(&Group) -> usize| {
        let point = |(&key, group): (&usize, &Group)| {
            (key as f64, count(group) as f64 / group.len() as f64)
        };
        Series::new(name, Mark::Nested, groups.iter().map(point))
    };
    let mut series = vec![
        curve("non-completable", |group| group.non_completable().len()),
        curve("by cover", |group| group.refuted_by_cover().len()),
    ];
    if groups.values().any(|group| group.undecided().len() > 0) {
        series.push(curve("unknown", |group| group.undecided().len()));
    }
    draw(title, [(key_name, Scale::Counts), ("share of the boards", Scale::Linear)], series)
}

pub fn costs(
    benchmark: &Benchmark,
    title: &str,
    key_name: &str,
    groups: &BTreeMap<usize, Group>,
) -> Drawn {
    let medians =
        |method| groups.iter().map(move |(&key, group)| (key as f64, group.median_seconds(method)));
    draw(
        title,
        [(key_name, Scale::Counts), ("median time", Scale::Time)],
        per_method(benchmark, medians),
    )
}

pub fn reach(benchmark: &Benchmark) -> Drawn {
    let sizes = benchmark.all().by_size();
    let curve = |name, given: fn(&Group) -> Option<usize>| {
        let point = |(&n, group): (&usize, &Group)| Some((n as f64, given(group)? as f64));
        Series::new(name, Mark::Nested, sizes.iter().filter_map(point))
    };
    let series = vec![
        curve("fewest non-completable", |group| group.non_completable().fewest_given()),
        curve("fewest refuted", |group| group.refuted_by_cover().fewest_given()),
        curve("most missed", |group| group.missed_by_cover().most_given()),
    ];
    draw(
        "The certificate's reach",
        [("n", Scale::Counts), (benchmark.given_name(), Scale::Counts)],
        series,
    )
}

pub fn cactus(benchmark: &Benchmark) -> Drawn {
    let all = benchmark.all();
    let sorted_times = |method| {
        let decided = all.trials_of(method).filter(|trial| trial.is_decided());
        let mut times: Vec<_> = decided.map(|trial| trial.seconds).collect();
        times.sort_by(f64::total_cmp);
        (1..).map(f64::from).zip(times)
    };
    let axes = [("instances decided", Scale::Counts), ("time for each", Scale::Time)];
    draw("Cactus plot", axes, per_method(benchmark, sorted_times))
}

/// The search is the fastest that decided, or failing that the first to stop.
pub fn scatter(benchmark: &Benchmark) -> Drawn {
    let mut series = ["both decide", "only the certificate", "only search", "neither"]
        .map(|name| Series::new(name, Mark::Dots, []));
    for trials in &benchmark.rows {
        let cover = trials.iter().find(|trial| trial.method == Method::Cover);
        let searches =
            trials.iter().filter(|trial| ![Method::Cover, Method::Auto].contains(&trial.method));
        let search = searches.min_by(|a, b| {
            b.is_decided().cmp(&a.is_decided()).then(a.seconds.total_cmp(&b.seconds))
        });
        if let Some((cover, search)) = cover.zip(search) {
            let kind = 2 * usize::from(!cover.is_decided()) + usize::from(!search.is_decided());
            series[kind].points.push((cover.seconds, search.seconds));
        }
    }
    let times = || series.iter().flat_map(|series| &series.points).flat_map(|&(x, y)| [x, y]);
    let ends = [times().reduce(f64::min), times().reduce(f64::max)];
    let equal = Series::new("", Mark::Guide, ends.into_iter().flatten().map(|time| (time, time)));
    let axes = [("time of the certificate", Scale::Time), ("time of the best search", Scale::Time)];
    draw("Certificate against search", axes, series.into_iter().chain([equal]).collect())
}
