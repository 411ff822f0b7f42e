//! The board in a nested value. JSON, Python and `.npy` only carry it: its shape is a grid, a vector
//! or a list of squares, and each of those is asked.

use super::data::{Data, Value};
use super::draft::Draft;
use super::fault::{Fault, Parsed};
use super::recognise::{choose, recognise};
use super::{Format, Hints, Reading, coordinates, grid, json, vector};
use crate::formats::text::cleaned;

/// A board in a string in a string, and no deeper.
const MAX_QUOTING: u8 = 2;

/// `draft` holds the size, if a line above the value gave it.
pub fn read_in(container: Format, mut draft: Draft, data: &Data, hints: &Hints) -> Parsed<Reading> {
    let mut reading = if draft.n().is_some() {
        let part = read(data, &draft.hints_for_part(hints))?;
        let is_fallback = part.is_fallback;
        draft.include(data.at, part)?;
        Reading { is_fallback, ..draft.finish(container, hints)? }
    } else {
        read(data, hints)?
    };
    if reading.origin.format == Format::Json && matches!(data.value, Value::Fields(_)) {
        reading.origin.format = container;
    }
    reading.origin.container = (reading.origin.format != container).then_some(container);
    Ok(reading)
}

pub fn read(data: &Data, hints: &Hints) -> Parsed<Reading> {
    match &data.value {
        Value::Fields(fields) => {
            Ok(json::read_fields(fields, None, Format::Json, hints)?.standing_alone(true))
        }
        Value::Text(text) if hints.quoting < MAX_QUOTING => {
            let format = hints.format.filter(|format| format.is_shape());
            let hints = Hints { quoting: hints.quoting + 1, format, usual: None, ..hints.clone() };
            let placed = |fault| Fault { at: data.at, reached: data.at, ..fault };
            recognise(&cleaned(text), &hints).map_err(placed)
        }
        Value::List(items) => read_list(data, items, hints),
        _ => Err(data.unexpected("a board")),
    }
}

fn read_list(data: &Data, items: &[Data], hints: &Hints) -> Parsed<Reading> {
    type Shape = fn(&Data, &Hints) -> Parsed<Reading>;
    let shapes: [(Format, Shape); 3] = [
        (Format::Grid, grid::from_data),
        (Format::Vector, vector::from_data),
        (Format::Coordinates, coordinates::from_data),
    ];
    let mut attempts = Vec::new();
    if let [only] = items
        && !matches!(only.value, Value::Number(_) | Value::Gap)
    {
        attempts.push(read(only, hints));
    }
    for (format, read) in shapes {
        if hints.allows(format) {
            attempts
                .push(read(data, hints).map_err(|fault| Fault { format: Some(format), ..fault }));
        }
    }
    choose(attempts, data.at)
}
