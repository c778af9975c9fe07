//! One reading of a text, and what another reading lacks of it.

use std::collections::HashSet;
use std::ops::Range;

use spinney::{Node, NodeKind, Tree};
use spinney_tables::Origin;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Leaf {
    pub span: Range<usize>,
    /// As the grammar writes it.
    pub symbol: String,
    pub is_literal: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Phrase {
    pub span: Range<usize>,
    pub origin: Origin,
    /// Its constructor, or else its sort.
    pub name: String,
    /// Where its children end.
    pub cuts: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outline {
    /// Those that are not empty.
    pub tokens: Vec<Leaf>,
    /// The outer come before the inner.
    pub phrases: Vec<Phrase>,
}

impl Outline {
    pub fn of(tree: &Tree<'_>) -> Self {
        let mut tokens = Vec::new();
        let mut phrases = Vec::new();
        let is_solid = |node: &Node<'_>| !node.span().is_empty();
        for node in tree.walk().nodes() {
            if let Some(production) = node.production() {
                phrases.push(Phrase {
                    // Where an empty phrase lies in layout makes no difference to anyone.
                    span: if is_solid(&node) { node.span() } else { 0..0 },
                    origin: Origin(production.origin()),
                    name: node.constructor().unwrap_or(node.sort()).to_owned(),
                    cuts: node.children().map(|child| if is_solid(&child) { child.span().end } else { 0 }).collect(),
                });
            } else if is_solid(&node) {
                let is_literal = node.kind() == NodeKind::Literal;
                tokens.push(Leaf { span: node.span(), symbol: node.sort().to_owned(), is_literal });
            }
        }
        Self { tokens, phrases }
    }

    /// Whether another grammar has read the text in the same way. Its origins may have other numbers.
    pub fn is_like(&self, other: &Self) -> bool {
        let is_alike = |(a, b): (&Phrase, &Phrase)| (&a.span, &a.name, &a.cuts) == (&b.span, &b.name, &b.cuts);
        self.tokens == other.tokens
            && self.phrases.len() == other.phrases.len()
            && self.phrases.iter().zip(&other.phrases).all(is_alike)
    }

    pub fn words<'text>(&self, text: &'text str) -> Vec<&'text str> {
        self.tokens.iter().map(|token| &text[token.span.clone()]).collect()
    }

    /// The phrases that another reading does not have.
    pub fn own_phrases<'a>(&'a self, other: &'a Self) -> Vec<&'a Phrase> {
        let (own, others) = differing(&self.phrases, &other.phrases);
        let others: HashSet<&Phrase> = others.iter().collect();
        own.iter().filter(|phrase| !others.contains(phrase)).collect()
    }

    /// The tokens from the first that another reading does not have to the last.
    pub fn own_tokens<'a>(&'a self, other: &'a Self) -> &'a [Leaf] {
        differing(&self.tokens, &other.tokens).0
    }
}

/// Two lists, without what they share at either end.
fn differing<'a, T: PartialEq>(a: &'a [T], b: &'a [T]) -> (&'a [T], &'a [T]) {
    let before = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let a = &a[before..];
    let b = &b[before..];
    let after = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
    (&a[..a.len() - after], &b[..b.len() - after])
}
