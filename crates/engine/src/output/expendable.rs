//! What holds for any old file, whatever the new one is.

use std::fs::File;
use std::io::{self, Read, Seek};

/// Enough for the opening of a formula, and for the first completion of a pool.
const START_BYTES: u64 = 255;
const CHECKPOINT_STARTS: [&[u8]; 2] = [b"nqc-threshold-", b"nqc-parts-"];
const BYTES_COMPARED_AT_ONCE: u64 = 1 << 16;

/// A run finds its checkpoint, and evidence its pool, by the file's name. So those cannot be kept under another.
pub fn refuse_if_needed_by_name(file: &File) -> io::Result<()> {
    let start = start_of(file)?;
    let held = if CHECKPOINT_STARTS.iter().any(|known| start.starts_with(known)) {
        "a checkpoint or a shard"
    } else if starts_with_permutation(&start) {
        "the pool of a threshold's evidence"
    } else {
        return Ok(());
    };
    Err(io::Error::other(format!("it is {held}, which would be lost; choose another name")))
}

pub fn have_equal_bytes(mut one: &File, mut other: &File) -> bool {
    let mut compare = || {
        if one.metadata()?.len() != other.metadata()?.len() {
            return Ok(false);
        }
        one.rewind().and(other.rewind())?;
        loop {
            let [own, theirs] = [one, other].map(|file| next_bytes(file, BYTES_COMPARED_AT_ONCE));
            let own = own?;
            if own != theirs? || own.is_empty() {
                return io::Result::Ok(own.is_empty());
            }
        }
    };
    compare().unwrap_or(false)
}

pub fn start_of(mut file: &File) -> io::Result<Vec<u8>> {
    file.rewind()?;
    next_bytes(file, START_BYTES)
}

fn next_bytes(file: &File, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(most).read_to_end(&mut bytes).map(|_| bytes)
}

/// Of the bytes 1 to n, for some n from 4 on.
fn starts_with_permutation(bytes: &[u8]) -> bool {
    let (mut is_seen, mut largest) = ([false; 256], 0);
    for (length, &byte) in (1..).zip(bytes) {
        if byte == 0 || std::mem::replace(&mut is_seen[usize::from(byte)], true) {
            return false;
        }
        largest = largest.max(usize::from(byte));
        if largest == length && length >= 4 {
            return true;
        }
    }
    false
}
