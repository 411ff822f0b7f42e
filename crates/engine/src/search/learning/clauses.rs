//! The learnt clauses, each watched by its first two literals.

use super::trail::{Conflict, Literal, Reason, Trail};

/// A clause whose literals come from so few decision levels is never forgotten. A higher limit keeps more of what
/// was learnt, and slows propagation.
const LASTING_GLUE: u32 = 2;

struct Clause {
    /// Empty once the clause is forgotten.
    literals: Box<[Literal]>,
    /// The number of levels among its literals when it was learnt.
    glue: u32,
    /// It has taken part in a conflict since the last reduction.
    is_in_use: bool,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: u32,
    /// Another of its literals. While that holds, the clause need not be read.
    blocker: Literal,
}

#[derive(Default)]
pub struct Clauses {
    clauses: Vec<Clause>,
    /// The places of forgotten clauses.
    spare: Vec<u32>,
    /// For each literal, one more than the place of its list in `lists`, or 0. On a large board few have one.
    list_of: Vec<u32>,
    lists: Vec<Vec<Watch>>,
    /// How much of the trail the clauses have seen.
    pub seen: usize,
}

impl Clauses {
    pub fn literals(&self, clause: u32) -> &[Literal] {
        &self.clauses[clause as usize].literals
    }

    pub fn note_use(&mut self, clause: u32) {
        self.clauses[clause as usize].is_in_use = true;
    }

    pub fn count(&self) -> usize {
        self.clauses.len() - self.spare.len()
    }

    /// The first literal must be about to be assigned, and the second the latest of the false ones.
    pub fn add(&mut self, literals: &[Literal], glue: u32, squares: usize) -> u32 {
        if self.list_of.is_empty() {
            self.list_of = vec![0; 2 * squares];
        }
        let own = Clause { literals: literals.into(), glue, is_in_use: true };
        let clause = self.spare.pop().unwrap_or(self.clauses.len() as u32);
        match self.clauses.get_mut(clause as usize) {
            Some(place) => *place = own,
            None => self.clauses.push(own),
        }
        self.watch(literals[0], Watch { clause, blocker: literals[1] });
        self.watch(literals[1], Watch { clause, blocker: literals[0] });
        clause
    }

    fn watch(&mut self, literal: Literal, watch: Watch) {
        let list = &mut self.list_of[literal.index()];
        if *list == 0 {
            self.lists.push(Vec::new());
            *list = self.lists.len() as u32;
        }
        self.lists[*list as usize - 1].push(watch);
    }

    /// Goes on through the trail, and tells whether it stopped at a clause that forced something.
    pub fn propagate(&mut self, trail: &mut Trail) -> Result<bool, Conflict> {
        let length = trail.literals.len();
        if self.list_of.is_empty() {
            self.seen = length;
        }
        while self.seen < length && trail.literals.len() == length {
            let falsified = trail.literals[self.seen].negated();
            self.seen += 1;
            if let Some(list) = self.list_of[falsified.index()].checked_sub(1) {
                let mut watches = std::mem::take(&mut self.lists[list as usize]);
                let visited = self.visit(&mut watches, falsified, trail);
                self.lists[list as usize] = watches;
                visited?;
            }
        }
        Ok(trail.literals.len() > length)
    }

    fn visit(
        &mut self,
        watches: &mut Vec<Watch>,
        falsified: Literal,
        trail: &mut Trail,
    ) -> Result<(), Conflict> {
        trail.steps += watches.len() as u64;
        let mut at = 0;
        while let Some(&Watch { clause, blocker }) = watches.get(at) {
            at += 1;
            if trail.holds(blocker) == Some(true) {
                continue;
            }
            trail.steps += 4;
            let [first, second, rest @ ..] = &mut *self.clauses[clause as usize].literals else {
                unreachable!("a watched clause has two literals");
            };
            if *first == falsified {
                std::mem::swap(first, second);
            }
            let first = *first;
            watches[at - 1].blocker = first;
            if trail.holds(first) == Some(true) {
                continue;
            }
            if let Some(other) = rest.iter_mut().find(|other| trail.holds(**other) != Some(false)) {
                std::mem::swap(second, other);
                let second = *second;
                at -= 1;
                self.watch(second, watches.swap_remove(at));
            } else if trail.holds(first).is_none() {
                trail.assign(first, Reason::Clause(clause));
            } else {
                return Err(Conflict { reason: Reason::Clause(clause), square: None });
            }
        }
        Ok(())
    }

    /// Forgets the worse half of the clauses that are not needed, and tells `forgotten` of each.
    pub fn reduce(&mut self, trail: &Trail, mut forgotten: impl FnMut(&[Literal])) {
        let is_spare = |&at: &u32| {
            let Clause { literals, glue, .. } = &self.clauses[at as usize];
            let is_reason = |first: &Literal| {
                trail.holds(*first) == Some(true)
                    && trail.reason_for(first.square()) == Reason::Clause(at)
            };
            *glue > LASTING_GLUE && literals.first().is_some_and(|first| !is_reason(first))
        };
        let mut candidates: Vec<_> = (0..self.clauses.len() as u32).filter(is_spare).collect();
        candidates.sort_by_key(|&at| {
            let clause = &self.clauses[at as usize];
            (!clause.is_in_use, clause.glue, clause.literals.len())
        });
        for &at in &candidates[candidates.len() / 2..] {
            forgotten(&std::mem::take(&mut self.clauses[at as usize].literals));
            self.spare.push(at);
        }
        self.clauses.iter_mut().for_each(|clause| clause.is_in_use = false);
        for watches in &mut self.lists {
            watches.retain(|watch| !self.clauses[watch.clause as usize].literals.is_empty());
        }
    }
}
