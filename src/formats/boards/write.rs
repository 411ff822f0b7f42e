//! Writes an instance in any format, and finds out what that loses by reading it back.

use super::{
    Format, Hints, Pieces, asp, chess, coordinates, essence, fen, grid, json, minizinc, npy,
    python, vector,
};
use nqc_engine::board::{Base, Instance, MAX_BLOCKED};
use std::borrow::Cow;

pub(crate) struct Written {
    pub bytes: Vec<u8>,
    /// What reading the bytes back lacks, such as "3 blocked squares".
    pub losses: Vec<String>,
}

pub(crate) fn write_instance(
    instance: &Instance,
    format: Format,
    base: Base,
) -> Result<Written, String> {
    let instance = &*match format {
        Format::Json | Format::Python => Cow::Borrowed(instance),
        _ => instance.without_allowed_list().ok_or_else(|| {
            format!("the {format} format cannot list allowed squares, and the others are more than {MAX_BLOCKED}; use json")
        })?,
    };
    let line = |text: String| (text + "\n").into_bytes();
    let bytes = match format {
        Format::Essence | Format::Minizinc | Format::Asp if base == Base::Zero => {
            return Err(format!(
                "the {format} format fixes its own base, so it cannot count from 0"
            ));
        }
        Format::Json => {
            return Ok(Written { bytes: line(json::write(instance, base)?), losses: Vec::new() });
        }
        Format::Python => line(python::write(instance, base)),
        Format::Npy => npy::write(instance)?,
        Format::Grid => line(grid::write(instance)?),
        Format::Coordinates => line(coordinates::write(instance, base)),
        Format::Chess => line(chess::write(instance)?),
        Format::Fen => line(fen::write(instance)),
        Format::Vector => line(vector::write(instance, base)),
        Format::Essence => line(essence::write(instance)),
        Format::Minizinc => line(minizinc::write(instance)),
        Format::Asp => line(asp::write(instance)),
    };
    let hints =
        Hints { format: Some(format), base: (base == Base::Zero).then_some(0), ..Hints::default() };
    let copy = Pieces::new(&bytes[..], hints).only().and_then(|piece| piece.read());
    let copy = copy.map_err(|error| error.to_string())?.instance;
    let counts = |board: &Instance| {
        [board.queens().len(), board.blocked().len(), board.excluded_lines().count()]
    };
    let names = ["queens", "blocked squares", "excluded diagonals"];
    let mut losses = Vec::new();
    for ((before, after), name) in counts(instance).into_iter().zip(counts(&copy)).zip(names) {
        if after < before {
            losses.push(format!("{} {name}", before - after));
        }
    }
    Ok(Written { bytes, losses })
}
