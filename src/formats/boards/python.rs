//! What Python and numpy print: lists, tuples, sets, dicts, arrays and `name = value`.

use super::data::{Data, Fields, Value};
use super::draft::Draft;
use super::fault::{Fault, Kinship, Parsed, Place};
use super::syntax::{
    Lists, expect, expect_end, join, name, number, remark, size_line, skip, space, string,
};
use super::{Format, Hints, Reading, content, grid};
use crate::formats::text::quoted;
use crate::model::board::{Base, Instance, Square};
use std::borrow::Cow;
use winnow::Parser;
use winnow::ascii::space0;
use winnow::combinator::{alt, delimited, not, opt, peek, repeat, terminated};
use winnow::token::{one_of, take_till, take_until};

/// numpy prints no commas.
const LISTS: Lists = Lists { comment: remark, separators: &[','], may_omit_separators: true };
/// These mean something else in Essence and MiniZinc.
const FOREIGN_NAMES: [&str; 5] = ["init", "diags", "numdiags", "row", "col"];
/// Calls that only change the type of their argument.
const WRAPPERS: [&str; 15] = [
    "array",
    "asarray",
    "matrix",
    "tensor",
    "list",
    "tuple",
    "set",
    "frozenset",
    "int",
    "uint",
    "intp",
    "float",
    "bool_",
    "str_",
    "longlong",
];

pub fn read(mut text: &str, hints: &Hints) -> Parsed<Reading> {
    let input = &mut text;
    space(input, remark)?;
    let mut rest = *input;
    let size = opt(size_line).parse_next(&mut rest)?;
    if skip(&mut rest, peek((name, space0, '=')))? {
        return assignments(input, hints);
    }
    if !rest.starts_with(['[', '(', '{', '"', '\'']) && !skip(&mut rest, peek((dotted_name, '(')))?
    {
        return Err(Fault::foreign());
    }
    let first = value(&mut rest, 0)?;
    space(&mut rest, remark)?;
    if matches!(rest.trim_end(), "" | ";" | "," | ".") {
        return content::read_in(Format::Python, Draft::of_size(size), &first, hints);
    }
    printed_rows(&mut rest, first, Draft::of_size(size), hints)
}

/// A grid that was printed row by row.
fn printed_rows<'a>(
    input: &mut &'a str,
    first: Data<'a>,
    mut draft: Draft,
    hints: &Hints,
) -> Parsed<Reading> {
    let (at, width) = (first.at, first.as_list().map_or(0, <[Data]>::len));
    let mut rows = vec![first];
    while !input.is_empty() && rows.len() < width && width > 2 {
        skip(input, ',')?;
        space(input, remark)?;
        rows.extend(opt(|input: &mut &'a str| value(input, 0)).parse_next(input)?);
        space(input, remark)?;
        if !input.starts_with([',', '[', '(']) {
            break;
        }
    }
    skip(input, ',')?;
    space(input, remark)?;
    expect_end(input)?;
    if !hints.allows(Format::Grid) {
        return Err(Fault::foreign());
    }
    let whole = Data { at, value: Value::List(rows) };
    draft.include(at, grid::from_data(&whole, &draft.hints_for_part(hints))?)?;
    draft.finish(Format::Python, hints)
}

fn assignments(input: &mut &str, hints: &Hints) -> Parsed<Reading> {
    let mut fields = Fields::default();
    while !input.is_empty() {
        let at = Place::of(input);
        let key = expect(input, "a name", name)?;
        if FOREIGN_NAMES.iter().any(|foreign| foreign.eq_ignore_ascii_case(key)) {
            return Err(Fault::foreign());
        }
        expect(input, "`=`", (space0, '='))?;
        fields.read(input, at, key.into(), |input| value(input, 0))?;
        // Prolog ends its answers with a full stop.
        skip(input, (space0, one_of([';', '.', ','])))?;
        space(input, remark)?;
    }
    let unknown = fields.0.iter().find(|field| !content::is_key(&field.name));
    let board = unknown.filter(|field| !matches!(field.data.value, Value::Number(_)));
    content::read_fields(&fields, board.map(|field| &*field.name), Format::Python, hints)
}

pub fn value<'a>(input: &mut &'a str, depth: usize) -> Parsed<Data<'a>> {
    let at = Place::of(input);
    let value = match input.bytes().next() {
        Some(b'[' | b'(') => Value::list(input, LISTS, depth, value)?,
        Some(b'{') => dict_or_set(input, depth)?,
        Some(b'"' | b'\'') => Value::Text(text(input)?),
        // numpy writes 5 as `5.`.
        Some(b'0'..=b'9' | b'-') => {
            Value::Number(terminated(number, opt(('.', not('.')))).parse_next(input)?)
        }
        _ if input.starts_with("...") => {
            let cause =
                "numpy left out part of this array; save it with numpy.save, or print its tolist()";
            return Err(Fault::certain(at, cause));
        }
        _ => return word_or_call(input, depth),
    };
    Ok(Data { at, value })
}

