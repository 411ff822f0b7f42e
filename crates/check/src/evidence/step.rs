//! The words of a case tree. `docs/evidence.md` says what each one means.

use super::dual_bound::{self, DualBound};
use crate::board::{Line, Square};
use std::fmt;
use std::str::FromStr;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Opens a case. Once the tree after it has refuted the claim, its opposite holds.
    Case(Claim),
    /// Names a sum for the claims that follow: each line adds its coefficient if it holds a queen.
    Sum(Vec<(Line, i16)>),
    DualBound(DualBound),
    /// A leaf at which forced moves end in a contradiction.
    DeadEnd,
    /// A leaf at which a plain exhaustive search finds no completion.
    Exhausted,
    /// A leaf that the next unused cover refutes.
    Cover,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Queen(Square),
    Used(Line),
    Empty(Line),
    /// About the latest sum, like [`Self::AtLeast`].
    AtMost(i32),
    AtLeast(i32),
}

impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Case(Claim::Queen(square)) => write!(out, "{},{}", square.row, square.column),
            Self::Case(Claim::Used(line)) => write!(out, "+{}", line.0),
            Self::Case(Claim::Empty(line)) => write!(out, "-{}", line.0),
            Self::Case(Claim::AtMost(bound)) => write!(out, "<={bound}"),
            Self::Case(Claim::AtLeast(bound)) => write!(out, ">={bound}"),
            Self::Sum(terms) => {
                out.write_str("s")?;
                write_entries(out, terms)
            }
            Self::DualBound(dual_bound) => {
                out.write_str("q")?;
                dual_bound::write(out, dual_bound)
            }
            Self::DeadEnd => out.write_str("."),
            Self::Exhausted => out.write_str("x"),
            Self::Cover => out.write_str("c"),
        }
    }
}

impl From<DualBound> for String {
    fn from(dual_bound: DualBound) -> Self {
        Step::DualBound(dual_bound).to_string()
    }
}

impl TryFrom<String> for DualBound {
    type Error = &'static str;

    fn try_from(word: String) -> Result<Self, Self::Error> {
        match Step::parse(&word) {
            Some(Step::DualBound(dual_bound)) => Ok(dual_bound),
            _ => Err("a word is no dual bound"),
        }
    }
}

impl Step {
    /// The step with other squares and lines in place of its own.
    pub fn moved(
        mut self,
        square_for: impl Fn(Square) -> Square,
        line_for: impl Fn(Line) -> Line,
    ) -> Self {
        match &mut self {
            Self::Case(Claim::Queen(square)) => *square = square_for(*square),
            Self::Case(Claim::Used(line) | Claim::Empty(line)) => *line = line_for(*line),
            Self::Sum(terms) => move_entries(terms, line_for),
            Self::DualBound(dual_bound) => move_entries(&mut dual_bound.duals, line_for),
            _ => {}
        }
        self
    }

    pub fn parse(word: &str) -> Option<Self> {
        let (mark, rest) = word.split_at_checked(1)?;
        let claim = match mark {
            "." if rest.is_empty() => return Some(Self::DeadEnd),
            "x" if rest.is_empty() => return Some(Self::Exhausted),
            "c" if rest.is_empty() => return Some(Self::Cover),
            "s" => return Some(Self::Sum(parse_entries(rest)?)),
            "p" => return Some(Self::DualBound(parse_dual_bound(rest)?)),
            "q" => return Some(Self::DualBound(dual_bound::parse(rest)?)),
            "<" => Claim::AtMost(rest.strip_prefix('=')?.parse().ok()?),
            ">" => Claim::AtLeast(rest.strip_prefix('=')?.parse().ok()?),
            _ if word.contains(',') => {
                let (row, column) = word.split_once(',')?;
                Claim::Queen(Square::new(row.parse().ok()?, column.parse().ok()?))
            }
            "+" => Claim::Used(Line(rest.parse().ok()?)),
            "-" => Claim::Empty(Line(rest.parse().ok()?)),
            _ => return None,
        };
        Some(Self::Case(claim))
    }
}

fn move_entries<Value>(entries: &mut [(Line, Value)], line_for: impl Fn(Line) -> Line) {
    for (line, _) in entries.iter_mut() {
        *line = line_for(*line);
    }
    entries.sort_unstable_by_key(|&(line, _)| line);
}

/// `LINE:VALUE,...`, where `LINE:` is left out for the line after the previous one.
fn write_entries(out: &mut fmt::Formatter<'_>, entries: &[(Line, i16)]) -> fmt::Result {
    let mut next_line = None;
    for (line, value) in entries {
        if next_line.is_some() {
            out.write_str(",")?;
        }
        if next_line != Some(line.0) {
            write!(out, "{}:", line.0)?;
        }
        write!(out, "{value}")?;
        next_line = Some(line.0 + 1);
    }
    Ok(())
}

fn parse_entries<Value: FromStr>(text: &str) -> Option<Vec<(Line, Value)>> {
    let mut entries = Vec::new();
    let mut next_line = None;
    for entry in text.split_terminator(',') {
        let (line, value): (u32, _) = match entry.split_once(':') {
            Some((line, value)) => (line.parse().ok()?, value),
            None => (next_line?, entry),
        };
        entries.push((Line(line), value.parse().ok()?));
        next_line = line.checked_add(1);
    }
    Some(entries)
}

fn parse_dual_bound(text: &str) -> Option<DualBound> {
    let mut parts = text.split('/');
    let duals = parse_entries(parts.next()?)?;
    let multipliers = parts.map(|part| part.parse().ok()).collect::<Option<_>>()?;
    Some(DualBound { duals, multipliers })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_written_as_they_are_read() {
        let words = "3,14 +40 -41 <=-2 >=7 s20:1,1,30:-2 qA . x c";
        for word in words.split(' ') {
            assert_eq!(Step::parse(word).unwrap().to_string(), word);
        }
        let terms = vec![(Line(20), 1), (Line(21), 1), (Line(30), -2)];
        assert_eq!(Step::parse("s20:1,1,30:-2"), Some(Step::Sum(terms)));
    }

    #[test]
    fn packed_dual_bound_are_the_plain_ones() {
        assert_eq!(Step::parse("qCJWShB"), Step::parse("p9:5,-3/-4"));
        for word in ["p9:5,-3,12:8/0/-4", "p/1", "p7:-2147483648,2147483647,0:1/2147483647"] {
            let step = Step::parse(word).unwrap();
            assert_eq!(Step::parse(&step.to_string()), Some(step), "{word}");
        }
    }

    #[test]
    fn other_words_are_no_steps() {
        for word in "é 7 3, +x <2 s1 s1:99999 s4294967295:1,1 p1:1/ p1:2147483648 .. cc q qC qAg qA! qD qACD qAgggggggggB".split(' ')
        {
            assert_eq!(Step::parse(word), None, "{word}");
        }
    }
}
