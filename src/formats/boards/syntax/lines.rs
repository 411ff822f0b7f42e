//! Values that stand side by side on lines, as in a grid, a vector or a list of squares.

use super::{Parser, Separators};
use crate::formats::boards::frame::{Kind, is_border, next_kind};
use crate::formats::boards::symbols::is_wall;
use crate::formats::boards::tree::BLANK;
use crate::formats::boards::{Layout, Node, Parsed, Spacing, Value, words};

/// A longer row of a grid becomes one word, so that a large grid takes a byte for each square.
const LONGEST_ROW_OF_ITEMS: usize = 64;

/// The index that R or a program has put before a line, as `[1]` or `[1,]`, and the rest.
pub fn row_index(line: &str) -> Option<(&str, &str)> {
    let (index, rest) = line.trim_start().strip_prefix('[')?.split_once("] ")?;
    index.trim_end_matches(',').parse::<u32>().ok().and(words(rest).next()).map(|_| (index, rest))
}

impl<'a> Parser<'a> {
    /// The lines up to the prose below them, if there is any.
    pub fn lines(&mut self) -> Parsed<Node<'a>> {
        let (start, mut lines) = (self.scanner.place(), Vec::<Node>::new());
        while !self.scanner.rest.is_empty() {
            let comments = self.scanner.comments.len();
            let (kind, line) = next_kind(&mut self.scanner, &self.hints.symbols)?;
            let at = self.scanner.place();
            let is_in_grid = || !lines.is_empty() || self.scanner.rest.len() > 8 * line.len();
            match (kind, as_word(line).filter(|_| is_in_grid())) {
                (Kind::Prose | Kind::Chatter | Kind::Size, _) => break,
                (Kind::Empty, _) if self.scanner.comments.len() > comments => {}
                (Kind::Empty, _) => lines.push(BLANK.at(at)),
                (Kind::Filler, _) if is_border(line) => {}
                (_, Some(row)) => lines.push(Value::Text(row.into()).at(at)),
                _ => self.add_line(line, &mut lines)?,
            }
            self.scanner.take_line();
        }
        Ok(Value::List(lines, Layout::Lines, Spacing::Even).at(start))
    }

    fn add_line(&mut self, line: &'a str, lines: &mut Vec<Node<'a>>) -> Parsed<()> {
        let (at, (index, rest)) = (self.scanner.place(), row_index(line).unwrap_or(("", line)));
        self.scanner.take(line.len() - rest.len());
        let has_mark = line.bytes().any(|byte| matches!(byte, b'#' | b'%' | b'$'));
        self.scanner.is_in_row = has_mark && self.hints.symbols.draws_row(line);
        let spacing = self.cells(rest)?;
        self.scanner.is_in_row = false;
        match lines.last_mut().map(|last| &mut last.value) {
            // R wraps a long vector, and says where each line goes on.
            Some(Value::List(above, Layout::Line, _)) if index.parse() == Ok(above.len() + 1) => {
                above.append(&mut self.items);
            }
            _ if self.items.len() == 1 => lines.extend(self.items.pop()),
            _ => lines.push(self.close(0, Layout::Line, spacing).at(at)),
        }
        Ok(())
    }

    /// Leaves the cells of a line in `items`. A wall at its end, unlike a comma, has no blank cell beyond it.
    fn cells(&mut self, line: &str) -> Parsed<Spacing> {
        // A spreadsheet's blank cells show as tabs side by side. Elsewhere a tab is only space.
        let tabs_separate =
            line.contains("\t\t") && !line.trim_matches(' ').contains([' ', ',', ';', '|']);
        let (mut separators, mut separator, mut has_item) = (Separators::default(), None, false);
        let mut dots = None;
        loop {
            let (comments, before) = (self.scanner.comments.len(), self.scanner.peek());
            self.scanner.skip(|own| {
                own.is_whitespace() && own != '\n' && !(own == '\t' && tabs_separate)
            })?;
            let at = self.scanner.place();
            let Some(next) = self.scanner.peek().filter(|&next| next != '\n') else {
                self.items.extend(separator.filter(|&own| !is_wall(own)).map(|_| BLANK.at(at)));
                let is_wordless = |comment: &&str| !comment.contains(char::is_alphabetic);
                separators.is_uneven |= self.scanner.comments[comments..].iter().any(is_wordless);
                return Ok(separators.spacing());
            };
            let is_separator = matches!(next, ',' | ';' | '\t') || is_wall(next);
            if is_separator && self.hints.symbols.first_in(self.scanner.rest).is_none() {
                let is_blank = separator.replace(next).is_some() || !has_item && !is_wall(next);
                self.items.extend(is_blank.then(|| BLANK.at(at)));
                self.scanner.take(next.len_utf8());
                continue;
            }
            let between = separator.take().or(before.filter(|own| own.is_whitespace()));
            if std::mem::replace(&mut has_item, true) {
                separators.note(between.unwrap_or_default());
            }
            let (text, item) = (self.scanner.rest, self.value()?);
            // Among plain numbers, `3.` may number the line.
            let is_dotted = text[..text.len() - self.scanner.rest.len()].ends_with('.');
            let is_dotted = matches!(item.value, Value::Number(_)) && is_dotted;
            separators.is_uneven |=
                item.as_number().is_some() && *dots.get_or_insert(is_dotted) != is_dotted;
            // Prolog ends a list with a full stop.
            self.scanner.eat(if item.is_atom() { "" } else { "." });
            self.items.push(item);
        }
    }
}

/// `. Q .` as `.Q.`
fn as_word(line: &str) -> Option<String> {
    let bytes = line.trim_end().as_bytes();
    let is_cell =
        |pair: &[u8]| b".Qx01".contains(&pair[0]) && pair.get(1).is_none_or(|&own| own == bytes[1]);
    let is_row = bytes.len() > LONGEST_ROW_OF_ITEMS
        && b" ,".contains(&bytes[1])
        && bytes.chunks(2).all(is_cell);
    is_row.then(|| bytes.iter().step_by(2).copied().map(char::from).collect())
}
