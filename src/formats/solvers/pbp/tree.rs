//! A case tree.
//!
//! Each claim is a literal: a square's variable, one that says that a line is used, or one that says
//! that a sum reaches a bound. A refuted case becomes a clause against the open claims. Dual bounds become
//! an inequality whose gap is theirs. So with the open claims assumed, unit propagation gets at
//! least as far as the checker.

use super::Proof;
use crate::formats::solvers::opb::Terms;
use nqc_check::evidence::{CaseTree, Claim, DualBound, SparseCover, Step};
use nqc_check::verify::{Rejection, Replay, apply_dual_bound, cheapest_in_rows, duals_of};
use std::io;
use std::ops::Range;
use std::rc::Rc;

/// The constraints that bound a quantity from below and from above.
#[derive(Clone, Copy)]
struct Bounds {
    lower: usize,
    upper: usize,
}

#[derive(Clone)]
struct Sum {
    /// As written in a constraint, and the same with every sign turned.
    terms: Rc<[String; 2]>,
    bounds: Bounds,
}

struct Case {
    claim: Claim,
    /// The literal that is true where the claim is not.
    opposite: String,
    /// For a claim about a sum, the constraints that it and its opposite put in force.
    bounds: Option<Bounds>,
    mark: usize,
    sums: Vec<Sum>,
    first_constraint: usize,
}

pub struct Tree<'a, 'b> {
    pub(super) proof: &'a mut Proof<'b>,
    pub board: Replay,
    /// For each square, its place among the formula's.
    places: Vec<u32>,
    /// The variable that says that a line is used has this name, followed by the line.
    used: String,
    /// The terms of a clause against the claims that were open before this tree began.
    unless: String,
    /// For each line, the constraints that tie its queens to its variable.
    uses: Vec<Bounds>,
    sums: Vec<Sum>,
    cases: Vec<Case>,
}

impl<'a, 'b> Tree<'a, 'b> {
    pub(super) fn new(proof: &'a mut Proof<'b>, board: Replay) -> io::Result<Self> {
        let places = (0..board.square_count() as u32).collect();
        Self::start(proof, board, places, "u".into(), "", 0..0)
    }

    /// For a core of the formula's board. Its `implied` lines need a queen only because the others do.
    pub(super) fn inside(
        proof: &'a mut Proof<'b>,
        formula: &Replay,
        core: Replay,
        implied: Range<usize>,
        unless: &str,
    ) -> io::Result<Self> {
        let places = (0..core.square_count()).map(|id| Ok(formula.id_of(core.square(id))? as u32));
        let places = places.collect::<Result<_, Rejection>>().map_err(io::Error::other)?;
        let used = format!("u{}_", proof.last);
        Self::start(proof, core, places, used, unless, implied)
    }

    fn start(
        proof: &'a mut Proof<'b>,
        board: Replay,
        places: Vec<u32>,
        used: String,
        unless: &str,
        implied: Range<usize>,
    ) -> io::Result<Self> {
        let (uses, sums, cases, unless) = (Vec::new(), Vec::new(), Vec::new(), unless.into());
        let mut tree = Self { proof, board, places, used, unless, uses, sums, cases };
        tree.define_uses()?;
        tree.derive_needs(implied)?;
        Ok(tree)
    }

    /// The last leaf closes the case that is open now, if any.
    pub fn follow(&mut self, cases: &CaseTree) -> io::Result<()> {
        let mut covers = cases.covers().iter();
        for step in cases.steps() {
            match step.map_err(io::Error::other)? {
                Step::Case(claim) => self.open(claim)?,
                Step::Sum(terms) => {
                    self.board.add_sum(&terms).map_err(io::Error::other)?;
                    self.define_sum()?;
                }
                Step::DualBound(dual_bound) => self.dual_bound(&dual_bound)?,
                Step::DeadEnd => self.close()?,
                Step::Exhausted => {
                    self.exhaust()?;
                    self.close()?;
                }
                Step::Cover => {
                    let cover =
                        covers.next().ok_or_else(|| io::Error::other("no cover is left"))?;
                    self.cover(cover)?;
                    self.close()?;
                }
            }
        }
        Ok(())
    }

