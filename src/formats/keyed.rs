//! The formats that name their parts: JSON, Essence, MiniZinc and ASP.

use super::draft::{Draft, Entry, Meaning};
use super::text::{NumberedLine, quoted};
use super::tokens::{Token, Tokens, Value};
use super::{ReadError, grid, lists};

const JSON_KEYS: [&str; 5] =
    ["n", "queens", "blocked", "excluded_diagonals", "excluded_anti_diagonals"];

pub fn read_json(lines: &[NumberedLine]) -> Result<Draft, ReadError> {
    if lines[0].1.starts_with('[') {
        return match (grid::looks_like_one(lines), lists::looks_like_vector(lines)) {
            (true, _) => grid::read_grid(lines),
            (_, true) => lists::read_vector(lines),
            _ => lists::read_squares(None, lines),
        };
    }
    let mut tokens = Tokens::new(lines);
    let mut fields = Fields::new(&JSON_KEYS);
    tokens.expect("{")?;
    while !tokens.skip("}") {
        fields.read(&mut tokens, |tokens| tokens.expect(":"))?;
        tokens.skip(",");
    }
    tokens.expect_end()?;
    let mut draft = fields.draft()?;
    fields.add_pairs(&mut draft, "queens", Meaning::Queen, 1)?;
    fields.add_pairs(&mut draft, "blocked", Meaning::Blocked, 1)?;
    for (key, meaning) in [
        ("excluded_diagonals", Meaning::Diagonal),
        ("excluded_anti_diagonals", Meaning::AntiDiagonal),
    ] {
        for item in fields.list(key)? {
            draft.add(item.line(), meaning, [item.number()?, 0]);
        }
    }
    Ok(draft)
}

pub fn read_essence(lines: &[NumberedLine]) -> Result<Draft, ReadError> {
    let has_language_line = lines[0].1.to_ascii_lowercase().starts_with("language");
    let fields = Fields::of_assignments(
        &lines[usize::from(has_language_line)..],
        &["n", "init", "blocks", "diags", "numdiags"],
    )?;
    fields.check_length("numdiags", "diags")?;
    let mut draft = fields.draft()?;
    fields.add_pairs(&mut draft, "init", Meaning::Queen, 0)?;
    fields.add_pairs(&mut draft, "blocks", Meaning::Blocked, 1)?;
    fields.add_pairs(&mut draft, "diags", Meaning::ListedDiagonal, 0)?;
    Ok(draft)
}

pub fn read_minizinc(lines: &[NumberedLine]) -> Result<Draft, ReadError> {
    let fields = Fields::of_assignments(lines, &["n", "m", "row", "col"])?;
    fields.check_length("m", "row")?;
    fields.check_length("m", "col")?;
    let (rows, columns) = (fields.list("row")?, fields.list("col")?);
    if let Some(extra) = rows.get(columns.len()).or(columns.get(rows.len())) {
        return Err(ReadError::at(
            extra.line(),
            format!("`row` has {} entries, but `col` has {}", rows.len(), columns.len()),
        ));
    }
    let mut draft = fields.draft()?;
    for (row, column) in rows.iter().zip(columns) {
        draft.add(row.line(), Meaning::Blocked, [row.number()?, column.number()?]);
    }
    Ok(draft)
}

pub fn read_asp(lines: &[NumberedLine]) -> Result<Draft, ReadError> {
    let (mut tokens, mut draft) = (Tokens::new(lines), Draft::default());
    while !tokens.is_at_end() {
        let name = known_key(&mut tokens, &["board", "queen", "block"])?;
        let arguments = tokens.value()?;
        match (name, arguments.items()?) {
            ("board", [n]) => draft.set_n(n.line(), n.number()?)?,
            ("board", _) => return Err(arguments.unexpected("one number")),
            ("queen", _) => draft.add(arguments.line(), Meaning::Queen, arguments.pair()?),
            _ => draft.add(arguments.line(), Meaning::Blocked, arguments.pair()?),
        }
        if !tokens.skip(".") {
            return Err(ReadError::at(arguments.line(), "this fact does not end with `.`"));
        }
    }
    Ok(draft)
}

fn known_key(tokens: &mut Tokens, keys: &[&'static str]) -> Result<&'static str, ReadError> {
    match tokens.take()? {
        Token::Word(word) => {
            let known = keys.iter().copied().find(|key| key.eq_ignore_ascii_case(word));
            known.ok_or_else(|| {
                tokens.error(format!(
                    "unknown key {}; the keys here are {}",
                    quoted(word),
                    keys.join(", ")
                ))
            })
        }
        other => Err(tokens.unexpected("a key", other)),
    }
}

struct Fields<'a> {
    keys: &'static [&'static str],
    values: Vec<(&'static str, Value<'a>)>,
}

impl<'a> Fields<'a> {
    fn new(keys: &'static [&'static str]) -> Self {
        Self { keys, values: Vec::new() }
    }

    fn of_assignments(
        lines: &'a [NumberedLine],
        keys: &'static [&'static str],
    ) -> Result<Self, ReadError> {
        let (mut tokens, mut fields) = (Tokens::new(lines), Self::new(keys));
        while !tokens.is_at_end() {
            tokens.skip_word("letting");
            fields.read(&mut tokens, |tokens| {
                if tokens.skip_word("be") { Ok(()) } else { tokens.expect("=") }
            })?;
            tokens.skip(";,");
        }
        Ok(fields)
    }

    fn read(
        &mut self,
        tokens: &mut Tokens<'a>,
        separator: fn(&mut Tokens) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let key = known_key(tokens, self.keys)?;
        if self.get(key).is_some() {
            return Err(tokens.error(format!("`{key}` is given twice")));
        }
        separator(tokens)?;
        self.values.push((key, tokens.value()?));
        Ok(())
    }

    fn get(&self, key: &str) -> Option<&Value<'a>> {
        self.values.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
    }

    fn list(&self, key: &str) -> Result<&[Value<'a>], ReadError> {
        match self.get(key) {
            None => Ok(&[]),
            Some(Value::Single(_, Token::Word(word))) if word.eq_ignore_ascii_case("null") => {
                Ok(&[])
            }
            Some(value) => value.items(),
        }
    }

    fn draft(&self) -> Result<Draft, ReadError> {
        let mut draft = Draft::default();
        if let Some(n) = self.get("n") {
            draft.set_n(n.line(), n.number()?)?;
        }
        Ok(draft)
    }

    fn add_pairs(
        &self,
        draft: &mut Draft,
        key: &str,
        meaning: Meaning,
        base: u8,
    ) -> Result<(), ReadError> {
        for item in self.list(key)? {
            draft.entries.push(Entry { line: item.line(), meaning, numbers: item.pair()?, base });
        }
        Ok(())
    }

    fn check_length(&self, length_key: &str, list_key: &str) -> Result<(), ReadError> {
        let length = self.list(list_key)?.len();
        match self.get(length_key) {
            Some(claimed) if claimed.number()? != length as i64 => Err(ReadError::at(
                claimed.line(),
                format!(
                    "`{length_key}` is {}, but `{list_key}` has {length} entries",
                    claimed.number()?
                ),
            )),
            _ => Ok(()),
        }
    }
}
