//! Reads the one board of a record.

use super::frame::{read_footer, read_header};
use super::opening::Syntax;
use super::scanner::cleaned;
use super::symbols::Cell;
use super::syntax::{Parser, facts, fen, markup, table};
use super::{
    Draft, Field, Format, Hints, Parsed, Place, Position, Reading, Remark, Scanner, Value,
};
use super::{is_peaceful, quoted, remarks, shapes};
use crate::formats::{Flag, ReadError};
use nqc_check::file::{EvidenceFile, instance_as_written};
use nqc_engine::board::Instance;

/// Takes a draft with its board. It is [`accepted`], unless only the layout of a file is in question.
pub type Judge<T> = fn(&Draft, Instance) -> Parsed<T>;

impl Draft {
    pub fn new(hints: &Hints) -> Self {
        Self { hints: hints.clone(), read_string: Some(fill), ..Self::default() }
    }
}

/// `line` is the record's first line in its file.
pub fn read<T>(text: &str, hints: &Hints, line: u64, judge: Judge<T>) -> Result<T, ReadError> {
    let mut draft = Draft { is_evidence: EvidenceFile::is_one(text), ..Draft::new(hints) };
    let is_plain = hints.base != Some(0) && hints.format.is_none_or(|own| own == Format::Json);
    let stored = match draft.is_evidence {
        true => Some(
            EvidenceFile::instance_in(text).map_err(|why| ReadError::anywhere(why.to_string()))?,
        ),
        false => instance_as_written(text).filter(|_| is_plain && hints.header.remarks.is_empty()),
    };
    let text = if stored.is_some() { text.into() } else { markup::removed(text) };
    let filled = match &stored {
        Some(instance) => {
            (draft.language, draft.stands_alone) = (Some(Format::Json), true);
            draft.set_n(Place::of(&text), instance.n().into())
        }
        None => fill(&text, &mut draft),
    };
    let board = filled.and_then(|()| draft.board()).map(|board| stored.unwrap_or(board));
    board.and_then(|board| judge(&draft, board)).map_err(|fault| fault.located(&text, line))
}

/// Adds all that the text holds. It is a whole record, or a string inside one.
fn fill(text: &str, draft: &mut Draft) -> Parsed<()> {
    let (hints, mut scanner) = (&draft.hints.clone(), Scanner::new(text));
    let (header, fillers) = read_header(&mut scanner, &hints.symbols)?;
    // What stands above all boards of the file holds too, unless this board has a size of its own.
    let (size, has_own_size) = (header.size.or(hints.header.size), header.size.is_some());
    size.map_or(Ok(()), |(at, n)| draft.set_n(at, n))?;
    draft.is_size_bare |= header.is_size_bare;
    draft.remarks.extend(header.remarks.into_iter().chain(hints.header.remarks.iter().cloned()));
    let (at, line) = (scanner.place(), scanner.line().trim());
    let (syntax, mut parser) = (Syntax::of(line), Parser::new(scanner, hints));
    // A chosen language says nothing about the text in its strings.
    let chosen = hints.format.filter(|own| own.is_shape() || draft.read_string.is_some());
    let is_blank_grid = fillers.is_some() && draft.remarks.is_empty();
    if line.is_empty() && !is_blank_grid && size.is_none() && !hints.is_flag_value {
        return match draft.remarks.first() {
            Some(prose) => Err(prose.at.fault("there is no instance here, only prose").foreign()),
            None => {
                Place::NOWHERE.refuse("there is no instance: the input is empty, or only comments")
            }
        };
    } else if line.starts_with("=====UN") {
        return at.refuse("MiniZinc found no solution, so there is no board");
    } else if let Some(format) = chosen.filter(|&own| !line.is_empty() && !has_syntax(own, syntax))
    {
        return at.refuse(format!("expected the {format} format, found {}", quoted(line)));
    }
    match syntax {
        Syntax::Fen => fen::read(&mut parser.scanner, draft)?,
        Syntax::Answer | Syntax::Facts => facts::read(&mut parser.scanner, syntax, draft)?,
        Syntax::Table => table::read(&mut parser.scanner, draft)?,
        Syntax::Statements => {
            let size =
                size.map(|(at, n)| Field { at, name: "n".into(), node: Value::Number(n).at(at) });
            let fields = parser.statements(Vec::from_iter(size))?;
            add_comments(&mut parser.scanner, draft)?;
            draft.is_indexed_from_0 = parser.is_indexed_from_0;
            shapes::read_statements(&fields, parser.language, draft)?;
        }
        Syntax::Value | Syntax::Lines => {
            parser.scanner.rest = fillers.unwrap_or(parser.scanner.rest);
            let lines = parser.lines()?;
            if syntax == Syntax::Value
                && shapes::only_item(&lines).is_some_and(|own| own.filled().len() == 1)
            {
                draft.language = draft.language.or(parser.language).or(Some(Format::Json));
            }
            add_comments(&mut parser.scanner, draft)?;
            shapes::read(&lines, draft)?;
            draft.stands_alone |= has_own_size && draft.shape.is_some_and(Format::lists_squares);
        }
    }
    draft.remarks.extend(read_footer(text, &mut parser.scanner, &hints.symbols)?);
    add_comments(&mut parser.scanner, draft)
}

