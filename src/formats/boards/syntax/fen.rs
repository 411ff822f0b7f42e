//! The board field of a FEN, for any n. The other fields are ignored.

use crate::formats::boards::opening::is_in_fen;
use crate::formats::boards::{Draft, Format, Meaning, Parsed, Scanner, quoted};

/// What the side to move, castling, en passant and the two counters are made of.
const LATER_FIELDS: [&str; 5] = ["wbWB", "-KQkq", "-abcdefgh36", "0123456789", "0123456789"];

pub fn read(scanner: &mut Scanner, draft: &mut Draft) -> Parsed<()> {
    scanner.skip_space()?;
    let (at, ranks) = (scanner.place(), scanner.take_while(is_in_fen));
    let n = ranks.split('/').count() as i64;
    for (row, rank) in (1..).zip(ranks.split('/')) {
        let mut width = 0;
        for (queens_before, gap) in rank.split(['Q', 'q']).enumerate() {
            if queens_before > 0 {
                width += 1;
                draft.add(at, Meaning::DrawnQueen, [row, width]);
            }
            let other =
                |_| at.fault(format!("the FEN has {}, but only queens may stand", quoted(gap)));
            width += if gap.is_empty() { 0 } else { gap.parse::<u32>().map_err(other)?.into() };
        }
        if width != n {
            return at.refuse(format!(
                "row {row} of the FEN has {width} squares, but there are {n} rows"
            ));
        }
    }
    for symbols in LATER_FIELDS {
        scanner.take_while(|space| space == ' ');
        let field = scanner.line().split([' ', '\t', ',']).next().unwrap_or_default();
        scanner.take(if field.chars().all(|own| symbols.contains(own)) { field.len() } else { 0 });
    }
    (draft.shape, draft.stands_alone) = (Some(Format::Fen), true);
    draft.set_n(at, n)
}
