//! JSON, with comments and trailing commas: an object with our keys, or a bare list or string.

use super::data::{Data, Fields, Value, may_name_queens};
use super::draft::{Draft, Meaning};
use super::fault::{Fault, Parsed, Place};
use super::syntax::{
    Lists, expect, expect_end, name, number, remark, size_line, solution_ends, space, string,
};
use super::{Format, Hints, Reading, content, coordinates};
use crate::model::board::{Base, Instance};
use serde::Serialize;
use winnow::Parser;
use winnow::combinator::opt;

const LISTS: Lists = Lists { comment: remark, separators: &[','], may_omit_separators: false };
/// The keys that a message lists.
const MAIN_KEYS: [&str; 6] =
    ["n", "queens", "blocked", "excluded_diagonals", "excluded_anti_diagonals", "board"];
/// Each holds a whole board in some other shape.
const BOARD_KEYS: [&str; 9] =
    ["board", "grid", "fen", "vector", "q", "cols", "columns", "solution", "completion"];
const OTHER_KEYS: [&str; 9] =
    ["size", "blocks", "base", "id", "name", "title", "comment", "description", "file"];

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
        Some(b'0'..=b'9' | b'-') => Value::Number(number(input)?),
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

pub fn is_key(name: &str) -> bool {
    MAIN_KEYS.iter().chain(&BOARD_KEYS).chain(&OTHER_KEYS).any(|key| key.eq_ignore_ascii_case(name))
}

/// Reads an object, a Python dict, or Python's assignments. Those may give the board any name.
pub fn read_fields(
    fields: &Fields,
    board_name: Option<&str>,
    format: Format,
    hints: &Hints,
) -> Parsed<Reading> {
    let board_name = board_name.filter(|name| may_name_queens(name));
    let is_known = |name: &str| is_key(name) || Some(name) == board_name;
    if let Some(field) = fields.0.iter().find(|field| !is_known(&field.name)) {
        return Err(field.unknown(&MAIN_KEYS));
    }
    let hints = &Hints { base: base_of(fields, hints)?, ..hints.clone() };
    let mut draft = Draft::default();
    fields.set_size(&mut draft, "n")?;
    fields.set_size(&mut draft, "size")?;
    fields.add_pairs(&mut draft, "blocked", Meaning::Blocked, 1)?;
    fields.add_pairs(&mut draft, "blocks", Meaning::Blocked, 1)?;
    for (key, meaning) in [
        ("excluded_diagonals", Meaning::Diagonal),
        ("excluded_anti_diagonals", Meaning::AntiDiagonal),
    ] {
        for item in fields.list(key)? {
            draft.add(item.at, meaning, [item.number()?, 0]);
        }
    }
    let mut boards: Vec<_> =
        BOARD_KEYS.into_iter().chain(board_name).filter_map(|key| fields.get(key)).collect();
    // A number is the place of this board in a batch.
    boards.retain(|data| !matches!(data.value, Value::Number(_) | Value::Gap));
    match fields.get("queens") {
        Some(queens) if holds_squares(queens) => {
            coordinates::add_listed(&mut draft, queens.items()?)?
        }
        Some(queens) => boards.push(queens),
        None => {}
    }
    // A puzzle beside its solution must not be read as their union.
    if let Some(second) = boards.get(usize::from(!draft.has_queens())) {
        return Err(Fault::certain(
            second.at,
            "two keys hold queens; keep only the one that is meant",
        ));
    }
    if let Some(board) = boards.first() {
        draft.include(board.at, content::read(board, &draft.hints_for_part(hints))?)?;
    }
    draft.finish(format, hints)
}

fn holds_squares(queens: &Data) -> bool {
    let Ok(items) = queens.items() else { return false };
    items.first().is_none_or(|first| match &first.value {
        Value::List(row) => row.len() != items.len() || row.len() == 2,
        Value::Fields(_) => true,
        _ => false,
    })
}

fn base_of(fields: &Fields, hints: &Hints) -> Parsed<Option<u8>> {
    let Some(given) = fields.get("base") else { return Ok(hints.base) };
    match (given.number()?, hints.base) {
        (base @ (0 | 1), flag) if flag.is_none_or(|flag| i64::from(flag) == base) => {
            Ok(Some(base as u8))
        }
        (0 | 1, _) => Err(Fault::certain(given.at, "`base` differs from --base")),
        _ => Err(given.unexpected("the base 0 or 1")),
    }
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
}

impl Object {
    pub fn new(instance: &Instance, base: Base) -> Self {
        Self {
            board: None,
            n: instance.n(),
            base: (base == Base::Zero).then_some(0),
            queens: base.squares(instance.queens()),
            blocked: base.squares(instance.blocked()),
            excluded_diagonals: base.numbers(instance.excluded_diagonals()),
            excluded_anti_diagonals: base.numbers(instance.excluded_anti_diagonals()),
        }
    }
}

pub fn write(instance: &Instance, base: Base) -> Result<String, String> {
    serde_json::to_string(&Object::new(instance, base)).map_err(|error| error.to_string())
}
