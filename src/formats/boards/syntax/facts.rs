//! Facts in the language of clingo, and the answers that it prints. Terms have no variables, but may be
//! constants, arithmetic, ranges and pools.

use crate::formats::boards::frame::is_past_data;
use crate::formats::boards::opening::Syntax;
use crate::formats::boards::scanner::MAX_NESTING;
use crate::formats::boards::{Draft, Format, Meaning, Parsed, Place, Scanner, quoted};
use nqc_engine::board::MAX_N;
use std::collections::HashMap;
use std::ops::RangeInclusive;

const RULES: &str = "rules and variables are not supported in asp, only facts";
const PREDICATES: &str = "board/1, num/1, queen/2 and block/2";

/// By their names, with the place of their definition.
type Constants<'a> = HashMap<&'a str, (Place, i64)>;

pub fn read(scanner: &mut Scanner, syntax: Syntax, draft: &mut Draft) -> Parsed<()> {
    (scanner.is_in_facts, draft.language) = (true, Some(Format::Asp));
    let mut constants =
        Constants::from_iter(draft.known_n().map(|n| ("n", (Place::NOWHERE, n as i64))));
    // A constant may be used above its definition, so a first pass looks only for those.
    if scanner.rest.contains("#const") {
        let mut scout = Program {
            scanner: scanner.clone(),
            constants,
            is_scouting: true,
            ..Program::default()
        };
        scout.statements(syntax, &mut Draft::default())?;
        constants = scout.constants;
    }
    let mut program = Program { scanner: std::mem::take(scanner), constants, ..Program::default() };
    program.statements(syntax, draft)?;
    let first = i64::from(draft.hints.base.unwrap_or(1));
    for mut ranges in program.numbers.into_iter().filter(|ranges| !ranges.is_empty()) {
        ranges.sort_by_key(|(_, range)| *range.start());
        let end = ranges.iter().try_fold(first, |next, (at, range)| {
            match (first..=next).contains(range.start()) {
                true => Ok(next.max(range.end() + 1)),
                false => at.refuse(format!("the rows must count up from {first}, without a gap")),
            }
        })?;
        draft.set_n(ranges[0].0, end - first)?;
    }
    (*scanner, draft.size) = (program.scanner, draft.size.or(program.constants.get("n").copied()));
    Ok(())
}

#[derive(Default)]
struct Program<'a> {
    scanner: Scanner<'a>,
    constants: Constants<'a>,
    /// Only looking for constants, so a name may still be undefined.
    is_scouting: bool,
    /// The arguments of `num/1`, `row/1` and `col/1`. Each must give the same size.
    numbers: [Vec<(Place, RangeInclusive<i64>)>; 3],
    /// The values of a fact's first argument, and of its last. A million facts reuse this memory.
    arguments: [Vec<RangeInclusive<i64>>; 2],
}

