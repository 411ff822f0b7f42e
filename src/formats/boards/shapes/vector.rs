//! A flat list of numbers: one column for each row, with gaps, or else a run of pairs.

use crate::formats::Flag;
use crate::formats::boards::symbols::Symbols;
use crate::formats::boards::{Draft, Format, Layout, Meaning, Node, Parsed, Place, Spacing, Value};
use std::collections::{BTreeSet, HashSet};

const GAPS: [&str; 9] = ["", "_", ".", "-", "?", "null", "None", "NA", "nan"];

/// A column, or a gap.
type Entry = (Place, Option<i64>);

/// What the numbers may be.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    Whole,
    /// The first rows of a larger board.
    Prefix,
    /// The size, and then a whole vector.
    Sized,
    Pairs,
    SizedPairs,
}

/// `None` if the value is neither a column nor a gap.
pub fn entry(node: &Node, symbols: &Symbols) -> Option<Option<i64>> {
    let is_gap = |text: &str| GAPS.contains(&text) || symbols.is_empty_symbol(text);
    let is_column = |&own: &i64| own != -1 && !(symbols.are_given() && is_gap(&own.to_string()));
    let gap = || node.text().filter(|text| is_gap(text)).map(|_| None);
    node.as_number().map(|number| Some(number).filter(is_column)).or_else(gap)
}

fn add_entries(items: &[Node], symbols: &Symbols, entries: &mut Vec<Entry>) -> Parsed<()> {
    for item in items {
        match (entry(item, symbols), &item.value) {
            (Some(column), _) => entries.push((item.at, column)),
            (_, Value::Pair(_)) => add_entries(&item.items()?, symbols, entries)?,
            _ => return Err(item.unexpected("a column or the gap _").foreign()),
        }
    }
    Ok(())
}

fn entries_in_lines(lines: &[Node], symbols: &Symbols) -> Parsed<Vec<Entry>> {
    let (mut entries, mut real) = (Vec::new(), lines.iter().filter(|line| !line.is_filler()));
    real.try_for_each(|line| add_entries(line.filled(), symbols, &mut entries)).map(|()| entries)
}

/// Several lines may be one vector, and not one each, if they repeat no column.
pub fn may_be_wrapped(lines: &[Node], draft: &Draft) -> bool {
    let Ok(entries) = entries_in_lines(lines, &draft.hints.symbols) else { return false };
    let last = entries.iter().filter_map(|entry| entry.1).max().unwrap_or(0);
    let is_wide = lines.iter().any(|line| line.filled().len() > 2) || draft.chosen().is_some();
    is_wide && last <= entries.len() as i64 && !repeats_a_column(&entries)
}

pub fn read(list: &Node, items: &[Node], draft: &mut Draft) -> Parsed<()> {
    let (hints, n, at, mut entries) = (&draft.hints, draft.known_n(), list.at, Vec::new());
    if list.layout() == Some(Layout::Lines) {
        return read_lines(at, items, draft);
    } else if let Some(digits) = digit_string(items, &hints.symbols, n) {
        return choose(&digits, false, draft);
    }
    let mark = items.iter().position(|item| item.text().is_some_and(|own| own.starts_with('#')));
    add_entries(&items[..mark.unwrap_or(items.len())], &hints.symbols, &mut entries)?;
    // A spreadsheet's last empty cell looks like a trailing comma.
    let length = entries.len() as u64;
    if let (Some(Layout::Line), [others @ .., last]) = (list.layout(), items)
        && last.is_blank()
        && n != Some(length)
    {
        if n.is_none() && hints.format.is_none() && others.iter().any(Node::is_blank) {
            let [longer, shorter] = [length, length - 1].map(|n| hints.set(Flag::Size, n));
            return at
                .refuse(format!("the last cell may be blank; choose with {longer} or {shorter}"));
        }
        entries.pop();
    }
    let is_even =
        mark.is_none() && !matches!(list.value, Value::List(.., Spacing::Paired | Spacing::Uneven));
    if !is_even && hints.format.is_none() && n != Some(entries.len() as u64) {
        return at.refuse("the separator changes, or a mark may be an entry; write a gap as _");
    }
    choose(&entries, true, draft)
}

