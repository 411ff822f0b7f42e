//! The benchmark report: one HTML file with its charts inside.

use super::{Benchmark, Method, Trial};
use crate::error::Error;
use crate::pictures::{Chart, Mark, Scale, Series, escaped};
use crate::runtime::duration;
use std::collections::BTreeMap;

const STYLE: &str = "body{font:15px sans-serif;margin:2em auto;max-width:76em;padding:0 1em}table{border-collapse:collapse;margin:1em 0}\
td,th{border-bottom:1px solid #ddd;padding:.25em .8em;text-align:right;white-space:nowrap}\
td:first-child,th:first-child{text-align:left}svg{max-width:100%;height:auto}.wide{overflow-x:auto}";

pub fn report(benchmark: &Benchmark) -> Result<String, Error> {
    let Benchmark { rows: results, methods, conditions } = benchmark;
    let charts = [cactus(results, methods), scatter(results), share_decided(results, methods)];
    let charts = charts
        .iter()
        .map(|chart| Ok(format!("<div>{}</div>\n", chart.draw()?.svg())))
        .collect::<Result<String, Error>>()?;
    let cell = |trial: &Trial| format!("{}, {}", trial.verdict, duration(trial.seconds));
    let heading =
        ["instance".into()].into_iter().chain(methods.iter().map(Method::to_string)).collect();
    let details = results.iter().map(|trials| {
        trials
            .iter()
            .take(1)
            .map(|trial| trial.instance.clone())
            .chain(trials.iter().map(cell))
            .collect()
    });
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><title>nqc bench</title><style>{STYLE}</style></head>\n\
         <body><h1>Certificate against search</h1>\n<p>{} instances; {}.</p>\n{}{charts}<h2>Instances</h2>\n{}</body></html>\n",
        results.len(),
        escaped(conditions),
        table(benchmark.summary().into_iter().map(Vec::from)),
        table([heading].into_iter().chain(details)),
    ))
}

fn table(rows: impl Iterator<Item = Vec<String>>) -> String {
    let row = |(at, cells): (usize, Vec<String>)| {
        let tag = if at == 0 { "th" } else { "td" };
        format!(
            "<tr>{}</tr>\n",
            cells
                .iter()
                .map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell)))
                .collect::<String>()
        )
    };
    format!(
        "<div class=\"wide\"><table>\n{}</table></div>\n",
        rows.enumerate().map(row).collect::<String>()
    )
}

fn trials_of(results: &[Vec<Trial>], method: Method) -> impl Iterator<Item = &Trial> {
    results.iter().flatten().filter(move |trial| trial.method == method)
}

fn cactus(results: &[Vec<Trial>], methods: &[Method]) -> Chart<'static> {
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
fn scatter(results: &[Vec<Trial>]) -> Chart<'static> {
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

fn share_decided(results: &[Vec<Trial>], methods: &[Method]) -> Chart<'static> {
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
