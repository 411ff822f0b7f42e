//! Values under names: the keys of an object, and the statements of a language.

use crate::formats::boards::dialects::{
    ESSENCE_KEYS, Key, Keys, MINIZINC_KEYS, OUR_KEYS, QUEENS, may_name_queens,
};
use crate::formats::boards::tree::find;
use crate::formats::boards::{
    Draft, Fault, Field, Format, Meaning, Node, Parsed, Position, Remark, Value,
};
use crate::formats::boards::{has_stem, is_among, quoted};

fn key_of(keys: Keys, name: &str) -> Option<Key> {
    keys.iter().find(|(names, _)| is_among(name, names)).map(|own| own.1)
}

pub fn read_object(fields: &[Field], draft: &mut Draft) -> Parsed<()> {
    read(fields, OUR_KEYS, false, draft).map(|()| draft.stands_alone = true)
}

/// `language` is the one that their tokens have shown. Their names show it better.
pub fn read_statements(
    fields: &[Field],
    language: Option<Format>,
    draft: &mut Draft,
) -> Parsed<()> {
    let (language, keys) = match language.unwrap_or(Format::Python) {
        own if own == Format::Essence || find(fields, "init diags").is_some() => {
            (Format::Essence, ESSENCE_KEYS)
        }
        _ if find(fields, "row col").is_some() => (Format::Minizinc, MINIZINC_KEYS),
        own => (own, OUR_KEYS),
    };
    draft.language.get_or_insert(language);
    read(fields, keys, true, draft)?;
    // More statements about the same board may follow a list of squares.
    draft.stands_alone &= draft.shape.is_some_and(|shape| !shape.lists_squares());
    Ok(())
}

fn read(fields: &[Field], keys: Keys, may_have_own_name: bool, draft: &mut Draft) -> Parsed<()> {
    let members = |name| find(fields, name).map_or(Ok(Default::default()), Node::members);
    let mut board = None;
    for field @ Field { name, node, .. } in fields {
        let (at, is_number) = (node.at, matches!(node.value, Value::Number(_)));
        match key_of(keys, name) {
            Some(Key::Size) => draft.set_n(at, node.number()?)?,
            Some(Key::Base) if matches!(node.number()?, 0 | 1) => {
                draft.set_base(at, node.number()? as u8)?
            }
            Some(Key::Base) => return Err(node.unexpected("the base 0 or 1")),
            Some(Key::Note) => {
                draft.remarks.extend(node.text().map(|own| Remark::new(own, Position::Comment)))
            }
            // The number is the place of this board in a batch.
            Some(Key::Board) if is_number && is_among(name, "board solution") => {}
            Some(key) if key == Key::Ignored || node.text() == Some("_") => {}
            Some(Key::Pairs(meaning)) => {
                draft.lists_allowed |= meaning == Meaning::Allowed;
                draft.assumes.order = true;
                node.items()?
                    .iter()
                    .try_for_each(|own| own.pair().map(|pair| draft.add(own.at, meaning, pair)))?;
            }
            Some(Key::Numbers(meaning)) => {
                node.members()?.iter().try_for_each(|own| {
                    own.number().map(|line| draft.add(own.at, meaning, [line, 0]))
                })?;
            }
            Some(Key::Length(list)) if node.number()? == members(list)?.len() as i64 => {}
            Some(Key::Length(list)) => {
                let (claimed, length) = (node.number()?, members(list)?.len());
                return at
                    .refuse(format!("`{name}` is {claimed}, but `{list}` has {length} entries"));
            }
            Some(_) if is_number => return Err(node.unexpected("a board")),
            Some(_) if node.items().is_ok_and(|items| items.is_empty()) => {}
            None if !may_have_own_name || board.is_some() || !may_be_board(field, fields, keys) => {
                return Err(unknown(field, fields, keys));
            }
            // A puzzle beside its solution must not be read as their union.
            _ if board.replace(field).is_some() => {
                return at.refuse("two keys hold queens; keep only one");
            }
            _ => {}
        }
    }
    let (rows, columns) = (members("row")?, members("col")?);
    if rows.len() != columns.len() {
        let lengths = format!("`row` has {} entries, but `col` has {}", rows.len(), columns.len());
        return fields[fields.len() - 1].at.refuse(lengths);
    }
    for (row, column) in rows.iter().zip(&*columns) {
        draft.add(row.at, Meaning::Blocked, [row.number()?, column.number()?]);
    }
    board.map_or(Ok(()), |board| read_board(board, draft))
}

/// Without any of our keys, the fields are some other program's.
fn unknown(field: &Field, all: &[Field], keys: Keys) -> Fault {
    let fault = field.at.fault(format!("unknown key {}", quoted(&field.name)));
    let names =
        Vec::from_iter(keys.iter().flat_map(|(names, _)| names.split(' ').next())).join(", ");
    match all.iter().any(|own| key_of(keys, &own.name).is_some()) {
        true => field.at.fault(format!("{}; the keys here are {names}", fault.cause)),
        false => fault.foreign(),
    }
}

fn names_queens(name: &str) -> bool {
    key_of(OUR_KEYS, name).is_some() || has_stem(name, QUEENS)
}

/// A program may give the board a name of its own. Unless that says what it is, it must be as short as a
/// variable, or name all that the file holds.
fn may_be_board(Field { name, node, .. }: &Field, all: &[Field], keys: Keys) -> bool {
    // A solver prints a whole vector or grid, which no misspelt list of pairs can pass for.
    let is_whole = node.items().is_ok_and(|rows| rows.len() > 2 && rows[0].pair().is_err());
    let is_value = node.items().is_ok() || node.text().is_some();
    (keys == OUR_KEYS && is_value || keys == ESSENCE_KEYS && is_whole)
        && may_name_queens(name)
        && (names_queens(name) || name.len() <= 2 || all.len() == 1)
}

fn read_board(Field { name, node, .. }: &Field, draft: &mut Draft) -> Parsed<()> {
    let is_row_of_pairs =
        |rows: &[Node]| rows[0].items().is_ok_and(|row| row.len() == 2 || row.len() != rows.len());
    if is_among(name, "queens") && node.items().is_ok_and(|rows| is_row_of_pairs(&rows)) {
        // This is our own form, whichever shape the user has chosen for other boards.
        node.items()?
            .iter()
            .try_for_each(|own| own.pair().map(|pair| draft.add(own.at, Meaning::Queen, pair)))?;
        draft.assumes.order = true;
        return Ok(());
    } else if is_among(name, "vector") {
        (draft.hints.format, draft.stands_alone) = (Some(Format::Vector), true);
    }
    super::read(node, draft)?;
    draft.assumes.role &= !names_queens(name);
    draft.assumes.shape &= !names_queens(name);
    Ok(())
}