/// One entry to a line, or a vector that is wrapped.
fn read_lines(at: Place, lines: &[Node], draft: &mut Draft) -> Parsed<()> {
    let (hints, entries) = (&draft.hints, entries_in_lines(lines, &draft.hints.symbols)?);
    let real = || lines.iter().enumerate().filter(|(_, line)| !line.is_filler());
    let (length, is_chosen) = (entries.len(), draft.chosen().is_some());
    if length == real().count() {
        // Blank lines between all entries are only spacing. The queens of a spreadsheet stand in different cells.
        let steps =
            BTreeSet::from_iter(real().zip(real().skip(1)).map(|(own, next)| next.0 - own.0));
        let indent = |line: &Node| line.items().ok()?.iter().position(|cell| !cell.is_blank());
        let indents = BTreeSet::from_iter(real().map(|(_, line)| indent(line).unwrap_or(0)));
        if !is_chosen && (steps.len() > 1 || indents.len() > 1) {
            return at.refuse("these lines are no one column; write a gap as _");
        }
    } else if draft.known_n().map_or(!is_chosen, |n| n != length as u64) {
        let flags = hints.pass(Flag::Format, Format::Vector) + &hints.interface.and_size(length);
        let advice = draft.known_n().map_or(format!("if so, {flags}"), |n| format!("but n is {n}"));
        return at.refuse(format!("these lines may be one wrapped vector of {length}; {advice}"));
    }
    choose(&entries, false, draft).map(|()| draft.stands_alone = false)
}

/// `2413` or `___42___`, which without a size must repeat no column to pass for a vector.
fn digit_string(items: &[Node], symbols: &Symbols, n: Option<u64>) -> Option<Vec<Entry>> {
    let [only] = items else { return None };
    let word = only.text().map(String::from).or(only.as_number().map(|own| own.to_string()))?;
    let digit = |own: char| {
        Some((only.at, entry(&Value::Text(own.to_string().into()).at(only.at), symbols)?))
    };
    let entries: Vec<_> = word.chars().take(11).map(digit).collect::<Option<_>>()?;
    let fits = n.map_or(!repeats_a_column(&entries), |n| n == word.len() as u64);
    ((4..=10).contains(&word.len()) && fits && !word.contains('.')).then_some(entries)
}

/// Takes the one way in which the entries fit the board.
fn choose(entries: &[Entry], may_be_pairs: bool, draft: &mut Draft) -> Parsed<()> {
    let (hints, n, length, chosen) =
        (&draft.hints, draft.known_n(), entries.len() as u64, draft.chosen());
    let (is_vector, is_pairs) =
        (chosen == Some(Format::Vector), chosen.is_some_and(Format::lists_squares));
    let Some(&(at, first)) = entries.first().filter(|_| chosen.is_none() || is_vector || is_pairs)
    else {
        return Place::NOWHERE
            .refuse(format!("expected the {} format", chosen.unwrap_or(Format::Vector)));
    };
    let has_pairs = may_be_pairs && !is_vector && entries.iter().all(|entry| entry.1.is_some());
    let may_be_vector = !(is_pairs || has_pairs && length == 2);
    let size =
        first.filter(|&own| own > 0 && n.is_none_or(|n| n == own as u64) && !hints.is_flag_value);
    let is_whole = may_be_vector && n.is_none_or(|n| n == length);
    // Without a size, only a repeated column or a symbol for gaps casts doubt on a whole vector.
    let is_doubtful = || hints.symbols.are_given() || !is_vector && repeats_a_column(entries);
    let may_be_sized =
        size.is_some() && length > 2 && !(is_whole && (n.is_some() || !is_doubtful()));
    // Who writes gaps at the end has written the whole board.
    let may_go_on =
        is_vector || length > 1 && entries[entries.len() - 1].1.is_some() && !hints.is_flag_value;
    let ways = [
        (Way::Whole, is_whole),
        (Way::Prefix, may_be_vector && n > Some(length) && may_go_on),
        (
            Way::Sized,
            may_be_vector && may_be_sized && length > 4 && size == Some(length as i64 - 1),
        ),
        (Way::Pairs, has_pairs && !is_whole && length % 2 == 0),
        (Way::SizedPairs, has_pairs && may_be_sized && length % 2 == 1),
    ];
    let ways = Vec::from_iter(ways.into_iter().filter(|way| way.1).map(|way| way.0));
    let reading = |&way: &Way| {
        let mut own = draft.clone();
        fill(way, entries, &mut own)
            .and_then(|()| own.board())
            .ok()
            .map(|board| (way, own.origin(), board))
    };
    let mut readings = Vec::from_iter(ways.iter().filter(|_| ways.len() > 1).filter_map(reading));
    readings.dedup_by(|later, earlier| later.2 == earlier.2);
    let described = readings.iter().map(|(_, origin, board)| {
        let flags = hints.set(Flag::Format, origin.format) + &hints.interface.and_size(board.n());
        format!("as {origin} ({}) with {flags}", board.summary())
    });
    let way = match readings[..] {
        [(way, ..)] if n.is_some() => way,
        [] | [_] => ways.first().copied().unwrap_or(if is_pairs { Way::Pairs } else { Way::Whole }),
        _ => return at.refuse(format!("this reads {}", Vec::from_iter(described).join(", and "))),
    };
    fill(way, entries, draft)
}

