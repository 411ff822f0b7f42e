//! The tokens of every syntax: space, comments, names, numbers and strings.

use super::{Fault, Parsed, Place, quoted};
use std::borrow::Cow;

pub const MAX_NESTING: usize = 16;
const COMMENT_MARKS: [&str; 7] = ["#", "%", "$", "//", "/*", "```", "~~~"];
/// These start like a comment, which would drop their row in silence.
const SPREADSHEET_ERRORS: &str = "#N/A #REF! #DIV/0! #VALUE! #NAME? #NUM! #NULL!";
/// In the language of clingo, these words after `#` start no comment.
const DIRECTIVES: &str = "const show defined program include external script minimize minimise \
    maximize maximise heuristic project edge theory false true count sum min max inf sup";

#[derive(Clone, Default)]
pub struct Scanner<'a> {
    pub rest: &'a str,
    /// Those that it has passed, with their marks.
    pub comments: Vec<&'a str>,
    /// The line is a row of a grid, so it has no comments.
    pub is_in_row: bool,
    pub is_in_facts: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, ..Self::default() }
    }

    pub fn place(&self) -> Place {
        Place::of(self.rest)
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// The rest of the line, which it does not take.
    pub fn line(&self) -> &'a str {
        self.rest.split('\n').next().unwrap_or_default()
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    pub fn take_while(&mut self, mut is_taken: impl FnMut(char) -> bool) -> &'a str {
        self.take(self.rest.find(|symbol| !is_taken(symbol)).unwrap_or(self.rest.len()))
    }

    /// Takes the line with its end.
    pub fn take_line(&mut self) -> &'a str {
        self.take(self.rest.find('\n').map_or(self.rest.len(), |end| end + 1))
    }

    /// Takes this mark, if it comes next.
    #[inline]
    pub fn eat(&mut self, mark: &str) -> bool {
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    #[inline]
    pub fn expect(&mut self, mark: &str) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    pub fn unexpected(&self, wanted: &str) -> Fault {
        let found = self.line().split_whitespace().next().map_or("nothing more".into(), quoted);
        self.place().fault(format!("expected {wanted}, found {found}")).foreign()
    }

    /// Takes the name that comes next, which may be none.
    pub fn name(&mut self) -> &'a str {
        let has_name = self.rest.starts_with(|first: char| first.is_alphabetic() || first == '_');
        self.take_while(|symbol| has_name && (symbol.is_alphanumeric() || symbol == '_'))
    }

    /// Takes this name, in any letter case, if it comes next.
    pub fn eat_name(&mut self, wanted: &str) -> bool {
        Self::new(self.rest).name().eq_ignore_ascii_case(wanted) && !self.name().is_empty()
    }

    /// The name of the directive of clingo that comes next.
    pub fn directive(&self) -> Option<&'a str> {
        Some(Self::new(self.rest.strip_prefix('#')?).name()).filter(|own| is_among(own, DIRECTIVES))
    }

    /// Skips white space and comments.
    #[inline]
    pub fn skip_space(&mut self) -> Parsed<()> {
        self.skip(char::is_whitespace)
    }

    /// The same, up to the end of the line.
    #[inline]
    pub fn skip_in_line(&mut self) -> Parsed<()> {
        self.skip(|symbol| symbol != '\n' && symbol.is_whitespace())
    }

    #[inline]
    pub fn skip(&mut self, is_space: impl Fn(char) -> bool) -> Parsed<()> {
        self.take_while(&is_space);
        while self.starts_comment() {
            self.skip_comment()?;
            self.take_while(&is_space);
        }
        Ok(())
    }

    /// knitr's `#>` starts none: it stands before R's output.
    #[inline]
    pub fn starts_comment(&self) -> bool {
        matches!(self.rest.as_bytes(), [b'#' | b'%' | b'$' | b'/' | b'`' | b'~', ..])
            && COMMENT_MARKS.iter().any(|mark| self.rest.starts_with(mark))
            && !(self.is_in_row || self.rest.starts_with("#>"))
            && !(self.is_in_facts && self.directive().is_some())
    }

    /// Takes the comment that comes next. It leaves the end of the line.
    pub fn skip_comment(&mut self) -> Parsed<()> {
        let (text, at) = (self.rest, self.place());
        let length = if SPREADSHEET_ERRORS.split(' ').any(|error| text.starts_with(error)) {
            return at.refuse("a cell holds a spreadsheet error, not a number");
        } else if let Some(inside) = text.strip_prefix("/*") {
            inside.find("*/").ok_or_else(|| at.fault("this comment is never closed with */"))? + 4
        } else if let Some(length) = nested_comment_length(text) {
            length
        } else if self.is_in_facts && text.starts_with("%*") && text[2..].contains("*%") {
            return at.refuse("`%*` is never closed; such comments nest");
        } else {
            self.line().len()
        };
        self.comments.push(&text[..length]);
        self.take(length);
        Ok(())
    }

    /// A string, with the escapes of JSON. Only one in three quotation marks may span lines.
    pub fn string(&mut self) -> Parsed<Cow<'a, str>> {
        let at = self.place();
        let quotes = ["\"\"\"", "'''", "'"].into_iter().find(|own| self.eat(own));
        let (quotes, mut is_escaped) = (quotes.unwrap_or_else(|| self.take(1)), false);
        let text = self.take_while(|symbol| {
            let is_end = quotes.starts_with(symbol) || symbol == '\n' && quotes.len() == 1;
            std::mem::replace(&mut is_escaped, false) || {
                is_escaped = symbol == '\\';
                !is_end
            }
        });
        if !self.eat(quotes) {
            return Err(at.fault("this quotation mark is never closed").foreign());
        } else if quotes.len() == 3 || !text.contains('\\') {
            return Ok(text.trim_start_matches('\\').into());
        }
        let unescaped = serde_json::from_str::<String>(&format!("\"{text}\""));
        unescaped.map(Cow::from).map_err(|_| at.fault("this string has an unknown escape"))
    }
}

