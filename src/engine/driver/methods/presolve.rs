//! The methods that look for a small contradiction before any long search.

use super::IN_CP;
use crate::engine::driver::method::{Method, Share};
use crate::engine::search::cp;
use crate::model::evidence::{Refutation, Stage};

pub static FORCED_MOVES: Method = Method {
    name: "forced-moves",
    help: "Places the queen of each row or column that has one free square left",
    stage: Stage::Propagation,
    searches: IN_CP,
    applies: |_, _| true,
    share: |_, _| Share::NONE,
    run: |run, _| {
        let answer = cp::propagate(run.board, &run.limits)?;
        Ok(answer.map(|answer| answer.map_proof(Refutation::CaseTree).into()))
    },
};
