//! Tells from two readings of a text what is wrong with the grammar.

use std::ops::Range;

use spinney_normalizer::Grammar;
use spinney_tables::{Origin, ProductionId, Strictness, SymbolId};

use super::lexis::{Lexis, is_word_character};
use super::outline::{Leaf, Outline, Phrase};
use super::outliner::Readings;

/// Faults of tokens come first, since they bring others with them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// In `a --b`, the comment can end before `b`.
    EarlyComment(ProductionId),
    /// In `/**/ a /**/`, the first comment can end at the second closer.
    LateComment(ProductionId),
    /// In `a b`, an empty phrase between the two can lie on either side of the space.
    DividedLayout,
    /// A gap can end before a space. No text may be ambiguous for that, but all are slow to parse.
    SlowLayout(SymbolId),
    /// `ab` can be `a` and `b`. If a token of another sort would go on, as in `a--b`, this has its next character,
    /// with `0`, `a` or `A` for all of their kind.
    ShortToken { token: SymbolId, next: Option<char> },
    /// `nota` can be `not` and `a`.
    RunningKeyword { name: SymbolId, keyword: SymbolId, is_reserved: bool },
    /// In `a--b`, the `--` can start a comment, or be tokens.
    TokenOrLayout(SymbolId),
    /// `nil` is a keyword and a name.
    KeywordAsName { name: SymbolId, keyword: SymbolId },
    /// In `a + b * c`, the same productions nest in two ways.
    Nesting(Vec<Origin>),
    /// In `a (b)`, one reading has a production that the other has not.
    Phrases(Vec<Origin>),
}

/// The two readings that differ least, which most likely differ by one fault.
pub(super) fn closest(readings: &Readings) -> Option<[&Outline; 2]> {
    let (first, others) = readings.outlines.split_first()?;
    let distance = |a: &Outline, b: &Outline| a.own_phrases(b).len() + a.own_tokens(b).len();
    Some([first, others.iter().min_by_key(|other| distance(first, other) + distance(other, first))?])
}

impl Fault {
    pub fn keyword(&self) -> Option<SymbolId> {
        match self {
            Self::RunningKeyword { keyword, .. } | Self::KeywordAsName { keyword, .. } => Some(*keyword),
            _ => None,
        }
    }

    /// None if both readings have the fault, since no remedy would leave such a text a tree.
    pub(super) fn between(grammar: &Grammar, lexis: &Lexis<'_>, text: &str, [a, b]: [&Outline; 2]) -> Option<Self> {
        let shared = a.tokens.iter().zip(&b.tokens).take_while(|(a, b)| a.span == b.span).count();
        let mut next = [a, b].map(|outline| outline.tokens.get(shared));
        next.sort_by_key(|token| token.map_or((usize::MAX, 0), |token| (token.span.start, token.span.end)));
        match next {
            [Some(short), Some(long)] if short.span.start == long.span.start => {
                Self::of_lengths(lexis, text, short, long)
            }
            [Some(early), late] => {
                let layout = a.tokens[..shared].last().map_or(0, |last| last.span.end);
                Self::of_layout(lexis, text, layout..late.map_or(text.len(), |late| late.span.start), early)
            }
            [None, _] => Self::of_keyword(lexis, text, a, b).or_else(|| Some(Self::of_phrases(grammar, a, b))),
        }
    }

    /// For a token that lies in what the other reading takes for layout.
    fn of_layout(lexis: &Lexis<'_>, text: &str, layout: Range<usize>, token: &Leaf) -> Option<Self> {
        let before = &text[layout.start..token.span.start];
        let rest = &text[token.span.start..layout.end];
        match lexis.last_comment(before) {
            Some(comment) if comment.is_open => (rest.contains(['\n', '\r']) || layout.end == text.len())
                .then_some(Self::EarlyComment(comment.production)),
            Some(comment) => Some(Self::LateComment(comment.production)),
            None => Some(Self::TokenOrLayout(*lexis.tokens.get(&*token.symbol)?)),
        }
    }

    /// For two tokens that start together.
    fn of_lengths(lexis: &Lexis<'_>, text: &str, short: &Leaf, long: &Leaf) -> Option<Self> {
        let token = *lexis.tokens.get(&*short.symbol)?;
        let other = *lexis.tokens.get(&*long.symbol)?;
        let longest = lexis.longest(other, &text[long.span.start..], Strictness::NoRejects);
        if longest > text[long.span.clone()].chars().count() {
            return None;
        }
        let next = text[short.span.end..].chars().next().filter(|_| token != other).map(representative);
        Self::of_run_on(lexis, text, short, long).or(Some(Self::ShortToken { token, next }))
    }

