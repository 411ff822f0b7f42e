//! Line and point charts, drawn by plotters. The legend stands below, where it covers nothing.

use super::axis::{Axis, Scale};
use super::{COLOURS, LETTER_WIDTH, Picture, cannot_draw, hex, label};
use nqc_engine::error::Error;
use plotters::prelude::*;

const GUIDE: (u8, u8, u8) = (120, 120, 120);
const LEGEND_LEFT: f64 = 70.0;
const LEGEND_ROW: u32 = 22;
const LEGEND_FONT: u32 = 12;
/// With the gaps around it.
const SAMPLE_WIDTH: f64 = 40.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mark {
    Line,
    DottedLine,
    /// A line with dots. Each is narrower than the last, so that equal curves all show.
    Nested,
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
    pub scales: [Scale; 2],
    /// Without the legend.
    pub size: (u32, u32),
    pub series: Vec<Series>,
}

/// How one series is drawn. A width or radius of 0 leaves the line or the dots out.
struct Style {
    colour: (u8, u8, u8),
    width: u32,
    radius: u32,
}

impl<'a> Chart<'a> {
    pub fn new(title: &'a str, x_name: &'a str, y_name: &'a str) -> Self {
        Self {
            title,
            axis_names: [x_name, y_name],
            scales: [Scale::Linear; 2],
            size: (680, 420),
            series: Vec::new(),
        }
    }

    pub fn draw(&self) -> Result<Picture, Error> {
        let mut picture = Picture { width: self.size.0, height: self.size.1, body: String::new() };
        self.draw_into(&mut picture.body).map_err(cannot_draw)?;
        self.add_legend(&mut picture);
        Ok(picture)
    }

    fn styles(&self) -> Vec<Style> {
        let mut colours = COLOURS.into_iter().cycle();
        let mut narrower =
            self.series.iter().filter(|series| series.mark == Mark::Nested).count() as u32;
        let mut styles = Vec::new();
        for series in &self.series {
            let colour =
                if series.mark == Mark::Guide { GUIDE } else { colours.next().unwrap_or(GUIDE) };
            let (width, radius) = match series.mark {
                Mark::Line => (2, 0),
                Mark::DottedLine => (2, 2),
                Mark::Dots => (0, 3),
                Mark::Guide => (1, 0),
                Mark::Nested => {
                    narrower -= 1;
                    (2 + 3 * narrower, 2 + 2 * narrower)
                }
            };
            styles.push(Style { colour, width, radius });
        }
        styles
    }

    fn draw_into(&self, svg: &mut String) -> Result<(), Box<dyn std::error::Error>> {
        let area = SVGBackend::with_string(svg, self.size).into_drawing_area();
        let mut builder = ChartBuilder::on(&area);
        builder
            .caption(self.title, ("sans-serif", 18))
            .margin(10)
            .margin_right(24)
            .x_label_area_size(40)
            .y_label_area_size(70);
        let [across, up] = self.scales;
        let points = self.series.iter().flat_map(|series| &series.points);
        let x_axis = Axis::holding(points.clone().map(|point| point.0), across);
        let y_axis = Axis::holding(points.map(|point| point.1), up);
        let mut chart = builder.build_cartesian_2d(x_axis, y_axis)?;
        chart
            .configure_mesh()
            .x_desc(self.axis_names[0])
            .y_desc(self.axis_names[1])
            .x_label_formatter(&|x| across.label(*x))
            .y_label_formatter(&|y| up.label(*y))
            .bold_line_style(BLACK.mix(0.08))
            .label_style(("sans-serif", 14))
            .draw()?;
        for (series, Style { colour: (red, green, blue), width, radius }) in
            self.series.iter().zip(self.styles())
        {
            let colour = RGBColor(red, green, blue);
            let points = series.points.iter().map(|&(x, y)| (across.place(x), up.place(y)));
            if width > 0 {
                chart.draw_series(LineSeries::new(points.clone(), colour.stroke_width(width)))?;
            }
            if radius > 0 {
                chart
                    .draw_series(points.map(|point| Circle::new(point, radius, colour.filled())))?;
            }
        }
        Ok(area.present()?)
    }

    fn add_legend(&self, picture: &mut Picture) {
        let mut x = f64::INFINITY;
        for (series, style) in self.series.iter().zip(self.styles()) {
            if series.name.is_empty() {
                continue;
            }
            let length = SAMPLE_WIDTH + LETTER_WIDTH * series.name.chars().count() as f64;
            if x + length > f64::from(picture.width) {
                x = LEGEND_LEFT;
                picture.height += LEGEND_ROW;
            }
            let y = f64::from(picture.height - LEGEND_ROW / 2);
            picture.body += &style.sample(x, y);
            picture.body += &label(x + 26.0, y + 4.0, LEGEND_FONT, "start", &series.name);
            x += length;
        }
    }
}

impl Style {
    fn sample(&self, x: f64, y: f64) -> String {
        let (colour, Self { width, radius, .. }) = (hex(self.colour), self);
        format!(
            "<path d=\"M{x:.0} {y}h20\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\
             <circle cx=\"{:.0}\" cy=\"{y}\" r=\"{radius}\" fill=\"{colour}\"/>\n",
            x + 10.0
        )
    }
}
