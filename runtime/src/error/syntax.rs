//! Syntax errors.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use spinney_tables::{SymbolId, SymbolKind, Syntax};

use super::excerpt::{Excerpt, Lines, Position, invisible, push_visible};
use crate::constraints::Violation;

/// With more expected tokens than this, the message names sorts instead.
const MOST_LISTED: usize = 8;

/// The text is not in the language.
///
/// ```text
/// 1:7: expected "," or "]", found `}`
///  1 | [1, 2 }
///    |       ^
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    span: Range<usize>,
    found: Option<String>,
    expected: Vec<Expected>,
    /// Those of `expected` that the message names.
    headline: Vec<Expected>,
    excerpt: Excerpt,
    opened: Option<(String, Excerpt)>,
    dead_ends: Vec<DeadEnd>,
    /// The message, if a whole phrase is refused for where it stands.
    refusal: Option<String>,
}

/// Something that could have come next.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expected {
    kind: ExpectedKind,
    name: String,
}

/// What sort of thing an [`Expected`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ExpectedKind {
    /// A context-free sort. The tokens that can start it are listed too.
    Sort,
    /// A lexical sort, or the rest of one.
    Token,
    /// A literal.
    Literal,
    /// The end of the input.
    End,
}

/// Where a reading that was given up before the error could not go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DeadEnd {
    position: Position,
    expected: Vec<Expected>,
}

/// What an engine knows of an error. `None` among the symbols is the end of the input.
#[derive(Clone, Debug, Default)]
pub(crate) struct Failure {
    pub at: u32,
    /// The end of what was found, if the engine knows it.
    pub end: Option<u32>,
    pub tokens: Vec<Option<SymbolId>>,
    /// The symbols that the productions under way have next.
    pub wanted: Vec<Option<SymbolId>>,
    /// The token that the error lies inside, with its start.
    pub inside: Option<(SymbolId, u32)>,
    pub bracket: Option<(SymbolId, (u32, u32))>,
    pub dead_ends: Vec<(u32, Vec<Option<SymbolId>>)>,
    /// The layout constraint that ended the last reading, if one did.
    pub violation: Option<Violation>,
}

impl Failure {
    /// Moves the error to where a scan died inside a token, if that is further on. The token began at the first offset.
    pub fn enter(&mut self, inside: Option<(SymbolId, usize, usize)>) {
        if let Some((symbol, began, died)) = inside.filter(|&(.., died)| died as u32 > self.at) {
            (self.at, self.inside) = (died as u32, Some((symbol, began as u32)));
        }
    }
}

impl SyntaxError {
    /// Where the first text that fits no reading starts.
    pub fn position(&self) -> Position {
        self.0.excerpt.position
    }

    /// The byte offsets of what was found.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The word or character that was found, or the phrase that needs brackets; `None` at the end of the input.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// What could have come instead: sorts, then tokens, then literals, then the end. Never layout.
    pub fn expected(&self) -> &[Expected] {
        &self.0.expected
    }

    /// Where the string, comment or bracket that is still open began.
    pub fn opened_at(&self) -> Option<Position> {
        self.0.opened.as_ref().map(|(_, excerpt)| excerpt.position)
    }

    /// Where other readings were given up, if [`Parser::with_dead_ends`](crate::Parser::with_dead_ends) asked.
    pub fn dead_ends(&self) -> &[DeadEnd] {
        &self.0.dead_ends
    }

    /// The message alone, on one line: no position and no excerpt.
    pub fn message(&self) -> String {
        if let Some(refusal) = &self.0.refusal {
            return refusal.clone();
        }
        let found = match self.found() {
            None => String::from("the end of the input"),
            Some("") => String::from("another token"),
            Some(text) => match text.chars().next().and_then(|c| Some((invisible(c)?, u32::from(c)))) {
                Some((name, code)) => format!("{name} (U+{code:04X})"),
                None => {
                    let mut shown = String::from("`");
                    text.chars().for_each(|c| push_visible(&mut shown, c));
                    shown + "`"
                }
            },
        };
        match &self.0.headline[..] {
            [] => format!("the grammar does not allow {found} here"),
            headline => format!("expected {}, found {found}", list(headline)),
        }
    }

