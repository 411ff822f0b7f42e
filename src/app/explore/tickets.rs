//! Calls that outlast their request.
//!
//! A browser opens only six connections to one server, for all its tabs together. So a long call gets
//! a ticket, and the page asks for its reply again and again.

use super::Reply;
use super::guard::Refusal;
use hyper::StatusCode;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

const LONGEST_WAIT: Duration = Duration::from_millis(100);
/// Beyond this many, the oldest is taken to be of a closed tab.
const MAX_TICKETS: usize = 256;

type Answer = Result<Reply, Refusal>;

#[derive(Default)]
pub struct Tickets {
    open: Mutex<BTreeMap<u64, Receiver<Answer>>>,
    issued: AtomicU64,
}

impl Tickets {
    pub fn start(&self, call: impl FnOnce() -> Answer + Send + 'static) -> Answer {
        let (sender, receiver) = channel();
        let thread = std::thread::Builder::new().spawn(move || drop(sender.send(call())));
        thread.map_err(|error| Refusal::new(StatusCode::SERVICE_UNAVAILABLE, error))?;
        self.wait(self.issued.fetch_add(1, Relaxed), receiver)
    }

    pub fn resume(&self, ticket: &str) -> Answer {
        let open = ticket.parse().ok().and_then(|ticket| self.open().remove_entry(&ticket));
        let (ticket, receiver) =
            open.ok_or(Refusal::new(StatusCode::GONE, "this call is forgotten"))?;
        self.wait(ticket, receiver)
    }

    /// A call that is not done is answered by status 202 and its ticket.
    fn wait(&self, ticket: u64, receiver: Receiver<Answer>) -> Answer {
        match receiver.recv_timeout(LONGEST_WAIT) {
            Ok(answer) => answer,
            Err(RecvTimeoutError::Disconnected) => {
                Err(Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "the call has failed"))
            }
            Err(RecvTimeoutError::Timeout) => {
                let mut open = self.open();
                if open.len() == MAX_TICKETS {
                    open.pop_first();
                }
                open.insert(ticket, receiver);
                Err(Refusal::new(StatusCode::ACCEPTED, ticket))
            }
        }
    }

    fn open(&self) -> MutexGuard<'_, BTreeMap<u64, Receiver<Answer>>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