impl Program<'_> {
    fn statements(&mut self, syntax: Syntax, draft: &mut Draft) -> Parsed<()> {
        if syntax == Syntax::Answer {
            self.scanner.take_line();
        }
        // An answer has atoms without full stops.
        let (start, mut atoms, mut has_stops) = (self.scanner.rest, 0, None);
        loop {
            self.scanner.skip_space()?;
            let at = self.scanner.place();
            if let Some(directive) = self.scanner.directive() {
                self.directive(directive)?;
            } else if self.atom(draft)? {
                let has_stop = self.scanner.eat(".");
                if self.scanner.rest.starts_with([':', '|', ';']) && !has_stop {
                    return at.refuse(RULES);
                } else if *has_stops.get_or_insert(has_stop) != has_stop {
                    return at.refuse("some facts end with `.`, and some do not");
                }
                atoms += 1;
            } else if syntax == Syntax::Answer {
                return self.skip_statistics(draft);
            } else if is_past_data(&mut self.scanner, &draft.hints.symbols)? {
                break;
            } else if self.scanner.line().contains([':', '{']) {
                return at.refuse(RULES);
            } else {
                return Err(self.scanner.unexpected("a fact"));
            }
        }
        let lines =
            start[..start.len() - self.scanner.rest.len()].lines().filter(|own| own.contains('('));
        match lines.count() {
            _ if has_stops != Some(false) => {}
            1 => draft.stands_alone = atoms > 1,
            lines if lines < atoms => {
                return Place::of(start)
                    .refuse("this may be one answer or several; put `Answer: 1` above each");
            }
            _ => {}
        }
        Ok(())
    }

    /// The lines below an answer are clingo's own, but an atom or a stray number among them would be lost.
    fn skip_statistics(&mut self, draft: &mut Draft) -> Parsed<()> {
        let (status, rest) = (self.scanner.line(), self.scanner.take(self.scanner.rest.len()));
        let is_atom =
            |own: &[u8]| own[0].is_ascii_alphabetic() && own[1] == b'(' && own[2].is_ascii_digit();
        let has_number = status.contains(char::is_numeric) && !status.contains(':');
        draft.stands_alone = true;
        let stray = rest.as_bytes().windows(3).position(is_atom).or(has_number.then_some(0));
        stray.map_or(Ok(()), |at| {
            Place::of(&rest[at..]).refuse("this stands outside of clingo's answer")
        })
    }

    fn directive(&mut self, directive: &str) -> Parsed<()> {
        let at = Place::of(self.scanner.take(1 + directive.len()));
        self.scanner.skip_space()?;
        match directive {
            "const" => {
                let (name, was_scouting) =
                    (self.scanner.name(), std::mem::take(&mut self.is_scouting));
                self.scanner.skip_space().and_then(|()| self.scanner.expect("="))?;
                let earlier = self.sum(0).map(|value| self.constants.insert(name, (at, value)))?;
                self.is_scouting = was_scouting;
                if earlier.is_some_and(|(other, _)| other != at && other != Place::NOWHERE) {
                    return at.refuse(format!("{} is defined twice", quoted(name)));
                }
            }
            // These change what is printed, and no fact.
            "show" | "defined" => {
                let is_inside = |symbol| !".%\"".contains(symbol);
                while self.scanner.skip(is_inside).map(|()| self.scanner.eat(".."))? {}
            }
            "program" if self.scanner.eat_name("base") => {}
            _ => {
                return at
                    .refuse(format!("#{directive} is not supported, so facts may be missing"));
            }
        }
        self.scanner.expect(".")
    }

    /// Takes an atom and the space after it, if one comes next.
    fn atom(&mut self, draft: &mut Draft) -> Parsed<bool> {
        let (at, mut ahead) = (self.scanner.place(), Scanner::new(self.scanner.rest));
        let name = ahead.name();
        let Some(rest) = ahead.rest.trim_start_matches(' ').strip_prefix('(') else {
            return Ok(false);
        };
        let known =
            ["queen", "q", "queens", "block", "blocked", "num", "row", "col", "board", "size"];
        let Some(predicate) = known.iter().position(|own| own.eq_ignore_ascii_case(name)) else {
            let cause = format!("unknown key {}; the facts here are {PREDICATES}", quoted(name));
            return Err(at.fault(cause).foreign());
        };
        self.scanner.rest = rest;
        // A pool separates whole lists of arguments: `block(1,1;2,2)` is two facts.
        loop {
            let (arity, values) = (self.arguments()?, self.arguments[0].iter());
            match (predicate, arity) {
                _ if self.is_scouting => {}
                (..3, 2) => self.add_squares(at, Meaning::Queen, draft)?,
                (..5, 2) => self.add_squares(at, Meaning::Blocked, draft)?,
                (5..8, 1) => {
                    self.numbers[predicate - 5].extend(values.map(|own| (at, own.clone())))
                }
                (8.., 1) => values
                    .flat_map(|own| [own.start(), own.end()])
                    .try_for_each(|&n| draft.set_n(at, n))?,
                _ => return at.refuse(format!("this is {name}/{arity}, but asp has {PREDICATES}")),
            }
            if !self.scanner.eat(";") {
                return self
                    .scanner
                    .expect(")")
                    .and_then(|()| self.scanner.skip_space())
                    .map(|()| true);
            }
        }
    }

    fn add_squares(&self, at: Place, meaning: Meaning, draft: &mut Draft) -> Parsed<()> {
        let [rows, columns] =
            self.arguments.each_ref().map(|values| values.iter().cloned().flatten());
        let most = draft.entries.len().max(MAX_N as usize);
        for row in rows.take_while(|_| columns.clone().next().is_some()) {
            for column in columns.clone() {
                if draft.entries.len() > most {
                    return at
                        .refuse(format!("the ranges hold more than the limit of {MAX_N} squares"));
                }
                draft.add(at, meaning, [row, column]);
            }
        }
        Ok(())
    }

    /// Reads the arguments of one fact, and returns their number.
    fn arguments(&mut self) -> Parsed<usize> {
        let mut count = 0;
        while count == 0 || self.scanner.eat(",") {
            self.arguments[count.min(1)].clear();
            self.scanner.skip_space()?;
            let is_pool = |inside: &str| inside.contains(';') || inside.contains("..");
            let rest = self.scanner.rest;
            let is_pool = rest.starts_with('(') && rest.split(')').next().is_some_and(is_pool);
            let mut separator = if is_pool { "(" } else { "" };
            while self.scanner.eat(separator) {
                let first = self.sum(0)?;
                let last = if self.scanner.eat("..") { self.sum(0)? } else { first };
                self.arguments[count.min(1)].push(first..=last);
                separator = if is_pool { ";" } else { break };
            }
            if is_pool {
                self.scanner.expect(")").and_then(|()| self.scanner.skip_space())?;
            }
            count += 1;
        }
        Ok(count)
    }

    fn sum(&mut self, depth: usize) -> Parsed<i64> {
        self.chain(['+', '-'], |own| own.chain(['*', '/'], |own| own.factor(depth)))
    }

    /// Operands with operators of one rank between them. clingo computes in 32 bits.
    fn chain(
        &mut self,
        marks: [char; 2],
        operand: impl Fn(&mut Self) -> Parsed<i64>,
    ) -> Parsed<i64> {
        let mut value = operand(self)?;
        while self.scanner.rest.starts_with(marks) {
            let (at, operator, other) =
                (self.scanner.place(), self.scanner.take(1), operand(self)?);
            let apply = [i64::checked_add, i64::checked_sub, i64::checked_mul, i64::checked_div];
            let result = "+-*/".find(operator).and_then(|own| apply[own](value, other));
            let result =
                result.filter(|&own| i32::try_from(own).is_ok()).or(self.is_scouting.then_some(1));
            value = result.ok_or_else(|| at.fault("this term has no value within the limits"))?;
        }
        Ok(value)
    }

    fn factor(&mut self, depth: usize) -> Parsed<i64> {
        self.scanner.skip_space()?;
        let (at, word) = (self.scanner.place(), self.scanner.take_while(char::is_alphanumeric));
        let value = match word.parse::<i32>() {
            Ok(number) => number.into(),
            _ if depth >= MAX_NESTING => return at.refuse("this term is nested too deeply"),
            _ if word.is_empty() && self.scanner.eat("-") => -self.factor(depth + 1)?,
            _ if word.is_empty() => {
                let inner = self.scanner.expect("(").and_then(|()| self.sum(depth + 1))?;
                self.scanner.expect(")").map(|()| inner)?
            }
            _ if word.starts_with(char::is_uppercase) => return at.refuse(RULES),
            _ => {
                let value =
                    self.constants.get(word).map(|own| own.1).or(self.is_scouting.then_some(1));
                value.ok_or_else(|| at.fault(format!("no #const defines {}", quoted(word))))?
            }
        };
        self.scanner.skip_space().map(|()| value)
    }
}
