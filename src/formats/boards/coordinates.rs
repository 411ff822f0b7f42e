//! Lists of squares, as pairs of row and column or in chess notation.

use super::data::{Data, Value};
use super::draft::{Draft, Meaning};
use super::fault::{Fault, Parsed, Place};
use super::syntax::{
    empty_lines, has_blank_cell, is_line_end, join, number, separators_show_pairs, size_line, skip,
    space_in_line, whole_number, words,
};
use super::{Format, Hints, Reading, chess, table};
use crate::formats::Setting;
use nqc_engine::board::{Base, Instance};
use winnow::Parser;
use winnow::ascii::Caseless;
use winnow::combinator::opt;

const WANTED: &str = "a square such as `5 2` or `b4`, or the header `row,column`";
const RUN: &str = "expected a row and a column, found more numbers; write several queens on a line as (5,2) (4,4), or name the columns of a table";

/// What the lines of a list turned out to be like.
#[derive(Default)]
struct Seen {
    lines: usize,
    /// Those with several squares, outside of any list.
    long_lines: usize,
    /// A line of more than two numbers, with nothing to show where a pair ends.
    run: Option<Place>,
    /// The stretches of numbers that a closing bracket or the end of a line sets apart.
    groups: usize,
    /// A line after the first that is a whole list of pairs, as in a file of many boards.
    second_list: Option<Place>,
    /// Half a square at the end of a line, inside one long list.
    pending: Option<(Place, i64)>,
    depth: usize,
}

pub fn read(mut text: &str, hints: &Hints) -> Parsed<Reading> {
    let input = &mut text;
    let mut draft = Draft::default();
    if table::read(&mut { *input }, &mut draft)? {
        return finish(draft, hints);
    }
    empty_lines(input)?;
    if input.is_empty() {
        return Err(Fault::foreign());
    }
    let (start, is_chosen) = (*input, hints.insists_on(Format::Coordinates));
    if !start.trim().contains(['\n', '(', '['])
        && !has_blank_cell(start.trim_end_matches([',', ';', '\t', '\n']))
        && let Some(reading) = after_size(words(start).map(whole_number), hints)
    {
        return Ok(Reading { is_fallback: !is_chosen, ..reading });
    }
    let size = opt(size_line).parse_next(input)?;
    let (states_n, at) = (size.is_some() && !input.is_empty(), Place::of(start));
    draft = Draft::of_size(size);
    let seen = lines(input, &mut draft)?;
    // A bare number that counts the squares below it is the size only if they are a solution.
    let is_bare = states_n && seen.run.is_none() && !start.starts_with(['n', 'N']);
    if is_bare && draft.n() == Some(draft.len() as i64) {
        let setting = hints.interface.name(Setting::Size);
        let cause = format!(
            "this may be the size or the number of squares below it; give the size with {setting}"
        );
        draft.n.take_if(|_| hints.n.is_some());
        let reading = finish(draft, hints);
        let is_sure = hints.n.is_some() || reading.as_ref().is_ok_and(Reading::is_peaceful);
        let reading = is_sure.then_some(reading).ok_or_else(|| Fault::certain(at, cause))?;
        return Ok(reading?.standing_alone(true));
    } else if size.is_none() && !is_chosen && draft.may_start_with_size_and_count(hints) {
        let pass = hints.interface.pass(Setting::Format, Format::Coordinates);
        let cause = format!(
            "the first pair may be n and the number of squares; if so, remove it, and if not, {pass}"
        );
        return Err(Fault::possible(at, cause));
    }
    if let Some(at) = seen.second_list {
        return Err(Fault::possible(at, "a second list of squares starts here"));
    }
    let Some(at) = seen.run.filter(|_| !is_chosen || seen.lines > 1) else {
        let reading = finish(draft, hints)?;
        // Lines of several squares each may be several boards, or the options of an exact cover.
        if seen.long_lines > 1 && !is_chosen && !reading.is_peaceful() {
            let cause = "these lines are not one placement: their queens attack";
            return Err(Fault::syntax(at, cause));
        }
        return Ok(reading.standing_alone(states_n));
    };
    // A run beside other groups is a row of a matrix or of a table, on one line as on several.
    let is_alone = seen.lines == 1 && seen.groups == 1;
    match finish(draft, hints) {
        Ok(reading) if is_alone => Ok(Reading { is_fallback: true, ..reading }),
        _ => Err(Fault { is_foreign: true, ..Fault::possible(at, RUN) }),
    }
}

/// The board if these numbers are the size, and then pairs.
pub fn after_size(numbers: impl Iterator<Item = Option<i64>>, hints: &Hints) -> Option<Reading> {
    let numbers: Vec<_> = numbers.collect::<Option<_>>()?;
    let (&n, (pairs @ [_, ..], [])) = (numbers.first()?, numbers[1..].as_chunks()) else {
        return None;
    };
    let mut draft = Draft::of_size(Some((Place::NOWHERE, n)));
    pairs.iter().for_each(|&pair| draft.add(Place::NOWHERE, Meaning::Queen, pair));
    finish(draft, hints).ok()
}

/// For `--queens`, where a run of numbers is pairs.
pub fn read_loose(mut text: &str, hints: &Hints) -> Parsed<Reading> {
    let mut draft = Draft::default();
    // `lines` stops early after a run, which is no fault here.
    while !text.is_empty() {
        lines(&mut text, &mut draft)?;
    }
    finish(draft, hints)
}

