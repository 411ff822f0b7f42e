//! What names mean in the languages: calls, keys, the columns of a table, and words for queens.

use super::{Format, Meaning, has_stem, is_among};

pub const QUEENS: &str =
    "queen col board grid sol pos perm place given fixed ans result complet puzzle";
/// What a list of squares may be, if it is not the queens.
pub const OTHER_ROLES: &str = "block forbid exclu hole wall obstacle banned allow unavail";
/// These start a statement of a model, which may change what a solution is.
pub const MODEL_WORDS: &str = "constraint include var solve output predicate given find such where";
pub const TYPE_WORDS: &str = "int par array set";

/// A vector named `rows` would give each column's row.
pub fn may_name_queens(name: &str) -> bool {
    !has_stem(name, OTHER_ROLES) && !has_stem(name, "diag attack") && !is_among(name, "row rows")
}

#[derive(Clone, Copy, PartialEq)]
pub enum Call {
    /// It only changes the type of its argument, or makes a list of its arguments.
    List,
    Set,
    /// MiniZinc's `array1d` and `array2d`: index sets, and then the items.
    Reshape,
}

/// R and python-chess count as Python.
const CALLS: [(&str, Call, Format); 6] = [
    ("array asarray matrix tensor list tuple c Board", Call::List, Format::Python),
    ("int uint intp float bool_ str_ longlong", Call::List, Format::Python),
    ("set frozenset", Call::Set, Format::Python),
    ("sequence function", Call::List, Format::Essence),
    ("relation mset", Call::Set, Format::Essence),
    ("array1d array2d", Call::Reshape, Format::Minizinc),
];

/// It ignores the module and a width in bits: `np.int64` is `int`.
pub fn call_named(word: &str) -> Option<(Call, Format)> {
    let (module, name) = word.split_once('.').unwrap_or(("np", word));
    let name = name.trim_end_matches(char::is_numeric);
    let &(_, call, language) =
        CALLS.iter().find(|call| call.0.split(' ').any(|own| own == name))?;
    is_among(module, "np numpy torch chess").then_some((call, language))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Size,
    Base,
    Pairs(Meaning),
    Numbers(Meaning),
    /// A list of squares, or a whole board in any shape.
    Board,
    /// The length of the list with this name.
    Length(&'static str),
    /// Words for people.
    Note,
    Ignored,
}

/// Each with its names, of which a message lists the first.
pub type Keys = &'static [(&'static str, Key)];

/// Those of JSON and Python.
pub const OUR_KEYS: Keys = &[
    ("n size", Key::Size),
    ("queens board grid fen vector q cols columns solution completion", Key::Board),
    ("blocked blocks", Key::Pairs(Meaning::Blocked)),
    ("allowed", Key::Pairs(Meaning::Allowed)),
    ("excluded_diagonals", Key::Numbers(Meaning::Diagonal)),
    ("excluded_anti_diagonals", Key::Numbers(Meaning::AntiDiagonal)),
    ("base", Key::Base),
    ("comment title description", Key::Note),
    ("id name file warnings", Key::Ignored),
];
/// Those of CSPLib's problems 079 and 080.
pub const ESSENCE_KEYS: Keys = &[
    ("n", Key::Size),
    ("init", Key::Pairs(Meaning::ListedQueen)),
    ("blocks", Key::Pairs(Meaning::Blocked)),
    ("diags", Key::Pairs(Meaning::ListedDiagonal)),
    ("numdiags", Key::Length("diags")),
];
/// `row` and `col` are read together, after the other keys.
pub const MINIZINC_KEYS: Keys =
    &[("n", Key::Size), ("m", Key::Length("row")), ("row", Key::Ignored), ("col", Key::Ignored)];

/// What a column of a table holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Row,
    Column,
    Size,
    /// Says whether the square holds a queen or is blocked.
    Kind,
    /// Must be the same in every line, since it tells boards apart or queens from other squares.
    Constant,
    Other,
}

pub fn role_of(name: &str) -> Role {
    let name = name.trim_matches(['*', '\'', '"', ' ']).to_ascii_lowercase();
    match name.trim_start_matches("queen_").trim_end_matches("_id").trim_end_matches("_index") {
        "row" | "rows" | "r" | "i" => Role::Row,
        "col" | "column" | "cols" | "columns" | "c" | "j" => Role::Column,
        "n" | "size" | "board_size" => Role::Size,
        "kind" | "type" | "piece" | "state" | "status" => Role::Kind,
        "board" | "instance" | "puzzle" | "solution" => Role::Constant,
        _ => Role::Other,
    }
}
