//! What stands in a bracket: the items of a list, the rows of a matrix, or the fields of an object.

use super::{INDICES, Parser, Separators, in_rows};
use crate::formats::boards::scanner::MAX_NESTING;
use crate::formats::boards::tree::{BLANK, add_field};
use crate::formats::boards::{Field, Format, Layout, Node, Parsed, Spacing, Value};

const ELIDED: &str = "numpy left out part of this array; use numpy.save, or print its tolist()";

/// A bracket that is being read.
#[derive(Default)]
struct Open<'a> {
    is_brace: bool,
    /// MiniZinc's `[| 0, 1 | 1, 0 |]`.
    is_matrix: bool,
    /// Where its items start.
    start: usize,
    /// What has come since the last item, or `None` at the start of a row.
    separator: Option<char>,
    separators: Separators,
    /// How many items there were at each end of a line.
    line_ends: Vec<usize>,
    rows: Vec<Node<'a>>,
    fields: Vec<Field<'a>>,
    first_index: Option<i64>,
}

impl<'a> Parser<'a> {
    pub(super) fn bracket(&mut self) -> Parsed<Value<'a>> {
        let (at, opening) = (self.scanner.place(), self.scanner.take(1));
        let closing = ["]", ")", "}"]["[({".find(opening).unwrap_or(0)];
        if self.depth == MAX_NESTING {
            return at
                .refuse(format!("brackets are nested deeper than the limit of {MAX_NESTING}"));
        }
        let (start, is_matrix) = (self.items.len(), opening == "[" && self.scanner.eat("|"));
        let mut open = Open { is_brace: opening == "{", is_matrix, start, ..Open::default() };
        self.note(is_matrix, Format::Minizinc);
        self.depth += 1;
        while self.scanner.skip_in_line().map(|()| !self.scanner.eat(closing))? {
            let (place, count) = (self.scanner.place(), self.items.len() - start);
            if self.scanner.rest.is_empty() {
                return at.refuse(format!("this bracket is never closed with `{closing}`"));
            } else if self.scanner.eat("\n") {
                open.line_ends
                    .extend(Some(count).filter(|own| open.line_ends.last().unwrap_or(&0) < own));
            } else if self.scanner.eat(",") {
                self.items
                    .extend((open.separator.replace(',') != Some(' ')).then(|| BLANK.at(place)));
            } else if self.scanner.eat(";") || is_matrix && self.scanner.eat("|") {
                self.end_row(&mut open)?;
            } else if self.scanner.eat("...") {
                // MATLAB continues a line so. numpy puts it between items, or on a line of its own.
                self.scanner.skip_in_line()?;
                if !self.scanner.eat("\n") || open.line_ends.last() == Some(&count) {
                    return place.refuse(ELIDED);
                }
            } else {
                open.separator.replace(' ').inspect(|&between| open.separators.note(between));
                self.item(&mut open)?;
            }
        }
        self.depth -= 1;
        self.finish(open)
    }

    /// An item may have its key or its index in front, and an argument may be an option.
    fn item(&mut self, open: &mut Open<'a>) -> Parsed<()> {
        let (mut item, count) = (self.value()?, (self.items.len() - open.start) as i64);
        self.scanner.skip(|next| next.is_whitespace() && (open.is_brace || next != '\n'))?;
        if matches!(item.text(), Some("dtype" | "device")) && self.scanner.eat("=") {
            self.scanner.take_while(|symbol| !",)".contains(symbol));
            return Ok(());
        } else if self.scanner.eat(":") || self.scanner.eat("-->") {
            self.scanner.skip_space()?;
            if let (true, Value::Text(name)) = (open.is_brace, item.value.clone()) {
                return add_field(
                    &mut open.fields,
                    Field { at: item.at, name, node: self.value()? },
                );
            } else if open.is_matrix {
                return Ok(());
            }
            let index = item.as_number().filter(|_| !open.is_brace);
            if index
                != Some(count + *open.first_index.get_or_insert(index.unwrap_or(0).clamp(0, 1)))
            {
                return Err(item.at.fault(INDICES).foreign());
            }
            self.is_indexed_from_0 |= open.first_index == Some(0);
            item = self.value()?;
        }
        self.items.push(item);
        Ok(())
    }

    /// A semicolon ends a row, unless Essence follows it with the indices, as in `[2, 4; int(1..2)]`.
    fn end_row(&mut self, open: &mut Open<'a>) -> Parsed<()> {
        self.scanner.skip_space()?;
        if self.scanner.eat_name("int") {
            let domain = self.scanner.take_while(|symbol| symbol != ')');
            let first =
                domain.split("..").next().unwrap_or(domain).replace(char::is_whitespace, "");
            self.is_indexed_from_0 |= first == "(0";
            let counts_up = ["(", "(0", "(1"].contains(&&*first) && !domain.contains(',');
            return if counts_up {
                self.scanner.expect(")")
            } else {
                self.scanner.place().refuse(INDICES)
            };
        }
        self.close_row(open)
    }

    fn close_row(&mut self, open: &mut Open<'a>) -> Parsed<()> {
        let row = match self.items[open.start..] {
            [] | [_] => self.items.drain(open.start..).next(),
            [Node { at, .. }, ..] => Some(self.row(open)?.at(at)),
        };
        open.rows.extend(row);
        open.separator = None;
        Ok(())
    }

    /// A flat list has commas everywhere, nowhere, or inside its pairs.
    fn row(&mut self, open: &mut Open<'a>) -> Parsed<Value<'a>> {
        let separators = std::mem::take(&mut open.separators);
        self.note(separators.first_two[0] == Some(' '), Format::Python);
        match (self.items.get(open.start), separators.spacing()) {
            (Some(first), Spacing::Uneven) if first.is_atom() && !open.is_matrix => {
                Err(first.at.fault("the separator changes in this list").foreign())
            }
            (_, spacing) => Ok(self.close(open.start, Layout::Bracket, spacing)),
        }
    }

    fn finish(&mut self, mut open: Open<'a>) -> Parsed<Value<'a>> {
        let (first, count) = (self.items.get(open.start), self.items.len() - open.start);
        let (side, has_numbers) =
            (count.isqrt(), first.is_some_and(|own| own.as_number().is_some()));
        open.line_ends.retain(|&end| end < count);
        if !open.fields.is_empty() {
            return first
                .map_or(Ok(Value::Fields(open.fields)), |own| Err(own.unexpected("a key")));
        } else if !open.rows.is_empty() {
            self.close_row(&mut open)?;
            return Ok(Value::list(open.rows));
        } else if open.is_brace && has_numbers && (self.depth == 0 || self.statements.is_some()) {
            // Only inside other brackets are braces the lists of C and Mathematica.
            return Ok(Value::List(self.items.split_off(open.start), Layout::Set, Spacing::Even));
        }
        // MATLAB also ends a row with the line. numpy wraps a long vector, but not into a square.
        let is_square = has_numbers && side > 2 && side * side == count;
        if is_square && open.line_ends.iter().copied().eq((side..count).step_by(side)) {
            return Ok(in_rows(&self.items.split_off(open.start), side));
        }
        self.row(&mut open)
    }
}