/// Of clingo's `%* ... *%`. A banner of stars is never closed, so it is a comment of one line.
fn nested_comment_length(text: &str) -> Option<usize> {
    let (mut scanner, mut depth) = (Scanner::new(text.strip_prefix("%*")?), 1);
    while (1..MAX_NESTING).contains(&depth) {
        scanner.take(scanner.rest.find(['%', '*'])?);
        if scanner.eat("%*") {
            depth += 1;
        } else if scanner.eat("*%") {
            depth -= 1;
        } else if scanner.take(1) == "%" {
            scanner.take_line();
        }
    }
    (depth == 0).then_some(text.len() - scanner.rest.len())
}

/// After a number, `%` and `//` are operators in Python and Essence. Only words make them comments.
pub fn starts_operator(rest: &str) -> bool {
    let Some(after) = rest.strip_prefix('%').or(rest.strip_prefix("//")) else { return false };
    let operand = after.split(['\n', '#', '$', ';', ',']).next().unwrap_or(after);
    let mut names = operand.split(|symbol: char| !symbol.is_alphabetic());
    match names.find(|name| !name.is_empty() && *name != "n") {
        Some(name) => is_among(name, "letting if and or") || operand.contains(&format!("{name}(")),
        None => operand.contains(char::is_alphanumeric),
    }
}

/// The number that is the whole text, also as spreadsheets and numpy write it: `5.`, `5.0`, `5.000e+00`.
pub fn whole_number(text: &str) -> Option<i64> {
    // Without a point or a sign, `1e4` might be a row and a chess square. A plus in front might add.
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
    if is_plain || !text.contains(['.', '+']) || text.starts_with(['+', '.']) {
        return text.parse().ok().filter(|_| is_plain);
    }
    // With three zeros, the point might be one that groups thousands.
    let number = text.parse::<f64>().ok().filter(|_| !text.ends_with(".000"))?;
    (number.fract() == 0.0 && number.abs() < 1e15).then_some(number as i64)
}

/// The rank and the file of `b4` or `Qb4`.
pub fn chess_square(word: &str) -> Option<[i64; 2]> {
    let plain = |word: &str| {
        let [letter @ (b'a'..=b'z' | b'A'..=b'Z'), b'0'..=b'9', ..] = *word.as_bytes() else {
            return None;
        };
        Some([word[1..].parse().ok()?, i64::from(letter.to_ascii_lowercase() - b'a' + 1)])
    };
    plain(word).or_else(|| plain(word.strip_prefix(['Q', 'q', '♛', '♕'])?))
}

pub fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let is_between = |symbol: char| symbol.is_whitespace() || ",;|()[]{}\"'".contains(symbol);
    line.split(is_between).filter(|word| !word.is_empty())
}

/// Whether it is one of these words, in any letter case.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|own| own.eq_ignore_ascii_case(word))
}

/// Whether a word of the text starts with one of these words.
pub fn has_stem(text: &str, stems: &str) -> bool {
    let mut words = text.split(|symbol: char| !symbol.is_alphabetic());
    words.any(|word| {
        stems.split(' ').any(|stem| is_among(word.get(..stem.len()).unwrap_or(""), stem))
    })
}

/// With `\n` for every line end, and without the marks that editors hide.
pub fn cleaned(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains('\r') && !text.contains('\u{1a}') {
        return text.into();
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    text.replace(['\u{feff}', '\u{200b}', '\u{fe0e}', '\u{fe0f}', '\u{1a}'], "").into()
}
