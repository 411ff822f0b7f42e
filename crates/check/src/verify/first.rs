//! No completion comes before a given one.
//!
//! An earlier completion would agree with it down to some row, and there have its queen further
//! left, on a square that the queens above leave free. The proof refutes each such square.

use super::free::FreeSquares;
use super::geometry::Family;
use super::{Progress, Rejection, queens, refutation_holds, require};
use crate::board::{Instance, Square};
use crate::evidence::{Departure, FirstProof};

pub fn is_first(
    instance: &Instance,
    proof: &FirstProof,
    progress: Progress,
) -> Result<(), Rejection> {
    queens::completion(instance, &proof.completion)?;
    let mut departures = proof.earlier.iter();
    let mut free = FreeSquares::of(instance);
    let open_rows: Vec<_> = free.open_numbers(Family::Row).collect();
    let mut above = Vec::new();
    for row in open_rows {
        let queen = Square::new(row, proof.completion[row as usize - 1]);
        let further_left = (1..queen.column).map(|column| Square::new(row, column));
        for square in further_left.filter(|&square| free.contains(square)) {
            let departure = match departures.next() {
                Some(next) if next.square == square => next,
                _ => return Err(Rejection(format!("the earlier square {square} is not refuted"))),
            };
            let done = proof.earlier.len() - departures.len() - 1;
            let within = |share: f64| progress((done as f64 + share) / proof.earlier.len() as f64);
            refutes(instance, &above, departure, &within)
                .map_err(|reason| Rejection(format!("at the earlier square {square}: {reason}")))?;
        }
        free.place(queen);
        above.push(queen);
    }
    require!(departures.next().is_none(), "there are more refutations than earlier squares");
    Ok(())
}

fn refutes(
    instance: &Instance,
    above: &[Square],
    departure: &Departure,
    progress: Progress,
) -> Result<(), Rejection> {
    let queens = above.iter().copied().chain([departure.square]);
    let board =
        instance.clone().with_queens(queens).map_err(|error| Rejection(error.to_string()))?;
    refutation_holds(&board, &departure.refutation, progress)
}
