//! Asks every grammar, and takes a board only if all that accept the text agree on it.

use super::caption::Caption;
use super::choice::choose;
use super::draft::Draft;
use super::fault::{Fault, Kinship, Parsed, Place};
use super::prose::{self, Frame};
use super::review::reviewed;
use super::syntax::{remark, space};
use super::{
    Format, Grammar, Hints, Reading, asp, coordinates, essence, fen, grid, json, minizinc,
    notation, python, vector,
};
use crate::formats::text::{cleaned, quoted};
use crate::formats::{ReadError, Setting};
use nqc_check::file::{EvidenceFile, instance_as_written};
use nqc_engine::board::Instance;

/// Of grammars that agree, the first names the format.
const GRAMMARS: [(Format, Grammar); 9] = [
    (Format::Json, json::read),
    (Format::Minizinc, minizinc::read),
    (Format::Essence, essence::read),
    (Format::Python, python::read),
    (Format::Asp, asp::read),
    (Format::Fen, fen::read),
    (Format::Grid, grid::read),
    (Format::Coordinates, coordinates::read),
    (Format::Vector, vector::read),
];

/// The one board in a text, which may have prose around it.
pub fn recognise(text: &str, hints: &Hints) -> Parsed<Reading> {
    reviewed(read_text(text, &Hints { read_quoted: Some(read_quoted), ..hints.clone() }), hints)
}

/// A board in a string in a string, and no deeper.
pub fn read_quoted(text: &str, hints: &Hints) -> Parsed<Reading> {
    let format = hints.format.filter(|format| format.is_shape());
    let last: Grammar =
        |text, hints| read_text(text, &Hints { read_quoted: None, ..hints.clone() });
    read_text(text, &Hints { format, usual: None, read_quoted: Some(last), ..hints.clone() })
}

fn read_text(text: &str, hints: &Hints) -> Parsed<Reading> {
    if EvidenceFile::is_one(text) {
        let instance = EvidenceFile::instance_in(text);
        let instance =
            instance.map_err(|error| Fault::certain(Place::NOWHERE, error.to_string()))?;
        return Ok(Reading { ignores_base: true, ..as_stored(instance, text, hints)? });
    } else if hints.base != Some(0)
        && is_asked(Format::Json, hints)
        && let Some(instance) = instance_as_written(text)
    {
        return as_stored(instance, text, hints);
    }
    let mut fault = match ask_all(text, hints) {
        Err(fault) if fault.kinship < Kinship::Decisive => fault,
        settled => return settled,
    };
    let plain = notation::plain(text);
    let [outer, all] = prose::frames(text, &hints.symbols);
    let rewritten = plain.iter().flat_map(|plain| {
        let [outer, _] = prose::frames(plain, &hints.symbols);
        [Some(Frame::whole(plain)), outer]
    });
    for frame in [outer, all].into_iter().chain(rewritten).flatten() {
        // A picture is whole or not square, so no prose, wherever it stands, can be a lost part of it.
        let is_taken = |format| !frame.has_holes || matches!(format, Format::Grid | Format::Fen);
        // Around prose, a fault in the data says more than one in the prose.
        let is_outer = !frame.has_holes && std::ptr::eq(frame.source, text);
        let least = match fault.kinship {
            Kinship::BrokenSyntax if is_outer => Kinship::None,
            Kinship::Possible if is_outer => Kinship::BrokenSyntax,
            own => own,
        };
        match ask_all(&frame.text, hints) {
            Ok(reading) if is_taken(reading.origin.format) => {
                // A table or a language knows better what is wrong with a line of its own.
                let is_own =
                    fault.kinship == Kinship::Certain && fault.format != Some(Format::Grid);
                let objection =
                    objection(&reading, &frame, hints).map(|other| other.moved(frame.source, text));
                return objection
                    .map_or(Ok(reading), |other| Err(if is_own { fault } else { other }));
            }
            Err(other)
                if other.format.is_none_or(is_taken)
                    && (other.kinship > least || is_outer && other.kinship == least) =>
            {
                fault = other.moved(&frame.text, text)
            }
            _ => {}
        }
    }
    Err(if fault.kinship == Kinship::None { nothing_found(text, hints) } else { fault })
}

/// The settings must still agree with an instance that needed no grammar.
fn as_stored(instance: Instance, text: &str, hints: &Hints) -> Parsed<Reading> {
    let size = Draft::of_size(Some((Place::of(text), instance.n().into())));
    Ok(Reading { instance, ..size.finish(Format::Json, hints)? }.standing_alone(true))
}

