//! Facts in the language of clingo, and the answers that it prints.

mod terms;

use super::draft::{Draft, Meaning};
use super::fault::{Fault, Kinship, Parsed, Place};
use super::syntax::{expect, expect_end, join, name, remark, rest_of_line, skip, space};
use super::{Format, Hints, Reading};
use crate::formats::text::quoted;
use nqc_engine::board::{Instance, MAX_N, Square};
use std::ops::RangeInclusive;
use terms::{Terms, Values};
use winnow::Parser;
use winnow::ascii::{digit1, space0};
use winnow::combinator::{alt, not, opt, peek, preceded};
use winnow::token::{none_of, one_of, take_till};

/// After `#`, any other word starts a comment.
const DIRECTIVES: &str = "const show defined program include external script minimize minimise maximize \
    maximise heuristic project edge theory hide domain false true count sum min max inf sup disjoint";
/// How the lines start that end an answer.
const STATUSES: [&str; 7] = ["SATISF", "UNSAT", "UNKNOWN", "OPTIM", "Optim", "Models", "***"];
const UNCLOSED: &str = "`%*` is never closed; such comments nest, and `%` hides the rest of a line";
const PREDICATES: &str = "board/1, num/1, queen/2 and block/2";

/// `%* ... *%` nests, and a directive is no comment.
fn comment(input: &mut &str) -> Parsed<()> {
    if skip(input, peek(directive_name))? {
        return Err(Fault::foreign());
    }
    if !input.starts_with("%*") || !input[2..].contains("*%") {
        return remark(input);
    }
    let (at, mut depth) = (Place::of(input), 0);
    loop {
        match opt(alt(("%*", "*%", "%", "*"))).parse_next(input)? {
            Some("%*") => depth += 1,
            Some("*%") if depth == 1 => return Ok(()),
            Some("*%") => depth -= 1,
            Some("%") => drop(rest_of_line(input)?),
            Some(_) => {}
            None => return Err(Fault::possible(at, UNCLOSED)),
        }
        take_till(0.., ['%', '*']).parse_next(input)?;
    }
}

fn directive_name(input: &mut &str) -> Parsed<&'static str> {
    let known = |word: &str| DIRECTIVES.split(' ').find(|known| known.eq_ignore_ascii_case(word));
    preceded('#', name.verify_map(known)).parse_next(input)
}

pub fn read(text: &str, hints: &Hints) -> Parsed<Reading> {
    let mut program = Program::default();
    if let Some((before, mut rest)) = around_heading(text) {
        program.answer(&mut rest).map_err(|fault| fault.with_kinship(Kinship::Decisive))?;
        let is_ended = rest.is_empty() || STATUSES.iter().any(|status| rest.starts_with(status));
        let starts_with_number =
            rest.lines().next().is_some_and(|line| line.contains(char::is_numeric));
        if !is_ended && !program.has_statements {
            return Err(Fault::foreign());
        }
        let stray = first_atom(before).or(first_atom(rest));
        if let Some(stray) = stray.or((!is_ended && starts_with_number).then_some(rest)) {
            let cause = "this stands outside of clingo's answer";
            return Err(Fault::decisive(Place::of(stray), cause));
        }
        return Ok(program.finish(hints)?.standing_alone(true));
    }
    program.terms.constants.extend(hints.n.map(|n| ("n".into(), n as i64)));
    // A constant may be used above its definition.
    if text.contains("#const") {
        let mut scout =
            Program { terms: Terms { is_scouting: true, ..program.terms }, ..Program::default() };
        scout.statements(&mut { text })?;
        program.terms = Terms { is_scouting: false, ..scout.terms };
    }
    if is_an_answer(text) {
        return bare_answer(program, text, hints);
    }
    program.statements(&mut { text })?;
    if !program.has_statements {
        return Err(Fault::foreign());
    }
    program.finish(hints)
}

/// What stands before and after the first `Answer: 1` of clingo's output.
pub fn around_heading(text: &str) -> Option<(&str, &str)> {
    text.match_indices("Answer: ").find_map(|(at, _)| {
        let (before, (heading, rest)) = (&text[..at], text[at..].split_once('\n')?);
        let is_heading = (at == 0 || before.ends_with('\n')) && is_answer_heading(heading);
        is_heading.then_some((before, rest))
    })
}

/// The text from the first bracket that stands between a name and a number.
pub fn first_atom(text: &str) -> Option<&str> {
    let is_atom = |triple: &[u8]| {
        triple[0].is_ascii_alphabetic() && triple[1] == b'(' && triple[2].is_ascii_digit()
    };
    text.as_bytes().windows(3).position(is_atom).map(|at| &text[at..])
}

