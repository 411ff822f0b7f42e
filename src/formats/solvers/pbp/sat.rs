//! A clausal proof. Its CNF's helper variables are defined first, and then each lemma follows by unit
//! propagation here too.

use super::Proof;
use crate::formats::solvers::opb::{Terms, at_most_one};
use nqc_check::evidence::SatProof;
use nqc_check::verify::{LONGEST_PAIRWISE, Replay};
use std::io;

/// The clauses are about `part`, which is the formula's `board` with perhaps more queens. Each lemma gets
/// the terms of `unless`, which say that those queens do not all stand.
pub fn write(
    proof: &mut Proof,
    board: &Replay,
    part: &Replay,
    clauses: &SatProof,
    unless: &str,
) -> io::Result<()> {
    let ids = (0..part.square_count()).map(|own| board.id_of(part.square(own)));
    let ids = ids.collect::<Result<Vec<_>, _>>().map_err(io::Error::other)?;
    let mut variables = board.square_count() as u32;
    for line in 0..part.line_count() {
        let Some(&first) = part.squares_on(line).first() else { continue };
        let family =
            part.lines_of(first as usize).iter().take_while(|&&other| other != line).count();
        let constraint = at_most_one(board.lines_of(ids[first as usize])[family]);
        let members: Vec<_> =
            part.squares_on(line).iter().map(|&own| ids[own as usize] as u32).collect();
        define_helpers(proof, &members, constraint, &mut variables)?;
    }
    // The helpers come after the squares, on either board.
    let renamed = |variable: usize| match ids.get(variable - 1) {
        Some(id) => id + 1,
        None => variable - ids.len() + board.square_count(),
    };
    for lemma in clauses.drat().lines().filter(|line| !line.starts_with('d')) {
        let numbers = lemma.split_ascii_whitespace().filter_map(|word| word.parse::<i32>().ok());
        let literal = |number: i32| {
            format!(
                "1 {}x{} ",
                if number < 0 { "~" } else { "" },
                renamed(number.unsigned_abs() as usize)
            )
        };
        let clause: String = numbers.filter(|&number| number != 0).map(literal).collect();
        if !clause.is_empty() {
            proof.derive(format_args!("rup {unless}{clause}>= 1"))?;
        } else if !lemma.trim().is_empty() {
            break;
        }
    }
    Ok(())
}

/// At most one of the members is true, by the given constraint. A helper is the OR of the members that
/// imply it, so at most one helper of each kind is true as well.
fn define_helpers(
    proof: &mut Proof,
    members: &[u32],
    at_most_one: usize,
    variables: &mut u32,
) -> io::Result<()> {
    if members.len() <= LONGEST_PAIRWISE {
        return Ok(());
    }
    let width = members.len().isqrt();
    let by_remainder =
        (0..width).map(|start| members[start..].iter().copied().step_by(width).collect());
    let by_quotient = members.chunks(width).map(<[u32]>::to_vec);
    let mut kinds = Vec::new();
    for groups in [by_remainder.collect::<Vec<Vec<u32>>>(), by_quotient.collect()] {
        let (mut helpers, mut parts) = (Vec::new(), vec![(at_most_one, 1)]);
        for group in groups {
            helpers.push(*variables);
            *variables += 1;
            let helper = *variables;
            let rule = format_args!("red {}1 ~x{helper} >= 1 : x{helper} -> 0", Terms(1, &group));
            parts.push((proof.derive(rule)?, 1));
            for member in group {
                proof.derive(format_args!(
                    "red 1 ~x{} 1 x{helper} >= 1 : x{helper} -> 1",
                    member + 1
                ))?;
            }
        }
        kinds.push((helpers, proof.add_up(parts)?));
    }
    for (helpers, at_most_one) in kinds {
        define_helpers(proof, &helpers, at_most_one, variables)?;
    }
    Ok(())
}
