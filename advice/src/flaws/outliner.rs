//! Parses a text into the outlines of its readings.

use std::cell::RefCell;
use std::collections::BTreeMap;

use spinney::{Error, Forest, Limits, Parser, Session, Token, TokenKind};
use spinney_normalizer::sentences::external_word;
use spinney_tables::Lexicon;

use super::outline::Outline;

/// The most trees of one text that are looked at.
const MOST_TREES: usize = 8;
/// Memory bounds the work on a text where a time limit would make the result depend on the machine.
const MEMORY_PER_BYTE: usize = 4 << 10;
/// Texts up to this length have the memory of one that long.
const SHORT: usize = 1 << 10;

pub struct Outliner {
    parser: Parser,
    /// For short texts.
    session: RefCell<Session>,
    /// With an external lexer, a text is the words for its tokens, between spaces.
    words: Option<BTreeMap<String, TokenKind>>,
}

/// The first few readings of a text. There is at least one.
#[derive(Clone, Debug)]
pub struct Readings {
    pub outlines: Vec<Outline>,
    /// Whether there are no others.
    pub are_all: bool,
}

impl Outliner {
    pub fn new(parser: Parser) -> Self {
        let syntax = parser.syntax();
        let kinds = (0..).map(spinney::internal::token_kind);
        let words = syntax.tokens.iter().map(|&token| external_word(syntax, token)).zip(kinds).collect();
        let words = (syntax.lexicon == Lexicon::External).then_some(words);
        let parser = parser.terse().with_ordered_forests();
        Self { session: limited(&parser, SHORT).session().into(), parser, words }
    }

    pub fn parser(&self) -> &Parser {
        &self.parser
    }

    pub fn forest<'text>(&self, text: &'text str) -> Option<Forest<'text>> {
        let parser = limited(&self.parser, text.len());
        let Some(words) = &self.words else { return parser.parse_forest(text).ok() };
        let mut tokens = Vec::new();
        let mut start = 0;
        for word in text.split(' ') {
            if !word.is_empty() {
                tokens.push(Token::new(*words.get(word)?, start..start + word.len()));
            }
            start += word.len() + 1;
        }
        parser.parse_tokens_forest(text, tokens).ok()
    }

    /// That a text fits several start symbols is no flaw, so only the readings of one count.
    pub fn read(&self, text: &str) -> Option<Readings> {
        // Most texts have one tree, which is quicker to get without a forest.
        let parse = || match text.len() {
            ..=SHORT => self.session.borrow_mut().parse(text),
            length => limited(&self.parser, length).parse(text),
        };
        match self.words.is_none().then(parse) {
            Some(Ok(tree)) => return Some(Readings { outlines: vec![Outline::of(&tree)], are_all: true }),
            Some(Err(Error::Ambiguity(_))) | None => {}
            Some(Err(_)) => return None,
        }
        let forest = self.forest(text)?;
        let mut trees: Vec<_> = forest.trees().take(MOST_TREES + 1).collect();
        let start = trees.first()?.root_node().sort().to_owned();
        trees.retain(|tree| tree.root_node().sort() == start);
        let are_all = trees.len() <= MOST_TREES;
        Some(Readings { outlines: trees.iter().take(MOST_TREES).map(Outline::of).collect(), are_all })
    }
}

fn limited(parser: &Parser, length: usize) -> Parser {
    parser.clone().with_limits(Limits::new().memory(length.max(SHORT).saturating_mul(MEMORY_PER_BYTE)))
}

impl Readings {
    pub fn is_ambiguous(&self) -> bool {
        self.outlines.len() > 1
    }

    /// Whether one of them cuts the text into these words.
    pub fn has_words(&self, text: &str, words: &[&str]) -> bool {
        self.outlines.iter().any(|outline| outline.words(text) == words)
    }

    /// Whether these are some of the readings that another grammar gives the text, as far as is known.
    pub fn are_among(&self, others: &Self) -> bool {
        !others.are_all || self.outlines.iter().all(|own| others.outlines.iter().any(|other| own.is_like(other)))
    }
}
