//! The ways in which a text holds many boards, and how to find the next one without the rest.
//!
//! A layout is taken only if enough of its first pieces are boards that cannot be parts of one board.

use super::fault::{Fault, Parsed, Place};
use super::grid::Symbols;
use super::names::may_name_queens;
use super::prose::{Kind, kind_of};
use super::recognise::recognise;
use super::syntax::{name, remark, rest_of_line, size_line, skip, space, words};
use super::{Format, Hints, Reading, asp};
use std::ops::Range;
use winnow::Parser;
use winnow::ascii::space0;
use winnow::combinator::{alt, opt, peek};
use winnow::token::{one_of, take_till};

/// So many pieces decide a layout.
pub const SAMPLE: usize = 8;
/// A shorter text is first tried as one board, unless it is plainly many.
pub const SHORT_BYTES: usize = 256 << 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    /// The line after each `Answer:` of clingo.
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

pub struct Plan {
    pub layout: Layout,
    /// The length of what stands above the first board.
    pub preamble: usize,
    pub hints: Hints,
}

pub fn plan(text: &str, is_complete: bool, hints: &Hints) -> Option<Plan> {
    use Layout::{Answers, Blocks, Lines, List, Solutions, Values};
    [Answers, List, Lines, Values, Blocks, Solutions].into_iter().find_map(|layout| {
        let mut rest = text;
        let n = layout.preamble(&mut rest, &hints.symbols).ok()?;
        if n.zip(hints.n).is_some_and(|(stated, given)| stated != given) {
            return None;
        }
        let mut plan = Plan {
            layout,
            preamble: text.len() - rest.len(),
            hints: Hints { n: n.or(hints.n), ..hints.clone() },
        };
        plan.fits(rest, is_complete).then_some(plan)
    })
}

impl Plan {
    /// Also notes the format of the boards.
    fn fits(&mut self, mut text: &str, is_complete: bool) -> bool {
        // With --format vector, short lines may be prefixes or the parts of one vector.
        let may_be_wrapped = self.layout == Layout::Lines
            && self.hints.insists_on(Format::Vector)
            && self.hints.n.is_some_and(|n| words(text).nth(n as usize).is_none());
        if may_be_wrapped && !is_complete {
            return false;
        }
        let (mut pieces, is_long) = (Vec::new(), text.len() >= SHORT_BYTES);
        while pieces.len() < SAMPLE
            && let Cut::Piece(piece, done) = self.layout.cut(text, is_complete, &self.hints.symbols)
        {
            pieces.push(&text[piece]);
            text = &text[done..];
        }
        if pieces.len() < 2 || self.layout == Layout::Answers {
            return pieces.len() >= 2;
        }
        let mut boards = 0;
        for piece in &pieces {
            let is_object = piece.trim().starts_with("{\"")
                && piece.trim().ends_with('}')
                && !piece.contains("\"row\"");
            match recognise(piece, &self.hints) {
                Ok(Reading { origin, stands_alone: true, .. }) => {
                    self.hints.usual = origin.container.or(Some(origin.format))
                }
                _ if is_object => {}
                _ => continue,
            }
            boards += 1;
        }
        // One list of squares may well be the start of a single board that goes wrong later.
        if boards == 1 && matches!(self.hints.usual, Some(Format::Coordinates | Format::Chess)) {
            return false;
        }
        if is_complete || is_long && pieces.len() == SAMPLE {
            return is_enough(boards, pieces.len());
        }
        // A pipe may be slow, and nothing but good boards leaves no doubt.
        boards == pieces.len()
    }
}

pub fn is_enough(boards: usize, pieces: usize) -> bool {
    3 * boards >= pieces && boards > 0
}

impl Layout {
    /// Skips what stands above the first board, and returns the size if that states one.
    fn preamble(self, input: &mut &str, symbols: &Symbols) -> Parsed<Option<u64>> {
        let mut n = None;
        while self != Self::Answers && !input.is_empty() {
            let mut rest = *input;
            if skip(&mut rest, (space0, peek("/*"), remark))? {
                *input = rest;
                continue;
            }
            let line = rest_of_line(&mut rest)?;
            skip(&mut rest, '\n')?;
            let size = size_line(&mut { line }).ok().filter(|_| line.contains(['n', 'N']));
            let is_for_all = self != Self::Blocks || rest.starts_with('\n');
            match size {
                Some((_, size)) if is_for_all && n.is_none() => n = Some(size.unsigned_abs()),
                _ if matches!(kind_of(line, symbols), Kind::Empty | Kind::Prose) => {}
                _ => break,
            }
            *input = rest;
        }
        if self == Self::List {
            let call = (opt(alt(("np.", "numpy."))), alt(("array", "tensor")), '(');
            (
                space0,
                opt((name.verify(may_name_queens), space0, '=', space0)),
                opt(call),
                one_of(['[', '(', '{']),
            )
                .parse_next(input)?;
        }
        Ok(n)
    }

