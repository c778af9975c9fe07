//! Parses a new text, and finds where it is not what its draft meant.

use rustc_hash::FxHashMap;
use spinney::Error;

use super::draft::{Demand, Source};
use super::page::{Made, Page, Written};
use super::plan::Refusal;
use super::template::Role;
use crate::language::Language;
use crate::outline::{Outline, PhraseId, Span};

/// Why a text will not do.
pub(super) struct Verdict {
    pub stage: Stage,
    /// The progress of the token at which the first fault shows.
    pub progress: u32,
    /// The indices of the claims that do not hold.
    pub broken: Vec<usize>,
}

/// How far a text has come. A remedy may bring it to a later stage, where a fault shows that lies earlier in the text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    PastLimit,
    Unparsed,
    Ambiguous,
    OtherTokens,
    OtherPhrases,
}

impl Verdict {
    pub fn refusal(&self) -> Refusal {
        match self.stage {
            Stage::PastLimit => Refusal::TooLarge,
            Stage::Unparsed => Refusal::Unparsed,
            Stage::Ambiguous => Refusal::Ambiguous,
            Stage::OtherTokens | Stage::OtherPhrases => Refusal::Misread,
        }
    }

    /// A larger one is nearer to a good text.
    pub fn merit(&self) -> impl Ord + use<> {
        (self.stage, self.progress, std::cmp::Reverse(self.broken.len()))
    }
}

pub(super) fn check(language: &Language, page: &Page) -> Option<Verdict> {
    let refuse = |stage, offset: usize| {
        let token = page.tokens.partition_point(|token| token.bytes.end as usize <= offset);
        Some(Verdict { stage, progress: progress(page, token), broken: Vec::new() })
    };
    let tree = match language.parser().clone().terse().parse(&page.text) {
        Ok(tree) => tree,
        Err(Error::Syntax(error)) => return refuse(Stage::Unparsed, error.span().start),
        Err(Error::Ambiguity(error)) => return refuse(Stage::Ambiguous, error.span().end.saturating_sub(1)),
        Err(_) => return refuse(Stage::PastLimit, 0),
    };
    let Ok(facts) = language.facts_for(tree.syntax()) else { return refuse(Stage::Unparsed, 0) };
    let outline = Outline::new(&facts, tree.records(), &page.text);
    if let Some(offset) = first_other_token(page, &outline) {
        return refuse(Stage::OtherTokens, offset as usize);
    }
    let phrases = Phrases::new(&outline);
    let broken: Vec<usize> = (0..page.claims.len()).filter(|&claim| !phrases.hold(page, &page.claims[claim])).collect();
    let progress = progress(page, page.claims[*broken.first()?].tokens.end - 1);
    Some(Verdict { stage: Stage::OtherPhrases, progress, broken })
}

pub(super) fn progress(page: &Page, token: usize) -> u32 {
    page.tokens.get(token).map_or(u32::MAX, |token| token.progress)
}

/// The offset at which the parser has seen other tokens than were written.
///
/// A separator may have become one that could be left out. The text of a replacement may be cut into any tokens, as it
/// may be read as any sort, but none of those may reach over a joint.
fn first_other_token(page: &Page, outline: &Outline<'_>) -> Option<u32> {
    let mut seen = outline.tokens.iter().map(|token| token.bytes).filter(|bytes| bytes.length() > 0).peekable();
    let go_together = |own: &Written, next: &Written| {
        own.source == Source::Replacement && next.source == own.source && !next.follows_joint
    };
    for group in page.tokens.chunk_by(go_together) {
        let Written { bytes, role, source, .. } = group[0];
        let bytes = Span { end: group[group.len() - 1].bytes.end, ..bytes };
        let is_written = |own: &Span| group.iter().any(|written| written.bytes.range().contains(&own.range().start));
        let fits =
            |own: &Span| *own == bytes || source == Source::Replacement && bytes.contains(*own) && is_written(own);
        let count = std::iter::from_fn(|| seen.next_if(fits)).count();
        let next = seen.peek().map_or(u32::MAX, |next| next.start);
        if next < bytes.end || count == 0 && role == Role::Plain {
            return Some(next.min(bytes.start));
        }
    }
    seen.next().map(|extra| extra.start)
}

/// The phrases of the new text, by their tokens.
struct Phrases<'a> {
    outline: &'a Outline<'a>,
    by_span: FxHashMap<Span, PhraseId>,
    /// For each token, the earliest start of a phrase that ends with it.
    starts: Vec<u32>,
}

impl<'a> Phrases<'a> {
    fn new(outline: &'a Outline<'a>) -> Self {
        let mut starts = vec![u32::MAX; outline.tokens.len()];
        outline.phrases.iter().for_each(|phrase| starts[phrase.tokens.end as usize - 1] = phrase.tokens.start);
        Self { outline, by_span: outline.phrases.pairs().map(|(id, phrase)| (phrase.tokens, id)).collect(), starts }
    }

    fn hold(&self, page: &Page, made: &Made) -> bool {
        let written = &page.tokens[made.tokens.clone()];
        let (Some(first), Some(last)) = (written.first(), written.last()) else { return true };
        let tokens = &self.outline.tokens;
        let start = tokens.partition_point(|token| token.bytes.start < first.bytes.start) as u32;
        let end = tokens.partition_point(|token| token.bytes.start < last.bytes.end) as u32;
        let span = Span { start, end };
        match (self.by_span.get(&span).map(|&id| &self.outline.phrases[id]), made.claim.demand) {
            (Some(phrase), _) if phrase.is_bracket && !made.claim.may_be_bracket => false,
            (Some(phrase), demand) => phrase.is_single || demand != Demand::Phrase,
            (None, Demand::Phrase) => false,
            (None, Demand::Items) => self.are_items(span),
            (None, Demand::Uncrossed) => self.is_uncrossed(span),
        }
    }

    fn are_items(&self, span: Span) -> bool {
        let phrases = &self.outline.phrases;
        let mut firsts = self.outline.starting_at(span.start).filter(|&first| phrases[first].next.is_some());
        firsts.any(|first| {
            let mut ends =
                std::iter::successors(Some(first), |&item| phrases[item].next).map(|item| phrases[item].tokens.end);
            ends.find(|&end| end >= span.end) == Some(span.end)
        })
    }

    fn is_uncrossed(&self, span: Span) -> bool {
        let end_of =
            |token| self.outline.starting_at(token).next().map_or(0, |own| self.outline.phrases[own].tokens.end);
        (span.start + 1..span.end)
            .all(|token| end_of(token) <= span.end && self.starts[token as usize - 1] >= span.start)
    }
}
