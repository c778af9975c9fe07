//! How messages show a text and its readings.

use std::ops::Range;

use spinney_normalizer::Grammar;

use super::outline::{Outline, Phrase};

/// How many tokens are shown before those that matter.
const CONTEXT: usize = 12;

/// A span to put in brackets, and the name before them.
type Mark = (Range<usize>, String);

/// What is marked in a reading, from the plainest to the fullest.
#[derive(Clone, Copy)]
enum Marking {
    /// `not Id[a]`
    Tokens,
    /// `[a + b] * c`
    Groups,
    /// `Call[a ( b )]`
    Sorts,
    /// `Id*[a] Id*[b]`
    SortsAndLists,
    /// `‹"(" Exp ")" -> Exp›[( a )]`
    Productions,
}

impl Outline {
    /// The text, with the plainest marks that tell this reading from another.
    pub fn show(&self, other: &Self, grammar: &Grammar, text: &str) -> String {
        use Marking::{Groups, Productions, Sorts, SortsAndLists, Tokens};
        for marking in [Tokens, Groups, Sorts, SortsAndLists, Productions] {
            let own = self.marked(text, self.marks(other, grammar, marking));
            if own != other.marked(text, other.marks(self, grammar, marking)) {
                return own;
            }
        }
        self.plain(text)
    }

    /// The tokens, with spaces between them.
    pub fn plain(&self, text: &str) -> String {
        self.marked(text, Vec::new())
    }

    fn marks(&self, other: &Self, grammar: &Grammar, marking: Marking) -> Vec<Mark> {
        let phrases = self.own_phrases(other).into_iter();
        let is_written = |phrase: &&Phrase| grammar.origins[phrase.origin].span.is_some();
        let is_new = |own: &&Phrase| other.phrases.iter().all(|other| other.name != own.name || other.span != own.span);
        let named = |phrase: &Phrase| (phrase.span.clone(), phrase.name.clone());
        let described = |phrase: &Phrase| {
            let production = grammar.production_of(phrase.origin)?;
            Some((phrase.span.clone(), format!("‹{}›", grammar.syntax.describe(production))))
        };
        match marking {
            Marking::Tokens => {
                let tokens = self.own_tokens(other).iter().filter(|token| !token.is_literal);
                tokens.map(|token| (token.span.clone(), token.symbol.clone())).collect()
            }
            Marking::Groups if other.own_groups(self).is_empty() => Vec::new(),
            Marking::Groups => self.own_groups(other),
            Marking::Sorts => phrases.filter(is_new).filter(is_written).map(named).collect(),
            Marking::SortsAndLists => phrases.filter(is_new).map(named).collect(),
            Marking::Productions => phrases.filter(is_written).filter_map(described).collect(),
        }
    }

    /// The stretches of several tokens that are a phrase here, and none in the other reading.
    fn own_groups(&self, other: &Self) -> Vec<Mark> {
        let is_token = |span: &Range<usize>| self.tokens.iter().any(|token| token.span == *span);
        let is_shared = |span: &Range<usize>| other.phrases.iter().any(|phrase| phrase.span == *span);
        let mut spans: Vec<_> = self.own_phrases(other).into_iter().map(|phrase| phrase.span.clone()).collect();
        spans.retain(|span| !span.is_empty() && !is_token(span) && !is_shared(span));
        spans.dedup();
        spans.into_iter().map(|span| (span, String::new())).collect()
    }

    fn marked(&self, text: &str, mut marks: Vec<Mark>) -> String {
        if self.tokens.is_empty() {
            return "`` (no tokens)".to_owned();
        }
        marks.retain(|(span, _)| !span.is_empty());
        let start = marks.iter().map(|(span, _)| span.start).min().unwrap_or(0);
        let hidden = self.tokens.partition_point(|token| token.span.start < start).saturating_sub(CONTEXT);
        let mut words = Vec::from_iter((hidden > 0).then(|| "…".to_owned()));
        for token in &self.tokens[hidden..] {
            let opened = marks.iter().filter(|(span, _)| span.start == token.span.start);
            let closed = marks.iter().filter(|(span, _)| span.end == token.span.end).count();
            let openers: String = opened.map(|(_, name)| format!("{name}[")).collect();
            words.push(format!("{openers}{}{}", &text[token.span.clone()], "]".repeat(closed)));
        }
        shown(&words.join(" "))
    }
}

/// A text on one line, between backticks. A line end is `⏎`.
pub fn shown(text: &str) -> String {
    const MOST: usize = 200;
    let visible = |c: char| match c {
        '\n' => "⏎".to_owned(),
        _ if c != ' ' && (c.is_control() || spinney_tables::invisible(c).is_some()) => c.escape_default().to_string(),
        _ => c.to_string(),
    };
    let head: String = text.chars().take(MOST).map(visible).collect();
    let rest = if text.chars().nth(MOST).is_some() { "…" } else { "" };
    if text.is_empty() { "the empty text".to_owned() } else { format!("`{head}{rest}`") }
}