/// The first line of prose that says something that the reading does not bear out.
fn objection(reading: &Reading, frame: &Frame, hints: &Hints) -> Option<Fault> {
    let mut lines = frame.prose.iter().enumerate().filter(|(_, (line, _))| !prose::is_count(line));
    lines.find_map(|(number, &(line, is_above))| {
        let after_label = line.rsplit_once(':').map_or("", |(_, rest)| rest.trim());
        let may_start_column = reading.origin.format == Format::Vector
            && !reading.stands_alone
            && vector::whole_entry(after_label, &hints.symbols).is_some();
        let objection =
            Caption::of(line).objection(reading, is_above, number == 0, hints.interface);
        let objection = objection.or(may_start_column.then(|| "may hold an entry".into()))?;
        let cause = format!("{} {objection}; start a remark with #", quoted(line.trim()));
        Some(Fault::certain(Place::of(line), cause))
    })
}

fn ask_all(text: &str, hints: &Hints) -> Parsed<Reading> {
    if let Some((_, read)) = GRAMMARS.iter().find(|grammar| Some(grammar.0) == hints.usual)
        && let Ok(reading @ Reading { is_fallback: false, .. }) = read(text, hints)
        && !may_count_from_0(&reading, text, hints)
    {
        return Ok(reading);
    }
    let mut attempts = Vec::new();
    for (format, read) in GRAMMARS {
        if !is_asked(format, hints) {
            continue;
        }
        let attempt = match read(text, hints) {
            Err(fault) if fault.kinship == Kinship::None => continue,
            Ok(reading) if may_count_from_0(&reading, text, hints) => {
                let [zero, one] = [0, 1].map(|base| hints.interface.set(Setting::Base, base));
                let cause = format!(
                    "the rows count from 0, and so may the columns; choose with {zero} or {one}"
                );
                Err(Fault::certain(Place::of(text.trim_start()), cause))
            }
            Err(fault) => Err(Fault { format: fault.format.or(Some(format)), ..fault }),
            Ok(reading) => Ok(reading),
        };
        // A bare value has asked the shapes of its content, so their grammars have nothing to add.
        // No later grammar takes the slashes of a FEN.
        let is_settled = match &attempt {
            Ok(_) => {
                matches!(format, Format::Json | Format::Fen)
                    || format == Format::Python && text.starts_with(['[', '(', '{'])
            }
            Err(fault) => format == Format::Json && fault.kinship >= Kinship::Certain,
        };
        attempts.push(attempt);
        if is_settled {
            break;
        }
    }
    choose(attempts, Place::of(text.trim_start()), hints.interface)
}

/// A model's vector whose indices start at 0, and whose values do not show that they start at 1.
fn may_count_from_0(Reading { instance, origin, .. }: &Reading, text: &str, hints: &Hints) -> bool {
    matches!(origin.container, Some(Format::Minizinc | Format::Essence))
        && (origin.format, hints.base) == (Format::Vector, None)
        && instance.queens().iter().all(|queen| queen.column < instance.n())
        && ["(0..", "[0:", "(0-->"].iter().any(|start| text.replace(' ', "").contains(start))
}

fn is_asked(format: Format, hints: &Hints) -> bool {
    match hints.format {
        None => true,
        Some(chosen) if chosen.is_shape() || chosen == Format::Json => {
            matches!(format, Format::Json | Format::Python) || hints.insists_on(format)
        }
        Some(chosen) => chosen == format,
    }
}

fn nothing_found(text: &str, hints: &Hints) -> Fault {
    let mut rest = text;
    let _ = space(&mut rest, remark);
    let empty = "there is no instance here: the input is empty, or only comments";
    match hints.format {
        _ if rest.is_empty() => Fault::possible(Place::NOWHERE, empty),
        Some(format) => Fault::expected(&format!("the {format} format"), rest),
        None => Fault::syntax(Place::of(rest), "there is no instance here, only prose"),
    }
}

/// Reads the value of `--queens`: squares, or else any one board, such as a proposed solution.
pub(crate) fn read_queens(
    text: &str,
    hints: &Hints,
    is_added_to_file: bool,
) -> Result<Reading, ReadError> {
    let (text, hints) = (cleaned(text), Hints { format: None, diagonals: None, ..hints.clone() });
    let whole = vector::read(&text, &hints).ok().filter(|vector| !vector.is_fallback);
    let reading = match (coordinates::read_loose(&text, &hints), whole) {
        (Ok(_), Some(vector)) if text.trim_start().starts_with('[') => Ok(vector),
        (Ok(_), Some(_)) if is_added_to_file => {
            let cause = "these numbers can be a vector or pairs; write a vector as [2, 4, 1, 3], and pairs as (1,2) (2,4)";
            return Err(ReadError::anywhere(cause));
        }
        (Ok(squares), Some(_)) => reviewed(Ok(squares), &hints),
        (Ok(squares), None) => Ok(squares),
        (Err(fault), _) => {
            read_quoted(&text, &hints).ok().filter(|other| !other.is_fallback).ok_or(fault)
        }
    };
    reading.map_err(|fault| ReadError::anywhere(fault.cause))
}
