//! What to make of several grammars' attempts at one text.

use super::Reading;
use super::fault::{Fault, Kinship, Parsed, Place};

/// The reading that all agree on, or the fault of the grammar that came nearest.
pub fn choose(attempts: Vec<Parsed<Reading>>, start: Place) -> Parsed<Reading> {
    let (mut readings, mut nearest) = (Vec::new(), Fault::foreign());
    for attempt in attempts {
        match attempt {
            Ok(reading) => readings.push(reading),
            Err(fault) if is_nearer(&fault, &nearest) => nearest = fault,
            Err(_) => {}
        }
    }
    if nearest.kinship == Kinship::Certain || readings.iter().any(|reading| !reading.is_fallback) {
        readings.retain(|reading| !reading.is_fallback);
    }
    let mut readings = readings.into_iter();
    let Some(first) = readings.next() else { return Err(nearest) };
    match readings.find(|other| other.instance != first.instance) {
        None => Ok(first),
        Some(second) => Err(Fault::certain(start, ambiguity(&first, &second))),
    }
}

fn is_nearer(fault: &Fault, other: &Fault) -> bool {
    fault.kinship > other.kinship
        || fault.kinship == other.kinship
            && fault.kinship != Kinship::Certain
            && fault.reached > other.reached
}

fn ambiguity(first: &Reading, second: &Reading) -> String {
    let reading =
        |reading: &Reading| format!("as {} ({})", reading.origin, reading.instance.summary());
    let (one, other) = (first.origin.format, second.origin.format);
    format!(
        "this reads {} and {}; choose with --format {one} or --format {other}",
        reading(first),
        reading(second)
    )
}
