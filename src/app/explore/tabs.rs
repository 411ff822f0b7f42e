//! Which work is still wanted.
//!
//! Each open page numbers its edits, and each request names its edit. Work for an edit stops as soon as a
//! request for a later one arrives.

use super::guard::Refusal;
use hyper::StatusCode;
use serde::Deserialize;
use serde_json::{Map, Value};
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

const MAX_TABS: usize = 16;
/// A tab decides or suggests, gauges, maps and hunts at once.
const MAX_RUNNING: usize = 4 * MAX_TABS;

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default)]
pub struct Stamp {
    tab: u32,
    edit: u64,
}

/// What the work for one edit shares.
#[derive(Clone, Default)]
pub struct Edit {
    pub interrupt: Arc<AtomicBool>,
    progress: Arc<Mutex<Map<String, Value>>>,
}

impl Edit {
    pub fn progress(&self) -> MutexGuard<'_, Map<String, Value>> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Default)]
pub struct Tabs {
    /// The latest edit of each tab. The tab that was heard from last comes last.
    latest: Mutex<VecDeque<(Stamp, Edit)>>,
    running: AtomicUsize,
}

/// A place among the requests that are worked on.
pub struct Slot<'a>(&'a AtomicUsize);

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

impl Tabs {
    pub fn enter(&self, stamp: Stamp) -> Result<Edit, Refusal> {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        let own = latest.iter().position(|(known, _)| known.tab == stamp.tab);
        if own.is_some_and(|at| latest[at].0.edit > stamp.edit) {
            return Err(Refusal::new(
                StatusCode::CONFLICT,
                "a later edit has taken this one's place",
            ));
        }
        let oldest = if latest.len() == MAX_TABS { Some(0) } else { None };
        let mut edit = Edit::default();
        if let Some((known, earlier)) = own.or(oldest).and_then(|at| latest.remove(at)) {
            if (known.tab, known.edit) == (stamp.tab, stamp.edit) {
                edit = earlier;
            } else {
                earlier.interrupt.store(true, Relaxed);
            }
        }
        latest.push_back((stamp, edit.clone()));
        Ok(edit)
    }

    pub fn slot(&self) -> Result<Slot<'_>, Refusal> {
        let (others, slot) = (self.running.fetch_add(1, Relaxed), Slot(&self.running));
        if others >= MAX_RUNNING {
            return Err(Refusal::new(
                StatusCode::TOO_MANY_REQUESTS,
                "the server is busy with other requests",
            ));
        }
        Ok(slot)
    }
}
