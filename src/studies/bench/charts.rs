//! The charts of the benchmark report.

use super::{Method, Trial};
use crate::pictures::{Chart, Mark, Scale, Series};
use std::collections::BTreeMap;

fn trials_of(results: &[Vec<Trial>], method: Method) -> impl Iterator<Item = &Trial> {
    results.iter().flatten().filter(move |trial| trial.method == method)
}

pub fn cactus(results: &[Vec<Trial>], methods: &[Method]) -> Chart<'static> {
    let series = |&method: &Method| {
        let mut times: Vec<_> = trials_of(results, method)
            .filter(|trial| trial.is_decided())
            .map(|trial| trial.seconds)
            .collect();
        times.sort_by(f64::total_cmp);
        Series::new(method, Mark::Nested, (1..).map(f64::from).zip(times))
    };
    let chart = Chart::new("Cactus plot", "instances decided", "time for each");
    Chart {
        scales: [Scale::Counts, Scale::Time],
        series: methods.iter().map(series).collect(),
        ..chart
    }
}

/// The search is the fastest that decided, or failing that the first to stop.
pub fn scatter(results: &[Vec<Trial>]) -> Chart<'static> {
    let mut series = ["both decide", "only the certificate", "only search", "neither"]
        .map(|name| Series::new(name, Mark::Dots, []));
    for trials in results {
        let searches =
            trials.iter().filter(|trial| ![Method::Cover, Method::Auto].contains(&trial.method));
        let search = searches.min_by(|a, b| {
            b.is_decided().cmp(&a.is_decided()).then(a.seconds.total_cmp(&b.seconds))
        });
        if let Some((cover, search)) =
            trials.iter().find(|trial| trial.method == Method::Cover).zip(search)
        {
            series[2 * usize::from(!cover.is_decided()) + usize::from(!search.is_decided())]
                .points
                .push((cover.seconds, search.seconds));
        }
    }
    let times = || series.iter().flat_map(|series| &series.points).flat_map(|&(x, y)| [x, y]);
    let equal = Series::new(
        "",
        Mark::Guide,
        [times().reduce(f64::min), times().reduce(f64::max)]
            .into_iter()
            .flatten()
            .map(|time| (time, time)),
    );
    let chart = Chart::new(
        "Certificate against search",
        "time of the certificate",
        "time of the best search",
    );
    Chart { scales: [Scale::Time; 2], series: series.into_iter().chain([equal]).collect(), ..chart }
}

pub fn share_decided(results: &[Vec<Trial>], methods: &[Method]) -> Chart<'static> {
    let series = |&method: &Method| {
        let mut by_size: BTreeMap<usize, (f64, f64)> = BTreeMap::new();
        for trial in trials_of(results, method) {
            let (decided, all) = by_size.entry(trial.given).or_default();
            (*decided, *all) = (*decided + f64::from(trial.is_decided()), *all + 1.0);
        }
        Series::new(
            method,
            Mark::Nested,
            by_size.into_iter().map(|(given, (decided, all))| (given as f64, decided / all)),
        )
    };
    let chart = Chart::new(
        "Share decided as the placement grows",
        "queens, blocked squares and diagonals given",
        "share decided",
    );
    Chart {
        scales: [Scale::Counts, Scale::Linear],
        series: methods.iter().map(series).collect(),
        ..chart
    }
}