    fn define_uses(&mut self) -> io::Result<()> {
        for line in 0..self.board.line_count() {
            let squares: Vec<_> =
                self.board.squares_on(line).iter().map(|&id| self.places[id as usize]).collect();
            let (plus, minus, used) = (Terms(1, &squares), Terms(-1, &squares), self.used(line));
            let lower =
                self.proof.derive(format_args!("red {plus}-1 {used} >= 0 : {used} -> 0"))?;
            let upper =
                self.proof.derive(format_args!("red {minus}+1 {used} >= 0 : {used} -> 1"))?;
            self.uses.push(Bounds { lower, upper });
        }
        Ok(())
    }

    fn used(&self, line: usize) -> String {
        format!("{}{line}", self.used)
    }

    fn derive_needs(&mut self, implied: Range<usize>) -> io::Result<()> {
        let (implied, named): (Vec<usize>, Vec<usize>) =
            self.board.required().iter().partition(|line| implied.contains(line));
        if !implied.is_empty() {
            // The two families have the same squares, so the implied lines hold as many queens.
            let straight = named.iter().filter(|&&line| line < self.board.columns().end);
            let from_below = straight.map(|&line| (self.uses[line].lower, 1));
            self.proof
                .add_up(from_below.chain(implied.iter().map(|&line| (self.uses[line].upper, 1))))?;
        }
        for line in named.into_iter().chain(implied) {
            let used = self.used(line);
            self.proof.derive(format_args!("rup {}1 {used} >= 1", self.unless))?;
        }
        Ok(())
    }

    /// For the sum that the board has just been given.
    fn define_sum(&mut self) -> io::Result<()> {
        let sum = &self.board.sums()[self.sums.len()];
        let [plus, minus] = [1, -1].map(|sign| {
            let terms =
                sum.terms.iter().map(|(line, by)| format!("{:+} {} ", sign * by, self.used(*line)));
            terms.collect::<String>()
        });
        let lower = self.proof.derive(format_args!("rup {plus}>= {}", sum.least))?;
        let upper = self.proof.derive(format_args!("rup {minus}>= {}", -sum.most))?;
        self.sums.push(Sum { terms: Rc::new([plus, minus]), bounds: Bounds { lower, upper } });
        Ok(())
    }

    /// A new variable that is true exactly if the latest sum is at least `bound`.
    fn define_reaching(&mut self, bound: i64) -> io::Result<(String, Bounds)> {
        let latest = self.sums.len() - 1;
        let [plus, minus] = &*self.sums[latest].terms;
        let widest: i64 = self.board.sums()[latest].terms.iter().map(|(_, by)| by.abs()).sum();
        let (name, big) = (format!("b{}", self.proof.last), widest + bound.abs() + 1);
        let lower =
            self.proof.derive(format_args!("red {plus}+{big} ~{name} >= {bound} : {name} -> 0"))?;
        let upper = self
            .proof
            .derive(format_args!("red {minus}+{big} {name} >= {} : {name} -> 1", 1 - bound))?;
        Ok((name, Bounds { lower, upper }))
    }

    pub fn open(&mut self, claim: Claim) -> io::Result<()> {
        let place_of = |line| self.board.place_of(line).map_err(io::Error::other);
        let (opposite, bounds) = match claim {
            Claim::Queen(square) => {
                let id = self.board.id_of(square).map_err(io::Error::other)?;
                (format!("~x{}", 1 + self.places[id]), None)
            }
            Claim::Used(line) => (format!("~{}", self.used(place_of(line)?)), None),
            Claim::Empty(line) => (self.used(place_of(line)?), None),
            Claim::AtLeast(least) => {
                let (name, bounds) = self.define_reaching(least.into())?;
                (format!("~{name}"), Some(bounds))
            }
            Claim::AtMost(most) => {
                let (name, bounds) = self.define_reaching(i64::from(most) + 1)?;
                (name, Some(bounds))
            }
        };
        let (mark, sums, first_constraint) =
            (self.board.mark(), self.sums.clone(), self.proof.last + 1);
        self.cases.push(Case { claim, opposite, bounds, mark, sums, first_constraint });
        self.narrowing(bounds, |board| board.assume(claim))
    }

