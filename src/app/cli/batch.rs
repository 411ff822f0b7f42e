//! Answers each board of the input: in parallel, in order, and whatever goes wrong with another.

use super::describe::Detail;
use super::input::{Board, Entries, Entry, InputFlags, takes_one};
use super::output::{Done, Status, for_each_of, reported, to_stdout};
use super::signals::{interrupt_flag, was_interrupted};
use nqc_engine::runtime::in_order;
use std::io::{self, Write};
use std::sync::atomic::Ordering;

/// A board's share of the run.
#[derive(Clone, Copy)]
pub struct Turn {
    /// There is no other board.
    pub is_alone: bool,
    /// No other board is worked on meanwhile, so this one may show its progress.
    pub has_terminal: bool,
    pub threads: usize,
}

impl Turn {
    pub fn only(threads: usize) -> Self {
        Self { is_alone: true, has_terminal: true, threads }
    }

    pub fn detail(self) -> Detail {
        if self.is_alone { Detail::Drawn } else { Detail::Brief }
    }

    pub fn prefix(self, board: &Board) -> String {
        if self.is_alone { String::new() } else { board.source.name() + ": " }
    }
}

pub struct Batch<'a> {
    pub first: Entry<'a>,
    pub rest: Entries<'a>,
    pub input: &'a InputFlags,
    pub threads: usize,
}

impl<'a> Batch<'a> {
    pub fn of(input: &'a InputFlags, threads: usize) -> Done<Self> {
        let mut rest = input.entries()?;
        Ok(Self { first: rest.next().ok_or_else(takes_one)?, rest, input, threads })
    }

    pub fn is_one_board(&self) -> bool {
        self.input.is_alone(&self.first)
    }

    /// `answer` writes what is to be printed, which is kept even if it then fails.
    pub fn print(self, answer: impl Fn(&Board, Turn, &mut Vec<u8>) -> Done + Sync) -> Done {
        let mut status = Status::Answered;
        to_stdout(|out| {
            status = self.write_to(out, answer)?;
            Ok(())
        })?;
        Ok(status)
    }

    pub fn write_to(
        mut self,
        out: &mut dyn Write,
        answer: impl Fn(&Board, Turn, &mut Vec<u8>) -> Done + Sync,
    ) -> io::Result<Status> {
        let (input, threads, is_alone) = (self.input, self.threads, self.is_one_board());
        let work = |entry: Entry| {
            // With fewer files than threads, each file gets several.
            let is_one_of_many = entry.source.number.is_some() && !is_alone;
            let sharers = if is_one_of_many { threads } else { input.files.len().max(1) };
            let turn = Turn {
                is_alone,
                has_terminal: is_alone || threads == 1,
                threads: (threads / sharers).max(1),
            };
            let mut text = Vec::new();
            let done = input.board(entry).and_then(|board| answer(&board, turn, &mut text));
            (text, done)
        };
        let mut worst = Status::Answered;
        if is_alone {
            write_results(out, &mut std::iter::once(work(self.first)), &mut worst)?;
            return Ok(worst);
        }
        let mut first = Some(self.first);
        let supply = |most| first.take().map_or_else(|| self.rest.chunk(most), |first| vec![first]);
        let stop_the_others = |_: &io::Error| interrupt_flag().store(true, Ordering::Relaxed);
        in_order(threads, supply, work, |results| {
            write_results(out, results, &mut worst).inspect_err(stop_the_others)
        })?;
        Ok(worst.max(Status::answered_if(!was_interrupted())))
    }

    /// For answers that are too long to wait in memory: each board has all threads, and prints itself.
    pub fn one_by_one(self, answer: impl Fn(&Board, Turn) -> Done) -> Done {
        let turn = Turn { is_alone: self.is_one_board(), ..Turn::only(self.threads) };
        let entries = std::iter::once(self.first).chain(self.rest);
        for_each_of(entries, |entry| answer(&self.input.board(entry)?, turn))
    }
}

fn write_results(
    out: &mut dyn Write,
    results: &mut dyn Iterator<Item = (Vec<u8>, Done)>,
    worst: &mut Status,
) -> io::Result<()> {
    for (text, done) in results {
        out.write_all(&text)?;
        if done.is_err() {
            out.flush()?;
        }
        let Ok(status) = reported(done) else { return Err(io::ErrorKind::BrokenPipe.into()) };
        *worst = status.max(*worst);
    }
    out.flush()
}
