//! The placements that the page can load.

use crate::studies::catalogue;
use crate::{Error, Instance, Options, construct, scan};

/// The asymptotic share of queens in Nielsen's construction.
const CENTRAL_SHARE: f64 = 0.216;

/// The least central construction that a cover refutes, or if there is none, one of the usual share.
pub fn central(n: u32, options: &Options) -> Result<Instance, Error> {
    let usual = (CENTRAL_SHARE * f64::from(n)) as u32 / 6 * 6 + 1;
    let least = scan(n, options);
    if !least.finished {
        return Err(Error::Unknown("the least refuted construction was not found in time".into()));
    }
    Ok(construct::central(n, least.m.unwrap_or(usual))?)
}

pub fn best_blocker(n: u32) -> Result<Instance, Error> {
    Ok(catalogue::blocker(n).map_or_else(|| construct::best(n), Ok)?)
}
