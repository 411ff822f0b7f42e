//! Which free squares lie in some completion.
//!
//! Deciding each square by itself would be slow. But one completion shows that all its squares are viable. So
//! several cheap searches first look for completions through as many undecided squares as possible, and only the
//! squares that remain get a full search. `passes` has their order, and `survey` the invariant.

mod beliefs;
mod mapper;
mod passes;
mod repairs;
mod sampler;
mod sampling;
mod survey;

use crate::pictures::{self, Picture};
use mapper::Mapper;
use nqc_check::evidence::Verdict;
use nqc_engine::board::{Base, Instance, Residual, Square};
use nqc_engine::driver::{Options, Search, solve};
use nqc_engine::error::Error;
use nqc_engine::runtime::{StoppedBy, counted};
use serde::Serialize;
use std::time::Instant;
use survey::{Mark, Survey};

const MAX_OPEN_ROWS: usize = 2000;

/// The free squares of an instance, in three sorted lists.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Map {
    /// Those that some completion uses.
    pub viable: Vec<Square>,
    /// Those that none uses.
    pub dead: Vec<Square>,
    /// Those that were not settled when a limit was reached.
    pub undecided: Vec<Square>,
    /// Whether the instance can be completed.
    pub verdict: Verdict,
    /// Why squares stayed undecided, if any did.
    pub stopped_by: Option<StoppedBy>,
    /// The result, in words for a person.
    pub reason: String,
    /// Wall time.
    pub seconds: f64,
    n: u32,
    base: Base,
}

/// Finds out for each free square whether some completion has a queen there. The board may have up to
/// 2000 open rows.
///
/// ```
/// use queens_completion::{Instance, Options, map};
///
/// let squares = map(&Instance::new(4)?, &Options::default())?;
/// assert_eq!((squares.viable.len(), squares.dead.len()), (8, 8));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn map(instance: &Instance, options: &Options) -> Result<Map, Error> {
    let (start, limits) = (Instant::now(), options.limits());
    let options = Options { search: Search::Auto, record_proof: false, ..options.clone() };
    let board = match Residual::new(instance) {
        Ok(board) if board.missing() > 0 => board,
        _ => return Ok(without_free_squares(instance, options.base)),
    };
    let rows = board.missing();
    if rows > MAX_OPEN_ROWS {
        return Err(Error::Input(format!(
            "the map does not fit: {rows} open rows, and its limit is {MAX_OPEN_ROWS}"
        )));
    }
    let mapper = Mapper::new(Survey::new(instance, &board), &options, limits);
    let ended = mapper.run();
    let survey = mapper.survey();
    let [viable, dead, undecided] =
        [Mark::Viable, Mark::Dead, Mark::Undecided].map(|mark| survey.marked(mark));
    let verdict = match (viable.len(), undecided.len()) {
        (1.., _) => Verdict::Completable,
        (0, 0) => Verdict::NotCompletable,
        (0, 1..) => Verdict::Unknown,
    };
    let free = counted(survey.free_count, "free square");
    let mut reason = format!("of {free}, {} viable and {} dead", viable.len(), dead.len());
    if let Err(cause) = &ended {
        reason += &format!("; {} undecided: {cause}", undecided.len());
    }
    let stopped_by = ended.err().map(|cause| cause.by);
    let (seconds, n, base) = (start.elapsed().as_secs_f64(), instance.n(), options.base);
    Ok(Map { viable, dead, undecided, verdict, stopped_by, reason, seconds, n, base })
}

/// The board is full, or its queens break a rule.
fn without_free_squares(instance: &Instance, base: Base) -> Map {
    let outcome = solve(instance, &Options::default());
    Map {
        viable: Vec::new(),
        dead: Vec::new(),
        undecided: Vec::new(),
        verdict: outcome.verdict,
        stopped_by: outcome.stopped_by,
        reason: match outcome.verdict {
            Verdict::Completable => outcome.reason,
            _ => "the given queens break a rule".into(),
        },
        seconds: outcome.seconds,
        n: instance.n(),
        base,
    }
}

#[derive(Serialize)]
struct Report<'a> {
    n: u32,
    verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped_by: Option<StoppedBy>,
    reason: &'a str,
    seconds: f64,
    viable: Vec<[u32; 2]>,
    dead: Vec<[u32; 2]>,
    undecided: Vec<[u32; 2]>,
}

impl Map {
    /// The fields of `nqc map --json`.
    pub fn report(&self, base: Base) -> impl Serialize + '_ {
        Report {
            n: self.n,
            verdict: self.verdict,
            stopped_by: self.stopped_by,
            reason: &self.reason,
            seconds: self.seconds,
            viable: base.squares(&self.viable),
            dead: base.squares(&self.dead),
            undecided: base.squares(&self.undecided),
        }
    }

    /// Draws it on the instance that was mapped.
    pub fn picture(&self, instance: &Instance) -> Result<Picture, Error> {
        if instance.n() != self.n {
            return Err(Error::input("the map is of another board"));
        }
        Ok(pictures::map(instance, [&self.viable, &self.dead, &self.undecided], self.base))
    }
}
