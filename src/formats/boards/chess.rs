//! Chess notation: a file letter, and a rank that counts from the bottom. The squares stand in the
//! same lists as coordinates do.

use super::fault::Parsed;
use super::syntax::join;
use nqc_engine::board::Instance;
use winnow::Parser;
use winnow::ascii::digit1;
use winnow::combinator::{alt, not, preceded, terminated};
use winnow::token::one_of;

const MAX_N: u32 = 26;

/// The rank and the file of `b4` or `Qb4`.
pub fn square(input: &mut &str) -> Parsed<[i64; 2]> {
    let file = || one_of(('a'..='z', 'A'..='Z'));
    let letter = alt((preceded(one_of(['Q', 'q', '♛', '♕']), file()), file()));
    let rank = terminated(digit1.parse_to(), not(one_of(char::is_alphanumeric)));
    let (letter, rank): (char, i64) = (letter, rank).parse_next(input)?;
    Ok([rank, i64::from(letter.to_ascii_lowercase() as u8 - b'a' + 1)])
}

pub fn write(instance: &Instance) -> Result<String, String> {
    let n = instance.n();
    if n > MAX_N {
        return Err(format!("chess notation is limited to n = {MAX_N}"));
    }
    let squares = join(instance.queens(), " ", |queen| {
        format!("{}{}", char::from(b'a' - 1 + queen.column as u8), n + 1 - queen.row)
    });
    Ok(format!("n = {n}\n{squares}"))
}
