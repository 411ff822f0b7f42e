//! A forward checker for DRAT proofs whose lemmas all follow by unit propagation.
//!
//! Every stored clause and every top-level assignment is implied by the formula. Deleting a clause
//! only weakens propagation, so it cannot make a wrong proof pass.

use super::cnf::Cnf;
use super::{Progress, Rejection, report_now_and_then, require};
use std::collections::HashMap;

/// Twice the variable, plus one if negated.
type Literal = u32;

pub fn refutes(formula: Cnf, drat: &str, progress: Progress) -> Result<(), Rejection> {
    let mut checker = Checker::new(formula.variables);
    for clause in &formula.clauses {
        checker.add(normalised(clause));
    }
    let line_count = drat.lines().count() as u64;
    for (at, text) in (1u64..).zip(drat.lines()) {
        report_now_and_then(progress, at, line_count)?;
        if text.trim().is_empty() {
            continue;
        }
        let deletion = text.strip_prefix('d');
        let Some(clause) = parse_clause(deletion.unwrap_or(text), formula.variables) else {
            return Err(Rejection(format!(
                "line {at} of the proof is not a clause of this formula"
            )));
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

/// Literals of the formula, and then a 0.
fn parse_clause(text: &str, variables: u32) -> Option<Vec<Literal>> {
    let mut numbers = Vec::new();
    for word in text.split_ascii_whitespace() {
        numbers.push(word.parse::<i32>().ok()?);
    }
    let [clause @ .., 0] = numbers.as_slice() else { return None };
    if clause.iter().any(|number| !(1..=variables).contains(&number.unsigned_abs())) {
        return None;
    }
    Some(normalised(clause))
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
            if open.is_empty() || self.assuming_conflicts(open) {
                self.is_refuted = true;
            }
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
        for literal in literals {
            if !self.assign(literal) {
                return true;
            }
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
        if !self.is_true[literal as usize] {
            self.is_true[literal as usize] = true;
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
