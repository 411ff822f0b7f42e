//! The benchmark report: one HTML file with its charts inside.

use super::summary::{ABOUT_TIMES, Table};
use super::{Benchmark, Trial, charts};
use crate::error::Error;
use crate::pictures::{Picture, escaped};
use crate::runtime::duration;

const STYLE: &str = include_str!("report.css");
/// Of more sizes, this many get charts of their own, evenly spread.
const MAX_SIZES_DRAWN: usize = 6;

pub fn report(benchmark: &Benchmark) -> Result<String, Error> {
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
         <title>nqc bench</title><style>{STYLE}</style></head>\n<body>\n"
    );
    if let Some(words) = benchmark.disagreement() {
        page += &format!("<p class=\"alarm\">{}</p>\n", escaped(&words));
    }
    page += &element("h1", &benchmark.headline());
    page += &element("p", &benchmark.remarks());
    page += &table(&benchmark.method_table());
    if benchmark.has_cover() {
        page += &reach(benchmark)?;
    }
    page += &by_size(benchmark)?;
    page += &by_given(benchmark)?;
    page += &by_instance(benchmark)?;
    page += &conditions(benchmark);
    Ok(page + "</body></html>\n")
}

fn reach(benchmark: &Benchmark) -> Result<String, Error> {
    let (sizes, mut pictures) = (benchmark.all().by_size(), Vec::new());
    let mut section = element("h2", "Where the certificate stops working");
    section += &element("p", &benchmark.about_reach());
    section += &table(&benchmark.reach_table());
    if sizes.len() > 1 {
        section += &side_by_side(&[charts::reach(benchmark)?]);
    }
    for (n, group) in spread(sizes.iter().collect()) {
        let title = format!("Refuted boards, n = {n}");
        pictures.push(charts::shares(&title, benchmark.given_name(), &group.by_given())?);
    }
    section +=
        &element("p", "Between the next two curves lie the boards that only search refutes.");
    Ok(section + &side_by_side(&pictures))
}

fn by_size(benchmark: &Benchmark) -> Result<String, Error> {
    let sizes = benchmark.all().by_size();
    let mut section = element("h2", "Cost by n") + &element("p", ABOUT_TIMES);
    section += &table(&benchmark.cost_table("n", &sizes));
    if sizes.len() > 1 {
        section += &side_by_side(&[charts::costs(benchmark, "Cost by n", "n", &sizes)?]);
    }
    Ok(section)
}

fn by_given(benchmark: &Benchmark) -> Result<String, Error> {
    let (all, name) = (benchmark.all(), benchmark.given_name());
    let mut section = element("h2", &format!("Cost by number of {}", benchmark.given_in_full()));
    section += &table(&benchmark.cost_table(name, &all.by_given()));
    let (sizes, mut pictures) = (all.by_size(), Vec::new());
    for (n, group) in sizes.iter().filter(|_| sizes.len() > 1) {
        section += &folded(
            &format!("n = {n} alone"),
            &table(&benchmark.cost_table(name, &group.by_given())),
        );
    }
    for (n, group) in spread(sizes.iter().collect()) {
        pictures.push(charts::costs(
            benchmark,
            &format!("Cost, n = {n}"),
            name,
            &group.by_given(),
        )?);
    }
    Ok(section + &side_by_side(&pictures))
}

fn by_instance(benchmark: &Benchmark) -> Result<String, Error> {
    let cell = |trial: &Trial| match &trial.fault {
        Some(fault) => format!("failed: {fault}"),
        None => format!("{}, {}", trial.verdict, duration(trial.seconds)),
    };
    let mut rows = vec![["instance".into()].into_iter().chain(benchmark.method_names()).collect()];
    for trials in benchmark.all().0 {
        rows.push(
            [trials[0].instance.clone()].into_iter().chain(trials.iter().map(cell)).collect(),
        );
    }
    let mut pictures = vec![charts::cactus(benchmark)?];
    if benchmark.has_cover() {
        pictures.push(charts::scatter(benchmark)?);
    }
    Ok(element("h2", "Instances") + &side_by_side(&pictures) + &folded("Each trial", &table(&rows)))
}

fn conditions(benchmark: &Benchmark) -> String {
    let entry = |(name, value): &(&str, String)| element("dt", name) + &element("dd", value);
    let entries: String = benchmark.conditions.iter().map(entry).collect();
    format!("{}<dl>\n{entries}</dl>\n", element("h2", "To make these figures again"))
}

fn spread<Item: Copy>(items: Vec<Item>) -> Vec<Item> {
    if items.len() <= MAX_SIZES_DRAWN {
        return items;
    }
    (0..MAX_SIZES_DRAWN).map(|at| items[at * (items.len() - 1) / (MAX_SIZES_DRAWN - 1)]).collect()
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>\n", escaped(text))
}

fn folded(title: &str, html: &str) -> String {
    format!("<details>{}{html}</details>\n", element("summary", title))
}

fn side_by_side(pictures: &[Picture]) -> String {
    format!(
        "<div class=\"charts\">\n{}</div>\n",
        pictures.iter().map(Picture::svg).collect::<String>()
    )
}

fn table(rows: &Table) -> String {
    let mut html = String::from("<div class=\"wide\"><table>\n");
    for (at, row) in rows.iter().enumerate() {
        let tag = if at == 0 { "th" } else { "td" };
        let cells: String =
            row.iter().map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell))).collect();
        html += &format!("<tr>{cells}</tr>\n");
    }
    html + "</table></div>\n"
}
