//! What a tree of values means: an object with our keys, a grid, a vector or a list of squares.
//!
//! The outline of the tree decides, and not a try at each shape. Only a flat list of numbers has several
//! readings, and `vector` refuses it unless one is left.

mod fields;
mod grid;
mod squares;
mod vector;

pub use fields::read_statements;

use super::scanner::cleaned;
use super::{Draft, Fault, Format, Layout, Node, Parsed, Value};
use grid::Picture;

pub fn read(node: &Node, draft: &mut Draft) -> Parsed<()> {
    match &node.value {
        Value::Fields(fields) => fields::read_object(fields, draft),
        Value::Text(text) if text.trim().contains([' ', '\n', '\t', ',', '/']) => {
            let read_string = draft.read_string.take().ok_or_else(|| node.unexpected("a board"))?;
            read_string(&cleaned(text), draft).map_err(|fault| Fault { at: node.at, ..fault })
        }
        Value::Text(_) | Value::Number(_) => read_list(node, std::slice::from_ref(node), draft),
        _ => read_list(node, &node.items()?, draft),
    }
}

/// The items of a list. Those of a record are its lines, but for the fillers.
fn real<'n, 'a>(
    list: &Node,
    items: &'n [Node<'a>],
) -> impl Iterator<Item = &'n Node<'a>> + Clone + use<'n, 'a> {
    let is_lines = list.layout() == Some(Layout::Lines);
    items.iter().filter(move |item| !is_lines || !item.is_filler())
}

/// What a list holds, if that is one line, list or string.
pub fn only_item<'n, 'a>(list: &'n Node<'a>) -> Option<&'n Node<'a>> {
    let Value::List(items, layout, _) = &list.value else { return None };
    let mut all = real(list, if *layout == Layout::Line { list.filled() } else { items });
    let is_inner =
        |only: &&Node| *layout == Layout::Lines || !matches!(only.value, Value::Number(_));
    all.next().filter(|_| all.next().is_none()).filter(is_inner)
}

fn read_list(node: &Node, items: &[Node], draft: &mut Draft) -> Parsed<()> {
    let (chosen, is_lines) = (draft.chosen(), node.layout() == Some(Layout::Lines));
    let allows = |shape: Format| {
        chosen.is_none_or(|own| own == shape || own.lists_squares() && shape.lists_squares())
    };
    let (real, symbols) = (real(node, items), &draft.hints.symbols);
    // The rows of a grid are lines, lists or strings.
    let is_word = |text: &str| {
        node.layout() != Some(Layout::Line) && symbols.translated(text).chars().count() > 1
    };
    let is_row = |item: &Node| !item.is_atom() || item.text().is_some_and(is_word);
    let has_rows = is_lines && items.len() > 1 || items.first().is_some_and(is_row);
    let picture = (has_rows && allows(Format::Grid)).then(|| Picture::of(items, symbols)).flatten();
    let is_flat =
        real.clone().all(|item| item.filled().len() < 2 && item.filled().iter().all(Node::is_atom));
    let is_vector = || {
        real.clone().flat_map(Node::filled).any(|own| vector::entry(own, symbols) > Some(Some(1)))
    };
    match (picture, only_item(node)) {
        (Some(picture), _) if picture.is_whole(chosen.is_some()) => picture.read(draft),
        // A row among blank cells or dashes is a damaged grid, unless it has a column.
        (Some(picture), Some(only))
            if picture.height() > 1 && !is_vector() && only.filled().iter().all(Node::is_atom) =>
        {
            picture.read(draft)
        }
        (_, Some(only)) => read(only, draft),
        (_, None) if is_lines && real.clone().next().is_none() => Ok(()),
        _ if allows(Format::Coordinates) && squares::are_listed(node, items) => {
            squares::read(node, draft)
        }
        (Some(picture), _)
            if picture.is_likely() && (picture.is_labelled || !is_vector() || !is_lines) =>
        {
            picture.read(draft)
        }
        _ if is_flat
            && allows(Format::Grid)
            && let Some(row) = Picture::of_row(node, draft) =>
        {
            row.read(draft)
        }
        _ if is_flat
            || is_lines && allows(Format::Vector) && vector::may_be_wrapped(items, draft) =>
        {
            vector::read(node, items, draft)
        }
        (Some(picture), _) if picture.is_likely() || chosen.is_some() => picture.read(draft),
        _ if allows(Format::Coordinates) => squares::read(node, draft),
        _ => node.at.refuse(format!("expected the {} format", chosen.unwrap_or(Format::Grid))),
    }
}