fn has_syntax(format: Format, syntax: Syntax) -> bool {
    match syntax {
        Syntax::Fen => format == Format::Fen,
        Syntax::Answer | Syntax::Facts => format == Format::Asp,
        Syntax::Table => format.lists_squares(),
        Syntax::Statements => format != Format::Asp,
        Syntax::Value => format.is_shape() || matches!(format, Format::Json | Format::Python),
        Syntax::Lines => format.is_shape(),
    }
}

fn add_comments(scanner: &mut Scanner, draft: &mut Draft) -> Parsed<()> {
    for comment in scanner.comments.drain(..) {
        match remarks::stated_base(comment) {
            Some(base) => draft.set_base(Place::of(comment), base)?,
            None => draft.remarks.push(Remark::new(comment, Position::Comment)),
        }
    }
    Ok(())
}

/// Refuses a reading that rests on a doubtful guess.
pub fn accepted(draft: &Draft, instance: Instance) -> Parsed<Reading> {
    let (hints, origin, warnings) = (&draft.hints, draft.origin(), unused_settings(draft)?);
    draft.remarks.iter().try_for_each(|remark| remarks::check(remark, &instance, draft))?;
    let is_guess = draft.assumes.shape && hints.format.is_none() && !hints.is_flag_value;
    if is_guess && !is_peaceful(instance.n(), instance.queens()) {
        let (summary, pass) = (instance.summary(), hints.pass(Flag::Format, origin.format));
        let doubt = format!("read as {origin} ({summary}), the queens attack each other");
        return draft.entries[0].at.refuse(format!("{doubt}; {pass} if that is the board"));
    }
    let ignores_base = draft.is_evidence
        || matches!(origin.format, Format::Grid | Format::Fen | Format::Chess)
            && draft.entries.iter().all(|entry| entry.usual_base().is_none());
    Ok(Reading { instance, origin, warnings, ignores_base })
}

/// A setting that the reading has not used gets a warning, or an error if it points to another reading.
pub fn unused_settings(draft: &Draft) -> Parsed<Vec<String>> {
    let (hints, origin, name) =
        (&draft.hints, draft.origin(), |flag| draft.hints.interface.name(flag));
    let is_idle = |cell| hints.symbols.names(cell) && origin.format != Format::Grid;
    let is_other = |own: Format| {
        own != origin.format && !(own.lists_squares() && origin.format.lists_squares())
    };
    let flags = [
        (Flag::QueenSymbol, is_idle(Cell::Queen)),
        (Flag::BlockedSymbol, is_idle(Cell::Blocked)),
        (Flag::EmptySymbol, is_idle(Cell::Empty) && origin.format != Format::Vector),
        (Flag::Format, draft.chosen().is_some_and(is_other)),
        (Flag::Diagonals, hints.diagonals.is_some() && draft.language != Some(Format::Essence)),
    ];
    let is_guess =
        hints.format.is_none() && matches!(draft.shape, Some(Format::Vector | Format::Coordinates));
    if let Some(&(flag, _)) =
        flags[..3].iter().find(|own| own.1 && is_guess && !hints.is_flag_value)
    {
        return Place::NOWHERE
            .refuse(format!("{} is for a grid, but this reads as {origin}", name(flag)));
    }
    let unused = flags.into_iter().filter(|own| own.1).map(|own| name(own.0));
    Ok(unused
        .map(|flag| format!("{flag} is not used, because this was read as {origin}"))
        .collect())
}

/// Reads the value of `--queens`: squares, or else any one board, such as a proposed solution.
pub(crate) fn read_queens(text: &str, hints: &Hints, has_file: bool) -> Result<Reading, ReadError> {
    let read_as = |format| {
        let hints = Hints { format, diagonals: None, is_flag_value: true, ..hints.clone() };
        let reading = read(&cleaned(text), &hints, 1, accepted);
        reading.map_err(|error| ReadError { line: None, ..error })
    };
    let is_placement = |own: &Reading| is_peaceful(own.instance.n(), own.instance.queens());
    let is_bare_vector = |own: &Reading| own.origin.format == Format::Vector && !text.contains('[');
    match (read_as(Some(Format::Coordinates)), read_as(None)) {
        (Ok(pairs), Ok(vector)) if is_bare_vector(&vector) => {
            let cause = "this may be a vector or pairs; write [2, 4, 1, 3] or (1,2) (2,4)";
            let is_clear = !has_file && is_placement(&pairs) && !is_placement(&vector);
            if is_clear { Ok(pairs) } else { Err(ReadError::anywhere(cause)) }
        }
        (_, Ok(reading)) | (Ok(reading), _) => Ok(reading),
        (Err(error), _) => Err(error),
    }
}