fn finish(draft: Draft, hints: &Hints) -> Parsed<Reading> {
    let format =
        if draft.is_all(Meaning::ChessQueen) { Format::Chess } else { Format::Coordinates };
    draft.finish(format, hints)
}

fn lines(input: &mut &str, draft: &mut Draft) -> Parsed<Seen> {
    let mut seen = Seen::default();
    loop {
        if !input.starts_with(|digit: char| digit.is_ascii_digit()) {
            empty_lines(input)?;
            skip(input, Caseless("queens:"))?;
        }
        if input.is_empty() {
            break;
        }
        // Two runs are an error in any case, and a large grid need not be read to its end.
        if seen.run.is_some() && seen.lines > 1 {
            return Ok(seen);
        }
        line(input, draft, &mut seen)?;
        skip(input, '\n')?;
    }
    if seen.depth > 0 {
        return Err(Fault::expected("a closing bracket", input));
    }
    Ok(seen)
}

fn line(input: &mut &str, draft: &mut Draft, seen: &mut Seen) -> Parsed<()> {
    let (start, before, is_outside) = (*input, draft.len(), seen.depth == 0);
    let (mut numbers_in_group, mut has_run) = (0, false);
    if seen.depth == 0
        && draft.len() > 0
        && start.starts_with(['[', '{'])
        && start[1..].starts_with(['[', '('])
    {
        seen.second_list.get_or_insert(Place::of(start));
    }
    loop {
        space_in_line(input, |symbol| matches!(symbol, ',' | ';' | '|' | '"' | '\''))?;
        let at = Place::of(input);
        if is_line_end(input) {
            break;
        } else if let Some(rest) = input.strip_prefix(['(', '[', '{']) {
            (*input, seen.depth) = (rest, seen.depth + 1);
        } else if let Some(rest) = input.strip_prefix([')', ']', '}']) {
            refuse_half(seen.pending)?;
            (*input, seen.depth, numbers_in_group) = (rest, seen.depth.saturating_sub(1), 0);
        } else if let Some(second) = opt(number).parse_next(input)? {
            if input.starts_with(['-', '+']) {
                return Err(Fault::expected(WANTED, input));
            }
            seen.groups += usize::from(numbers_in_group == 0);
            numbers_in_group += 1;
            has_run |= numbers_in_group > 2;
            match seen.pending.take() {
                Some((at, first)) => draft.add(at, Meaning::Queen, [first, second]),
                None => seen.pending = Some((at, second)),
            }
        } else if let Some(square) = opt(chess::square).parse_next(input)? {
            refuse_half(seen.pending)?;
            draft.add(at, Meaning::ChessQueen, square);
        } else {
            return Err(Fault::expected(WANTED, input));
        }
    }
    if has_run && seen.pending.is_some() {
        return Err(Fault::syntax(Place::of(start), RUN));
    }
    if seen.depth < 2 {
        refuse_half(seen.pending)?;
    }
    seen.lines += 1;
    seen.long_lines += usize::from(is_outside && draft.len() > before + 1);
    if has_run && !separators_show_pairs(&start[..start.len() - input.len()]) {
        seen.run.get_or_insert(Place::of(start));
    }
    Ok(())
}

fn refuse_half(pending: Option<(Place, i64)>) -> Parsed<()> {
    let Some((at, number)) = pending else { return Ok(()) };
    Err(Fault::syntax(at, format!("`{number}` is half a square: expected a row and a column")))
}

pub fn from_data(data: &Data, hints: &Hints) -> Parsed<Reading> {
    let (items, mut draft) = (data.items()?, Draft::default());
    let Some(first) = items.first() else { return finish(draft, hints) };
    if first.number().is_err() {
        add_listed(&mut draft, items)?;
        return Ok(finish(draft, hints)?.standing_alone(true));
    }
    let (pairs, []) = items.as_chunks::<2>() else { return Err(Fault::foreign()) };
    for [row, column] in pairs {
        let (Ok(first), Ok(second)) = (row.number(), column.number()) else {
            return Err(Fault::foreign());
        };
        draft.add(row.at, Meaning::Queen, [first, second]);
    }
    if pairs.len() == 1 || hints.insists_on(Format::Coordinates) {
        return finish(draft, hints);
    }
    let reading = finish(draft, hints).map_err(|_| Fault::foreign())?;
    Ok(Reading { is_fallback: true, ..reading })
}

/// Each item is a pair, or a string of squares.
pub fn add_listed(draft: &mut Draft, items: &[Data]) -> Parsed<()> {
    for item in items {
        let Value::Text(text) = &item.value else {
            draft.add(item.at, Meaning::Queen, item.pair()?);
            continue;
        };
        let before = draft.len();
        let is_squares = lines(&mut &**text, draft).is_ok_and(|seen| seen.run.is_none());
        if !is_squares || draft.len() == before {
            return Err(item.unexpected("a square"));
        }
    }
    Ok(())
}

pub fn write(instance: &Instance, base: Base) -> String {
    let row = |&queen| {
        let [row, column] = base.square(queen);
        format!("\n{row},{column}")
    };
    format!("n = {}\nrow,column{}", instance.n(), join(instance.queens(), "", row))
}