    /// The terms of a clause against the open claims.
    pub fn opposites(&self) -> String {
        let own = self.cases.iter().map(|case| format!("1 {} ", case.opposite));
        self.unless.clone() + &own.collect::<String>()
    }

    pub fn close(&mut self) -> io::Result<()> {
        let clause = self.opposites();
        let Some(case) = self.cases.pop() else { return Ok(()) };
        let lemma = self.proof.derive(format_args!("rup {clause}>= 1"))?;
        if case.first_constraint < lemma {
            writeln!(self.proof.out, "del range {} {lemma} ;", case.first_constraint)?;
        }
        self.board.undo_to(case.mark);
        self.sums = case.sums;
        self.narrowing(case.bounds, |board| board.deny(case.claim))
    }

    /// Changes the board. If that moves a bound of the latest sum, `bounds` has the reason.
    fn narrowing<E: std::error::Error + Send + Sync + 'static>(
        &mut self,
        bounds: Option<Bounds>,
        change: impl FnOnce(&mut Replay) -> Result<(), E>,
    ) -> io::Result<()> {
        let range =
            |board: &Replay| board.sums().last().map_or((0, 0), |sum| (sum.least, sum.most));
        let before = range(&self.board);
        change(&mut self.board).map_err(io::Error::other)?;
        let (least, most) = range(&self.board);
        let (Some(bounds), Some(sum)) = (bounds, self.sums.last_mut()) else { return Ok(()) };
        if least > before.0 {
            sum.bounds.lower = bounds.lower;
        }
        if most < before.1 {
            sum.bounds.upper = bounds.upper;
        }
        if least > most {
            self.proof.add_up([(sum.bounds.lower, 1), (sum.bounds.upper, 1)])?;
        }
        Ok(())
    }

    pub fn dual_bound(&mut self, dual_bound: &DualBound) -> io::Result<()> {
        if self.board.is_dead_end() {
            return Ok(());
        }
        // A positive factor wants the quantity large, and a negative one wants it small.
        let part = |bounds: Bounds, factor: i128| {
            (if factor > 0 { bounds.lower } else { bounds.upper }, factor.unsigned_abs())
        };
        let duals = duals_of(&self.board, dual_bound);
        let cheapest = cheapest_in_rows(&self.board, &duals);
        let paid = self.uses.iter().zip(duals).map(|(&uses, dual)| part(uses, -dual));
        let least_paid = self.uses.iter().zip(cheapest).map(|(&row, cost)| part(row, cost));
        let sums = self
            .sums
            .iter()
            .zip(&dual_bound.multipliers)
            .map(|(sum, &by)| part(sum.bounds, by.into()));
        self.proof.add_up(paid.chain(least_paid).chain(sums))?;
        apply_dual_bound(&mut self.board, dual_bound).map_err(io::Error::other)
    }

    /// Each line without a queen counts at most once by its weight, and each such row at least once by 1.
    fn cover(&mut self, cover: &SparseCover) -> io::Result<()> {
        let (board, uses) = (&self.board, &self.uses);
        let weights = cover.weights.iter().filter_map(|&(line, entry)| {
            let line = board.place_of(line).ok().filter(|&line| !board.is_filled(line))?;
            Some((uses[line].upper, entry.into()))
        });
        let rows = board.rows().filter(|&row| !board.is_filled(row));
        let rows = rows.map(|row| (uses[row].lower, cover.denominator.into()));
        self.proof.add_up(weights.chain(rows)).map(drop)
    }

    /// Writes out the search that an exhaustive leaf stands for.
    fn exhaust(&mut self) -> io::Result<()> {
        while !self.board.is_dead_end() {
            let square = self.board.square_of_scarcest_line();
            self.open(Claim::Queen(
                square.ok_or_else(|| io::Error::other("a leaf has a completion"))?,
            ))?;
            self.exhaust()?;
            self.close()?;
        }
        Ok(())
    }
}
