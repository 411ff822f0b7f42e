//! Which tasks fall to which shard. Stored shards depend on it.

use super::plan::{Phase, Task};
use crate::formats::checkpoint::Shard;
use crate::formats::migrate::Deal;

/// Drops the tasks of the other shards. A shard gets consecutive tasks, of about equal cost in all. They share
/// their first queens, so a completion that is found for one serves the others too.
pub fn keep_share(deal: Deal, shard: Shard, size: u32, phases: &mut [Phase]) {
    let tasks = phases.iter().flat_map(|phase| &phase.tasks);
    let total: u128 = tasks.map(|task| cost(task, size)).sum();
    let mut cost_before = 0;
    for phase in phases {
        phase.tasks.retain(|task| {
            let owner = match deal {
                Deal::InTurn => task.number % shard.count,
                Deal::InRuns => (cost_before * u128::from(shard.count) / total) as u32,
            };
            cost_before += cost(task, size);
            owner == shard.index
        });
    }
}

/// The likely time of a task. Most of it goes into finding completions, whose number grows more slowly than
/// that of the placements.
fn cost(task: &Task, size: u32) -> u128 {
    (1 + u64::from(task.free_squares)).saturating_pow(size.saturating_sub(3)).into()
}

#[cfg(test)]
mod tests {
    use super::super::plan::phases;
    use super::super::rows::Attacks;
    use super::*;

    #[test]
    fn each_task_falls_to_one_shard() {
        let numbers = |phases: Vec<Phase>| {
            phases.into_iter().flat_map(|phase| phase.tasks).map(|task| task.number)
        };
        let attacks = Attacks::new(9);
        for deal in [Deal::InTurn, Deal::InRuns] {
            for (size, count) in [(1, 40), (2, 3), (3, 1), (4, 7)] {
                let share = |index| {
                    let mut own = phases(&attacks, size);
                    keep_share(deal, Shard { index, count }, size, &mut own);
                    numbers(own)
                };
                let mut dealt: Vec<_> = (0..count).flat_map(share).collect();
                dealt.sort_unstable();
                assert!(dealt.into_iter().eq(numbers(phases(&attacks, size))), "{deal:?}, {size}");
            }
        }
    }
}
