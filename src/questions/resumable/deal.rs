//! Assigns cubes or subproblems to shards. Every shard computes the assignment by itself, so it must be
//! deterministic.

use super::job::Job;
use super::ledger::Cube;
use crate::formats::checkpoint::Shard;
use nqc_engine::search::tree::Subproblem;
use std::collections::VecDeque;

/// A board with more open rows is never split, because one more queen makes it hardly any easier.
const MAX_OPEN_ROWS_TO_SPLIT: usize = 200;
/// More of either evens out the shards' loads, and makes each shard's start slower. Changing them would make stored
/// shards disagree with new ones.
const CUBES_PER_SHARD: usize = 32;
const BRANCHINGS_PER_HALVING: usize = 48;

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

/// A shard's share of a tight board. Each branching costs an LP, so computing the shares of all shards would be
/// slow. Instead it divides the shards and the work into two halves, keeps the half that this shard is in, and
/// repeats.
pub fn dealt_subproblems<E>(
    shard: Shard,
    mut branch: impl FnMut(&Subproblem) -> Result<Vec<Subproblem>, E>,
) -> Result<Vec<Subproblem>, E> {
    let (mut share, mut shards) = (vec![Subproblem::default()], 0..shard.count);
    while shards.len() > 1 {
        for _ in 0..BRANCHINGS_PER_HALVING {
            let Some(largest) = share.pop() else { break };
            share.extend(branch(&largest)?);
            share.sort_by_key(|subproblem| subproblem.entropy);
        }
        let middle = shards.start.midpoint(shards.end);
        let halves = [shards.start..middle, middle..shards.end];
        let own = usize::from(shard.index >= middle);
        let mut sides = sides_for(&share, [halves[0].len(), halves[1].len()]).into_iter();
        share.retain(|_| sides.next() == Some(own));
        shards = halves[own].clone();
    }
    Ok(share)
}

/// For each subproblem, which half of the shards gets it. They must be sorted by size. From the largest down, each
/// goes to the half that has less work per shard so far.
fn sides_for(subproblems: &[Subproblem], shards: [usize; 2]) -> Vec<usize> {
    let (mut sides, mut loads) = (vec![0; subproblems.len()], [0.0; 2]);
    for (side, part) in sides.iter_mut().zip(Subproblem::likely_parts(subproblems)).rev() {
        *side = usize::from(loads[1] <= loads[0]);
        loads[*side] += part / shards[*side] as f64;
    }
    sides
}
