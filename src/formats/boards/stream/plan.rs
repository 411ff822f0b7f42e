//! Whether a text holds many boards, and in which layout.
//!
//! A layout is taken only if two of its first records are boards that cannot be parts of one board.

use super::layout::{Layout, line_at};
use super::source::Source;
use crate::formats::boards::dialects::may_name_queens;
use crate::formats::boards::frame::{Kind, read_header};
use crate::formats::boards::opening::Syntax;
use crate::formats::boards::remarks::stated_base;
use crate::formats::boards::syntax::row_index;
use crate::formats::boards::{
    Draft, Format, Hints, Origin, Parsed, Position, Remark, Scanner, record, whole_number, words,
};
use nqc_engine::board::Instance;
use std::collections::HashSet;
use std::io::Read;

/// So many records decide a layout.
pub const SAMPLE: usize = 8;
/// A shorter text with a bad record is first tried as one board.
const SHORT_BYTES: usize = 256 << 10;

pub struct Plan {
    pub layout: Layout,
    /// Where the next record starts.
    pub start: usize,
    pub hints: Hints,
}

/// What a record reads as, before the checks against a wrong guess, and whether it stands alone.
pub fn sample(draft: &Draft, board: Instance) -> Parsed<(Instance, Origin, bool)> {
    record::unused_settings(draft).map(|_| (board, draft.origin(), draft.stands_alone))
}

pub fn find(source: &mut Source<impl Read>, hints: &Hints) -> Option<Plan> {
    let mut top = 0;
    while let Some((_, end)) =
        line_at(source, top, &hints.symbols).filter(|own| own.0 != Kind::Data)
    {
        top = end;
    }
    // What stands above the first board holds for all, as a comment does.
    let (above, data) = source.text().split_at(top);
    let mut scanner = Scanner::new(above);
    let (mut header, _) = read_header(&mut scanner, &hints.symbols).ok()?;
    header.remarks.iter_mut().for_each(|remark| remark.position = Position::Comment);
    header.remarks.extend(scanner.comments.iter().map(|own| Remark::new(own, Position::Comment)));
    let base = hints.base.or(scanner.comments.iter().find_map(|own| stated_base(own)));
    let shared = Hints { header: header.into(), base, ..hints.clone() };
    let line: String = data.chars().take_while(|&symbol| symbol != '\n').take(200).collect();
    let layouts = match Syntax::of(&line) {
        Syntax::Table => return None,
        Syntax::Answer => {
            return Some(Plan { layout: Layout::Answers, start: 0, hints: shared })
                .filter(|own| own.has_two(source));
        }
        _ => [
            (Layout::List, list_opening(&line).map(|own| top + own)),
            (Layout::Lines, Some(0)),
            (Layout::Blocks, Some(0)),
        ],
    };
    let plans = layouts
        .into_iter()
        .filter_map(|(layout, start)| Some(Plan { layout, start: start?, hints: shared.clone() }));
    plans.into_iter().find(|plan| plan.has_two(source) && plan.shows_many(source, hints))
}

/// The length of `[`, `array([` or `solutions = [`, if the line starts a list that may hold boards.
fn list_opening(line: &str) -> Option<usize> {
    let (name, value) =
        line.split_once('=').filter(|own| !own.0.contains(['[', '(', '{'])).unwrap_or(("", line));
    let value = value.trim_start().trim_start_matches("np.").trim_start_matches("array(");
    let is_list =
        value.starts_with(['[', '(']) || value.starts_with("{(") || value.starts_with("{{");
    (is_list && may_name_queens(name.trim())).then(|| line.len() - value.len() + 1)
}

impl Plan {
    /// A lone record may be too large to read for nothing.
    fn has_two(&self, source: &mut Source<impl Read>) -> bool {
        let mut cut = |from| self.layout.cut(source, from, &self.hints.symbols);
        cut(self.start).and_then(|first| cut(first.end)).is_some()
    }

    fn shows_many(&self, source: &mut Source<impl Read>, hints_for_one: &Hints) -> bool {
        let (mut from, mut failures) = (self.start, 0);
        // The words in each record's last line, and the sizes of the boards that stand alone.
        let (mut lengths, mut sizes) = (Vec::new(), Vec::new());
        // The lines of a wrapped vector or answer can each look like a board, but repeat no column.
        let (mut columns, mut may_be_wrapped) = (HashSet::new(), true);
        let (mut are_vectors, mut are_squares) = (true, false);
        while lengths.len() < SAMPLE && (sizes.len() < 2 || may_be_wrapped) {
            let Some(range) = self.layout.cut(source, from, &self.hints.symbols) else { break };
            let (text, is_first) = (source.text()[range.clone()].trim(), from == self.start);
            let (index, data) = row_index(text).unwrap_or(("", text.lines().last().unwrap_or("")));
            are_vectors &= is_first || index.parse() != Ok(lengths.iter().sum::<usize>() + 1);
            from = range.end;
            lengths.push(words(data).count());
            let Ok((board, origin, stands_alone)) = record::read(text, &self.hints, 1, sample)
            else {
                let mut numbers = words(data).filter_map(whole_number).filter(|&own| own > 0);
                may_be_wrapped &= words(data).count() < 2 || numbers.all(|own| columns.insert(own));
                failures += 1;
                continue;
            };
            let bare = Some(origin.format).filter(|_| origin.container.is_none());
            if stands_alone {
                may_be_wrapped &= matches!(bare, Some(Format::Vector | Format::Asp))
                    && board.queens().iter().all(|own| columns.insert(own.column.into()));
                sizes.push(board.n());
            } else if is_first && origin.format != Format::Vector {
                return false;
            }
            are_vectors &= origin.format == Format::Vector;
            are_squares |= bare.is_some_and(Format::lists_squares);
        }
        // Beside one board, anything unlike it may be a part of that board.
        let are_alike = lengths.len() <= 3 && lengths.iter().all(|&own| own == lengths[0]);
        let are_alike = are_alike && !are_squares || source.text().starts_with('{');
        let is_many = match sizes[..] {
            [] => false,
            [_] => !may_be_wrapped && failures + 1 == lengths.len() && are_alike,
            _ if !may_be_wrapped => true,
            [n, ..] => are_vectors && failures == 0 && sizes.iter().all(|&own| own == n),
        };
        let may_be_parts = |&n: &u32| may_be_wrapped && n as usize > lengths[0];
        let is_sure = sizes.len() == lengths.len() && !sizes.iter().any(may_be_parts);
        let mut is_one = || {
            source.byte(SHORT_BYTES).is_none()
                && record::read(source.text(), hints_for_one, 1, sample).is_ok()
        };
        is_many && (is_sure || !is_one())
    }
}
