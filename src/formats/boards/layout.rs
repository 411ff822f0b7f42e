//! The ways in which a text holds many boards, and how to find the next one without the rest.

use super::asp;
use super::caption::Caption;
use super::fault::{Fault, Parsed, Place};
use super::grid::Symbols;
use super::names::may_name_queens;
use super::prose::{Kind, is_in_block_comment, kind_of};
use super::syntax::{name, remark, rest_of_line, size_line, skip, space, string};
use std::ops::Range;
use winnow::Parser;
use winnow::ascii::space0;
use winnow::combinator::{alt, opt, peek};
use winnow::token::{one_of, take_till};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    /// Each starts with an `Answer:` of clingo.
    Answers,
    Lines,
    /// The items of one list.
    List,
    /// Runs of lines between blank lines or prose.
    Blocks,
    /// Runs of lines between MiniZinc's ten dashes.
    Solutions,
    /// Each starts with a bracket at the left edge.
    Values,
}

pub enum Cut {
    /// A board, and how much text is done with it.
    Piece(Range<usize>, usize),
    /// So much text holds no board, and more must be read.
    NeedsMore(usize),
    End,
    /// Nothing more can be read.
    Broken(Fault),
}

impl Layout {
    /// Skips what stands above the first board, and returns the size if that states one.
    pub fn preamble(self, input: &mut &str, symbols: &Symbols) -> Parsed<Option<u64>> {
        if self == Self::Answers {
            let above = asp::around_heading(input).ok_or_else(Fault::foreign)?.0;
            *input = &input[above.len()..];
            return asp::first_atom(above).map_or(Ok(None), |_| Err(Fault::foreign()));
        }
        let mut n = None;
        while !input.is_empty() {
            let mut rest = *input;
            if skip(&mut rest, (space0, peek("/*"), remark))? {
                *input = rest;
                continue;
            }
            let line = rest_of_line(&mut rest)?;
            skip(&mut rest, '\n')?;
            let size = size_line(&mut { line }).ok().filter(|_| line.contains(['n', 'N']));
            let is_for_all = self != Self::Blocks || rest.starts_with('\n');
            match (size, kind_of(line, symbols)) {
                (Some((_, size)), _) if is_for_all && n.is_none() => n = Some(size.unsigned_abs()),
                (_, Kind::Empty | Kind::Prose) => {}
                // Between blocks, a title belongs to the block below it.
                (_, Kind::Caption) if self != Self::Blocks => match Caption::of(line) {
                    title if title.names_squares() || title.is_other_heading => break,
                    title => n = n.or(title.sizes.first().map(|size| size.unsigned_abs())),
                },
                _ => break,
            }
            *input = rest;
        }
        if self == Self::List {
            let call = (opt(alt(("np.", "numpy."))), alt(("array", "tensor")), '(');
            let named = (name.verify(may_name_queens), space0, '=', space0);
            (space0, opt(named), opt(call), one_of(['[', '(', '{'])).parse_next(input)?;
        }
        Ok(n)
    }

    pub fn cut(self, text: &str, is_complete: bool, symbols: &Symbols) -> Cut {
        if self == Self::List {
            return next_item(text, is_complete);
        }
        let (mut start, mut end) = (None, 0);
        let (mut has_data, mut has_text, mut in_comment) = (false, false, false);
        let lines = text.split_inclusive('\n');
        for line in lines.take_while(|line| is_complete || line.ends_with('\n')) {
            let is_comment = is_in_block_comment(line, &mut in_comment);
            let shown =
                if is_comment { line.split_once("*/").map_or("", |(_, tail)| tail) } else { line };
            let role = if is_comment && shown.trim().is_empty() {
                Role::Comment
            } else {
                self.role_of(shown, symbols)
            };
            let first = start.unwrap_or(end);
            match role {
                Role::Whole => return Cut::Piece(first..end + line.len(), end + line.len()),
                Role::Between | Role::First | Role::Title if has_data => {
                    return Cut::Piece(first..end, end);
                }
                Role::Between | Role::Ignored => {}
                _ => start = Some(first),
            }
            has_data |= matches!(role, Role::First | Role::Inner);
            has_text |= has_data || role == Role::Title;
            end += line.len();
        }
        match start {
            _ if !is_complete => Cut::NeedsMore(start.unwrap_or(end)),
            Some(start) if has_text || in_comment => Cut::Piece(start..end, end),
            _ => Cut::End,
        }
    }

