//! A tree as a search sees it: tokens, and the stretches of them that are phrases.
//!
//! Grammars write one idea in many ways. Python's `f()` and `f(a)` have different productions, and `x.y` has one as a
//! value and another as a target. An *outline* leaves that out. For `f(a + b, c,)` it has:
//!
//! ```text
//! tokens   f ( a + b , c )        without layout, and without the last comma, which may be left out
//! phrases  f, a, b, c, a + b, (a + b, c), and the whole
//! items    a + b, and then c
//! ```
//!
//! Nodes with the same tokens are one *phrase*, however many injections lie between them. An *item* is a phrase in a
//! list, and knows the next.

mod build;
mod equal;

use std::ops::Range;

use spinney::internal::{Content, Record};
use spinney_tables::{IdVec, ProductionId, SymbolId, ids};

use crate::facts::{Facts, Leaf, Sort};

ids!(PhraseId);

pub(crate) struct Outline<'a> {
    pub text: &'a str,
    pub records: &'a [Record],
    pub facts: &'a Facts,
    pub tokens: Vec<Token>,
    /// The inner before the outer, and each item before the next.
    pub phrases: IdVec<PhraseId, Phrase>,
    /// The separators that may be left out, and are no tokens. In order.
    pub spares: Vec<Span>,
    /// The outermost phrases if they are all that there is: one, or the items of a list.
    pub top: Option<Run>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    /// Empty if it is a terminator that is not written.
    pub bytes: Span,
    pub symbol: SymbolId,
    pub leaf: Leaf,
    /// Whether a blank token came before it.
    pub follows_break: bool,
    /// Of a bracket around one phrase.
    pub opens_bracket: bool,
    pub closes_bracket: bool,
    /// Whether it is all that stands between two items of a list.
    pub parts_items: bool,
    /// The largest phrase that starts with it.
    pub phrase: Option<PhraseId>,
}

/// Bytes, or tokens by their indices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Phrase {
    /// A terminator is never the last.
    pub tokens: Span,
    /// The records of its innermost and its outermost node.
    pub core: u32,
    pub top: u32,
    /// The next smaller phrase with the same start.
    pub inner: Option<PhraseId>,
    /// If it is an item: the next one, and the last, by which the list is known.
    pub next: Option<PhraseId>,
    pub last: Option<PhraseId>,
    pub has_previous: bool,
    pub is_optional: bool,
    pub is_bracket: bool,
    /// Whether `$A` may stand for it. It may not for a named list, which is several phrases to those who read it.
    pub is_single: bool,
}

/// Items that follow one another, or one phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub first: PhraseId,
    pub last: PhraseId,
}

impl Span {
    pub fn of(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn length(self) -> u32 {
        self.end - self.start
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

impl Run {
    pub fn only(phrase: PhraseId) -> Self {
        Self { first: phrase, last: phrase }
    }
}

impl Token {
    /// Whether it is a semicolon, or does the work of one.
    #[inline]
    pub fn is_stop(&self) -> bool {
        matches!(self.leaf, Leaf::Semicolon | Leaf::Terminator)
    }

    #[inline]
    pub fn is_punctuation(&self) -> bool {
        self.leaf == Leaf::Comma || self.is_stop()
    }
}

impl<'a> Outline<'a> {
    #[inline]
    pub fn token(&self, index: u32) -> &Token {
        &self.tokens[index as usize]
    }

    #[inline]
    pub fn text_of_token(&self, index: u32) -> &'a str {
        &self.text[self.token(index).bytes.range()]
    }

    /// The layout before a token, or after the last. A separator that may be left out is part of it.
    pub fn gap_before(&self, index: u32) -> Span {
        let start = index.checked_sub(1).map_or(0, |previous| self.token(previous).bytes.end);
        let end = self.tokens.get(index as usize).map_or(self.text.len() as u32, |token| token.bytes.start);
        Span { start, end }
    }

    /// The separator in that gap, if it has one.
    pub fn spare_before(&self, index: u32) -> Option<Span> {
        let gap = self.gap_before(index);
        let first = self.spares.get(self.spares.partition_point(|spare| spare.start < gap.start))?;
        gap.contains(*first).then_some(*first)
    }

    /// The bytes of some tokens. No tokens lie right after the one before.
    pub fn bytes(&self, tokens: Span) -> Span {
        if tokens.start == tokens.end {
            let at = self.gap_before(tokens.start).start;
            return Span { start: at, end: at };
        }
        Span { start: self.token(tokens.start).bytes.start, end: self.token(tokens.end - 1).bytes.end }
    }

    pub fn tokens_of(&self, run: Run) -> Span {
        Span { start: self.phrases[run.first].tokens.start, end: self.phrases[run.last].tokens.end }
    }

    pub fn items(&self, run: Run) -> impl Iterator<Item = PhraseId> {
        std::iter::successors(Some(run.first), move |&item| self.phrases[item].next.filter(|_| item != run.last))
    }

    /// A phrase and the smaller ones with the same start.
    #[inline]
    pub fn inwards(&self, from: Option<PhraseId>) -> impl Iterator<Item = PhraseId> {
        std::iter::successors(from, |&phrase| self.phrases[phrase].inner)
    }

    /// The phrases that start with a token, the largest first.
    #[inline]
    pub fn starting_at(&self, token: u32) -> impl Iterator<Item = PhraseId> {
        self.inwards(self.tokens.get(token as usize).and_then(|token| token.phrase))
    }

    /// The item that starts with a token, unless that is the first of its list.
    pub fn later_item_at(&self, token: u32) -> Option<PhraseId> {
        let mut phrases = self.starting_at(token).map(|id| (id, &self.phrases[id]));
        let (id, phrase) = phrases.find(|(_, phrase)| phrase.is_single || phrase.has_previous)?;
        phrase.has_previous.then_some(id)
    }

    /// Whether a token stands between two items of a list, or is a comma or a semicolon.
    pub fn is_separator(&self, token: u32) -> bool {
        self.token(token).is_punctuation() || self.token(token).parts_items
    }

    /// What stands in a bracket.
    pub fn inside(&self, bracket: PhraseId) -> Option<PhraseId> {
        let Phrase { tokens, is_bracket, .. } = self.phrases[bracket];
        let inner = is_bracket.then(|| self.starting_at(tokens.start + 1).next())??;
        let phrase = &self.phrases[inner];
        (phrase.is_single && phrase.tokens.end + 1 == tokens.end).then_some(inner)
    }

    /// A phrase, and what stands in each of its brackets.
    pub fn unwrapped(&self, phrase: PhraseId) -> impl Iterator<Item = PhraseId> {
        std::iter::successors(Some(phrase), |&outer| self.inside(outer))
    }

    /// The records of a phrase's nodes, the innermost first.
    pub fn nodes(&self, phrase: PhraseId) -> impl Iterator<Item = u32> + Clone + use<'a> {
        let Phrase { core, top, .. } = self.phrases[phrase];
        let records = self.records;
        (core..=top).filter(move |&index| records[index as usize].first(index) <= core)
    }

    #[inline]
    pub fn sort_of(&self, record: u32) -> Option<Sort> {
        match self.records[record as usize].content() {
            Content::Node(production) => Some(self.facts.sort(self.facts.productions[production].result)),
            Content::Leaf(symbol) => Some(self.facts.sort(symbol)),
            Content::Skipped => None,
        }
    }

    pub fn production_of(&self, record: u32) -> Option<ProductionId> {
        match self.records[record as usize].content() {
            Content::Node(production) => Some(production),
            _ => None,
        }
    }
}
