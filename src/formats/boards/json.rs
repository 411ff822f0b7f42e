//! JSON, with comments and trailing commas: an object with our keys, or a bare list or string.

use super::data::{Data, Fields, Value};
use super::draft::Draft;
use super::fault::{Fault, Parsed, Place};
use super::syntax::{
    Lists, expect, expect_end, name, operand, remark, size_line, solution_ends, space, string,
};
use super::{Format, Hints, Reading, content};
use nqc_engine::board::{Base, Instance};
use serde::Serialize;
use winnow::Parser;
use winnow::combinator::opt;

const LISTS: Lists = Lists { comment: remark, separators: &[','], may_omit_separators: false };

pub fn read(mut text: &str, hints: &Hints) -> Parsed<Reading> {
    let input = &mut text;
    space(input, remark)?;
    let draft = Draft::of_size(opt(size_line).parse_next(input)?);
    if !input.starts_with(['{', '[', '"']) {
        return Err(Fault::foreign());
    }
    let data = value(input, 0)?;
    solution_ends(input, remark)?;
    expect_end(input)?;
    content::read_in(Format::Json, draft, &data, hints)
}

fn value<'a>(input: &mut &'a str, depth: usize) -> Parsed<Data<'a>> {
    let at = Place::of(input);
    let value = match input.bytes().next() {
        Some(b'[') => Value::list(input, LISTS, depth, value)?,
        Some(b'{') => Value::Fields(object(input, depth)?),
        Some(b'"') => Value::Text(string(input, '"')?),
        Some(b'0'..=b'9' | b'-') => Value::Number(operand(input)?),
        _ => name.verify_map(Value::of_word).parse_next(input)?,
    };
    Ok(Data { at, value })
}

fn object<'a>(input: &mut &'a str, depth: usize) -> Parsed<Fields<'a>> {
    let mut fields = Fields::default();
    LISTS.each(input, depth, |input| {
        let at = Place::of(input);
        let key = expect(input, "a key", |input: &mut &'a str| string(input, '"'))?;
        space(input, remark)?;
        expect(input, "`:`", ':')?;
        fields.read(input, at, key, |input| value(input, depth + 1))
    })?;
    Ok(fields)
}

/// An instance as an object, with numbers that count from some base.
#[derive(Serialize)]
pub struct Object {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub board: Option<u64>,
    n: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    base: Option<u32>,
    queens: Vec<[u32; 2]>,
    blocked: Vec<[u32; 2]>,
    excluded_diagonals: Vec<u32>,
    excluded_anti_diagonals: Vec<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    allowed: Option<Vec<[u32; 2]>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

impl Object {
    pub fn new(instance: &Instance, base: Base) -> Self {
        Self {
            board: None,
            warnings: Vec::new(),
            n: instance.n(),
            base: (base == Base::Zero).then_some(0),
            queens: base.squares(instance.queens()),
            blocked: base.squares(instance.blocked()),
            excluded_diagonals: base.numbers(instance.excluded_diagonals()),
            excluded_anti_diagonals: base.numbers(instance.excluded_anti_diagonals()),
            allowed: instance.allowed().map(|allowed| base.squares(allowed)),
        }
    }
}

pub fn write(instance: &Instance, base: Base) -> Result<String, String> {
    serde_json::to_string(&Object::new(instance, base)).map_err(|error| error.to_string())
}
