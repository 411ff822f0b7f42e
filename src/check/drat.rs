//! A forward checker for DRAT proofs whose lemmas all follow by unit propagation.
//!
//! Every stored clause and every top-level assignment is implied by the formula. Deleting a clause
//! only weakens propagation, so it cannot make a wrong proof pass.

use super::cnf::Cnf;
use super::{Rejection, require};
use std::collections::HashMap;

/// Twice the variable, plus one if negated.
type Literal = u32;

pub fn refutes(formula: Cnf, drat: &str) -> Result<(), Rejection> {
    let mut checker = Checker::new(formula.variables);
    for clause in &formula.clauses {
        checker.add(normalised(clause));
    }
    for (at, text) in (1u64..).zip(drat.lines()).filter(|(_, text)| !text.trim().is_empty()) {
        let deletion = text.strip_prefix('d');
        let numbers: Option<Vec<i32>> = deletion
            .unwrap_or(text)
            .split_ascii_whitespace()
            .map(|word| word.parse().ok())
            .collect();
        let is_literal = |number: &i32| (1..=formula.variables).contains(&number.unsigned_abs());
        let clause = match numbers.as_deref() {
            Some([clause @ .., 0]) if clause.iter().all(is_literal) => normalised(clause),
            _ => {
                return Err(Rejection(format!(
                    "line {at} of the proof is not a clause of this formula"
                )));
            }
        };
        if deletion.is_some() {
            checker.delete(&clause);
            continue;
        }
        require!(
            checker.implies(&clause),
            "line {at} of the proof does not follow by unit propagation"
        );
        if clause.is_empty() {
            return Ok(());
        }
        checker.add(clause);
    }
    Err(Rejection("the proof ends before the empty clause".into()))
}

fn normalised(clause: &[i32]) -> Vec<Literal> {
    let mut literals: Vec<_> =
        clause.iter().map(|&number| 2 * number.unsigned_abs() + u32::from(number < 0)).collect();
    literals.sort_unstable();
    literals.dedup();
    literals
}

struct Checker {
    /// The first two literals of a clause are watched. A deleted clause is empty.
    clauses: Vec<Vec<Literal>>,
    by_literals: HashMap<Vec<Literal>, Vec<usize>>,
    /// Per literal, the clauses that watch it, each with another of its literals.
    watches: Vec<Vec<(usize, Literal)>>,
    is_true: Vec<bool>,
    trail: Vec<Literal>,
    is_refuted: bool,
}

impl Checker {
    fn new(variables: u32) -> Self {
        let literals = 2 * variables as usize + 2;
        Self {
            clauses: Vec::new(),
            by_literals: HashMap::new(),
            watches: vec![Vec::new(); literals],
            is_true: vec![false; literals],
            trail: Vec::new(),
            is_refuted: false,
        }
    }

    fn add(&mut self, sorted: Vec<Literal>) {
        let open: Vec<_> =
            sorted.iter().copied().filter(|&literal| !self.is_true[literal as usize ^ 1]).collect();
        if open.len() < 2 {
            self.is_refuted |= open.is_empty() || self.assuming_conflicts(open);
            return;
        }
        let id = self.clauses.len();
        self.watches[open[0] as usize].push((id, open[1]));
        self.watches[open[1] as usize].push((id, open[0]));
        self.clauses.push(open);
        if sorted.len() > 2 {
            self.by_literals.entry(sorted).or_default().push(id);
        }
    }

    fn delete(&mut self, sorted: &[Literal]) {
        if let Some(id) = self.by_literals.get_mut(sorted).and_then(Vec::pop) {
            self.clauses[id] = Vec::new();
        }
    }

    fn implies(&mut self, clause: &[Literal]) -> bool {
        let mark = self.trail.len();
        let implied =
            self.is_refuted || self.assuming_conflicts(clause.iter().map(|literal| literal ^ 1));
        for literal in self.trail.drain(mark..) {
            self.is_true[literal as usize] = false;
        }
        implied
    }

    fn assuming_conflicts(&mut self, literals: impl IntoIterator<Item = Literal>) -> bool {
        let mut next = self.trail.len();
        if !literals.into_iter().all(|literal| self.assign(literal)) {
            return true;
        }
        while let Some(&literal) = self.trail.get(next) {
            if self.falsifying_conflicts(literal ^ 1) {
                return true;
            }
            next += 1;
        }
        false
    }

    /// Returns false if the literal is already false.
    fn assign(&mut self, literal: Literal) -> bool {
        if self.is_true[literal as usize ^ 1] {
            return false;
        }
        if !std::mem::replace(&mut self.is_true[literal as usize], true) {
            self.trail.push(literal);
        }
        true
    }

    fn falsifying_conflicts(&mut self, falsified: Literal) -> bool {
        let mut watchers = std::mem::take(&mut self.watches[falsified as usize]);
        let mut conflict = false;
        watchers.retain_mut(|(id, hint)| {
            if conflict || self.is_true[*hint as usize] {
                return true;
            }
            let [first, second, rest @ ..] = self.clauses[*id].as_mut_slice() else {
                return false;
            };
            if *first == falsified {
                std::mem::swap(first, second);
            }
            *hint = *first;
            if let Some(other) =
                rest.iter_mut().find(|literal| !self.is_true[**literal as usize ^ 1])
            {
                std::mem::swap(second, other);
                self.watches[*second as usize].push((*id, *first));
                return false;
            }
            conflict = !self.assign(*hint);
            true
        });
        self.watches[falsified as usize] = watchers;
        conflict
    }
}