    pub fn cut(self, text: &str, is_complete: bool, symbols: &Symbols) -> Cut {
        if self == Self::List {
            return next_item(text, is_complete);
        }
        let (mut start, mut end, mut follows_heading) = (None, 0, false);
        for line in
            text.split_inclusive('\n').take_while(|line| is_complete || line.ends_with('\n'))
        {
            let here = end..end + line.len();
            match (self.role_of(line, symbols), start) {
                _ if follows_heading => {
                    return Cut::Piece(start.unwrap_or(here.start)..here.end, here.end);
                }
                (Role::Heading, _) => (start, follows_heading) = (Some(here.start), true),
                (Role::Whole, _) => return Cut::Piece(here.clone(), here.end),
                (Role::Between | Role::First, Some(start)) => {
                    return Cut::Piece(start..here.start, here.start);
                }
                (Role::First | Role::Inner, None) => start = Some(here.start),
                (Role::Between | Role::Ignored | Role::Inner, _) => {}
            }
            end = here.end;
        }
        match start {
            _ if !is_complete => Cut::NeedsMore(start.unwrap_or(end)),
            Some(start) => Cut::Piece(start..end, end),
            None => Cut::End,
        }
    }

    fn role_of(self, line: &str, symbols: &Symbols) -> Role {
        if self == Self::Answers {
            return if asp::is_answer_heading(line) { Role::Heading } else { Role::Between };
        }
        let is_blank =
            || line.chars().all(|symbol| symbol.is_whitespace() || symbol == ',' || symbol == ';');
        match (self, kind_of(line, symbols)) {
            (Self::Lines, Kind::Empty | Kind::Chatter) => Role::Between,
            (Self::Lines, _) if is_blank() || line.trim() == "SATISFIABLE" => Role::Between,
            (Self::Lines, _) => Role::Whole,
            (Self::Blocks, Kind::Prose | Kind::Caption) => Role::Between,
            (Self::Blocks, Kind::Chatter) if !line.contains("--") => Role::Between,
            (Self::Blocks, _)
                if is_blank()
                    || line.starts_with("```")
                    || line.starts_with("# ") && !symbols.draws_row(line) =>
            {
                Role::Between
            }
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
enum Role {
    Whole,
    /// The next line belongs to it, and ends the piece.
    Heading,
    First,
    Inner,
    /// It starts no piece, and ends none.
    Ignored,
    Between,
}

/// The text is inside the list, between two items.
fn next_item(text: &str, is_complete: bool) -> Cut {
    let mut rest = text;
    let cut_short = |done| {
        if is_complete {
            Cut::Broken(Fault::syntax(
                Place::of(&text[done..]),
                "the list of boards is never closed",
            ))
        } else {
            Cut::NeedsMore(0)
        }
    };
    if space(&mut rest, remark)
        .and_then(|()| skip(&mut rest, ','))
        .and_then(|_| space(&mut rest, remark))
        .is_err()
    {
        return cut_short(0);
    }
    let start = text.len() - rest.len();
    if rest.starts_with([']', ')', '}']) {
        return if is_complete { after_list(&rest[1..]) } else { Cut::NeedsMore(start) };
    }
    match item_length(rest) {
        Some(length) => Cut::Piece(start..start + length, start + length),
        None => cut_short(start),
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
    let (mut depth, mut quote, mut is_escaped, mut in_comment) = (0, None, false, false);
    for (at, byte) in text.bytes().enumerate() {
        let ends = match (quote, byte) {
            _ if std::mem::take(&mut is_escaped) => false,
            (_, b'\n') => {
                (quote, in_comment) = (None, false);
                false
            }
            _ if in_comment => false,
            (Some(_), b'\\') => {
                is_escaped = true;
                false
            }
            (Some(opening), _) => {
                quote = quote.filter(|_| byte != opening);
                quote.is_none()
            }
            (None, b'"' | b'\'') => {
                quote = Some(byte);
                false
            }
            (None, b'#' | b'/') => {
                in_comment = byte == b'#' || text[at..].starts_with("//");
                false
            }
            (None, b',' | b']' | b')' | b'}') if depth == 0 => return Some(at.max(1)),
            (None, b'[' | b'(' | b'{') => {
                depth += 1;
                false
            }
            (None, b']' | b')' | b'}') => {
                depth -= 1;
                true
            }
            _ => false,
        };
        if ends && depth == 0 {
            return Some(at + 1);
        }
    }
    None
}
