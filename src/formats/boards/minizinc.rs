//! MiniZinc data for blocked squares, as in CSPLib, and the solutions that MiniZinc prints.

use super::data::{Data, Fields, Value};
use super::draft::{Draft, Meaning};
use super::fault::{Fault, Parsed, Place};
use super::syntax::{
    Lists, expect, join, name, number, refuse_if_deep, remark, rest_of_line, skip, solution_ends,
    space, unsupported,
};
use super::{Format, Hints, Reading, content};
use nqc_engine::board::{Instance, MAX_N, Square};
use winnow::Parser;
use winnow::ascii::{dec_int, space0};
use winnow::combinator::{alt, opt, peek, terminated};
use winnow::token::{one_of, take_till};

const KEYS: [&str; 4] = ["n", "m", "row", "col"];
const LISTS: Lists = Lists { comment, separators: &[','], may_omit_separators: true };
const INDICES: &str = "the indices must count up from 0 or 1, as far as the board is wide";
const TYPE_WORDS: [&str; 4] = ["int", "par", "array", "set"];
const MODEL_WORDS: [&str; 7] =
    ["constraint", "include", "var", "solve", "output", "predicate", "function"];

/// `%` always runs to the end of its line, whatever follows it.
fn comment(input: &mut &str) -> Parsed<()> {
    if input.starts_with('%') { rest_of_line(input).map(drop) } else { remark(input) }
}

pub fn read(mut text: &str, hints: &Hints) -> Parsed<Reading> {
    let input = &mut text;
    space(input, comment)?;
    if input.starts_with("=====UN") {
        let cause = "MiniZinc found no solution, so there is no board";
        return Err(Fault::certain(Place::of(input), cause));
    }
    let mut reader = Reader { fields: Fields::default(), entries_left: MAX_N.into() };
    if input.is_empty() {
        return Err(Fault::foreign());
    }
    while !input.is_empty() {
        reader.assignment(input)?;
        space(input, comment)?;
        skip(input, one_of([';', ',']))?;
        solution_ends(input, comment)?;
    }
    let (mut fields, mut draft) = (reader.fields, Draft::default());
    for field in fields.0.iter_mut().filter(|field| KEYS.contains(&&*field.name.to_lowercase())) {
        field.data.value = as_array(std::mem::replace(&mut field.data.value, Value::Gap));
    }
    fields.set_size(&mut draft, "n")?;
    content::add_solution(&fields, &mut draft, &KEYS, hints)?;
    fields.check_length("m", "row")?;
    fields.check_length("m", "col")?;
    let (rows, columns) = (fields.list("row")?, fields.list("col")?);
    if let Some(extra) = rows.get(columns.len()).or(columns.get(rows.len())) {
        let cause = format!("`row` has {} entries, but `col` has {}", rows.len(), columns.len());
        return Err(Fault::certain(extra.at, cause));
    }
    for (row, column) in rows.iter().zip(columns) {
        draft.add(row.at, Meaning::Blocked, [row.number()?, column.number()?]);
    }
    draft.finish(Format::Minizinc, hints)
}

/// Where an array is wanted, a set gives its members in ascending order.
fn as_array(value: Value) -> Value {
    let Value::Set(mut members) = value else { return value };
    members.sort_by_key(|member| member.number().ok());
    members.dedup_by_key(|member| member.number().ok());
    Value::List(members)
}

struct Reader<'a> {
    fields: Fields<'a>,
    /// What ranges may still expand to.
    entries_left: i64,
}

