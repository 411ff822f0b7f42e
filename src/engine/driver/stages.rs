//! Each method as a stage of a run.

use super::notes::Certificate;
use super::run::{Decision, Flow, Run};
use super::{budgets, columns_of};
use crate::check::covers_free_squares;
use crate::engine::cover::{self, Attempt, CoverMethod};
use crate::engine::search::belief::{self, BeliefPropagation};
use crate::engine::search::cp::{self, Journal, Monitor, Progress, Tree, TreeSearch};
use crate::engine::search::local::LocalSearch;
use crate::engine::search::{Answer, batch_dive, sat};
use crate::model::board::{Residual, Square};
use crate::model::evidence::{Evidence, Stage, Subproblem};
use crate::runtime::{Limits, Race, Stopped, Work};
use std::ops::ControlFlow::Continue;
use std::sync::{Mutex, PoisonError};

impl Run<'_> {
    pub fn propagation(&self) -> Flow {
        self.stage(Stage::Propagation, || {
            let Some(answer) = cp::propagate(self.board, &self.limits)? else { return Ok(None) };
            Ok(Some(self.answered(Stage::Propagation, answer, Evidence::CaseTree)))
        })
    }

    /// Refutations are left to the later stages, which give a cover or a proof.
    pub fn complete_if_tiny(&self) -> Flow {
        if !cp::tiny::fits(self.board) {
            return Continue(());
        }
        self.stage(Stage::Cp, || {
            let (queens, nodes) = cp::tiny::complete(self.board);
            self.tally(Stage::Cp, "nodes", nodes);
            self.tally(Stage::Cp, "restarts", 0);
            Ok(queens.map(|queens| self.completed(Stage::Cp, &queens)))
        })
    }

    /// The closed form, even with no work at all, and scaling. A method that the caller named takes
    /// their place.
    pub fn cheap_cover(&self, work: Work) -> Flow {
        if self.options.cover_method != CoverMethod::Auto {
            return Continue(());
        }
        self.cover_unless_lp_feasible(|| cover::within_work(self.board, work.nanos(), &self.limits))
    }

    /// The method that the caller named, if any, in full.
    pub fn named_cover(&self) -> Flow {
        let method = self.options.cover_method;
        if method == CoverMethod::Auto {
            return Continue(());
        }
        self.cover_unless_lp_feasible(|| {
            cover::attempt(self.board, method, self.options.alpha, &self.limits)
        })
    }

    /// HiGHS settles what scaling left open, if it is likely to need no more than this work.
    pub fn highs_if_undecided(&self, work: Work) -> Flow {
        if self.options.cover_method != CoverMethod::Auto
            || !cover::highs_is_within(self.board, work.nanos())
        {
            return Continue(());
        }
        self.cover_unless_lp_feasible(|| {
            cover::attempt(self.board, CoverMethod::Highs, None, &self.limits)
        })
    }

    fn cover_unless_lp_feasible(&self, attempt: impl FnOnce() -> Result<Attempt, Stopped>) -> Flow {
        let is_lp_feasible =
            self.notes().certificate.as_ref().is_some_and(|found| found.is_lp_feasible);
        if !self.options.use_cover || is_lp_feasible || self.board.missing() == 0 {
            return Continue(());
        }
        let flow = self.stage(Stage::Cover, || Ok(self.judge(attempt()?)));
        if let Some(found) = &mut self.notes().certificate {
            found.heavy_cover = None;
            found.fractional_completion = Vec::new();
        }
        flow
    }

    /// Keeps all that the method found, whether or not it refutes.
    pub fn cover_in_detail(&self) -> Flow {
        let (method, alpha) = (self.options.cover_method, self.options.alpha);
        self.stage(Stage::Cover, || {
            Ok(self.judge(cover::attempt(self.board, method, alpha, &self.limits)?))
        })
    }

    fn judge(&self, attempt: Attempt) -> Option<Decision> {
        self.tally(Stage::Cover, "rounds", attempt.rounds);
        let refutes = attempt.refutes(self.board);
        let mut certificate = Certificate {
            method: attempt.method,
            alpha: attempt.alpha,
            is_lp_feasible: attempt.is_lp_feasible,
            heavy_cover: None,
            fractional_completion: attempt.fractional_completion,
        };
        let mut decision = None;
        if let Some(cover) = attempt.cover {
            let goes_on = |_| self.limits.check().is_ok();
            if refutes {
                let evidence = Some(Evidence::Cover(cover));
                decision = Some(Decision { stage: Stage::Cover, evidence });
            } else if covers_free_squares(self.instance, &cover, &goes_on).is_ok() {
                certificate.heavy_cover = Some(cover);
            }
        }
        self.notes().certificate = Some(certificate);
        decision
    }

    pub fn sat(&self, work: Work) -> Flow {
        self.stage(Stage::Sat, || {
            let answer =
                sat::decide(self.board, self.options.record_proof, work.nanos(), &self.limits)?;
            Ok(Some(self.answered(Stage::Sat, answer, Evidence::SatProof)))
        })
    }

    pub fn may_use_lp(&self) -> bool {
        self.options.allow_lp_on(self.board)
    }

    pub fn cp(&self, tree: Tree, restart: Option<u64>, monitor: Monitor) -> Flow {
        self.stage(Stage::Cp, || {
            let search = TreeSearch {
                tree,
                records: self.options.record_proof,
                prunes_by_cover: self.options.use_cover,
                restart,
                monitor,
                limits: &self.limits,
            };
            let (answer, nodes) = search.decide(self.board);
            self.tally(Stage::Cp, "nodes", nodes);
            self.tally(Stage::Cp, "restarts", restart.is_some().into());
            Ok(Some(self.answered(Stage::Cp, answer?, Evidence::CaseTree)))
        })
    }

    pub fn cp_in_slices(
        &self,
        subproblems: &[Subproblem],
        journal: &dyn Journal,
        monitor: Monitor,
    ) -> Flow {
        self.stage(Stage::Cp, || {
            let search = TreeSearch { monitor, ..TreeSearch::new(&self.limits) };
            let found = search.search_in_slices(self.board, subproblems, journal)?;
            Ok(found.map(|queens| self.completed(Stage::Cp, &queens)))
        })
    }

    pub fn cp_within(&self, tree: Tree, work: Work) -> Flow {
        self.cp(tree, None, &|progress| progress.work < work.nanos())
    }

    /// A tree search with choices that vary with the number.
    pub fn restart(&self, tree: Tree, number: u64, work: Work) -> Flow {
        self.cp(tree, Some(number), &|progress| progress.work < work.nanos())
    }

    /// The guided search finishes each. One that ends early is a sign that scaling should come next.
    pub fn batch_dives(&self, work: Work) -> Flow {
        if !self.options.use_cover || !batch_dive::fits(self.board) {
            return Continue(());
        }
        self.stage(Stage::Cp, || {
            self.tally(Stage::Cp, "restarts", 0);
            self.tally(Stage::Cp, "nodes", 0);
            for attempt in self.attempts(Stage::Cp, "dives", work, batch_dive::work) {
                let Some((queens, rest)) = batch_dive::attempt(self.board, attempt, &self.limits)?
                else {
                    break;
                };
                let monitor =
                    |progress: Progress| progress.work < budgets::END_OF_BATCH_DIVE.nanos();
                let (answer, nodes) =
                    TreeSearch { monitor: &monitor, ..TreeSearch::new(&self.limits) }.decide(&rest);
                self.tally(Stage::Cp, "nodes", nodes);
                if let Ok(Answer::Found(others)) = answer {
                    return Ok(Some(self.completed(Stage::Cp, &[queens, others].concat())));
                }
            }
            Ok(None)
        })
    }

    /// The numbers of a method's next attempts, for as long as the work pays for them.
    fn attempts(
        &self,
        stage: Stage,
        counter: &'static str,
        work: Work,
        cost: fn(&Residual, u64) -> Work,
    ) -> impl Iterator<Item = u64> {
        let mut spent = Work::NONE;
        std::iter::from_fn(move || {
            spent = spent + cost(self.board, self.tally(stage, counter, 0) + 1);
            (spent <= work).then(|| self.tally(stage, counter, 1))
        })
    }

    /// The methods that can only find completions.
    pub fn local(&self, work: Work) -> Flow {
        if !self.board.is_sparse() {
            return self.local_search(work);
        }
        if budgets::has_room_for_local_search(self.board) {
            self.local_search(work.min(budgets::first_local_search(self.board)))?;
        }
        self.belief_propagation(work)
    }

    fn local_search(&self, work: Work) -> Flow {
        self.stage(Stage::Local, || {
            let mut search =
                LocalSearch::new(self.board, self.limits.seed.wrapping_add(work.nanos()));
            let finished = search.run(self.board.missing(), work.nanos(), &self.limits);
            self.tally(Stage::Local, "moves", search.moves());
            if finished? {
                return Ok(Some(self.completed(Stage::Local, &search.queens())));
            }
            Err(Stopped::gave_up("local search found no completion, and cannot refute"))
        })
    }

    /// Each thread makes attempts of its own.
    fn belief_propagation(&self, work: Work) -> Flow {
        self.stage(Stage::Local, || {
            self.tally(Stage::Local, "moves", 0);
            let attempts =
                Mutex::new(self.attempts(Stage::Local, "attempts", work, belief::attempt_work));
            let next = || attempts.lock().unwrap_or_else(PoisonError::into_inner).next();
            let runner = |limits: &Limits| {
                let mut search = BeliefPropagation::new(self.board, limits);
                let found = std::iter::from_fn(next)
                    .find_map(|attempt| search.attempt(attempt).transpose());
                self.tally(Stage::Local, "sweeps", search.sweeps);
                found
            };
            let race = Race::new(&self.limits);
            if work >= budgets::WORTH_THREADS {
                race.run_on_all(runner)
            } else {
                race.run(runner)
            }
            let failure =
                || Stopped::gave_up("belief propagation found no completion, and cannot refute");
            Ok(Some(self.completed(Stage::Local, &race.prize().ok_or_else(failure)??)))
        })
    }

    pub fn local_to_the_end(&self) -> Flow {
        self.local(budgets::last_local_search(self.board, self.limits.deadline.is_some()))
    }

    fn answered<Proof>(
        &self,
        stage: Stage,
        answer: Answer<Proof>,
        as_evidence: fn(Proof) -> Evidence,
    ) -> Decision {
        match answer {
            Answer::Found(queens) => self.completed(stage, &queens),
            Answer::Refuted(proof) => Decision { stage, evidence: proof.map(as_evidence) },
        }
    }

    fn completed(&self, stage: Stage, added: &[Square]) -> Decision {
        Decision { stage, evidence: Some(Evidence::Completion(columns_of(self.instance, added))) }
    }
}
