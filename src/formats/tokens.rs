//! Tokens and nested values, shared by every format that is not a picture.

use super::ReadError;
use super::text::{NumberedLine, quoted};

const MAX_NESTING: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Number(i64),
    /// A name, or the inside of a quoted string.
    Word(&'a str),
    Symbol(char),
    End,
}

impl Token<'_> {
    pub fn describe(self) -> String {
        match self {
            Self::Number(number) => format!("`{number}`"),
            Self::Word(word) => quoted(word),
            Self::Symbol(symbol) => quoted(&symbol.to_string()),
            Self::End => "the end of the input".into(),
        }
    }
}

/// A token, or a list in any kind of bracket, with the line on which it starts.
pub enum Value<'a> {
    Single(u32, Token<'a>),
    List(u32, Vec<Value<'a>>),
}

impl<'a> Value<'a> {
    pub fn line(&self) -> u32 {
        match *self {
            Self::Single(line, _) | Self::List(line, _) => line,
        }
    }

    pub fn unexpected(&self, wanted: &str) -> ReadError {
        let found = match self {
            Self::Single(_, token) => token.describe(),
            Self::List(_, items) => format!("a list of {}", items.len()),
        };
        ReadError::at(self.line(), format!("expected {wanted}, found {found}"))
    }

    pub fn number(&self) -> Result<i64, ReadError> {
        match *self {
            Self::Single(_, Token::Number(number)) => Ok(number),
            _ => Err(self.unexpected("a whole number")),
        }
    }

    pub fn items(&self) -> Result<&[Value<'a>], ReadError> {
        match self {
            Self::List(_, items) => Ok(items),
            Self::Single(..) => Err(self.unexpected("a list")),
        }
    }

    pub fn pair(&self) -> Result<[i64; 2], ReadError> {
        match self.items() {
            Ok([first, second]) => Ok([first.number()?, second.number()?]),
            _ => Err(self.unexpected("a pair of numbers")),
        }
    }
}

#[derive(Clone)]
pub struct Tokens<'a> {
    later_lines: &'a [NumberedLine<'a>],
    rest: &'a str,
    /// The line of the token last taken.
    pub line: u32,
}

impl<'a> Tokens<'a> {
    pub fn new(lines: &'a [NumberedLine<'a>]) -> Self {
        Self { later_lines: lines, rest: "", line: 1 }
    }

    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError::at(self.line, cause)
    }

    pub fn unexpected(&self, wanted: &str, found: Token) -> ReadError {
        Value::Single(self.line, found).unexpected(wanted)
    }

    pub fn take(&mut self) -> Result<Token<'a>, ReadError> {
        let Some(first) = self.skip_space() else {
            return Ok(Token::End);
        };
        let text = self.rest;
        let run = |from: usize, belongs: fn(char) -> bool| {
            from + text[from..].find(|symbol| !belongs(symbol)).unwrap_or(text.len() - from)
        };
        let (token, length) = if first.is_ascii_digit()
            || (first == '-' && text[1..].starts_with(|next: char| next.is_ascii_digit()))
        {
            let digits = run(1, |symbol| symbol.is_ascii_digit());
            let has_fraction = text[digits..]
                .strip_prefix('.')
                .is_some_and(|after| after.starts_with(|next: char| next.is_ascii_digit()));
            let length = run(digits + usize::from(has_fraction), char::is_alphanumeric);
            (self.number(&text[..length])?, length)
        } else if first.is_alphabetic() {
            let length = run(0, |symbol| symbol.is_alphanumeric() || symbol == '_');
            (Token::Word(&text[..length]), length)
        } else if first == '"' || first == '\'' {
            let inside = text[1..]
                .find(first)
                .ok_or_else(|| self.error("this quotation mark is never closed"))?;
            let word = &text[1..=inside];
            (Token::Word(word), inside + 2)
        } else {
            (Token::Symbol(first), first.len_utf8())
        };
        self.rest = &text[length..];
        Ok(token)
    }

    fn skip_space(&mut self) -> Option<char> {
        loop {
            self.rest = self.rest.trim_start();
            if let Some(first) = self.rest.chars().next() {
                return Some(first);
            }
            (self.line, self.rest) = *self.later_lines.split_off_first()?;
        }
    }

    /// Spreadsheets write 5 as 5.0. With more zeros, the point might be one that groups thousands.
    fn number(&self, text: &str) -> Result<Token<'a>, ReadError> {
        let whole = text.strip_suffix(".0").or(text.strip_suffix(".00")).unwrap_or(text);
        whole.parse().map(Token::Number).map_err(|_| {
            self.error(format!("{} is not a whole number within the limits", quoted(text)))
        })
    }

    pub fn is_at_end(&mut self) -> bool {
        self.skip_space().is_none()
    }

    /// Takes the next token if it is one of these symbols.
    pub fn skip(&mut self, symbols: &str) -> bool {
        let found = self.skip_space().filter(|&next| symbols.contains(next));
        found.inspect(|symbol| self.rest = &self.rest[symbol.len_utf8()..]).is_some()
    }

    /// Takes the next token if it is this word.
    pub fn skip_word(&mut self, word: &str) -> bool {
        let mut ahead = self.clone();
        let is_there =
            matches!(ahead.take(), Ok(Token::Word(next)) if next.eq_ignore_ascii_case(word));
        if is_there {
            *self = ahead;
        }
        is_there
    }

    pub fn expect(&mut self, symbols: &str) -> Result<(), ReadError> {
        match self.take()? {
            Token::Symbol(symbol) if symbols.contains(symbol) => Ok(()),
            other => Err(self.unexpected(&format!("`{}`", &symbols[..1]), other)),
        }
    }

    pub fn expect_end(&mut self) -> Result<(), ReadError> {
        match self.take()? {
            Token::End => Ok(()),
            other => Err(self.unexpected("nothing more (one instance per file)", other)),
        }
    }

    pub fn value(&mut self) -> Result<Value<'a>, ReadError> {
        self.nested_value(0)
    }

    fn nested_value(&mut self, depth: usize) -> Result<Value<'a>, ReadError> {
        let closing = match self.take()? {
            Token::Symbol('[') => "]",
            Token::Symbol('(') => ")",
            Token::Symbol('{') => "}",
            token @ (Token::End | Token::Symbol(']' | ')' | '}' | ',')) => {
                return Err(self.unexpected("a value", token));
            }
            token => return Ok(Value::Single(self.line, token)),
        };
        if depth == MAX_NESTING {
            return Err(
                self.error(format!("brackets are nested deeper than the limit of {MAX_NESTING}"))
            );
        }
        let (line, mut items) = (self.line, Vec::with_capacity(2));
        while !self.skip(closing) {
            if self.is_at_end() {
                return Err(ReadError::at(
                    line,
                    format!("this bracket is never closed with `{closing}`"),
                ));
            }
            items.push(self.nested_value(depth + 1)?);
            // Essence may end a matrix with its index domain, which says nothing new.
            if self.skip(";,")
                && self.rest.trim_start().starts_with(['i', 'I'])
                && self.skip_word("int")
            {
                self.nested_value(depth + 1)?;
            }
        }
        Ok(Value::List(line, items))
    }
}
