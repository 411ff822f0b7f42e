//! Essence and Essence' parameter files, as in CSPLib, and the solutions that Savile Row and Conjure print.

use super::data::{Data, Fields, Value};
use super::draft::{Draft, Meaning};
use super::fault::{Fault, Kinship, Parsed, Place};
use super::syntax::{
    Lists, expect, join, keyword, name, number, refuse_operator, remark, skip, space, unsupported,
};
use super::{Format, Hints, Reading, content};
use crate::formats::text::quoted;
use nqc_engine::board::Instance;
use winnow::Parser;
use winnow::ascii::{space0, space1};
use winnow::combinator::{alt, opt, peek, repeat};
use winnow::token::{one_of, take_till};

const KEYS: [&str; 5] = ["n", "init", "blocks", "diags", "numdiags"];
const LISTS: Lists = Lists { comment: remark, separators: &[',', ';'], may_omit_separators: true };
const MODEL_WORDS: [&str; 7] =
    ["given", "find", "such", "where", "branching", "minimising", "maximising"];

pub fn read(mut text: &str, hints: &Hints) -> Parsed<Reading> {
    let input = &mut text;
    space(input, remark)?;
    let version = take_till(0.., |symbol: char| symbol.is_whitespace() || symbol == '$');
    skip(input, (keyword("language"), space0, name, opt('\''), space0, version))?;
    space(input, remark)?;
    let mut fields = Fields::default();
    if input.is_empty() {
        return Err(Fault::foreign());
    }
    while !input.is_empty() {
        statement(input, &mut fields)?;
        space(input, remark)?;
        skip(input, one_of([';', ',']))?;
        space(input, remark)?;
    }
    let mut draft = Draft::default();
    fields.set_size(&mut draft, "n")?;
    content::add_solution(&fields, &mut draft, &KEYS, hints)?;
    fields.check_length("numdiags", "diags")?;
    fields.add_pairs(&mut draft, "init", Meaning::Queen, 0)?;
    fields.add_pairs(&mut draft, "blocks", Meaning::Blocked, 1)?;
    fields.add_pairs(&mut draft, "diags", Meaning::ListedDiagonal, 0)?;
    draft.finish(Format::Essence, hints)
}

fn statement<'a>(input: &mut &'a str, fields: &mut Fields<'a>) -> Parsed<()> {
    let has_letting = skip(input, keyword("letting"))?;
    let is_ours = has_letting || !fields.0.is_empty();
    space(input, remark)?;
    let at = Place::of(input);
    let key = if is_ours { expect(input, "`letting` and a name", name)? } else { name(input)? };
    space(input, remark)?;
    // Essence' may name the domain first: `letting n : int = 8`.
    if has_letting {
        skip(input, (':', domain))?;
    }
    if !skip(input, alt(("=", keyword("be"))))? {
        if MODEL_WORDS.contains(&key) && is_ours {
            let cause = format!("`{key}` belongs to a model, and only parameters are supported");
            return Err(Fault::certain(at, cause));
        }
        if skip(input, peek((name, alt(((space0, "="), (space1, keyword("be")))))))? {
            let cause = format!("unknown key {}; a statement starts with `letting`", quoted(key));
            return Err(Fault::possible(at, cause));
        }
        return Err(if is_ours { Fault::expected("`=` or `be`", input) } else { Fault::foreign() });
    }
    space(input, remark)?;
    if skip(input, (keyword("domain"), domain))? {
        return Ok(());
    }
    // Without `letting`, other names are Python's or MiniZinc's.
    if !has_letting && !KEYS.iter().any(|known| known.eq_ignore_ascii_case(key)) {
        let cause = format!("unknown key {}; the keys here are {}", quoted(key), KEYS.join(", "));
        return Err(Fault::syntax(at, cause));
    }
    fields.add(at, key.into(), expect(input, "a value", |input: &mut &'a str| value(input, 0))?)
}

/// A domain only gives a type. It ends where a value or another statement starts.
fn domain(input: &mut &str) -> Parsed<()> {
    let is_own = |word: &str| !["letting", "be"].contains(&word) && !MODEL_WORDS.contains(&word);
    let mark = one_of(|symbol: char| !symbol.is_alphabetic() && !"=$\n".contains(symbol));
    repeat(0.., alt((name.verify(is_own).void(), mark.void()))).parse_next(input)
}

fn value<'a>(input: &mut &'a str, depth: usize) -> Parsed<Data<'a>> {
    let at = Place::of(input);
    if input.starts_with(['[', '(', '{']) {
        return collection(input, depth);
    }
    if let Some(number) = opt(number).parse_next(input)? {
        refuse_operator(input.trim_start())?;
        return Ok(Data { at, value: Value::Number(number) });
    }
    let word = name(input)?;
    space(input, remark)?;
    match (word, Value::of_word(word)) {
        (_, Some(value)) => Ok(Data { at, value }),
        ("tuple" | "sequence", _) => collection(input, depth),
        ("relation" | "mset", _) => {
            Ok(Data { at, value: collection(input, depth)?.value.unordered() })
        }
        ("function", _) => function(input, depth),
        _ => Err(unsupported(word).with_kinship(Kinship::Possible)),
    }
}

