//! Line and point charts, drawn by plotters.

use super::{COLOURS, Picture, cannot_draw};
use crate::error::Error;
use plotters::prelude::*;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mark {
    Line,
    Dots,
    /// A thin grey line to compare with.
    Guide,
}

pub(crate) struct Series {
    /// Empty to stay out of the legend.
    pub name: String,
    pub mark: Mark,
    pub points: Vec<(f64, f64)>,
}

impl Series {
    pub fn new(
        name: impl ToString,
        mark: Mark,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self { name: name.to_string(), mark, points: points.into_iter().collect() }
    }
}

pub(crate) struct Chart<'a> {
    pub title: &'a str,
    pub axis_names: [&'a str; 2],
    pub logarithmic: [bool; 2],
    pub size: (u32, u32),
    pub legend: SeriesLabelPosition,
    pub series: Vec<Series>,
}

impl<'a> Chart<'a> {
    pub fn new(title: &'a str, x_name: &'a str, y_name: &'a str) -> Self {
        Self {
            title,
            axis_names: [x_name, y_name],
            logarithmic: [false; 2],
            size: (680, 420),
            legend: SeriesLabelPosition::UpperMiddle,
            series: Vec::new(),
        }
    }

    pub fn draw(&self) -> Result<Picture, Error> {
        let mut body = String::new();
        self.draw_into(&mut body).map_err(cannot_draw)?;
        Ok(Picture { width: self.size.0, height: self.size.1, body })
    }

    fn draw_into(&self, svg: &mut String) -> Result<(), Box<dyn std::error::Error>> {
        let area = SVGBackend::with_string(svg, self.size).into_drawing_area();
        let mut builder = ChartBuilder::on(&area);
        builder
            .caption(self.title, ("sans-serif", 18))
            .margin(10)
            .margin_right(24)
            .x_label_area_size(40)
            .y_label_area_size(60);
        let mut chart = builder.build_cartesian_2d(self.range(0), self.range(1))?;
        let (x_label, y_label) = (|x: &f64| self.tick(0, *x), |y: &f64| self.tick(1, *y));
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(self.axis_names[0])
            .y_desc(self.axis_names[1])
            .x_labels(8)
            .y_labels(8)
            .x_label_formatter(&x_label)
            .y_label_formatter(&y_label);
        mesh.max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .label_style(("sans-serif", 14))
            .draw()?;
        let mut colours =
            COLOURS.iter().cycle().map(|&(red, green, blue)| RGBColor(red, green, blue));
        for series in &self.series {
            let colour = if series.mark == Mark::Guide {
                RGBColor(120, 120, 120)
            } else {
                colours.next().unwrap_or(BLACK)
            };
            let points = series.points.iter().map(|&(x, y)| (self.scaled(0, x), self.scaled(1, y)));
            let drawn = match series.mark {
                Mark::Dots => chart.draw_series(
                    points.map(|point| Circle::new(point, 3, colour.mix(0.8).filled())),
                )?,
                mark => chart.draw_series(LineSeries::new(
                    points,
                    colour.stroke_width(if mark == Mark::Line { 2 } else { 1 }),
                ))?,
            };
            if !series.name.is_empty() {
                drawn.label(series.name.replace(char::is_control, "?")).legend(move |(x, y)| {
                    Rectangle::new([(x + 6, y - 4), (x + 18, y + 4)], colour.filled())
                });
            }
        }
        if self.series.iter().any(|series| !series.name.is_empty()) {
            chart
                .configure_series_labels()
                .position(self.legend.clone())
                .label_font(("sans-serif", 14))
                .background_style(WHITE.mix(0.8))
                .draw()?;
        }
        Ok(area.present()?)
    }

    fn scaled(&self, axis: usize, value: f64) -> f64 {
        if self.logarithmic[axis] { value.max(1e-9).log10() } else { value }
    }

    fn range(&self, axis: usize) -> Range<f64> {
        let values = || {
            self.series
                .iter()
                .flat_map(|series| &series.points)
                .map(|point| self.scaled(axis, [point.0, point.1][axis]))
        };
        let (low, high) =
            (values().reduce(f64::min).unwrap_or(0.0), values().reduce(f64::max).unwrap_or(1.0));
        let margin = if high > low { (high - low) * 0.03 } else { 0.5 };
        low - margin..high + margin
    }

    fn tick(&self, axis: usize, at: f64) -> String {
        if self.logarithmic[axis] {
            return format!("{:.1e}", 10f64.powf(at)).replace(".0e", "e");
        }
        // Rounding hides the float errors in the ticks, and adding 0 the sign of a -0.
        ((at * 1e9).round() / 1e9 + 0.0).to_string()
    }
}
