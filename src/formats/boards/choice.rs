//! What to make of several grammars' attempts at one text.

use super::Reading;
use super::fault::{Fault, Kinship, Parsed, Place};
use super::syntax::join;
use crate::formats::{Interface, Setting};

/// The reading that all agree on, or the fault of the grammar that came nearest.
pub fn choose(
    attempts: Vec<Parsed<Reading>>,
    start: Place,
    interface: Interface,
) -> Parsed<Reading> {
    let (mut readings, mut nearest) = (Vec::new(), Fault::foreign());
    let nearness = |fault: &Fault| {
        (fault.kinship, (fault.kinship < Kinship::Certain).then_some(fault.reached))
    };
    for attempt in attempts {
        match attempt {
            Ok(reading) => readings.push(reading),
            Err(fault) if nearness(&fault) > nearness(&nearest) => nearest = fault,
            Err(_) => {}
        }
    }
    if nearest.kinship == Kinship::Certain || readings.iter().any(|reading| !reading.is_fallback) {
        readings.retain(|reading| !reading.is_fallback);
    }
    readings.dedup_by(|later, earlier| later.instance == earlier.instance);
    match readings.len() {
        _ if nearest.kinship == Kinship::Decisive => Err(nearest),
        0 | 1 => readings.pop().ok_or(nearest),
        _ => Err(ambiguity(&readings, start, interface)),
    }
}

pub fn ambiguity(readings: &[Reading], at: Place, interface: Interface) -> Fault {
    let ways = join(readings, " and ", |Reading { origin, instance, .. }| {
        format!("as {origin} ({})", instance.summary())
    });
    let settings = join(readings, " or ", |Reading { origin, instance, .. }| {
        interface.set(Setting::Format, origin.format) + &interface.and_size(instance.n())
    });
    Fault::certain(at, format!("this reads {ways}; choose with {settings}"))
}
