//! The benchmark report: one HTML file with its charts inside.

use super::charts::{cactus, scatter, share_decided};
use super::{Benchmark, Method, Trial};
use crate::error::Error;
use crate::pictures::escaped;
use crate::runtime::duration;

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