fn collection<'a>(input: &mut &'a str, depth: usize) -> Parsed<Data<'a>> {
    let (at, mut items) = (Place::of(input), Vec::with_capacity(2));
    let is_set = input.starts_with('{');
    // Conjure writes an empty matrix with its type.
    let empty =
        ('(', space0, "[]", space0, ":", space0, '`', take_till(0.., '`'), '`', space0, ')');
    if skip(input, empty)? {
        return Ok(Data { at, value: Value::List(items) });
    }
    LISTS.each(input, depth, |input| {
        if input.starts_with(['i', 'I', ';']) && skip(input, index_domain)? {
            return Ok(());
        }
        items.push(value(input, depth + 1)?);
        Ok(())
    })?;
    Ok(Data { at, value: if is_set { Value::List(items).unordered() } else { Value::List(items) } })
}

/// `int(1..8)` at the end of a matrix says nothing new, unless it leaves out indices.
fn index_domain(input: &mut &str) -> Parsed<()> {
    skip(input, ';')?;
    space(input, remark)?;
    keyword("int").parse_next(input)?;
    space(input, remark)?;
    let from_start =
        (space0, one_of(['0', '1']), space0, opt(("..", take_till(0.., [')', ']', ',']))));
    skip(input, ('(', opt(from_start), ')')).map(drop)
}

/// `function(1 --> 2, 2 --> 4)` lists its values for 0 or 1, 2, ... in order, like a matrix.
fn function<'a>(input: &mut &'a str, depth: usize) -> Parsed<Data<'a>> {
    let (at, mut items, mut next) = (Place::of(input), Vec::new(), 0..=1);
    LISTS.each(input, depth, |input| {
        let (start, argument) = (Place::of(input), number(input)?);
        if !next.contains(&argument) {
            let cause = "only a function on all rows, in order, is supported";
            return Err(Fault::certain(start, cause));
        }
        next = argument + 1..=argument + 1;
        space(input, remark)?;
        expect(input, "`-->`", "-->")?;
        space(input, remark)?;
        items.push(value(input, depth + 1)?);
        Ok(())
    })?;
    Ok(Data { at, value: Value::List(items) })
}

pub fn write(instance: &Instance) -> String {
    let n = instance.n();
    let queens: Vec<_> =
        instance.queens().iter().map(|queen| (queen.row - 1, queen.column - 1)).collect();
    let blocked = instance.blocked().iter().map(|&square| square.into()).collect();
    let diagonals = instance.excluded_diagonals().iter().map(|&number| (2 * n - 1 - number, 0));
    let anti_diagonals = instance.excluded_anti_diagonals().iter().map(|&number| (number - 1, 1));
    let diagonals = diagonals.chain(anti_diagonals).collect();
    let mut text = format!("letting n = {n}");
    for (key, pairs) in [("init", queens), ("blocks", blocked), ("diags", diagonals)] {
        if pairs.is_empty() {
            continue;
        }
        if key == "diags" {
            text += &format!("\nletting numdiags = {}", pairs.len());
        }
        let list = join(pairs, ", ", |(first, second)| format!("[{first}, {second}]"));
        text += &format!("\nletting {key} = [{list}]");
    }
    text
}