    fn role_of(self, line: &str, symbols: &Symbols) -> Role {
        if self == Self::Answers {
            return if asp::is_answer_heading(line) { Role::First } else { Role::Inner };
        }
        let is_blank = line.chars().all(|symbol| symbol.is_whitespace() || ",;".contains(symbol));
        let is_heading =
            || line.starts_with("```") || line.starts_with("# ") && !symbols.draws_row(line);
        let is_title = line.trim_end().ends_with(':');
        match (self, kind_of(line, symbols)) {
            (Self::Lines, Kind::Empty | Kind::Chatter) => Role::Between,
            (Self::Lines, _) if is_blank || line.trim() == "SATISFIABLE" => Role::Between,
            (Self::Lines, Kind::Prose | Kind::Caption) if is_title => Role::Title,
            (Self::Lines, _) => Role::Whole,
            (Self::Blocks, Kind::Prose) => Role::Between,
            (Self::Blocks, Kind::Caption) => Role::Title,
            (Self::Blocks, Kind::Chatter) if !line.contains("--") => Role::Between,
            (Self::Blocks, _) if is_blank || is_heading() => Role::Between,
            (Self::Solutions | Self::Values, Kind::Chatter) => Role::Between,
            (Self::Values, _) if line.starts_with(['{', '[']) || line.starts_with("array(") => {
                Role::First
            }
            (_, Kind::Empty) => Role::Ignored,
            _ => Role::Inner,
        }
    }
}

/// What a line is to the pieces of a layout.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Whole,
    /// It ends a piece, and belongs to the next.
    Title,
    /// A line of `/* */`, which the grammars must see whole.
    Comment,
    First,
    Inner,
    /// It starts no piece, and ends none.
    Ignored,
    Between,
}

/// The text is inside the list, between two items.
fn next_item(text: &str, is_complete: bool) -> Cut {
    let mut rest = text;
    let gap = space(&mut rest, remark)
        .and_then(|()| skip(&mut rest, ','))
        .and_then(|_| space(&mut rest, remark));
    let (start, is_closed) = (text.len() - rest.len(), rest.starts_with([']', ')', '}']));
    match item_length(rest).filter(|_| gap.is_ok() && !is_closed) {
        Some(length) => Cut::Piece(start..start + length, start + length),
        None if !is_complete => Cut::NeedsMore(0),
        None if is_closed => after_list(&rest[1..]),
        None => Cut::Broken(Fault::syntax(Place::of(rest), "the list of boards is never closed")),
    }
}

fn after_list(mut rest: &str) -> Cut {
    let dtype = (',', take_till(0.., [')', '[']), ')').void();
    let tail = skip(&mut rest, alt((dtype, one_of([')', ';', '.']).void())))
        .and_then(|_| space(&mut rest, remark));
    match tail {
        Ok(()) if rest.is_empty() => Cut::End,
        Ok(()) => Cut::Broken(Fault::expected("nothing after the list of boards", rest)),
        Err(fault) => Cut::Broken(fault),
    }
}

/// Only brackets and quotes matter here. The grammars judge the rest.
fn item_length(text: &str) -> Option<usize> {
    let (mut rest, mut depth) = (text, 0);
    loop {
        rest = &rest[rest.find(['"', '\'', '#', '/', ',', '[', ']', '(', ')', '{', '}'])?..];
        let (at, mark) = (text.len() - rest.len(), char::from(rest.as_bytes()[0]));
        match mark {
            ',' | ']' | ')' | '}' if depth == 0 => return Some(at.max(1)),
            '[' | '(' | '{' => depth += 1,
            ']' | ')' | '}' => depth -= 1,
            _ => {}
        }
        let mut after = rest;
        let is_quote = matches!(mark, '"' | '\'');
        rest = if is_quote && string(&mut after, mark).is_ok() {
            after
        } else if is_quote || mark == '#' || rest.starts_with("//") {
            &rest[rest.find('\n')?..]
        } else {
            &rest[1..]
        };
        if depth == 0 && !matches!(mark, '#' | '/') {
            return Some(text.len() - rest.len());
        }
    }
}
