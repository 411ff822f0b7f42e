//! Takes off the markup that knitr and LaTeX put around data. Every line keeps its number, for messages.
//! What is not known stays, and the parser refuses it.

use crate::formats::boards::has_stem;
use std::borrow::Cow;

const LATEX_LAYOUT: [&str; 6] = [r"\hline", r"\left", r"\right", r"\[", r"\]", "$"];
const LATEX_CELLS: [(&str, &str); 3] = [(r"\cdot", "."), (r"\symqueen", "Q"), (r"\queen", "Q")];
/// The keys of `\chessboard` that place pieces, and those that only change its look.
const PIECES: &str = "setpieces addpieces setwhite addwhite setblack addblack setfen";
const LOOKS: &str = "board mover label size color border margin";

pub fn removed(original: &str) -> Cow<'_, str> {
    let (mut text, lines) = (Cow::from(original), original.split_inclusive('\n'));
    // knitr starts each line of R's output with one of these.
    let is_knitted = lines.clone().all(|line| line.starts_with("## ") || line.trim().len() <= 2);
    let mark = if is_knitted { "## " } else { "#>" };
    if original.contains('#') && original.contains(mark) {
        text = lines.map(|line| line.strip_prefix(mark).unwrap_or(line)).collect::<String>().into();
    }
    let latex = text.contains('\\').then(|| chessboard(&text).or_else(|| matrix(&text))).flatten();
    latex.map_or(text, Cow::from)
}

/// One environment, as a matrix of MATLAB.
fn matrix(text: &str) -> Option<String> {
    let text = LATEX_LAYOUT.iter().fold(text.to_owned(), |own, mark| own.replace(mark, ""));
    let text = LATEX_CELLS.iter().fold(text, |own, (mark, cell)| own.replace(mark, cell));
    let (before, inside) = text.split_once(r"\begin{")?;
    let (inside, after) = inside.split_once(r"\end{")?;
    // `array` and `tabular` have a second argument, for the alignment.
    let (cells, after) = (inside.rsplit_once('}')?.1, after.split_once('}')?.1);
    let row = |row: &str| {
        let gap = |cell: &str| if cell.trim().is_empty() && row.contains('&') { "_" } else { "" };
        Vec::from_iter(row.split('&').map(|cell| format!("{cell}{}", gap(cell)))).join(",")
    };
    Some(format!("{before}[{}]{after}", Vec::from_iter(cells.split(r"\\").map(row)).join(";")))
}

/// The squares or the FEN of a `\chessboard`.
fn chessboard(text: &str) -> Option<String> {
    let (before, options) = text.split_once(r"\chessboard[")?;
    let ((options, after), mut depth, mut plain) =
        (options.rsplit_once(']')?, 0, before.to_owned());
    let is_end = |symbol| {
        depth += i32::from(symbol == '{') - i32::from(symbol == '}');
        symbol == ',' && depth == 0
    };
    for option in options.split(is_end) {
        let (key, value) = option.split_once('=').unwrap_or((option, ""));
        if has_stem(key, PIECES) {
            plain.extend(key.matches('\n').chain([" ", &value.replace(['{', '}', ','], " ")]));
        } else if LOOKS.split(' ').any(|look| key.contains(look)) && !key.contains("clear") {
            plain.extend(option.matches('\n'));
        } else {
            return None;
        }
    }
    Some(plain + after)
}
