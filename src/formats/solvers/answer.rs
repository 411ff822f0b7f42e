//! What a SAT solver prints, by the conventions of the SAT competition.

use std::io::BufRead;

const SATISFIABLE_STATUS: i32 = 10;
const UNSATISFIABLE_STATUS: i32 = 20;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum SolverAnswer {
    /// The literals of its `v` lines.
    Satisfiable(Vec<i32>),
    Unsatisfiable,
    Unknown,
}

/// The `s` line and the exit status must say the same. Lines of other kinds are comments.
pub(crate) fn read_solver_answer(
    output: impl BufRead,
    status: i32,
) -> Result<SolverAnswer, String> {
    let (mut claim, mut model) = (None, Vec::new());
    for (number, line) in (1..).zip(output.split(b'\n')) {
        let line = line.map_err(|error| error.to_string())?;
        let line = String::from_utf8_lossy(&line);
        let mut words = line.split_whitespace();
        match words.next() {
            Some("s") => {
                let said = words.collect::<Vec<_>>().join(" ");
                if claim.replace(said.clone()).is_some_and(|earlier| earlier != said) {
                    return Err(format!(
                        "line {number} of its output contradicts an earlier `s` line"
                    ));
                }
            }
            Some("v") => {
                for word in words {
                    let no_literal =
                        |_| format!("line {number} of its output has {word:.20} for a literal");
                    model.push(word.parse().map_err(no_literal)?);
                }
            }
            _ => {}
        }
    }
    model.retain(|&literal| literal != 0);
    match (claim.as_deref(), status) {
        (Some("SATISFIABLE"), SATISFIABLE_STATUS) => Ok(SolverAnswer::Satisfiable(model)),
        (Some("UNSATISFIABLE"), UNSATISFIABLE_STATUS) => Ok(SolverAnswer::Unsatisfiable),
        (Some("UNKNOWN") | None, 0) => Ok(SolverAnswer::Unknown),
        (Some(said), _) => {
            Err(format!("it printed `s {said:.40}`, but ended with status {status}"))
        }
        (None, _) => Err(format!("it printed no `s` line, and ended with status {status}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_needs_its_line_and_its_status() {
        let read = |text: &str, status| read_solver_answer(text.as_bytes(), status);
        let model = "c s UNSATISFIABLE\r\ns SATISFIABLE\r\nv 1 -2\r\nv\t3 0";
        assert_eq!(read(model, 10), Ok(SolverAnswer::Satisfiable(vec![1, -2, 3])));
        assert_eq!(read("s UNSATISFIABLE\n", 20), Ok(SolverAnswer::Unsatisfiable));
        assert_eq!(read("", 0), Ok(SolverAnswer::Unknown));
        for (text, status) in [
            ("s UNSATISFIABLE", 0),
            ("s UNSATISFIABLE", 10),
            ("UNSATISFIABLE", 20),
            ("s SATISFIABLE\ns UNSATISFIABLE", 20),
            ("s SATISFIABLE\nv 1 x 0", 10),
            ("s SATISFIABLE\nv 99999999999 0", 10),
        ] {
            assert!(read(text, status).is_err(), "{text}");
        }
    }
}
