//! Which cubes fall to which shard.

use super::ledger::{Cube, Ledger};
use std::collections::VecDeque;

/// One more queen makes a larger board hardly any easier, so it is never split.
const MAX_OPEN_ROWS_TO_SPLIT: usize = 200;
/// Stored shards depend on this number.
const CUBES_PER_SHARD: usize = 32;

pub fn can_split(ledger: &Ledger, cube: &Cube) -> bool {
    (1..=MAX_OPEN_ROWS_TO_SPLIT)
        .contains(&ledger.job.instance.missing_queens().saturating_sub(cube.len()))
}

/// The cubes that the shards share out, by splitting breadth first. Fails with the first cube whose
/// split the ledger lacks.
pub fn dealt_cubes(ledger: &Ledger, whole: &Cube) -> Result<Vec<Cube>, Cube> {
    let mut cubes = VecDeque::from([whole.clone()]);
    while cubes.len() < CUBES_PER_SHARD * ledger.job.shard.count as usize
        && cubes.front().is_some_and(|cube| can_split(ledger, cube))
        && let Some(cube) = cubes.pop_front()
    {
        cubes.extend(ledger.cases(&cube).ok_or(cube)?.into_iter().map(|(_, case)| case));
    }
    Ok(cubes.into())
}

pub fn share_of(cubes: &[Cube], index: u32, count: u32) -> impl Iterator<Item = &Cube> {
    cubes.iter().skip(index as usize).step_by(count as usize)
}
