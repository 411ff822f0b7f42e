//! The problem in the languages of other solvers.

use crate::model::board::{Line, Residual, Square};
use std::collections::BTreeSet;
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

/// The least cover, in CPLEX LP format.
pub(crate) fn write_lp(out: &mut dyn Write, board: &Residual) -> io::Result<()> {
    let n = board.n();
    let name = |line: Line| {
        let (family, number) = line.family_and_number(n);
        format!("{}{number}", &family.name()[..1])
    };
    writeln!(
        out,
        "\\ The least cover of the free squares. A total below {} refutes the instance.",
        board.missing()
    )?;
    writeln!(out, "Minimize\n total:")?;
    let lines: BTreeSet<_> =
        board.free_squares().flat_map(|square| square.lines(n)).chain([Line(0)]).collect();
    lines.into_iter().try_for_each(|line| writeln!(out, " + {}", name(line)))?;
    writeln!(out, "Subject To")?;
    if board.free_squares().next().is_none() {
        // GLPK wants at least one constraint.
        writeln!(out, " no_free_square: {} >= 0", name(Line(0)))?;
    }
    for square in board.free_squares() {
        writeln!(
            out,
            " square_{}_{}: {} >= 1",
            square.row,
            square.column,
            square.lines(n).map(name).join(" + ")
        )?;
    }
    writeln!(out, "End")
}
