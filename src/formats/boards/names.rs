//! Whether a name or a label of the user's own stands for queens.

use super::Reading;

const OTHER_THINGS: &str = "block forbid exclu hole wall obstacle diag attack banned";
pub const QUEENS: &str =
    "queen col board grid sol pos perm place given fixed ans result complet puzzle";

/// Whether a word of the text starts with one of these words.
pub fn has_stem(text: &str, stems: &str) -> bool {
    let text = text.to_lowercase();
    let mut words = text.split(|symbol: char| !symbol.is_alphabetic());
    words.any(|word| stems.split(' ').any(|stem| word.starts_with(stem)))
}

/// A vector named `rows` would give each column's row.
pub fn may_name_queens(name: &str) -> bool {
    !has_stem(name, OTHER_THINGS) && !matches!(&*name.to_lowercase(), "row" | "rows")
}

/// A name must say so. Otherwise it takes two of these signs: it is as short as a variable, its
/// list is all that the file holds, and the list is a placement.
pub fn names_queens(name: &str, is_alone: bool, reading: &Reading) -> bool {
    let is_short = name.len() <= 2;
    let has_signs = || is_short && is_alone || (is_short || is_alone) && reading.is_peaceful();
    may_name_queens(name) && (matches!(name, "q" | "Q") || has_stem(name, QUEENS) || has_signs())
}