/// Without a heading or braces, each line of atoms may be an answer of its own.
fn bare_answer(mut program: Program, mut text: &str, hints: &Hints) -> Parsed<Reading> {
    let (start, has_lines) = (text, program.answer(&mut text)?);
    skip(&mut text, alt(("SATISFIABLE", "OPTIMUM FOUND")))?;
    space(&mut text, comment)?;
    expect_end(text)?;
    let reading = program.finish(hints)?.standing_alone(true);
    if !has_lines {
        return Ok(reading);
    }
    let is_doubtful = reading.is_peaceful() && !start.trim().contains("\n\n");
    let cause = "this may be one answer or several; put `Answer: 1` above one, or blank lines between several";
    let kinship = if is_doubtful { Kinship::Decisive } else { Kinship::Possible };
    Err(Fault::new(kinship, Place::of(start), cause))
}

/// An answer has atoms, and no full stops.
fn is_an_answer(mut text: &str) -> bool {
    let arguments = ('(', take_till(0.., [')', '(', '\n']), ')');
    let atom = (opt('{'), name, arguments, not((space0, one_of(['.', ':']))));
    space(&mut text, comment).is_ok()
        && skip(&mut text, atom).unwrap_or(false)
        && !text.contains(").")
}

pub fn is_answer_heading(line: &str) -> bool {
    let mut rest = line.trim_end();
    let heading: Parsed<_> = ("Answer: ", digit1).parse_next(&mut rest);
    heading.is_ok() && (rest.is_empty() || rest.starts_with(" (Time"))
}

#[derive(Default)]
struct Program {
    draft: Draft,
    terms: Terms,
    /// `#const n`, which gives the size if no fact does.
    stated_n: Option<(Place, i64)>,
    /// The arguments of `num/1`, `row/1` and `col/1`. Each must give the same size.
    numbers: [Vec<(Place, RangeInclusive<i64>)>; 3],
    has_statements: bool,
}

impl Program {
    fn statements(&mut self, input: &mut &str) -> Parsed<()> {
        space(input, comment)?;
        while !input.is_empty() {
            let at = Place::of(input);
            if let Some(directive) = opt(directive_name).parse_next(input)? {
                self.directive(input, at, directive)?;
            } else if skip(input, |input: &mut &str| self.atom(input))? {
                if input.starts_with([':', '|', ';']) {
                    return Err(unsupported_rule(at));
                }
                if !skip(input, '.')? {
                    return Err(Fault::possible(at, "this fact does not end with `.`"));
                }
            } else if !self.has_statements {
                return Err(Fault::foreign());
            } else if input.lines().take(1).any(|line| line.contains(":-") || line.contains('{')) {
                return Err(unsupported_rule(at));
            } else {
                return Err(Fault::expected("a fact", input));
            }
            self.has_statements = true;
            space(input, comment)?;
        }
        Ok(())
    }

    fn directive(&mut self, input: &mut &str, at: Place, directive: &str) -> Parsed<()> {
        space0.parse_next(input)?;
        match directive {
            "const" => {
                let constant = expect(input, "a name", name)?;
                expect(input, "`=`", (space0, '='))?;
                let was_scouting = std::mem::take(&mut self.terms.is_scouting);
                let value = self.terms.sum(input, 0)?;
                self.terms.is_scouting = was_scouting;
                let earlier = self.terms.defined.insert(constant.to_lowercase(), at);
                if earlier.is_some_and(|other| other != at) {
                    let cause = format!("{} is defined twice", quoted(constant));
                    return Err(Fault::certain(at, cause));
                }
                self.terms.constants.insert(constant.to_lowercase(), value);
                if constant.eq_ignore_ascii_case("n") {
                    self.stated_n = Some((at, value));
                }
            }
            // These change what is printed, and no fact.
            "show" | "defined" => {
                if skip(input, (opt('-'), name, space0, '/', space0, digit1, space0, opt('.')))? {
                    return Ok(());
                }
                while skip(input, alt(("..".void(), comment, none_of(['.', '"']).void())))? {}
            }
            "program" if skip(input, ("base", space0))? => {}
            _ => {
                let cause =
                    format!("#{directive} is not supported, only facts, so some may be missing");
                return Err(Fault::certain(at, cause));
            }
        }
        expect(input, "`.`", '.').map(drop)
    }

    /// Atoms without full stops. Tells whether they stand on several lines, some with several.
    fn answer(&mut self, input: &mut &str) -> Parsed<bool> {
        space(input, comment)?;
        let is_braced = skip(input, '{')?;
        let (mut has_break, mut has_neighbours, mut previous) = (false, false, None);
        loop {
            let start = *input;
            if !skip(input, |input: &mut &str| self.atom(input))? {
                break;
            }
            skip(input, ',')?;
            space(input, comment)?;
            has_break |= previous == Some(true);
            has_neighbours |= previous == Some(false);
            previous = Some(start[..start.len() - input.len()].contains('\n'));
            self.has_statements = true;
        }
        skip(input, '}')?;
        space(input, comment)?;
        Ok(has_break && has_neighbours && !is_braced)
    }

