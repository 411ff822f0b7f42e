//! One value: a word, a number, a string, a range, a bracket or a call.

use super::{INDICES, Parser, in_rows};
use crate::formats::boards::dialects::{Call, call_named};
use crate::formats::boards::scanner::starts_operator;
use crate::formats::boards::symbols::is_wall;
use crate::formats::boards::tree::{GAP, find};
use crate::formats::boards::{
    Format, Layout, Node, Parsed, Place, Spacing, Value, is_among, quoted, whole_number,
};

const ARITHMETIC: &str =
    "arithmetic is not supported; write the value out, and start a comment with #";

impl<'a> Parser<'a> {
    pub(super) fn value(&mut self) -> Parsed<Node<'a>> {
        let first = self.term()?;
        let ahead =
            self.statements.as_ref().map_or("", |_| self.scanner.rest.trim_start_matches(' '));
        let Some(last) = ahead.strip_prefix("..").filter(|rest| !rest.starts_with('.')) else {
            return Ok(first);
        };
        self.scanner.rest = last.trim_start();
        self.note(true, Format::Minizinc);
        Ok(Value::Range(first.number()?, self.term()?.as_number()).at(first.at))
    }

    fn term(&mut self) -> Parsed<Node<'a>> {
        let (at, text) = (self.scanner.place(), self.scanner.rest);
        self.note(text.starts_with(['(', '\'']), Format::Python);
        let value = match text.as_bytes() {
            _ if self.hints.symbols.first_in(text).is_some() => self.word_or_call()?,
            [b'[' | b'(' | b'{', ..] => self.bracket()?,
            [b'"' | b'\'', ..] => Value::Text(self.scanner.string()?),
            _ => self.word_or_call()?,
        };
        Ok(value.at(at))
    }

    fn word(&mut self) -> &'a str {
        let (start, is_in_code) = (self.scanner.rest, self.statements.is_some());
        while let Some(next) = self.scanner.peek() {
            let rest = self.scanner.rest;
            let own = self.hints.symbols.first_in(rest).map(|(symbol, _)| symbol.len());
            let is_end = || {
                ",;()[]{}\"'=".contains(next)
                    || next.is_whitespace()
                    || is_wall(next)
                    || next == ':' && self.depth > 0
                    || self.scanner.starts_comment()
                    || is_in_code && (rest.starts_with("..") || rest.starts_with("-->"))
            };
            if own.is_none() && !next.is_ascii_alphanumeric() && is_end() {
                break;
            }
            self.scanner.take(own.unwrap_or(next.len_utf8()));
        }
        &start[..start.len() - self.scanner.rest.len()]
    }

    fn word_or_call(&mut self) -> Parsed<Value<'a>> {
        let (at, word) = (self.scanner.place(), self.word());
        // Leading zeros would be lost in a number, and may be the empty squares of a row.
        let is_padded = matches!(word.as_bytes(), [b'0', b'0'..=b'9', ..]);
        let value = if word.is_empty() {
            return Err(self.scanner.unexpected("a value"));
        } else if let Some(number) = whole_number(word).filter(|_| !is_padded) {
            Value::Number(number)
        } else if self.scanner.rest.starts_with('(') {
            let unknown = || at.fault(format!("the call of {} is not supported", quoted(word)));
            let (call, language) = call_named(word).ok_or_else(|| unknown().foreign())?;
            self.note(true, language);
            self.call(call)?
        } else if self.statements.is_some() && word.contains(['+', '*', '/']) {
            return at.refuse(ARITHMETIC);
        } else {
            return Ok(self.meaning_of(word));
        };
        let may_go_on = self.depth > 0 || self.language == Some(Format::Essence);
        let is_code = may_go_on || self.statements.is_some() || !matches!(value, Value::Number(_));
        let ahead = self.scanner.rest.trim_start_matches([' ', if may_go_on { '\n' } else { ' ' }]);
        let is_operand =
            is_code && starts_operator(ahead) && self.hints.format != Some(Format::Minizinc);
        if is_operand { Place::of(ahead).refuse(ARITHMETIC) } else { Ok(value) }
    }

    fn meaning_of(&mut self, word: &'a str) -> Value<'a> {
        // numpy's own truth values are `np.True_` and `np.False_`.
        let plain = word.strip_prefix("np.").map_or(word, |own| own.trim_end_matches('_'));
        self.note(matches!(plain, "None" | "True" | "False"), Format::Python);
        match self.statements.as_ref().and_then(|fields| find(fields, word)?.as_number()) {
            Some(defined) => Value::Number(defined),
            None if word.len() < 2 => Value::Text(word.into()),
            None if is_among(plain, "true false") => Value::Number(is_among(plain, "true").into()),
            None if is_among(plain, "null none nan na <>") => GAP,
            None => Value::Text(word.into()),
        }
    }

    fn call(&mut self, call: Call) -> Parsed<Value<'a>> {
        let (at, is_python) = (self.scanner.place(), self.language == Some(Format::Python));
        let mut node = self.bracket()?.at(at);
        if let Value::List(arguments, ..) = &mut node.value {
            if call == Call::Reshape
                && let Some(last) = arguments.pop()
            {
                return self.reshaped(arguments, &last);
            } else if is_python && arguments.len() == 1 {
                node = arguments.remove(0);
            }
        }
        if call == Call::Set && node.items()?.iter().any(|item| item.as_number().is_some()) {
            return Ok(Value::List(node.items()?.into(), Layout::Set, Spacing::Even));
        }
        Ok(node.value)
    }

    fn reshaped(&mut self, index_sets: &[Node], last: &Node<'a>) -> Parsed<Value<'a>> {
        let items = last.members()?;
        let side = if index_sets.len() < 2 { items.len() } else { items.len().isqrt() };
        for index_set in index_sets.iter().filter(|own| own.text().is_none()) {
            let Value::Range(first @ (0 | 1), end) = index_set.value else {
                return last.at.refuse(INDICES);
            };
            if end.is_some_and(|end| end != first + side as i64 - 1) {
                return index_set.at.refuse(INDICES);
            }
            self.is_indexed_from_0 |= first == 0;
        }
        match index_sets.len() {
            0 | 1 => Ok(Value::list(items.into())),
            2 if side > 0 && side * side == items.len() => Ok(in_rows(&items, side)),
            _ => last.at.refuse(INDICES),
        }
    }
}
