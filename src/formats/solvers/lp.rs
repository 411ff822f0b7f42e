//! The least cover as a linear program.

use nqc_engine::board::{Line, Residual};
use std::collections::BTreeSet;
use std::io::{self, Write};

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