    pub(crate) fn new(syntax: &Syntax, failure: Failure, lines: &mut Lines<'_>) -> Self {
        let text = lines.text;
        if let Some(violation) = failure.violation {
            return Self::out_of_line(syntax, &violation, failure.at, lines);
        }
        let start = failure.at as usize;
        let end = failure.end.map_or_else(|| word_end(text, start), |end| end as usize);
        let found = (start < end).then(|| found_at(text, start..end));
        let (mut expected, wanted) = (named(syntax, &failure.tokens), named(syntax, &failure.wanted));
        let mut headline =
            if expected.len() > MOST_LISTED && !wanted.is_empty() { wanted.clone() } else { expected.clone() };
        expected.extend(wanted.into_iter().filter(|wanted| wanted.kind == ExpectedKind::Sort));
        expected.sort();
        expected.dedup();
        let mut opened = failure.bracket.and_then(|(literal, (from, to))| {
            let excerpt = lines.excerpt(from as usize..to as usize);
            // Before the end or another closing bracket, this one is the fault. Elsewhere it is only worth a note from
            // afar.
            let is_fault = found.as_ref().is_none_or(|found| found.starts_with([')', ']', '}']));
            let is_far = excerpt.position.line() < lines.position(start).line();
            let note = format!(
                "this {} is {}",
                syntax.symbols[literal].name,
                if is_fault { "not closed" } else { "still open" }
            );
            (is_fault || is_far).then_some((note, excerpt))
        });
        if let Some((symbol, from)) = failure.inside {
            let is_layout = syntax.symbols[symbol].kind == SymbolKind::Layout;
            let name = if is_layout { "comment" } else { &syntax.symbols[symbol].name };
            expected = if is_layout { Vec::new() } else { named(syntax, &[Some(symbol)]) };
            headline = alloc::vec![Expected { kind: ExpectedKind::Token, name: format!("the rest of the {name}") }];
            opened = Some((format!("the {name} starts here"), lines.excerpt(from as usize..from as usize)));
        }
        let dead_end = |(at, symbols): &(u32, Vec<_>)| DeadEnd {
            position: lines.position(*at as usize),
            expected: named(syntax, symbols),
        };
        let dead_ends = failure.dead_ends.iter().map(dead_end).collect();
        let excerpt = lines.excerpt(start..end);
        Self(Box::new(Details {
            span: start..end,
            found,
            expected,
            headline,
            excerpt,
            opened,
            dead_ends,
            refusal: None,
        }))
    }

    /// `at` is the place to show if the violation has none, because its phrase is empty.
    fn out_of_line(syntax: &Syntax, violation: &Violation, at: u32, lines: &mut Lines<'_>) -> Self {
        let text = lines.text;
        let culprit = if text.is_char_boundary(violation.culprit as usize) { violation.culprit } else { at } as usize;
        // A constraint may measure the last character of a word.
        let before = text.get(..culprit).filter(|_| text[culprit..].starts_with(is_word_character));
        let start = before.map_or(culprit, |before| before.trim_end_matches(is_word_character).len());
        Self::refusal(violation.message(syntax, lines), start..word_end(text, start), lines)
    }

    /// For a phrase that is well formed, but may not stand where it does.
    pub(crate) fn refusal(message: String, span: Range<usize>, lines: &mut Lines<'_>) -> Self {
        Self(Box::new(Details {
            found: Some(found_at(lines.text, span.clone())),
            expected: Vec::new(),
            headline: Vec::new(),
            excerpt: lines.excerpt(span.clone()),
            opened: None,
            dead_ends: Vec::new(),
            refusal: Some(message),
            span,
        }))
    }
}

fn found_at(text: &str, span: Range<usize>) -> String {
    text.get(span).unwrap_or("").chars().take(40).collect()
}