fn fill(way: Way, all: &[Entry], draft: &mut Draft) -> Parsed<()> {
    let (at, is_sized) = (all[0].0, matches!(way, Way::Sized | Way::SizedPairs));
    let entries = &all[usize::from(is_sized)..];
    (draft.assumes.role, draft.assumes.shape) = (true, true);
    draft.assumes.size = way == Way::Whole && draft.known_n().is_none();
    if is_sized || way == Way::Whole {
        draft.set_n(at, all[0].1.filter(|_| is_sized).unwrap_or(all.len() as i64))?;
    }
    if matches!(way, Way::Pairs | Way::SizedPairs) {
        (draft.shape, draft.assumes.order) = (Some(Format::Coordinates), true);
        for pair in entries.chunks(2) {
            let &[(at, Some(row)), (_, Some(column))] = pair else {
                return at.refuse("a square is half there");
            };
            draft.add(at, Meaning::Queen, [row, column]);
        }
        return Ok(());
    }
    doubt_about(entries, draft).map_or(Ok(()), |doubt| at.refuse(doubt))?;
    for (row, &(at, column)) in (1..).zip(entries) {
        column.inspect(|&column| draft.add(at, Meaning::VectorQueen, [row, column]));
    }
    // A row of a grid repeats a few codes, and has other numbers only as labels at its ends.
    let columns = Vec::from_iter(entries.iter().filter_map(|entry| entry.1).take(8));
    let has_column =
        entries.len() > 2 && entries[1..entries.len() - 1].iter().any(|own| own.1 > Some(1));
    let distinct = BTreeSet::from_iter(&columns).len();
    let is_unlike_a_row =
        2 * distinct > columns.len() && (has_column || distinct > 1 && entries.len() > 2);
    draft.stands_alone |=
        draft.chosen().is_some() && all.len() > 1 || way != Way::Prefix && is_unlike_a_row;
    draft.shape = Some(Format::Vector);
    Ok(())
}

/// Why the entries may be no columns that count as the board does. Only advice that leads to a placement is given.
fn doubt_about(entries: &[Entry], draft: &Draft) -> Option<String> {
    let (hints, side) = (&draft.hints, entries.len().isqrt());
    let columns = || entries.iter().filter_map(|entry| entry.1);
    let lacks_last = || columns().all(|column| draft.known_n() > column.try_into().ok());
    let is_square =
        side > 2 && side * side == entries.len() && draft.assumes.size && hints.format.is_none();
    if is_square && columns().count() > 3 && HashSet::<_>::from_iter(columns()).len() <= 3 {
        let (size, symbol) =
            (hints.pass(Flag::Size, side), hints.interface.name(Flag::QueenSymbol));
        Some(format!(
            "these look like the cell codes of a flattened {side} x {side} grid; {size}, with {symbol} unless that is 1"
        ))
    } else if let zeros @ 1.. =
        columns().filter(|&column| column == 0 && hints.base != Some(0)).count()
    {
        let as_gap = format!(
            "write a gap as _, or {} if 0 marks an empty row",
            hints.pass(Flag::EmptySymbol, 0)
        );
        let as_column = format!("; {} if the columns count from 0", hints.pass(Flag::Base, 0));
        Some(format!(
            "0 is no column; {as_gap}{}",
            if zeros == 1 && lacks_last() { &as_column } else { "" }
        ))
    } else {
        let [zero, one] = (draft.is_indexed_from_0 && hints.base.is_none() && lacks_last())
            .then(|| [0, 1].map(|base| hints.set(Flag::Base, base)))?;
        Some(format!("the rows count from 0, and so may the columns; choose with {zero} or {one}"))
    }
}

fn repeats_a_column(entries: &[Entry]) -> bool {
    let mut columns: Vec<_> = entries.iter().filter_map(|entry| entry.1).collect();
    columns.sort_unstable();
    columns.windows(2).any(|pair| pair[0] == pair[1])
}
