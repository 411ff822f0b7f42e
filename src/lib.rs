//! N-queens completion: can the queens on an n x n board be extended to n?
//!
//! [`solve`] tries a cover certificate and then searches. Every verdict can come with
//! [`Evidence`], which [`verify`] checks in exact arithmetic and with no code from the solvers.
//!
//! ```
//! use queens_completion::{Instance, Options, Stage, Verdict, construct, count, solve, verify};
//!
//! // Nauck's puzzle of 1850: b4 and d5.
//! let nauck = Instance::new(8)?.with_queens([(5, 2), (4, 4)])?;
//! let options = Options::default();
//! assert_eq!(solve(&nauck, &options).verdict, Verdict::Completable);
//! assert_eq!(count(&nauck, &options), Some(2));
//!
//! // Seven queens that block a 31 x 31 board.
//! let blocker = construct::central(31, 7)?;
//! let outcome = solve(&blocker, &options);
//! assert_eq!(outcome.decided_by, Some(Stage::Cover));
//! let evidence = outcome.evidence.expect("a cover is always returned");
//! assert_eq!(verify(&blocker, &evidence)?, Verdict::NotCompletable);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod bench;
mod board;
mod check;
mod cli;
pub mod construct;
mod count;
mod cover;
mod driver;
mod error;
mod evidence;
mod explain;
mod explore;
mod export;
mod formats;
mod hunt;
mod journal;
mod map;
mod paper;
mod parts;
#[cfg(test)]
mod properties;
mod render;
mod runtime;
mod scan;
mod search;
mod theorem;
mod threshold;
mod tightness;
mod verification;
mod views;

pub use bench::{BenchFamily, Benchmark, Method, Trial, bench};
pub use board::{Base, Instance, InstanceError, MAX_N, Square};
pub use check::{Rejection, verify};
pub use count::{Completions, Counting, completions, count, count_with};
pub use cover::CoverMethod;
pub use driver::{Options, Outcome, Search, certify, first, solve, solve_many};
pub use error::Error;
pub use evidence::{CaseTree, Cover, Evidence, FirstProof, SatProof, Stage, Verdict};
pub use explain::{Explanation, Why, explain};
pub use explore::explore;
pub use export::{Export, ExportOptions, Target, export, save_file};
pub use formats::{Format, ReadError, ReadOptions, read_evidence, read_instance, read_instances};
pub use hunt::{Blocker, FoundSeed, HuntOptions, hunt, hunt_seed};
pub use map::{Map, map};
pub use paper::{PaperPart, paper};
pub use render::Picture;
pub use runtime::with_heartbeat;
pub use scan::{ScanRow, plot_scan, scan};
pub use theorem::{Theorem, theorem};
pub use threshold::{Blockers, Bounds, ThresholdOptions, threshold};
pub use tightness::{Tightness, tightness};
pub use verification::{Proven, Verification, verify_content, verify_file};
pub use views::{View, render};

/// Runs that can be stopped, resumed and spread over machines.
pub mod long_run {
    pub use crate::journal::Shard;
    pub use crate::parts::{Findings, Job, Question, instance_in, look_at, merge, run};
    pub use crate::threshold::{is_threshold_shard_finished, merge_threshold, run_threshold_shard};
}

/// The `nqc` binary. It lives in the library so that what it calls can stay private.
#[doc(hidden)]
pub use cli::{main as run_command_line, main_with as run_command_line_with};
