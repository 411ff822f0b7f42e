//! Pictures, as SVG or PNG. Their size is bounded whatever the size of the board.

mod board;
mod cells;
mod chart;
mod weights;

pub(crate) use board::board;
pub(crate) use chart::{Chart, Mark, Series};
pub(crate) use weights::{heat_map, profiles};

use resvg::{tiny_skia, usvg};
use std::path::Path;

const PNG_SCALE: f32 = 1.5;
/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [(u8, u8, u8); 7] = [
    (0, 114, 178),
    (213, 94, 0),
    (0, 158, 115),
    (230, 159, 0),
    (204, 121, 167),
    (86, 180, 233),
    (0, 0, 0),
];

#[derive(Debug, thiserror::Error)]
#[error("cannot draw the picture: {0}")]
pub(crate) struct RenderError(String);

/// SVG elements in a box.
pub(crate) struct Picture {
    width: u32,
    height: u32,
    body: String,
}

impl Picture {
    /// Side by side, `columns` to a row.
    pub fn tiled(tiles: Vec<Self>, columns: usize) -> Self {
        let mut whole = Self { width: 0, height: 0, body: String::new() };
        for row in tiles.chunks(columns) {
            let mut left = 0;
            for tile in row {
                whole.body += &format!(
                    "<g transform=\"translate({left} {})\">{}</g>\n",
                    whole.height, tile.body
                );
                left += tile.width;
            }
            whole.width = whole.width.max(left);
            whole.height += row.iter().map(|tile| tile.height).max().unwrap_or(0);
        }
        whole
    }

    pub fn svg(&self) -> String {
        let Self { width, height, body } = self;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"sans-serif\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
        )
    }

    /// PNG for a name that ends so, and otherwise SVG.
    pub fn bytes_for(&self, path: &Path) -> Result<Vec<u8>, RenderError> {
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
            return Ok(self.svg().into_bytes());
        }
        let mut options = usvg::Options::default();
        options.fontdb_mut().load_font_data(dejavu::sans::regular().to_vec());
        options.fontdb_mut().set_sans_serif_family("DejaVu Sans");
        let tree = usvg::Tree::from_str(&self.svg(), &options).map_err(RenderError::from_cause)?;
        let [width, height] =
            [self.width, self.height].map(|length| (length as f32 * PNG_SCALE) as u32);
        let mut pixels = tiny_skia::Pixmap::new(width, height)
            .ok_or_else(|| RenderError::from_cause("it is empty"))?;
        resvg::render(
            &tree,
            tiny_skia::Transform::from_scale(PNG_SCALE, PNG_SCALE),
            &mut pixels.as_mut(),
        );
        encode_png(&pixels).map_err(RenderError::from_cause)
    }
}

/// Several times smaller than what the rasteriser's own encoder writes, at 5 bits a channel.
fn encode_png(pixels: &tiny_skia::Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixels.width(), pixels.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Best);
    encoder.set_filter(png::FilterType::NoFilter);
    let opaque: Vec<_> = pixels
        .pixels()
        .iter()
        .flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()])
        .map(|channel| channel & 0xF8 | channel >> 5)
        .collect();
    encoder.write_header()?.write_image_data(&opaque)?;
    Ok(bytes)
}

impl RenderError {
    fn from_cause(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}

/// Text that stays text in SVG and HTML.
pub(crate) fn escaped(text: &str) -> String {
    let printable = text.replace(char::is_control, "?");
    printable
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

fn hex((red, green, blue): (u8, u8, u8)) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn label(x: f64, y: f64, size: u32, anchor: &str, text: &str) -> String {
    format!(
        "<text x=\"{x:.0}\" y=\"{y:.0}\" font-size=\"{size}\" text-anchor=\"{anchor}\">{}</text>\n",
        escaped(text)
    )
}
