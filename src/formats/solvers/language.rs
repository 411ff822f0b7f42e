//! Tells the files that we write for other programs by their opening comments. DRAT has none.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Language {
    Cnf,
    Lp,
    Opb,
    Pbp,
}

impl Language {
    pub fn of_our_file(start: &[u8]) -> Option<Self> {
        let text = String::from_utf8_lossy(start);
        let mut lines = text.lines();
        let (first, second) = (lines.next()?, lines.next()?);
        if first.starts_with("c variable 1 is a queen in row ") || first.starts_with("p cnf 0 ") {
            Some(Self::Cnf)
        } else if first.starts_with("\\ The least cover of the free squares.") {
            Some(Self::Lp)
        } else if second.starts_with("* #equal= 0 intsize=") {
            Some(Self::Opb)
        } else {
            (second == "% written by nqc").then_some(Self::Pbp)
        }
    }
}
