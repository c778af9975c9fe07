//! What the engines hand over for a syntax error to be worded.

use alloc::boxed::Box;
use alloc::vec::Vec;

pub(crate) use spinney_tables::is_word_character;
use spinney_tables::{SymbolId, SymbolKind, Syntax};

use super::item::Item;
use crate::constraints::Violation;
use crate::error::LimitError;
use crate::interval::Interval;

/// Why an engine stopped before the end.
#[derive(Debug)]
pub(crate) enum Stop {
    Failed(Box<Failure>),
    Limit(LimitError),
    /// It needs the next token.
    Starved,
    /// The input needs the second automaton: too much of it nests too deep, or a pinned phrase has several places.
    Unfit,
}

impl From<LimitError> for Stop {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}

/// What an engine knows of an error. `None` among the symbols is the end of the input.
#[derive(Clone, Debug, Default)]
pub(crate) struct Failure {
    pub at: u32,
    /// The end of what was found, if the engine knows it.
    pub end: Option<u32>,
    pub tokens: Vec<Option<SymbolId>>,
    /// The productions under way, and those that the last token finished.
    pub items: Vec<Item>,
    /// The productions that were under way where the longest of the finished phrases starts.
    pub waiting: Vec<Item>,
    /// Where a phrase that was read and then refused ends, if that is past the error.
    pub refused: Option<u32>,
    /// The literal that would best let the text go on.
    pub missing: Option<Missing>,
    /// Whether recovery gave up on the leaf that starts here, since it seems to have no end.
    pub runaway: bool,
    /// The token that the error lies inside, with its start.
    pub inside: Option<(SymbolId, u32)>,
    pub bracket: Option<(SymbolId, Interval)>,
    pub dead_ends: Vec<(u32, Vec<Option<SymbolId>>)>,
    /// The layout constraint that ended the last reading, if one did.
    pub violation: Option<Violation>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Missing {
    /// A literal, or a token that has only a few texts.
    pub literal: SymbolId,
    /// The offset at which it belongs.
    pub at: u32,
}

impl Failure {
    pub fn runaway(start: u32) -> Self {
        Self { at: start, runaway: true, ..Self::default() }
    }

    /// Moves the error to where a scan died inside a token, if that is further on. The token began at the first offset.
    pub fn enter(&mut self, inside: Option<(SymbolId, usize, usize)>) {
        if let Some((symbol, began, died)) = inside.filter(|&(.., died)| died as u32 > self.at) {
            self.at = died as u32;
            self.inside = Some((symbol, began as u32));
        }
    }
}

/// A word that is no token, such as a reserved one, is better shown whole than as a token that broke off.
/// `f"a` is no word, but a string with a prefix.
pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && !text.contains(|c: char| c.is_whitespace() || is_quote(c))
}

pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '`')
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