    fn atom(&mut self, input: &mut &str) -> Parsed<()> {
        let at = Place::of(input);
        let predicate = name(input)?;
        space(input, comment)?;
        *input = input.strip_prefix('(').ok_or_else(Fault::foreign)?;
        let is = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(predicate));
        let meaning = if is(&["queen", "q", "queens"]) {
            Some(Meaning::Queen)
        } else if is(&["block", "blocked"]) {
            Some(Meaning::Blocked)
        } else if is(&["board", "size", "num", "row", "col"]) {
            None
        } else {
            let cause =
                format!("unknown key {}; the facts here are {PREDICATES}", quoted(predicate));
            let is_fact = self.has_statements || rest_of_line(input)?.contains(").");
            let kinship = if is_fact { Kinship::Possible } else { Kinship::BrokenSyntax };
            return Err(Fault::new(kinship, at, cause));
        };
        // A pool separates whole lists of arguments: `block(1,1;2,2)` is two facts.
        loop {
            let arity = self.terms.arguments(input)?;
            let [first, second] = &self.terms.values;
            match (meaning, arity) {
                _ if self.terms.is_scouting => {}
                (Some(meaning), 2) => add_squares(&mut self.draft, at, meaning, first, second)?,
                (None, 1) if is(&["board", "size"]) => {
                    for size in first.iter().flat_map(|range| [range.start(), range.end()]) {
                        self.draft.set_n(at, *size)?;
                    }
                }
                (None, 1) => {
                    let which = usize::from(is(&["row"])) + 2 * usize::from(is(&["col"]));
                    self.numbers[which].extend(first.iter().map(|range| (at, range.clone())));
                }
                _ => return Err(wrong_arity(at, predicate, arity, meaning)),
            }
            if !skip(input, ';')? {
                expect(input, "`)`", ')')?;
                return space(input, comment);
            }
        }
    }

    fn finish(mut self, hints: &Hints) -> Parsed<Reading> {
        let first = i64::from(hints.base.unwrap_or(1));
        for mut ranges in self.numbers {
            ranges.retain(|(_, range)| !range.is_empty());
            ranges.sort_by_key(|(_, range)| *range.start());
            let mut next = first;
            for (at, range) in &ranges {
                if !(first..=next).contains(range.start()) {
                    let cause = format!("the rows must count up from {first}, without a gap");
                    return Err(Fault::certain(*at, cause));
                }
                next = next.max(range.end().saturating_add(1));
            }
            if let Some(&(at, _)) = ranges.last() {
                self.draft.set_n(at, next - first)?;
            }
        }
        if let (None, Some((at, n))) = (self.draft.n(), self.stated_n) {
            self.draft.set_n(at, n)?;
        }
        self.draft.finish(Format::Asp, hints)
    }
}

fn add_squares(
    draft: &mut Draft,
    at: Place,
    meaning: Meaning,
    rows: &Values,
    columns: &Values,
) -> Parsed<()> {
    let count = |values: &Values| {
        let length = |range: &RangeInclusive<i64>| {
            (i128::from(*range.end()) - i128::from(*range.start()) + 1).max(0)
        };
        values.iter().map(length).fold(0, i128::saturating_add)
    };
    let squares = count(rows).saturating_mul(count(columns));
    if squares > 1 && squares > i128::from(MAX_N) - draft.len() as i128 {
        let cause = format!("the ranges hold more than the limit of {MAX_N} squares");
        return Err(Fault::certain(at, cause));
    }
    for row in rows.iter().cloned().flatten().take(squares as usize) {
        for column in columns.iter().cloned().flatten() {
            draft.add(at, meaning, [row, column]);
        }
    }
    Ok(())
}

fn unsupported_rule(at: Place) -> Fault {
    Fault::certain(at, "rules and variables are not supported, only facts")
}

fn wrong_arity(at: Place, predicate: &str, found: usize, meaning: Option<Meaning>) -> Fault {
    let wanted = match meaning {
        Some(_) => "two arguments, a row and a column; `;` separates whole facts",
        None => "one argument",
    };
    Fault::certain(at, format!("this is {predicate}/{found}, but `{predicate}` takes {wanted}"))
}

pub fn write(instance: &Instance) -> String {
    let facts = |name, squares: &[Square]| {
        join(squares, "", |square| format!("\n{name}({},{}).", square.row, square.column))
    };
    let (queens, blocked) = (facts("queen", instance.queens()), facts("block", instance.blocked()));
    format!("board({}).{queens}{blocked}", instance.n())
}
