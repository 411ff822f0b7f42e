//! Which cubes fall to which shard.

use super::job::Job;
use super::ledger::Cube;
use std::collections::VecDeque;

/// One more queen makes a larger board hardly any easier, so it is never split.
const MAX_OPEN_ROWS_TO_SPLIT: usize = 200;
/// Stored shards depend on this number.
const CUBES_PER_SHARD: usize = 32;

pub fn can_split(job: &Job, cube: &Cube) -> bool {
    (1..=MAX_OPEN_ROWS_TO_SPLIT).contains(&job.instance.missing_queens().saturating_sub(cube.len()))
}

/// The cubes that the shards share out, by splitting breadth first.
pub fn dealt_cubes<E>(
    job: &Job,
    whole: &Cube,
    mut split: impl FnMut(&Cube) -> Result<Vec<Cube>, E>,
) -> Result<Vec<Cube>, E> {
    let mut cubes = VecDeque::from([whole.clone()]);
    while cubes.len() < CUBES_PER_SHARD * job.shard.count as usize
        && cubes.front().is_some_and(|cube| can_split(job, cube))
        && let Some(cube) = cubes.pop_front()
    {
        cubes.extend(split(&cube)?);
    }
    Ok(cubes.into())
}

pub fn share_of(cubes: &[Cube], index: u32, count: u32) -> impl Iterator<Item = &Cube> {
    cubes.iter().skip(index as usize).step_by(count as usize)
}
