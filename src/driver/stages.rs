//! Each method as a stage of a run.

use super::columns_of;
use super::outcome::Certificate;
use super::run::{End, Flow, Run};
use crate::board::Square;
use crate::check::covers_free_squares;
use crate::cover::{self, Attempt, CoverMethod};
use crate::evidence::{Evidence, Stage};
use crate::runtime::Stopped;
use crate::search::cp::{self, Supervisor, TreeSearch};
use crate::search::local::LocalSearch;
use crate::search::{Answer, sat};

/// Without a time limit, local search gives up after this much work, and this much more per row.
const LOCAL_PATIENCE: u64 = 2_000_000_000;
const LOCAL_PATIENCE_PER_ROW: u64 = 50_000;

impl Run<'_> {
    pub fn propagation(&self) -> Flow {
        self.stage(Stage::Propagation, || match cp::propagate(self.board, &self.limits)? {
            Some(answer) => Err(self.answered(Stage::Propagation, answer, Evidence::CaseTree)),
            None => Ok(()),
        })
    }

    /// With no work at all, this still tries the closed form. A method that the caller named runs
    /// only as the first attempt, and in full.
    pub fn cover_within(&self, work: u64, is_first: bool) -> Flow {
        let is_hopeless = self.notes().certificate.as_ref().is_some_and(|found| found.is_hopeless);
        if !self.options.use_cover || is_hopeless || self.board.missing() == 0 {
            return Ok(());
        }
        let flow = match self.options.cover_method {
            CoverMethod::Auto => self.stage(Stage::Cover, || {
                self.judge(cover::within_work(self.board, work, &self.limits)?)
            }),
            method if is_first => self.cover_by(method),
            _ => Ok(()),
        };
        if let Some(found) = &mut self.notes().certificate {
            (found.heavy_cover, found.fractional_completion) = (None, Vec::new());
        }
        flow
    }

    pub fn cover_by(&self, method: CoverMethod) -> Flow {
        self.stage(Stage::Cover, || {
            self.judge(cover::attempt(self.board, method, self.options.alpha, &self.limits)?)
        })
    }

    fn judge(&self, mut attempt: Attempt) -> Flow {
        self.tally(Stage::Cover, "rounds", attempt.rounds);
        let refutes = attempt.refutes(self.board);
        let refutation = attempt.cover.take_if(|_| refutes);
        self.notes().certificate = Some(Certificate {
            method: attempt.method,
            alpha: attempt.alpha,
            is_hopeless: attempt.is_hopeless,
            heavy_cover: attempt
                .cover
                .filter(|cover| covers_free_squares(self.instance, cover).is_ok()),
            fractional_completion: attempt.fractional_completion,
        });
        refutation
            .map_or(Ok(()), |cover| Err(End::Decided(Stage::Cover, Some(Evidence::Cover(cover)))))
    }

    pub fn sat(&self, work: u64) -> Flow {
        self.stage(Stage::Sat, || {
            let answer = sat::decide(self.board, self.options.record_proof, work, &self.limits)?;
            Err(self.answered(Stage::Sat, answer, Evidence::SatProof))
        })
    }

    pub fn cp(&self, restart: Option<u64>, supervisor: Supervisor) -> Flow {
        self.stage(Stage::Cp, || {
            let search = TreeSearch {
                records: self.options.record_proof,
                prunes_by_cover: self.options.use_cover,
                restart,
                supervisor,
                ..TreeSearch::new(&self.limits)
            };
            let (answer, nodes) = search.decide(self.board);
            self.tally(Stage::Cp, "nodes", nodes);
            self.tally(Stage::Cp, "restarts", restart.is_some().into());
            Err(self.answered(Stage::Cp, answer?, Evidence::CaseTree))
        })
    }

    pub fn local(&self, work: u64) -> Flow {
        self.stage(Stage::Local, || {
            let mut search = LocalSearch::new(self.board, self.limits.seed.wrapping_add(work));
            let finished = search.run(self.board.missing(), work, &self.limits);
            self.tally(Stage::Local, "moves", search.moves());
            if finished? {
                return Err(self.completed(Stage::Local, &search.queens()));
            }
            Err(Stopped::GaveUp("local search found no completion, and cannot refute".into())
                .into())
        })
    }

    pub fn local_to_the_end(&self) -> Flow {
        let patience = LOCAL_PATIENCE + LOCAL_PATIENCE_PER_ROW * self.board.missing() as u64;
        let is_tiny = self.board.area() < 100;
        self.local(if is_tiny {
            patience / 100
        } else if self.limits.deadline.is_some() {
            u64::MAX
        } else {
            patience
        })
    }

    fn answered<Proof>(
        &self,
        stage: Stage,
        answer: Answer<Proof>,
        as_evidence: fn(Proof) -> Evidence,
    ) -> End {
        match answer {
            Answer::Found(queens) => self.completed(stage, &queens),
            Answer::Refuted(proof) => End::Decided(stage, proof.map(as_evidence)),
        }
    }

    fn completed(&self, stage: Stage, added: &[Square]) -> End {
        End::Decided(stage, Some(Evidence::Completion(columns_of(self.instance, added))))
    }
}
