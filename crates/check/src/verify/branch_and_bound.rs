//! Walks a tree that shows that so many queens cannot be added. Rows and columns may stay empty.
//!
//! Invariant: if that many could be added, with the queens of the open cases among them, the others
//! would all be on live squares.

use super::geometry::{Family, line_count, lines_through};
use super::{Problem, Progress, Rejection, report_now_and_then, require};
use crate::board::{Instance, Square};
use crate::evidence::{BranchAndBound, Claim, DualBound, Step};

pub fn rules_out(
    instance: &Instance,
    queens: u64,
    proof: &BranchAndBound,
    progress: Progress,
) -> Result<(), Rejection> {
    let tree = &proof.case_tree;
    require!(proof.denominator > 0, "the denominator of the branch and bound is 0");
    require!(tree.covers().is_empty(), "the covers of a branch and bound are among its steps");
    let mut walk = Walk {
        n: instance.n(),
        one: proof.denominator.into(),
        queens,
        live: Problem::whole(instance)?.squares,
        dead: Vec::new(),
        cases: Vec::new(),
        weights: vec![0; line_count(instance.n())],
        is_closed: false,
    };
    for (at, step) in (1u64..).zip(tree.steps()) {
        require!(!walk.is_closed, "the branch and bound goes on after its end at step {}", at - 1);
        let at_step = |reason: String| Rejection(format!("step {at}: {reason}"));
        walk.take(step.map_err(at_step)?).map_err(|rejection| at_step(rejection.0))?;
        report_now_and_then(progress, at, tree.step_count())?;
    }
    require!(walk.is_closed, "the branch and bound ends before all its cases are closed");
    Ok(())
}

struct Walk {
    n: u32,
    one: u64,
    /// The number that cannot be added.
    queens: u64,
    /// Row by row.
    live: Vec<Square>,
    /// In the order in which they were ruled out.
    dead: Vec<Square>,
    /// The queen of each open case, with the number of dead squares before her.
    cases: Vec<(Square, usize)>,
    /// For each line. All are 0 between steps.
    weights: Vec<u64>,
    is_closed: bool,
}

impl Walk {
    fn take(&mut self, step: Step) -> Result<(), Rejection> {
        match step {
            Step::Case(Claim::Queen(queen)) => self.open_case(queen),
            Step::DualBound(cover) => self.apply(&cover),
            Step::DeadEnd => self.close_case(),
            _ => Err(Rejection("a branch and bound has only squares, covers and dead ends".into())),
        }
    }

    fn open_case(&mut self, queen: Square) -> Result<(), Rejection> {
        require!(self.live.binary_search(&queen).is_ok(), "{queen} is not a live square");
        self.cases.push((queen, self.dead.len()));
        require!((self.cases.len() as u64) < self.queens, "the cases add {} queens", self.queens);
        let (n, hers) = (self.n, lines_through(queen, self.n));
        let is_attacked =
            |square: &mut Square| lines_through(*square, n).iter().any(|line| hers.contains(line));
        self.dead.extend(self.live.extract_if(.., is_attacked));
        Ok(())
    }

    fn close_case(&mut self) -> Result<(), Rejection> {
        require!(self.live.is_empty(), "{} is still live, so a case is missing", self.live[0]);
        let Some((queen, dead_before)) = self.cases.pop() else {
            self.is_closed = true;
            return Ok(());
        };
        self.live.extend(self.dead.drain(dead_before..).filter(|&square| square != queen));
        self.live.sort_unstable();
        self.dead.push(queen);
        Ok(())
    }

    /// Each row gets what its lightest live square lacks of weight 1, so all live squares are covered. The
    /// wanted queens share no line, so their weights add up to no more than the total. Then none of them
    /// can be on a square that is heavier than the total less 1 for each of the others.
    fn apply(&mut self, cover: &DualBound) -> Result<(), Rejection> {
        require!(cover.multipliers.is_empty(), "a branch and bound has no sums");
        let (n, one, weights) = (self.n, self.one, &mut self.weights);
        let mut total = 0u128;
        for &(line, weight) in &cover.duals {
            let (line, first_column) = (line.0 as usize, Family::Column.span(n).start);
            require!(
                (first_column..weights.len()).contains(&line),
                "line {line} is no column or diagonal"
            );
            require!(weight >= 0, "line {line} has a negative weight");
            weights[line] = weight as u64;
            total += weight as u128;
        }
        let weight_of = |weights: &[u64], square: Square| -> u64 {
            lines_through(square, n).iter().map(|&line| weights[line]).sum()
        };
        let mut rows = Vec::new();
        for row in self.live.chunk_by(|a, b| a.row == b.row) {
            let lightest = row.iter().map(|&square| weight_of(weights, square)).fold(one, u64::min);
            let [line, ..] = lines_through(row[0], n);
            weights[line] = one - lightest;
            total += u128::from(one - lightest);
            rows.push(line);
        }
        let others = u128::from(self.queens - self.cases.len() as u64 - 1) * u128::from(one);
        let is_too_heavy =
            |square: &mut Square| u128::from(weight_of(weights, *square)) + others > total;
        self.dead.extend(self.live.extract_if(.., is_too_heavy));
        let used = cover.duals.iter().map(|(line, _)| line.0 as usize).chain(rows);
        used.for_each(|line| weights[line] = 0);
        Ok(())
    }
}