fn named(syntax: &Syntax, symbols: &[Option<SymbolId>]) -> Vec<Expected> {
    let expected = |symbol: &Option<SymbolId>| {
        let Some(symbol) = *symbol else {
            return Some(Expected { kind: ExpectedKind::End, name: "the end of the input".into() });
        };
        let symbol = &syntax.symbols[syntax.spokesman(symbol)?];
        let kind = match symbol.kind {
            SymbolKind::Literal => ExpectedKind::Literal,
            SymbolKind::Sort => ExpectedKind::Sort,
            _ => ExpectedKind::Token,
        };
        Some(Expected { kind, name: String::from(&*symbol.name) })
    };
    let mut all: Vec<Expected> = symbols.iter().filter_map(expected).collect();
    all.sort();
    all.dedup();
    all
}

fn list(expected: &[Expected]) -> String {
    let shown = if expected.len() > MOST_LISTED + 4 { MOST_LISTED } else { expected.len() };
    let mut names: Vec<String> = expected[..shown].iter().map(|expected| expected.name.clone()).collect();
    names.extend((shown < expected.len()).then(|| format!("one of {} others", expected.len() - shown)));
    match names.pop() {
        Some(last) if !names.is_empty() => format!("{} or {last}", names.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A word that is no token, such as a reserved one, is better shown whole than as a token that broke off.
pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && !text.contains(char::is_whitespace)
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The end of the word, or else the character, at `start`.
pub(crate) fn word_end(text: &str, start: usize) -> usize {
    let rest = text.get(start..).unwrap_or("");
    let word = rest.find(|c| !is_word_character(c)).unwrap_or(rest.len());
    start + word.max(rest.chars().next().map_or(0, char::len_utf8))
}

/// The opening bracket in the part of a production that has been read, if the rest of the production closes it.
///
/// Returns its position in the production, and the closing literal.
pub(crate) fn unclosed_bracket(syntax: &Syntax, symbols: &[Option<SymbolId>], dot: usize) -> Option<(usize, SymbolId)> {
    let literal = |position: usize| {
        let symbol = symbols[position].filter(|&symbol| syntax.symbols[symbol].kind == SymbolKind::Literal)?;
        let name = &*syntax.symbols[symbol].name;
        Some((symbol, name.get(1..name.len().checked_sub(1)?)?))
    };
    let pairs = |open: &str, close: &str| {
        [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')].iter().any(|&(a, b)| open.contains(a) && close.contains(b))
            || open == close && open.ends_with(['"', '\'', '`', '|'])
            || open.eq_ignore_ascii_case("begin") && close.eq_ignore_ascii_case("end")
    };
    (0..dot).rev().find_map(|position| {
        let (_, open) = literal(position)?;
        let (at, closer) =
            (position + 1..symbols.len()).find_map(|at| Some((at, literal(at).filter(|c| pairs(open, c.1))?.0)))?;
        (at >= dot).then_some((position, closer))
    })
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.excerpt.write_place(f)?;
        write!(f, ": {}{}", self.message(), self.0.excerpt)?;
        if let Some((note, excerpt)) = &self.0.opened {
            f.write_str("\n")?;
            excerpt.write_place(f)?;
            write!(f, ": {note}{excerpt}")?;
        }
        for DeadEnd { position, expected } in &self.0.dead_ends {
            write!(f, "\n{position}: another reading ended here, expecting {}", list(expected))?;
        }
        Ok(())
    }
}

impl core::error::Error for SyntaxError {}

impl Expected {
    /// What sort of thing it is.
    pub fn kind(&self) -> ExpectedKind {
        self.kind
    }

    /// Its name as the grammar writes it; a literal has its quotes.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}

impl DeadEnd {
    /// Where it ended.
    pub fn position(&self) -> Position {
        self.position
    }

    /// What would have let it go on.
    pub fn expected(&self) -> &[Expected] {
        &self.expected
    }
}
