//! Writes an instance in each format that can be read, and finds out what that loses.

use super::{Format, Hints, read_with};
use crate::board::{Instance, Square};

const MAX_N_FOR_GRID: u32 = 10_000;
const MAX_N_FOR_CHESS: u32 = 26;

pub(crate) struct Written {
    pub text: String,
    /// What reading the text back lacks, such as "3 blocked squares".
    pub losses: Vec<String>,
}

pub(crate) fn write_instance(instance: &Instance, format: Format) -> Result<Written, String> {
    let n = instance.n();
    let queens = || instance.queens().iter();
    let text = match format {
        Format::Json => {
            return serde_json::to_string(instance)
                .map(|text| Written { text: text + "\n", losses: Vec::new() })
                .map_err(|error| error.to_string());
        }
        Format::Grid if n > MAX_N_FOR_GRID => {
            return Err(format!("a grid is limited to n = {MAX_N_FOR_GRID}"));
        }
        Format::Chess if n > MAX_N_FOR_CHESS => {
            return Err(format!("chess notation is limited to n = {MAX_N_FOR_CHESS}"));
        }
        Format::Grid => grid_rows(instance, |square| {
            instance.blocked().binary_search(&square).is_ok().then_some('x')
        })
        .join("\n"),
        Format::Coordinates => format!(
            "n = {n}\nrow,column{}",
            join(queens(), "", |queen| format!("\n{},{}", queen.row, queen.column))
        ),
        Format::Chess => format!(
            "n = {n}\n{}",
            join(queens(), " ", |queen| format!(
                "{}{}",
                char::from(b'a' - 1 + queen.column as u8),
                n + 1 - queen.row
            ))
        ),
        Format::Fen => join(1..=n, "/", |row| fen_row(queens_in(instance, row), n)) + " w - - 0 1",
        Format::Vector => format!(
            "[{}]",
            join(1..=n, ", ", |row| queens_in(instance, row)
                .first()
                .map_or("_".into(), |queen| queen.column.to_string()))
        ),
        Format::Essence => essence(instance),
        Format::Minizinc => {
            let list = |part: fn(&Square) -> u32| {
                join(instance.blocked(), ", ", |square| part(square).to_string())
            };
            format!(
                "n = {n};\nm = {};\nrow = [{}];\ncol = [{}];",
                instance.blocked().len(),
                list(|square| square.row),
                list(|square| square.column)
            )
        }
        Format::Asp => {
            let facts = |name, squares: &[Square]| {
                join(squares, "", |square| format!("\n{name}({},{}).", square.row, square.column))
            };
            format!(
                "board({n}).{}{}",
                facts("queen", instance.queens()),
                facts("block", instance.blocked())
            )
        }
    };
    let copy = read_with(text.as_bytes(), Hints { format: Some(format), ..Hints::default() })
        .map_err(|error| error.to_string())?;
    let lost = |name: &str, count: fn(&Instance) -> usize| {
        Some(count(instance) - count(&copy))
            .filter(|&lost| lost > 0)
            .map(|lost| format!("{lost} {name}"))
    };
    let losses = [
        lost("queens", |board| board.queens().len()),
        lost("blocked squares", |board| board.blocked().len()),
        lost("excluded diagonals", |board| board.excluded_lines().count()),
    ];
    Ok(Written { text: text + "\n", losses: losses.into_iter().flatten().collect() })
}

/// The board as text, with `Q` for the given queens and `mark` deciding the other squares.
pub(crate) fn grid_rows(instance: &Instance, mark: impl Fn(Square) -> Option<char>) -> Vec<String> {
    let cell = |square| {
        if instance.queens().binary_search(&square).is_ok() {
            'Q'
        } else {
            mark(square).unwrap_or('.')
        }
    };
    let row = |row| {
        (1..=instance.n())
            .flat_map(|column| [' ', cell(Square::new(row, column))])
            .skip(1)
            .collect()
    };
    (1..=instance.n()).map(row).collect()
}

fn join<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    text: impl Fn(T) -> String,
) -> String {
    items.into_iter().map(text).collect::<Vec<_>>().join(separator)
}

fn queens_in(instance: &Instance, row: u32) -> &[Square] {
    let first_from = |row| instance.queens().partition_point(|queen| queen.row < row);
    &instance.queens()[first_from(row)..first_from(row + 1)]
}

fn fen_row(queens: &[Square], n: u32) -> String {
    let stops: Vec<_> =
        [0].into_iter().chain(queens.iter().map(|queen| queen.column)).chain([n + 1]).collect();
    join(stops.windows(2), "Q", |pair| {
        if pair[1] > pair[0] + 1 { (pair[1] - pair[0] - 1).to_string() } else { String::new() }
    })
}

fn essence(instance: &Instance) -> String {
    let n = instance.n();
    let diagonals = instance.excluded_diagonals().iter().map(|&number| (2 * n - 1 - number, 0));
    let diagonals: Vec<_> = diagonals
        .chain(instance.excluded_anti_diagonals().iter().map(|&number| (number - 1, 1)))
        .collect();
    let lists = [
        ("init", instance.queens().iter().map(|queen| (queen.row - 1, queen.column - 1)).collect()),
        ("blocks", instance.blocked().iter().map(|&square| square.into()).collect()),
        ("diags", diagonals),
    ];
    let statement = |(key, pairs): &(&str, Vec<(u32, u32)>)| {
        let length = if *key == "diags" {
            format!("\nletting numdiags = {}", pairs.len())
        } else {
            String::new()
        };
        format!(
            "{length}\nletting {key} = [{}]",
            join(pairs, ", ", |(first, second)| format!("[{first}, {second}]"))
        )
    };
    format!(
        "letting n = {n}{}",
        join(lists.iter().filter(|(_, pairs)| !pairs.is_empty()), "", statement)
    )
}
