//! Values with names: the assignments of Python, R, MATLAB and MiniZinc, and Essence's `letting`.

use super::Parser;
use crate::formats::boards::dialects::{MODEL_WORDS, TYPE_WORDS};
use crate::formats::boards::frame::is_past_data;
use crate::formats::boards::tree::add_field;
use crate::formats::boards::{Field, Format, Parsed, Scanner, is_among, quoted};

impl<'a> Parser<'a> {
    /// The statements up to the prose below them. `fields` has the size, if a line above gave it.
    pub fn statements(&mut self, fields: Vec<Field<'a>>) -> Parsed<Vec<Field<'a>>> {
        self.statements = Some(fields);
        while !is_past_data(&mut self.scanner, &self.hints.symbols)? {
            self.statement()?;
            self.scanner.skip_in_line()?;
            // Prolog ends its answers with a full stop.
            let has_semicolon = self.scanner.take_while(|mark| ";,.".contains(mark)).contains(';');
            self.note(has_semicolon, Format::Minizinc);
        }
        Ok(self.statements.take().unwrap_or_default())
    }

    fn statement(&mut self) -> Parsed<()> {
        let scanner = &mut self.scanner;
        if scanner.eat_name("language") {
            // Its name and version end with the line, or where the first statement starts.
            scanner.take(scanner.line().find("letting").unwrap_or(scanner.line().len()));
            return Ok(());
        } else if scanner.eat_name("letting") {
            self.language = Some(Format::Essence);
        } else if is_among(Scanner::new(scanner.rest).name(), TYPE_WORDS)
            && let Some(colon) =
                scanner.rest.find([':', '=']).filter(|&at| scanner.rest[at..].starts_with(':'))
        {
            scanner.take(colon + 1);
        }
        scanner.skip_space()?;
        let (at, name) = (scanner.place(), scanner.name());
        scanner.skip_space()?;
        // Essence' may name the domain first: `letting n : int = 8`.
        if scanner.eat(":") {
            skip_domain(scanner);
        }
        if name.is_empty() || !(scanner.eat("=") || scanner.eat("<-") || scanner.eat_name("be")) {
            return match (name, Scanner::new(scanner.rest).name()) {
                _ if is_among(name, MODEL_WORDS) => {
                    at.refuse(format!("`{name}` belongs to a model, not to data"))
                }
                ("", _) | (_, "") => Err(scanner.unexpected("a name and its value")),
                _ => at.refuse(format!("unknown key {}; expected `letting`", quoted(name))),
            };
        }
        scanner.skip_space()?;
        if scanner.eat_name("domain") {
            skip_domain(scanner);
            return Ok(());
        }
        let node = self.value()?;
        add_field(self.statements.get_or_insert_default(), Field { at, name: name.into(), node })
    }
}

/// A domain only gives a type. It ends where a value or another statement starts.
fn skip_domain(scanner: &mut Scanner) {
    loop {
        scanner.take_while(|symbol| !symbol.is_alphabetic() && !"=$\n".contains(symbol));
        let word = Scanner::new(scanner.rest).name();
        if word.is_empty() || is_among(word, "letting be") || is_among(word, MODEL_WORDS) {
            return;
        }
        scanner.take(word.len());
    }
}
