//! The integration tests, as one program: it links once, and its tests share the cores.

mod batches;
mod blockers;
mod cli;
mod common;
mod compatibility;
mod counting;
mod covers;
mod csplib;
mod evidence;
mod explanations;
mod files;
mod first;
mod formats;
mod grammars;
mod independence;
mod library;
mod limits;
mod long_runs;
mod maps;
mod prefixes;
mod server;
mod solvers;
mod studies;
mod threshold;
mod tight;
mod veripb;
