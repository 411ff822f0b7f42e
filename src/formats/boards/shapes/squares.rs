//! Lists of squares, as pairs of row and column or in chess notation.

use crate::formats::Flag;
use crate::formats::boards::{Draft, Format, Layout, Meaning, Node, Parsed, Spacing, Value};
use crate::formats::boards::{chess_square, is_peaceful, whole_number, words};

const RUN: &str = "expected a row and a column, found more numbers; write pairs as (5,2) (4,4)";

/// Whether the items of a list look like squares. Numbers side by side are left to `vector`.
pub fn are_listed(list: &Node, items: &[Node]) -> bool {
    let is_square = |item: &Node| match (&item.value, item.filled()) {
        (Value::Text(text), _) => words(text).next().and_then(chess_square).is_some(),
        (Value::List(cells, Layout::Line, _), filled) => {
            filled.len() == 2 && filled.iter().all(|own| own.as_number().is_some())
                || are_listed(item, cells)
        }
        _ => item.pair().is_ok() || matches!(item.value, Value::Fields(_)),
    };
    let is_paired = matches!(list.value, Value::List(.., Spacing::Paired));
    let mut filled = super::real(list, items).filter(|item| !item.is_blank());
    filled.all(|item| is_square(item) || is_paired && item.as_number().is_some())
        && !items.iter().any(Node::is_blank) | (list.layout() != Some(Layout::Bracket))
}

pub fn read(list: &Node, draft: &mut Draft) -> Parsed<()> {
    let (before, is_lines) = (draft.entries.len(), list.layout() == Some(Layout::Lines));
    let items = if is_lines { list.items()? } else { std::slice::from_ref(list).into() };
    let lines = || super::real(list, &items);
    if let Some(second) =
        lines().filter(|line| line.layout() == Some(Layout::Bracket) && line.pair().is_err()).nth(1)
    {
        return Err(second.at.fault("a second list starts here").foreign());
    }
    lines().try_for_each(|line| add_list(line, draft))?;
    let (first, count) =
        (draft.entries.get(before).map(|own| own.numbers), (draft.entries.len() - before) as i64);
    let is_chess =
        count > 0 && draft.entries[before..].iter().all(|own| own.meaning == Meaning::ChessQueen);
    // Lines of several squares each may be several boards, or the options of an exact cover.
    let has_long_lines = lines().filter(|line| line.filled().len() > 1).nth(1).is_some();
    draft.shape = Some(if is_chess { Format::Chess } else { Format::Coordinates });
    (draft.assumes.role, draft.assumes.order, draft.assumes.shape) =
        (true, !is_chess, !is_chess || has_long_lines);
    draft.stands_alone |= list.layout() == Some(Layout::Bracket) && count > 0;
    let is_placement =
        |own: &Draft| own.board().is_ok_and(|own| is_peaceful(own.n(), own.queens()));
    match (draft.size.filter(|own| draft.is_size_bare && own.1 == count), draft.hints.n) {
        // A bare number that counts the squares below it is the size only if they are a solution.
        (Some(_), Some(_)) => draft.size = None,
        (Some((at, _)), None) if !is_placement(draft) => {
            let flag = draft.hints.interface.name(Flag::Size);
            return at
                .refuse(format!("this may be the size or the number of squares; give {flag}"));
        }
        (None, Some(n))
            if is_lines
                && draft.size.is_none()
                && draft.hints.format.is_none()
                && first == Some([n as i64, count - 1]) =>
        {
            let pass = draft.hints.pass(Flag::Format, Format::Coordinates);
            return list
                .at
                .refuse(format!("the first pair may be n and a count; remove it, or else {pass}"));
        }
        _ => {}
    }
    Ok(())
}

/// A line or a bracket of squares, in which two numbers may stand for one.
pub fn add_list(list: &Node, draft: &mut Draft) -> Parsed<()> {
    let items = if let Value::List(items, Layout::Bracket, _) = &list.value {
        items
    } else {
        list.filled()
    };
    let (mut rest, mut pairs) = (items.iter(), 0);
    while let Some(item) = rest.next() {
        if let Value::Pair(pair) = item.value {
            draft.add(item.at, Meaning::Queen, pair);
            continue;
        }
        let text = item.text().unwrap_or_default();
        let chess: Option<Vec<_>> = words(text).map(chess_square).collect();
        match (item.as_number(), chess, &Vec::from_iter(words(text).map(whole_number))[..]) {
            (Some(row), ..) => {
                let half = || item.at.fault(format!("`{row}` is half a square")).foreign();
                let column = rest.next().and_then(Node::as_number).ok_or_else(half)?;
                draft.add(item.at, Meaning::Queen, [row, column]);
                pairs += 1;
            }
            (.., &[Some(row), Some(column)]) => draft.add(item.at, Meaning::Queen, [row, column]),
            (_, Some(squares), [_, ..]) => {
                squares.into_iter().for_each(|own| draft.add(item.at, Meaning::ChessQueen, own))
            }
            _ => draft.add(item.at, Meaning::Queen, item.pair().map_err(|own| own.foreign())?),
        }
    }
    let is_paired =
        matches!(list.value, Value::List(.., Spacing::Paired)) || draft.hints.is_flag_value;
    if pairs > 1 && !is_paired { Err(list.at.fault(RUN).foreign()) } else { Ok(()) }
}