fn text<'a>(input: &mut &'a str) -> Parsed<Cow<'a, str>> {
    let long = |quotes| delimited(quotes, take_until(0.., quotes), quotes);
    match opt(alt((long("\"\"\""), long("'''")))).parse_next(input)? {
        Some(lines) => Ok(lines.trim_start_matches('\\').into()),
        None => string(input, if input.starts_with('"') { '"' } else { '\'' }),
    }
}

/// The last part of `np.array`.
fn dotted_name<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    let () = repeat(0.., alt(("np.", "numpy.", "torch.")).void()).parse_next(input)?;
    name(input)
}

fn word_or_call<'a>(input: &mut &'a str, depth: usize) -> Parsed<Data<'a>> {
    let at = Place::of(input);
    let word = dotted_name(input)?;
    if !input.starts_with('(') {
        // numpy's own truth values are `np.True_` and `np.False_`.
        let value = Value::of_word(word).or_else(|| Value::of_word(word.strip_suffix('_')?));
        return Ok(Data { at, value: value.ok_or_else(Fault::foreign)? });
    }
    if !WRAPPERS.contains(&word.trim_end_matches(|digit: char| digit.is_ascii_digit())) {
        let kinship = if depth == 0 { Kinship::None } else { Kinship::BrokenSyntax };
        return Err(Fault::new(
            kinship,
            at,
            format!("the call of {} is not supported", quoted(word)),
        ));
    }
    let mut argument = None;
    LISTS.each(input, depth, |input| {
        if argument.is_none() {
            argument = Some(value(input, depth + 1)?);
            return Ok(());
        }
        (alt(("dtype", "device")), space0, '=', take_till(1.., [',', ')', '\n']))
            .void()
            .parse_next(input)
    })?;
    Ok(argument.unwrap_or(Data { at, value: Value::List(Vec::new()) }))
}

fn dict_or_set<'a>(input: &mut &'a str, depth: usize) -> Parsed<Value<'a>> {
    let start = Place::of(input);
    let (mut fields, mut items) = (Fields::default(), Vec::new());
    LISTS.each(input, depth, |input| {
        let at = Place::of(input);
        let key = alt((text, name.map(Cow::from), number.take().map(Cow::from)));
        let colon = (|input: &mut &str| space(input, remark), ':');
        let Some(key) = opt(terminated(key, colon)).parse_next(input)? else {
            items.push(value(input, depth + 1)?);
            return Ok(());
        };
        fields.read(input, at, key, |input| value(input, depth + 1))
    })?;
    if items.is_empty() {
        return Ok(Value::Fields(fields));
    }
    if !fields.0.is_empty() {
        return Err(items[0].unexpected("a key and its value"));
    }
    // Python sorts a set of numbers, while Mathematica writes its lists in braces.
    let numbers: Vec<_> = items.iter().map_while(|item| item.number().ok()).collect();
    if numbers.len() > 2 && numbers.is_sorted() && depth == 0 {
        return Err(Fault::certain(start, "a set of numbers has no order, so it is no vector"));
    }
    Ok(Value::List(items))
}

pub fn write(instance: &Instance, base: Base) -> String {
    let squares = |squares: &[Square]| join(squares, ", ", |&square| base.show(square));
    let numbers = |numbers: &[u32]| join(base.numbers(numbers), ", ", |number| number.to_string());
    let mut text = format!("n = {}\nqueens = [{}]", instance.n(), squares(instance.queens()));
    for (key, list) in [
        ("blocked", squares(instance.blocked())),
        ("excluded_diagonals", numbers(instance.excluded_diagonals())),
        ("excluded_anti_diagonals", numbers(instance.excluded_anti_diagonals())),
    ] {
        if !list.is_empty() {
            text += &format!("\n{key} = [{list}]");
        }
    }
    if base == Base::Zero {
        text += "\nbase = 0";
    }
    text
}
