//! The values of a record, whichever language wrote them.

use super::{Fault, Parsed, Place, quoted, whole_number};
use nqc_engine::board::MAX_N;
use std::borrow::Cow;
use std::collections::BTreeSet;

#[derive(Clone)]
pub struct Node<'a> {
    pub at: Place,
    pub value: Value<'a>,
}

#[derive(Clone)]
pub enum Value<'a> {
    Number(i64),
    /// A word or a string. `null`, `None` and their kin are [`GAP`], and a blank cell or line is [`BLANK`].
    Text(Cow<'a, str>),
    /// A list of two numbers. A file may have millions, so they take no memory of their own.
    Pair([i64; 2]),
    List(Vec<Node<'a>>, Layout, Spacing),
    /// The first number and the last, unless that is a name which the record does not define.
    Range(i64, Option<i64>),
    Fields(Vec<Field<'a>>),
}

pub const GAP: Value = Value::Text(Cow::Borrowed("_"));
pub const BLANK: Value = Value::Text(Cow::Borrowed(""));

/// What holds the items of a list together.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Each is a line of the record.
    Lines,
    Line,
    Bracket,
    /// They are numbers in braces. Those have no order, and so are neither a vector nor a pair.
    Set,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    Even,
    /// Two separators take turns, as in `5,2 4,4` and `5 2; 4 4`.
    Paired,
    /// The separator changes in another way, or a comment without words follows. Either may hide an item.
    Uneven,
}

#[derive(Clone)]
pub struct Field<'a> {
    pub name: Cow<'a, str>,
    pub at: Place,
    pub node: Node<'a>,
}

impl<'a> Value<'a> {
    pub fn list(items: Vec<Node<'a>>) -> Self {
        Self::List(items, Layout::Bracket, Spacing::Even)
    }

    pub fn at(self, at: Place) -> Node<'a> {
        Node { at, value: self }
    }
}

impl Node<'_> {
    pub fn unexpected(&self, wanted: &str) -> Fault {
        let found = match &self.value {
            Value::Number(number) => format!("`{number}`"),
            Value::Text(text) => quoted(text),
            Value::List(_, Layout::Set, _) | Value::Range(..) => "a set, which has no order".into(),
            Value::Fields(_) => return self.at.fault(format!("expected {wanted}")).foreign(),
            _ => format!("a list of {}", self.items().map_or(0, |items| items.len())),
        };
        self.at.fault(format!("expected {wanted}, found {found}"))
    }

    pub fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value {
            Some(text.trim_matches([' ', '\n']))
        } else {
            None
        }
    }

    /// Also one in quotes.
    pub fn as_number(&self) -> Option<i64> {
        if let Value::Number(own) = self.value { Some(own) } else { whole_number(self.text()?) }
    }

    pub fn number(&self) -> Parsed<i64> {
        self.as_number().ok_or_else(|| self.unexpected("a whole number within the limits"))
    }

    pub fn is_blank(&self) -> bool {
        self.text() == Some("")
    }

    /// Whether it holds no other values.
    pub fn is_atom(&self) -> bool {
        matches!(self.value, Value::Number(_) | Value::Text(_))
    }

    pub fn layout(&self) -> Option<Layout> {
        if let Value::List(_, layout, _) = self.value { Some(layout) } else { None }
    }

    pub fn items(&self) -> Parsed<Cow<'_, [Self]>> {
        match &self.value {
            Value::List(items, layout, _) if *layout != Layout::Set => Ok(items.into()),
            Value::Pair(pair) => Ok(self.numbers(*pair)),
            _ => Err(self.unexpected("a list")),
        }
    }

    /// Where MiniZinc wants an array, a set gives its members in ascending order.
    pub fn members(&self) -> Parsed<Cow<'_, [Self]>> {
        match &self.value {
            &Value::Range(first, Some(last)) if last.saturating_sub(first) < MAX_N.into() => {
                Ok(self.numbers(first..=last))
            }
            Value::Range(..) => self.at.refuse("a range must end in a number within the limits"),
            Value::List(items, Layout::Set, _) => {
                Ok(self.numbers(items.iter().map(Self::number).collect::<Parsed<BTreeSet<_>>>()?))
            }
            _ => self.items(),
        }
    }

    fn numbers(&self, numbers: impl IntoIterator<Item = i64>) -> Cow<'_, [Self]> {
        numbers.into_iter().map(|number| Value::Number(number).at(self.at)).collect()
    }

    /// The items of a line without the blank cells at its ends. Any other value is its own only item.
    pub fn filled(&self) -> &[Self] {
        let all = match &self.value {
            Value::List(items, Layout::Line, _) => items,
            _ => std::slice::from_ref(self),
        };
        let end = all.iter().rposition(|item| !item.is_blank()).map_or(0, |last| last + 1);
        &all[all[..end].iter().take_while(|item| item.is_blank()).count()..end]
    }

    /// Whether this line can be nothing but a row of a grid: blank cells, dashes, or `#` and symbols.
    pub fn is_filler(&self) -> bool {
        let is_dashes = |text: &str| text.len() > 2 && text.bytes().all(|dash| dash == b'-');
        let first = self.filled().first().map(|first| first.text().unwrap_or_default());
        first.is_none_or(|text| text.starts_with('#') || self.is_atom() && is_dashes(text))
    }

    /// `[5, 2]`, or `{"row": 5, "column": 2}`.
    pub fn pair(&self) -> Parsed<[i64; 2]> {
        let parts = match &self.value {
            Value::Pair(pair) => return Ok(*pair),
            Value::List(items, Layout::Bracket, _) if items.len() == 2 => {
                items.first().zip(items.last())
            }
            Value::Fields(all) if all.len() == 2 => find(all, "row").zip(find(all, "column col")),
            _ => None,
        };
        let (row, column) = parts.ok_or_else(|| self.unexpected("a pair of numbers"))?;
        Ok([row.number()?, column.number()?])
    }
}

/// The value under one of these names.
pub fn find<'f, 'a>(fields: &'f [Field<'a>], names: &str) -> Option<&'f Node<'a>> {
    fields.iter().find(|field| super::is_among(&field.name, names)).map(|field| &field.node)
}

pub fn add_field<'a>(fields: &mut Vec<Field<'a>>, field: Field<'a>) -> Parsed<()> {
    const MAX_FIELDS: usize = 64;
    if fields.iter().any(|other| other.name.eq_ignore_ascii_case(&field.name)) {
        return field.at.refuse(format!("{} is given twice", quoted(&field.name)));
    } else if fields.len() == MAX_FIELDS {
        return Err(field.at.fault(format!("there are more than {MAX_FIELDS} keys")).foreign());
    }
    fields.push(field);
    Ok(())
}