impl<'a> Reader<'a> {
    fn assignment(&mut self, input: &mut &'a str) -> Parsed<()> {
        let is_ours = !self.fields.0.is_empty();
        let is_type = |word: &str| TYPE_WORDS.contains(&word);
        skip(input, (name.verify(is_type), take_till(0.., [':', '=', '\n']), ':'))?;
        space(input, comment)?;
        let at = Place::of(input);
        let key = if is_ours { expect(input, "a name", name)? } else { name(input)? };
        if MODEL_WORDS.contains(&key) && (is_ours || key == "include") {
            let cause = format!("`{key}` belongs to a model, and only data is supported");
            return Err(Fault::certain(at, cause));
        }
        space(input, comment)?;
        // These are Essence's.
        if !is_ours && !input.starts_with('=') || ["init", "blocks", "diags"].contains(&key) {
            return Err(Fault::foreign());
        }
        expect(input, "`=`", '=')?;
        space(input, comment)?;
        let data = expect(input, "a value", |input: &mut &'a str| self.expression(input, 0))?;
        self.fields.add(at, key.into(), data)
    }

    /// A term, a range, or lists joined by `++`.
    fn expression(&mut self, input: &mut &'a str, depth: usize) -> Parsed<Data<'a>> {
        let mut data = self.term(input, depth)?;
        loop {
            space(input, comment)?;
            let Some(operator) = opt(alt(("..", "++"))).parse_next(input)? else { return Ok(data) };
            space(input, comment)?;
            let right = expect(input, "a value", |input: &mut &'a str| self.term(input, depth))?;
            data.value = match (operator, as_array(data.value), as_array(right.value)) {
                ("..", Value::Number(first), Value::Number(last)) => {
                    self.range(data.at, first, last)?
                }
                ("++", Value::List(mut items), Value::List(more)) => {
                    items.extend(more);
                    Value::List(items)
                }
                _ => {
                    let cause = format!("`{operator}` does not fit these values");
                    return Err(Fault::possible(right.at, cause));
                }
            };
        }
    }

    fn range(&mut self, at: Place, first: i64, last: i64) -> Parsed<Value<'a>> {
        self.entries_left -= last.saturating_sub(first).clamp(0, MAX_N.into()) + 1;
        if self.entries_left < 0 {
            let cause = format!("the ranges hold more than the limit of {MAX_N} numbers");
            return Err(Fault::certain(at, cause));
        }
        Ok(Value::Set(
            (first..=last).map(|number| Data { at, value: Value::Number(number) }).collect(),
        ))
    }

    fn term(&mut self, input: &mut &'a str, depth: usize) -> Parsed<Data<'a>> {
        let at = Place::of(input);
        let value = if let Some(number) = opt(number).parse_next(input)? {
            Value::Number(number)
        } else if skip(input, "[|")? {
            self.matrix(input, depth)?
        } else if input.starts_with(['[', '(']) {
            self.list(input, depth)?
        } else if input.starts_with('{') {
            self.list(input, depth)?.unordered()
        } else if skip(input, "<>")? {
            Value::Gap
        } else {
            let word = name(input)?;
            self.word(input, word, depth)?
        };
        Ok(Data { at, value })
    }

    fn word(&mut self, input: &mut &'a str, word: &str, depth: usize) -> Parsed<Value<'a>> {
        if word == "array1d" || word == "array2d" {
            space(input, comment)?;
            return self.reshaped(input, depth);
        }
        if let Some(&Value::Number(number)) = self.fields.get(word).map(|data| &data.value) {
            return Ok(Value::Number(number));
        }
        Value::of_word(word).ok_or_else(|| unsupported(word))
    }

    /// Entries may have their index in front, as in `[1: 2, 2: 4]`.
    fn list(&mut self, input: &mut &'a str, depth: usize) -> Parsed<Value<'a>> {
        let (mut items, mut first_index) = (Vec::new(), None);
        LISTS.each(input, depth, |input| {
            let mut item = self.expression(input, depth + 1)?;
            if skip(input, ':')? {
                if item.number()?
                    != items.len() as i64 + *first_index.get_or_insert(item.number()?.clamp(0, 1))
                {
                    return Err(Fault::certain(item.at, INDICES));
                }
                space(input, comment)?;
                item = self.expression(input, depth + 1)?;
            }
            items.push(item);
            Ok(())
        })?;
        Ok(Value::List(items))
    }

    /// `[| 0, 1 | 1, 0 |]`, after its opening.
    fn matrix(&mut self, input: &mut &'a str, depth: usize) -> Parsed<Value<'a>> {
        refuse_if_deep(Place::of(input), depth)?;
        let (mut rows, mut cells) = (Vec::new(), Vec::<Data>::new());
        loop {
            space(input, comment)?;
            if skip(input, alt((index.void(), ','.void())))? {
                continue;
            }
            if !skip(input, '|')? {
                cells.push(expect(input, "a value", |input: &mut &'a str| {
                    self.term(input, depth + 1)
                })?);
                continue;
            }
            if let Some(at) = cells.first().map(|cell| cell.at) {
                rows.push(Data { at, value: Value::List(std::mem::take(&mut cells)) });
            }
            if skip(input, ']')? {
                return Ok(Value::List(rows));
            }
        }
    }

    /// The arguments of `array1d` or `array2d`: index sets, which may be names, and the entries.
    fn reshaped(&mut self, input: &mut &'a str, depth: usize) -> Parsed<Value<'a>> {
        let (at, mut index_sets, mut last) = (Place::of(input), Vec::new(), None);
        LISTS.each(input, depth, |input| {
            match opt(terminated(take_till(1.., [',', '[', ')', '{']), peek(',')))
                .parse_next(input)?
            {
                Some(index_set) if last.is_none() => index_sets.push(index_set),
                None if last.is_none() => {
                    last = Some(as_array(self.expression(input, depth + 1)?.value))
                }
                _ => return Err(Fault::possible(at, INDICES)),
            }
            Ok(())
        })?;
        let Some(Value::List(items)) = last else {
            return Err(Fault::possible(at, "the last argument must be a list"));
        };
        let side = if index_sets.len() < 2 { items.len() } else { items.len().isqrt() };
        let end = |text: &str| text.trim().parse::<u32>().map(i64::from);
        let fits = |index_set: &&str| match Vec::from_iter(index_set.split("..").map(end))[..] {
            [Ok(first), Ok(last)] => first <= 1 && last + 1 == first + side as i64,
            [Ok(first), _] => first <= 1,
            _ => true,
        };
        if !index_sets.iter().all(fits) || index_sets.len() > 1 && side * side != items.len() {
            return Err(Fault::certain(at, INDICES));
        } else if index_sets.len() < 2 {
            return Ok(Value::List(items));
        }
        let mut cells = items.into_iter();
        let row = |_| Data { at, value: Value::List(cells.by_ref().take(side).collect()) };
        Ok(Value::List((0..side).map(row).collect()))
    }
}

fn index(input: &mut &str) -> Parsed<i64> {
    terminated(dec_int.map(|index: i32| i64::from(index)), (space0, ':')).parse_next(input)
}

pub fn write(instance: &Instance) -> String {
    let blocked = instance.blocked();
    let list = |part: fn(&Square) -> u32| join(blocked, ", ", |square| part(square).to_string());
    let (rows, columns) = (list(|square| square.row), list(|square| square.column));
    format!("n = {};\nm = {};\nrow = [{rows}];\ncol = [{columns}];", instance.n(), blocked.len())
}
