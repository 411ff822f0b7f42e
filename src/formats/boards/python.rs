//! What Python and numpy print: lists, tuples, sets, dicts, arrays and `name = value`.

use super::data::{Data, Fields, Value};
use super::draft::Draft;
use super::fault::{Fault, Kinship, Parsed, Place};
use super::syntax::{
    Lists, expect, expect_end, join, name, number, refuse_operator, remark, size_line, skip, space,
    string,
};
use super::{Format, Hints, Reading, content, grid};
use crate::formats::text::quoted;
use nqc_engine::board::{Base, Instance, Square};
use std::borrow::Cow;
use winnow::Parser;
use winnow::ascii::space0;
use winnow::combinator::{alt, delimited, not, opt, peek, repeat, terminated};
use winnow::token::{one_of, take_till, take_until};

/// numpy prints no commas.
const LISTS: Lists = Lists { comment: remark, separators: &[','], may_omit_separators: true };
/// These mean something else in Essence and MiniZinc.
const FOREIGN_NAMES: [&str; 5] = ["init", "diags", "numdiags", "row", "col"];
/// Calls that only change the type of their argument. The last are python-chess's and R's.
const WRAPPERS: &str = "array asarray matrix tensor list tuple set frozenset int uint intp float bool_ str_ longlong Board c";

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
    let (at, mut values) = (Place::of(rest), Vec::new());
    while values.is_empty() || rest.starts_with(['[', '(', '{']) {
        values.push(value(&mut rest, 0)?);
        space(&mut rest, remark)?;
        skip(&mut rest, one_of([',', ';', '.']))?;
        space(&mut rest, remark)?;
        // Only a grid is printed row by row. Pairs are no rows, and there may be millions of them.
        if values[0].as_list().is_none_or(|row| row.len() < 3 || row.len() == values.len()) {
            break;
        }
    }
    expect_end(rest)?;
    let mut draft = Draft::of_size(size);
    if let [only] = &values[..] {
        return content::read_in(Format::Python, draft, only, hints);
    } else if !hints.allows(Format::Grid) {
        return Err(Fault::foreign());
    }
    let rows = Data { at, value: Value::List(values) };
    draft.include(at, grid::from_data(&rows, &draft.hints_for_part(hints))?)?;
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
        // In a program with other statements, braces are Python's.
        let is_set = !fields.0.is_empty() && input.trim_start().starts_with('{');
        fields.read(input, at, key.into(), |input| match value(input, 0)? {
            Data { at, value } if is_set => Ok(Data { at, value: value.unordered() }),
            data => Ok(data),
        })?;
        // Prolog ends its answers with a full stop.
        skip(input, (space0, one_of([';', '.', ','])))?;
        space(input, remark)?;
    }
    content::read_fields(&fields, Format::Python, hints)
}

pub fn value<'a>(input: &mut &'a str, depth: usize) -> Parsed<Data<'a>> {
    let at = Place::of(input);
    let is_operand = !input.starts_with(['[', '(', '{', '"', '\'']);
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
        _ => word_or_call(input, depth)?,
    };
    if is_operand {
        refuse_operator(if depth > 0 { input.trim_start() } else { input })?;
    }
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
    let () = repeat(0.., alt(("np.", "numpy.", "torch.", "chess.")).void()).parse_next(input)?;
    name(input)
}

fn word_or_call<'a>(input: &mut &'a str, depth: usize) -> Parsed<Value<'a>> {
    let at = Place::of(input);
    let word = dotted_name(input)?;
    if !input.starts_with('(') {
        // numpy's own truth values are `np.True_` and `np.False_`.
        let value = Value::of_word(word).or_else(|| Value::of_word(word.strip_suffix('_')?));
        return value.ok_or_else(Fault::foreign);
    }
    let call = word.trim_end_matches(|digit: char| digit.is_ascii_digit());
    if !WRAPPERS.split(' ').any(|known| known == call) {
        let kinship = if depth == 0 { Kinship::None } else { Kinship::BrokenSyntax };
        let cause = format!("the call of {} is not supported", quoted(word));
        return Err(Fault::new(kinship, at, cause));
    } else if call == "c" {
        return Value::list(input, LISTS, depth, value);
    }
    let mut argument = None;
    LISTS.each(input, depth, |input| {
        if argument.is_none() {
            argument = Some(value(input, depth + 1)?.value);
            return Ok(());
        }
        let option = (alt(("dtype", "device")), space0, '=', take_till(1.., [',', ')', '\n']));
        option.void().parse_next(input)
    })?;
    let argument = argument.unwrap_or(Value::List(Vec::new()));
    Ok(if call.ends_with("set") { argument.unordered() } else { argument })
}

fn dict_or_set<'a>(input: &mut &'a str, depth: usize) -> Parsed<Value<'a>> {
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
    // Python prints a set of small numbers sorted, while C and Mathematica write lists in braces.
    let numbers: Vec<_> = items.iter().map_while(|item| item.number().ok()).collect();
    let is_set = numbers.len() > 2 && numbers.is_sorted_by(|a, b| a < b);
    Ok(if is_set { Value::List(items).unordered() } else { Value::List(items) })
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
    if let Some(allowed) = instance.allowed() {
        text += &format!("\nallowed = [{}]", squares(allowed));
    }
    if base == Base::Zero {
        text += "\nbase = 0";
    }
    text
}