    /// For two readings that cut the text alike.
    fn of_keyword(lexis: &Lexis<'_>, text: &str, a: &Outline, b: &Outline) -> Option<Self> {
        let (a, b) = a.tokens.iter().zip(&b.tokens).find(|(a, b)| a.is_literal != b.is_literal)?;
        let [keyword, name] =
            if a.is_literal { [a, b] } else { [b, a] }.map(|own| lexis.tokens.get(&*own.symbol).copied());
        let keyword = keyword?;
        let name = name?;
        let word = &text[a.span.clone()];
        (word.starts_with(is_word_character) && lexis.is_name(name, word))
            .then_some(Self::KeywordAsName { name, keyword })
    }

    /// For a token that ends inside a word. Another token holds the word's end.
    pub(super) fn of_run_on(lexis: &Lexis<'_>, text: &str, short: &Leaf, other: &Leaf) -> Option<Self> {
        let token = *lexis.tokens.get(&*short.symbol)?;
        let word = &text[short.span.start..other.span.end];
        if !word.chars().all(is_word_character) {
            return None;
        }
        if !short.is_literal {
            let goes_on = lexis.matches(token, word, Strictness::NoRestrictions) || lexis.is_name(token, word);
            return goes_on.then_some(Self::ShortToken { token, next: None });
        }
        let names = lexis.tokens.values().copied().filter(|&name| lexis.is_name(name, word));
        let is_reserved = |name| lexis.is_reserved(name, &text[short.span.clone()]);
        let name = names.min_by_key(|name| (!is_reserved(*name), lexis.tokens.get(&*other.symbol) != Some(name)))?;
        Some(Self::RunningKeyword { name, keyword: token, is_reserved: is_reserved(name) })
    }

    fn of_phrases(grammar: &Grammar, a: &Outline, b: &Outline) -> Self {
        if a == b {
            return Self::DividedLayout;
        }
        let first = written(grammar, a, b);
        let second = written(grammar, b, a);
        let [mut ours, mut theirs] = [&first, &second].map(|own| own.iter().map(|own| own.origin).collect::<Vec<_>>());
        ours.sort_unstable();
        theirs.sort_unstable();
        let holds =
            |outer: &Phrase, inner: &Phrase| outer.span.start <= inner.span.start && inner.span.end <= outer.span.end;
        let nests = |own: &[&Phrase]| own.windows(2).any(|pair| holds(pair[0], pair[1]));
        if a.tokens != b.tokens || ours != theirs || !nests(&first) && !nests(&second) {
            return Self::Phrases(first_rivals(&first, &second));
        }
        // Which of them passes its one child on is not the point.
        let is_operator = |origin: &Origin| first.iter().any(|own| own.origin == *origin && own.cuts.len() > 1);
        ours.retain(is_operator);
        ours.dedup();
        if ours.is_empty() { Self::Phrases(first_rivals(&first, &second)) } else { Self::Nesting(ours) }
    }
}

fn representative(c: char) -> char {
    match c {
        '0'..='9' => '0',
        'a'..='z' => 'a',
        'A'..='Z' => 'A',
        _ => c,
    }
}

/// The phrases of one reading that another lacks, as far as the author wrote their productions.
fn written<'a>(grammar: &Grammar, own: &'a Outline, other: &'a Outline) -> Vec<&'a Phrase> {
    let is_written = |phrase: &&Phrase| grammar.origins[phrase.origin].span.is_some();
    let mut phrases = own.own_phrases(other);
    if !phrases.iter().any(is_written) {
        // The two differ in a list or an option, so it is the production around that which matters.
        let first = own.phrases.iter().position(|phrase| Some(&phrase) == phrases.first()).unwrap_or(0);
        let span = own.phrases.get(first).map_or(0..0, |phrase| phrase.span.clone());
        let is_around =
            |phrase: &&Phrase| span.is_empty() || phrase.span.start <= span.start && span.end <= phrase.span.end;
        return own.phrases[..first].iter().filter(is_around).rfind(is_written).into_iter().collect();
    }
    phrases.retain(is_written);
    phrases
}

/// Of each reading, the production that stands for it: the outermost that the other lacks, and if it can be, one that
/// does more than pass a child on.
fn first_rivals(first: &[&Phrase], second: &[&Phrase]) -> Vec<Origin> {
    let rival = |own: &[&Phrase], other: &[&Phrase]| {
        let is_shared = |phrase: &Phrase| other.iter().any(|other| other.origin == phrase.origin);
        own.iter().min_by_key(|phrase| (is_shared(phrase), phrase.cuts.len() == 1)).map(|phrase| phrase.origin)
    };
    let mut rivals: Vec<Origin> = rival(first, second).into_iter().chain(rival(second, first)).collect();
    rivals.sort_unstable();
    rivals.dedup();
    rivals
}
