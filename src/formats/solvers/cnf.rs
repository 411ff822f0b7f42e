//! An instance as clauses.

use crate::model::board::Square;
use std::io::{self, Write};

/// DIMACS CNF. The first variables are `squares`, in order.
pub(crate) fn write_cnf(
    out: &mut dyn Write,
    squares: &[Square],
    variables: i32,
    clauses: &[&[i32]],
) -> io::Result<()> {
    for (variable, square) in (1..).zip(squares) {
        writeln!(
            out,
            "c variable {variable} is a queen in row {} column {}",
            square.row, square.column
        )?;
    }
    writeln!(out, "p cnf {variables} {}", clauses.len())?;
    for clause in clauses {
        clause.iter().try_for_each(|literal| write!(out, "{literal} "))?;
        writeln!(out, "0")?;
    }
    Ok(())
}
